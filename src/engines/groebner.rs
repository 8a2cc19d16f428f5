//! Models of a conjunction whose equations have finitely many complex solutions, from a modular Gröbner basis.
//! Each candidate is evaluated exactly. Where none holds, this gives up.

use super::{Attempt, Decision, Problem, conjunctions};
use crate::algebra::{Parametrization, Poly};
use crate::cad::Heuristic;
use crate::formula::Constraint;
use crate::scheduler::Step;
use crate::triangular::System;

pub(crate) fn solve(problem: &Problem) -> Attempt {
    conjunctions::solve(problem, find_solution, |_, _| unreachable!("it refutes nothing"))
}

fn find_solution(constraints: &[Constraint]) -> Step<Option<Decision>> {
    let variables = Heuristic::Brown.order(constraints.iter().map(|constraint| &constraint.poly));
    let mut system = System(constraints.to_vec());
    // A sign that is not zero is cheap, and rules out most candidates.
    system.0.sort_by_key(Constraint::is_equation);
    let equations: Vec<Poly> = system.equations();
    let Some(candidates) = Parametrization::of(&equations, &variables)? else { return Ok(None) };
    Ok(candidates.find(|point| system.holds(point))?.map(Decision::Sat))
}
