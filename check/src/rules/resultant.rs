//! The rule `resultant`: where two polynomials vanish, so does some factor of their resultant.
//!
//! The resultant of `f` and `g`, both of positive degree in `x`, is `u*f + v*g` for some polynomials `u` and `v`.
//! That is an identity, so it holds whatever their leading coefficients are at a point.

use super::cell::Assumed;
use super::facts::{Facts, Psc};
use crate::algebra::{Poly, Signs, Var};
use crate::refusal::{Checked, Refusal, require};

pub(crate) fn check(var: Var, pair: [&Poly; 2], assumed: &Assumed, facts: &Facts) -> Checked {
    let signs_of = |poly: &Poly| {
        let known = assumed.signs.iter().find(|assumed| assumed.poly == *poly);
        known.map_or(Signs::ANY, |assumed| assumed.signs)
    };
    let f = pair[0].normalized()?.poly;
    let g = pair[1].normalized()?.poly;
    require(signs_of(&f) == Signs::EQ && signs_of(&g) == Signs::EQ, "the polynomials are not both assumed to be zero")?;
    let factors = facts.psc(&Psc { var, f, g, index: 0 }).ok_or_else(|| Refusal::new("no fact gives the resultant"))?;
    let is_nonzero = |factor: &Poly| match factor.variables().is_empty() {
        true => !factor.is_zero(),
        false => signs_of(factor) & Signs::EQ == Signs::NONE,
    };
    require(factors.iter().all(is_nonzero), "a factor of the resultant may be zero")
}
