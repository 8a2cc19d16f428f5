//! The rule `resultant`: where two polynomials vanish, so does some factor of their resultant.
//!
//! The resultant of `f` and `g`, both of positive degree in `x`, is `u*f + v*g` for some polynomials `u` and `v`.
//! That is an identity, so it holds whatever their leading coefficients are at a point.

use super::facts::{Facts, Psc};
use crate::algebra::{Poly, Signs, Var};
use crate::refusal::{Checked, Refusal, require};
use crate::store::{Assumptions, Store};

pub(crate) fn check(var: Var, f: Poly, g: Poly, facts: &Facts, store: &Store, assumptions: &Assumptions) -> Checked {
    for poly in [&f, &g] {
        require(assumptions.signs(poly, store)? == Signs::EQ, "the polynomials are not both assumed to be zero")?;
    }
    for factor in facts.psc(&Psc { var, f, g, index: 0 }).ok_or_else(|| Refusal::new("no fact gives the resultant"))? {
        require(!assumptions.signs(factor, store)?.meets(Signs::EQ), "a factor of the resultant may be zero")?;
    }
    Ok(())
}
