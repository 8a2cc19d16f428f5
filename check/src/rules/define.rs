//! The rule `define`: a clause holds if its negation makes each literal of a definition's clause false.
//!
//! A definition gives its name a value wherever its parts have one, and each clause below is true of that value.

use crate::algebra::{Operand, Signs, Var};
use crate::meter::spend_each;
use crate::refusal::{Checked, Refusal};
use crate::script::Exponent;
use crate::store::{Assumptions, Ite, Literal, Quotient, Real, Store};

/// A Boolean with its definition as written, which decides the order of its clauses.
pub(crate) struct Boolean {
    pub literal: Literal,
    pub gate: Option<Gate>,
}

pub(crate) enum Gate {
    And(Vec<Literal>),
    Ite(Ite),
}

pub(crate) fn check_boolean(boolean: &Boolean, number: usize, assumptions: &Assumptions) -> Checked {
    let defined = boolean.literal;
    match (&boolean.gate, number) {
        (Some(Gate::And(members)), 0) => {
            spend_each(members.len(), 1)?;
            require_false([defined].into_iter().chain(members.iter().map(|&member| !member)), assumptions)
        }
        (Some(Gate::And(members)), _) if number <= members.len() => {
            require_false([!defined, members[number - 1]], assumptions)
        }
        (Some(Gate::Ite(ite)), 0) => require_false([!defined, !ite.condition, ite.then], assumptions),
        (Some(Gate::Ite(ite)), 1) => require_false([!defined, ite.condition, ite.otherwise], assumptions),
        (Some(Gate::Ite(ite)), 2) => require_false([defined, !ite.condition, !ite.then], assumptions),
        (Some(Gate::Ite(ite)), 3) => require_false([defined, ite.condition, !ite.otherwise], assumptions),
        _ => Err(no_such_clause(number)),
    }
}

pub(crate) fn check_real(var: Var, number: usize, store: &mut Store, assumptions: &Assumptions) -> Checked {
    let defined = Operand::variable(var);
    let clause = match (store.real(var).clone(), number) {
        (Real::Choice { condition, then, .. }, 0) => vec![!condition, equation(&defined, &then, store)?],
        (Real::Choice { condition, otherwise, .. }, 1) => vec![condition, equation(&defined, &otherwise, store)?],
        (Real::Quotient(Quotient { dividend, divisor }), 0) => {
            vec![store.comparison(&divisor, Signs::EQ)?, equation(&defined.times(&divisor)?, &dividend, store)?]
        }
        (Real::Alias(operand), 0) => vec![equation(&defined, &operand, store)?],
        (Real::Sqrt(_), 0) => vec![store.comparison(&defined, Signs::GE)?],
        (Real::Sqrt(radicand), 1) => {
            vec![store.comparison(&radicand, Signs::LT)?, equation(&defined.times(&defined)?, &radicand, store)?]
        }
        (Real::Floor(operand), 0) => vec![store.comparison(&operand.sub(&defined)?, Signs::GE)?],
        (Real::Floor(operand), 1) => {
            vec![store.comparison(&Operand::sum(&[defined, Operand::integer(1), operand.neg()])?, Signs::GT)?]
        }
        (Real::Mod(parts), _) => remainder_clause(&defined, &parts, number, store)?,
        (Real::Radical(radicand, exponent), _) => radical_clause(&defined, &radicand, exponent, number, store)?,
        _ => return Err(no_such_clause(number)),
    };
    require_false(clause, assumptions)
}

/// Unless the divisor is zero, the remainder is at least 0, and less than the divisor in size.
fn remainder_clause(remainder: &Operand, parts: &Quotient, number: usize, store: &mut Store) -> Checked<Vec<Literal>> {
    let Quotient { dividend, divisor } = parts;
    let (exception, claim) = match number {
        0 => {
            let quotient = Operand::variable(store.variable(Real::Div(parts.clone()))?);
            (Signs::EQ, equation(&divisor.times(&quotient)?, &dividend.sub(remainder)?, store)?)
        }
        1 => (Signs::EQ, store.comparison(remainder, Signs::GE)?),
        2 => (Signs::LE, store.comparison(&divisor.sub(remainder)?, Signs::GT)?),
        3 => (Signs::GE, store.comparison(&divisor.neg().sub(remainder)?, Signs::GT)?),
        _ => return Err(no_such_clause(number)),
    };
    Ok(vec![store.comparison(divisor, exception)?, claim])
}

fn radical_clause(
    radical: &Operand,
    radicand: &Operand,
    Exponent { power, degree }: Exponent,
    number: usize,
    store: &mut Store,
) -> Checked<Vec<Literal>> {
    let is_even = degree.is_multiple_of(2);
    let claim = match (is_even, number) {
        (true, 0) => store.comparison(radical, Signs::GE)?,
        (true, 1) | (false, 0) => {
            equation(&radical.power(degree, Operand::times)?, &radicand.power(power, Operand::times)?, store)?
        }
        _ => return Err(no_such_clause(number)),
    };
    Ok(if is_even { vec![store.comparison(radicand, Signs::LT)?, claim] } else { vec![claim] })
}

fn equation(left: &Operand, right: &Operand, store: &mut Store) -> Checked<Literal> {
    store.comparison(&left.sub(right)?, Signs::EQ)
}

fn require_false(clause: impl IntoIterator<Item = Literal>, assumptions: &Assumptions) -> Checked {
    match clause.into_iter().position(|literal| !assumptions.is_false(literal)) {
        Some(place) => Err(Refusal::new(format!("the clause lacks literal {place} of the definition's clause"))),
        None => Ok(()),
    }
}

fn no_such_clause(number: usize) -> Refusal {
    Refusal::new(format!("the definition has no clause {number}"))
}
