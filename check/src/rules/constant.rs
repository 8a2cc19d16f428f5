//! The rule `constant`: a polynomial in one algebraic number has the sign that exact evaluation gives.
//!
//! If the negation of the clause leaves it only other signs, that negation is true nowhere.

use crate::algebra::{Point, Poly};
use crate::meter::spend;
use crate::refusal::{Checked, Refusal, require};
use crate::store::{Assumptions, Real, Store};

pub(crate) fn check(poly: &Poly, store: &Store, assumptions: &Assumptions) -> Checked {
    spend(poly.size())?;
    let [var] = poly.variables()[..] else {
        return Err(Refusal::new("the polynomial does not have just one variable"));
    };
    let Real::Algebraic(number) = store.real(var) else {
        return Err(Refusal::new("the polynomial's variable is not algebraic"));
    };
    let mut point = Point::default();
    number.assign(&mut point, var)?;
    require(!assumptions.signs(poly, store)?.allows(point.sign(poly)?), "the polynomial has a sign that is left to it")
}
