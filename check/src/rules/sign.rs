//! The rule `sign`: by the signs left to its polynomials, the sum in an identity cannot be zero.
//!
//! The identity was checked where it was stated, so its sum is zero everywhere. Each set below holds the sign of
//! its power, product or sum wherever the assumptions are true. If the last lacks zero, they are true nowhere.

use dashu_int::IBig;

use super::facts::{Factor, Product};
use crate::algebra::Signs;
use crate::meter::spend_each;
use crate::refusal::{Checked, require};
use crate::store::{Assumptions, Store};

pub(crate) fn check(identity: &[Product], store: &Store, assumptions: &Assumptions) -> Checked {
    spend_each(identity.len(), 10)?;
    let mut sum = Signs::EQ;
    for Product { coefficient, factors } in identity {
        let mut product = Signs::only(coefficient.cmp(&IBig::ZERO));
        for Factor { poly, exponent } in factors {
            product = product.times(assumptions.signs(poly, store)?.power(*exponent));
        }
        sum = sum.plus(product);
    }
    require(!sum.meets(Signs::EQ), "by the signs left to its polynomials, the identity's sum can be zero")
}
