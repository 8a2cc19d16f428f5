//! The engine of the papers. The SAT core proposes just the constraints that the formula needs,
//! and a complex cylindrical tree decides their conjunction.

mod chains;
mod lifting;
#[cfg(test)]
mod tests;

use super::{Attempt, Decision, Problem, conjunctions};
use crate::algebra::{Map, Point, Poly, Set, Var};
use crate::cad::{Heuristic, Renaming};
use crate::formula::Constraint;
use crate::scheduler::{Step, self_check, spend};
use crate::triangular::{PointFinder, System};

/// How a conjunction is decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// By one tree, grown along the sample.
    Tree,
    /// Component by component of a triangular decomposition of the equations.
    Chains,
}

pub(crate) fn solve(problem: &Problem, method: Method, heuristic: Heuristic) -> Attempt {
    let use_equations = problem.options.uses_equations;
    let units: Set<Constraint> = problem.cnf.units().collect();
    let mut finder = PointFinder::new(problem.options.relaxes);
    let decide = |constraints: &[Constraint]| {
        if method == Method::Tree || !use_equations {
            return decide(constraints, heuristic, use_equations).map(Some);
        }
        let optional = (0..constraints.len()).filter(|&number| !units.contains(&constraints[number])).collect();
        in_order(constraints, heuristic, true, |renamed, _| chains::decide(&mut finder, renamed, optional)).map(Some)
    };
    conjunctions::solve(problem, decide, |lemma, _| conjunctions::unexplained(lemma))
}

/// Decides a conjunction of constraints by one tree.
pub(crate) fn decide(constraints: &[Constraint], heuristic: Heuristic, use_equations: bool) -> Step<Decision> {
    in_order(constraints, heuristic, use_equations, |renamed, dimension| {
        lifting::decide(renamed, dimension, use_equations)
    })
}

/// `decide` gets the constraints with their variables numbered in the heuristic's order, and how many there are.
fn in_order(
    constraints: &[Constraint],
    heuristic: Heuristic,
    use_equations: bool,
    decide: impl FnOnce(&[Constraint], usize) -> Step<Decision>,
) -> Step<Decision> {
    let renaming = Renaming::new(order(constraints, heuristic, use_equations)?);
    let renamed: Vec<Constraint> =
        constraints.iter().map(|Constraint { poly, signs }| Constraint::new(&renaming.forward(poly), *signs)).collect();
    let decision = decide(&renamed, renaming.order.len())?;
    let Decision::Sat(sample) = decision else { return Ok(decision) };
    let mut point = Point::default();
    for (place, &var) in renaming.order.iter().enumerate() {
        point.set(var, sample.value(Var::at(place)))?;
    }
    self_check("the point satisfies the conjunction", || System(constraints.to_vec()).holds(&point));
    Ok(Decision::Sat(point))
}

/// The heuristic's order. In the triangular one, a variable that only one equation has goes above the
/// others of that equation, which then defines it and need not be eliminated against another.
fn order(constraints: &[Constraint], heuristic: Heuristic, use_equations: bool) -> Step<Vec<Var>> {
    let mut rest = heuristic.order(constraints.iter().map(|constraint| &constraint.poly));
    if !use_equations {
        return Ok(rest);
    }
    let mut equations: Vec<&Poly> =
        constraints.iter().filter(|constraint| constraint.is_equation()).map(|equation| &equation.poly).collect();
    let mut occurrences: Map<Var, usize> = Map::default();
    for var in equations.iter().flat_map(|equation| equation.variables()) {
        *occurrences.entry(var).or_default() += 1;
    }
    let mut defined = Vec::new();
    while heuristic == Heuristic::Triangular
        && let Some(place) = rest.iter().rposition(|var| occurrences.get(var) == Some(&1))
    {
        spend(10 * (rest.len() + equations.len()))?;
        let var = rest.remove(place);
        for equation in equations.extract_if(.., |equation| equation.degree(var) > 0) {
            for other in equation.variables() {
                *occurrences.entry(other).or_default() -= 1;
            }
        }
        defined.push(var);
    }
    rest.extend(defined.into_iter().rev());
    Ok(rest)
}
