//! The rule `constant`: a polynomial in one algebraic number has the sign that exact evaluation gives.
//!
//! If the negation of the clause leaves it only other signs, that negation is true nowhere.

use crate::algebra::{Poly, Signs};
use crate::meter::spend;
use crate::refusal::{Checked, Refusal, require};
use crate::store::Store;

pub(crate) fn check(poly: &Poly, signs_left: Signs, store: &mut Store) -> Checked {
    spend(poly.size())?;
    let [var] = poly.variables()[..] else {
        return Err(Refusal::new("the polynomial does not have just one variable"));
    };
    let point = store.point(var).ok_or_else(|| Refusal::new("the polynomial's variable is not algebraic"))?;
    require(!signs_left.allows(point.sign(poly)?), "the polynomial has a sign that is left to it")
}
