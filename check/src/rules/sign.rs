//! The rule `sign`: by the signs left to its polynomials, the sum in an identity cannot be zero.
//!
//! The identity was checked where it was stated, so its sum is zero everywhere. Each set below holds the sign of
//! its power, product or sum wherever the assumptions are true. If the last lacks zero, they are true nowhere.

use std::cmp::Ordering;

use crate::algebra::Signs;
use crate::meter::spend_each;
use crate::refusal::{Checked, require};
use crate::store::{Assumptions, SignOf};

/// All of an identity that this rule needs.
pub(crate) struct Identity {
    pub products: Vec<SignedProduct>,
}

pub(crate) struct SignedProduct {
    pub coefficient: Ordering,
    pub powers: Vec<SignedPower>,
}

pub(crate) struct SignedPower {
    pub base: SignOf,
    pub exponent: u32,
}

pub(crate) fn check(identity: &Identity, assumptions: &Assumptions) -> Checked {
    let mut sum = Signs::EQ;
    for SignedProduct { coefficient, powers } in &identity.products {
        spend_each(powers.len() + 1, 10)?;
        let factors = powers.iter().map(|power| assumptions.signs(power.base).power(power.exponent));
        let product = factors.fold(Signs::only(*coefficient), Signs::times);
        sum = sum.plus(product);
    }
    require(!sum.meets(Signs::EQ), "by the signs left to its polynomials, the identity's sum can be zero")
}
