//! The rule `congruence`: two quotients by zero with equal dividends are equal.
//!
//! In SMT-LIB, `u / 0` may be any number, but it is a function of `u`.

use crate::algebra::{Operand, Signs, Var};
use crate::refusal::{Checked, Refusal, require};
use crate::store::{Assumptions, Quotient, Real, Store};

pub(crate) fn check(x: Var, y: Var, store: &mut Store, assumptions: &Assumptions) -> Checked {
    let first = quotient(x, store)?;
    let second = quotient(y, store)?;
    let mut require_false = |operand: &Operand, signs: Signs, cause: &str| {
        require(assumptions.is_false(store.comparison(operand, signs)?), cause)
    };
    require_false(&first.divisor, Signs::NE, "the first divisor is not assumed to be zero")?;
    require_false(&second.divisor, Signs::NE, "the second divisor is not assumed to be zero")?;
    require_false(&first.dividend.sub(&second.dividend)?, Signs::NE, "the dividends are not assumed to be equal")?;
    let difference = Operand::variable(x).sub(&Operand::variable(y))?;
    require_false(&difference, Signs::EQ, "the quotients are not assumed to differ")
}

fn quotient(var: Var, store: &Store) -> Checked<Quotient> {
    match store.real(var) {
        Real::Quotient(quotient) => Ok(quotient.clone()),
        _ => Err(Refusal::new("a variable is not a quotient")),
    }
}
