//! The rule `define`: a clause holds if its negation makes each literal of a definition's clause false.
//!
//! A definition gives its name a value wherever its parts have one, and each clause below is true of that value.

use crate::algebra::{Operand, Signs, Var};
use crate::meter::spend_each;
use crate::refusal::{Checked, Refusal};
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
        _ => return Err(no_such_clause(number)),
    };
    require_false(clause, assumptions)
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
