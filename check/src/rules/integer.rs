//! The rule `integer`: a polynomial with integer coefficients and variables has no value between 0 and 1.

use crate::algebra::{Operand, Signs};
use crate::refusal::{Checked, require};
use crate::store::{Assumptions, Store};

pub(crate) fn check(operand: &Operand, store: &mut Store, assumptions: &Assumptions) -> Checked {
    require(store.is_integer(operand)?, "the polynomial has a variable that is no integer")?;
    let at_most_zero = store.comparison(operand, Signs::LE)?;
    require(assumptions.is_false(at_most_zero), "the polynomial is not assumed to be above 0")?;
    let at_least_one = store.comparison(&operand.sub(&Operand::integer(1))?, Signs::GE)?;
    require(assumptions.is_false(at_least_one), "the polynomial is not assumed to be below 1")
}
