//! What a real variable of a proof can stand for.

use std::sync::Arc;

use super::literal::Literal;
use crate::algebra::{Dense, Fraction, Poly, Rat, Signs, Var, power};
use crate::formula::{Function, Symbol};
use crate::scheduler::Step;

/// Each fraction has a number for its denominator.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Variable {
    Symbol(Symbol),
    Choice {
        condition: Literal,
        then: Fraction,
        otherwise: Fraction,
    },
    Quotient {
        dividend: Fraction,
        divisor: Fraction,
    },
    Alias(Fraction),
    /// Zero for a negative radicand.
    Sqrt(Fraction),
    /// The polynomial is primitive, with a positive leading coefficient.
    Algebraic {
        poly: Arc<Dense>,
        index: u32,
    },
    Floor(Fraction),
    Div {
        dividend: Fraction,
        divisor: Fraction,
    },
    Mod {
        dividend: Fraction,
        divisor: Fraction,
    },
    Radical {
        radicand: Fraction,
        power: u32,
        degree: u32,
    },
    Application {
        function: Arc<Function>,
        arguments: Vec<Fraction>,
    },
}

/// For fractions with numbers for their denominators.
pub(super) fn compare(left: &Fraction, signs: Signs, right: &Fraction) -> Step<Literal> {
    Ok(has_sign(&Fraction::sum(&[left, &right.negated()])?, signs))
}

fn equal(left: &Fraction, right: &Fraction) -> Step<Literal> {
    compare(left, Signs::EQ, right)
}

fn has_sign(value: &Fraction, signs: Signs) -> Literal {
    Literal::sign(&value.numerator, signs)
}

fn raised(base: &Fraction, exponent: u32) -> Step<Fraction> {
    power(Fraction::number(&Rat::ONE), base, exponent, Fraction::times)
}

impl Variable {
    pub(super) fn operands(&self) -> Vec<&Fraction> {
        match self {
            Self::Symbol(_) | Self::Algebraic { .. } => Vec::new(),
            Self::Choice { then, otherwise, .. } => vec![then, otherwise],
            Self::Quotient { dividend, divisor }
            | Self::Div { dividend, divisor }
            | Self::Mod { dividend, divisor } => {
                vec![dividend, divisor]
            }
            Self::Alias(operand) | Self::Sqrt(operand) | Self::Floor(operand) => vec![operand],
            Self::Radical { radicand, .. } => vec![radicand],
            Self::Application { arguments, .. } => arguments.iter().collect(),
        }
    }

    /// Those of its definition as `var`, in the format's order. `var_of` gives another variable its number.
    pub(super) fn clauses(self, var: Var, var_of: impl Fn(Self) -> Var) -> Step<Vec<Vec<Literal>>> {
        let value = &Fraction::variable(var);
        let is_not_negative = Literal::sign(&Poly::variable(var), Signs::GE);
        Ok(match self {
            Self::Symbol(_) | Self::Algebraic { .. } | Self::Div { .. } | Self::Application { .. } => Vec::new(),
            Self::Choice { condition, then, otherwise } => {
                vec![vec![!&condition, equal(value, &then)?], vec![condition, equal(value, &otherwise)?]]
            }
            Self::Quotient { dividend, divisor } => {
                vec![vec![has_sign(&divisor, Signs::EQ), equal(&value.times(&divisor)?, &dividend)?]]
            }
            Self::Alias(operand) => vec![vec![equal(value, &operand)?]],
            Self::Sqrt(radicand) => {
                vec![vec![is_not_negative], vec![has_sign(&radicand, Signs::LT), equal(&raised(value, 2)?, &radicand)?]]
            }
            Self::Floor(operand) => {
                let next = Fraction::sum(&[value, &Fraction::number(&Rat::ONE)])?;
                vec![vec![compare(value, Signs::LE, &operand)?], vec![compare(&operand, Signs::LT, &next)?]]
            }
            Self::Mod { dividend, divisor } => {
                let quotient = var_of(Self::Div { dividend: dividend.clone(), divisor: divisor.clone() });
                let total = Fraction::sum(&[&divisor.times(&Fraction::variable(quotient))?, value])?;
                vec![
                    vec![has_sign(&divisor, Signs::EQ), equal(&total, &dividend)?],
                    vec![has_sign(&divisor, Signs::EQ), is_not_negative],
                    vec![has_sign(&divisor, Signs::LE), compare(value, Signs::LT, &divisor)?],
                    vec![has_sign(&divisor, Signs::GE), compare(value, Signs::LT, &divisor.negated())?],
                ]
            }
            Self::Radical { radicand, power, degree } => {
                let is_root = equal(&raised(value, degree)?, &raised(&radicand, power)?)?;
                let is_negative = has_sign(&radicand, Signs::LT);
                match degree % 2 {
                    1 => vec![vec![is_root]],
                    _ => vec![vec![is_negative.clone(), is_not_negative], vec![is_negative, is_root]],
                }
            }
        })
    }

    /// What tells the function of which this is an application, if its clauses can leave its value open.
    pub(super) fn function(&self) -> Option<Self> {
        let nothing = || Fraction::number(&Rat::ZERO);
        Some(match self {
            Self::Quotient { .. } => Self::Quotient { dividend: nothing(), divisor: nothing() },
            Self::Div { divisor, .. } | Self::Mod { divisor, .. }
                if divisor.as_number().is_some_and(|value| !value.is_zero()) =>
            {
                return None;
            }
            Self::Div { .. } => Self::Div { dividend: nothing(), divisor: nothing() },
            Self::Mod { .. } => Self::Mod { dividend: nothing(), divisor: nothing() },
            &Self::Radical { power, degree, .. } if degree.is_multiple_of(2) => {
                Self::Radical { radicand: nothing(), power, degree }
            }
            Self::Application { function, .. } => {
                Self::Application { function: function.clone(), arguments: Vec::new() }
            }
            _ => return None,
        })
    }

    /// The literals of the rule `congruence` that say that two applications of one function may differ.
    pub(super) fn ways_to_differ(&self, other: &Self) -> Step<Vec<Literal>> {
        let operands = self.operands();
        let others = other.operands();
        if matches!(self, Self::Quotient { .. } | Self::Div { .. } | Self::Mod { .. }) {
            let divisors = [operands[1], others[1]].map(|divisor| has_sign(divisor, Signs::NE));
            return Ok(divisors.into_iter().chain([!equal(operands[0], others[0])?]).collect());
        }
        operands.iter().zip(others).map(|(operand, other)| compare(operand, Signs::NE, other)).collect()
    }
}
