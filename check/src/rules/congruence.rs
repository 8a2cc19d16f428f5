//! The rule `congruence`: a function has equal values at equal arguments.
//!
//! In SMT-LIB, `u / 0` may be any number, but it is a function of `u`. So it is with `div`, `mod` and radicals.

use crate::algebra::{Operand, Signs, Var};
use crate::refusal::{Checked, Refusal, require};
use crate::store::{Assumptions, Real, Store};

pub(crate) fn check(x: Var, y: Var, store: &mut Store, assumptions: &Assumptions) -> Checked {
    let pair = (store.real(x).clone(), store.real(y).clone());
    let mut require_false = |operand: &Operand, signs: Signs, cause: &str| {
        require(assumptions.is_false(store.comparison(operand, signs)?), cause)
    };
    match pair {
        (Real::Quotient(first), Real::Quotient(second))
        | (Real::Div(first), Real::Div(second))
        | (Real::Mod(first), Real::Mod(second)) => {
            require_false(&first.divisor, Signs::NE, "the first divisor is not assumed to be zero")?;
            require_false(&second.divisor, Signs::NE, "the second divisor is not assumed to be zero")?;
            let difference = first.dividend.sub(&second.dividend)?;
            require_false(&difference, Signs::NE, "the dividends are not assumed to be equal")?;
        }
        (Real::Radical(first, exponent), Real::Radical(second, other)) if exponent == other => {
            require_false(&first.sub(&second)?, Signs::NE, "the radicands are not assumed to be equal")?;
        }
        (Real::Application(function, first), Real::Application(other, second)) if function == other => {
            for (first, second) in first.iter().zip(&second) {
                require_false(&first.sub(second)?, Signs::NE, "the arguments are not assumed to be equal")?;
            }
        }
        _ => return Err(Refusal::new("the variables are not values of one function")),
    }
    let difference = Operand::variable(x).sub(&Operand::variable(y))?;
    require_false(&difference, Signs::EQ, "the values are not assumed to differ")
}
