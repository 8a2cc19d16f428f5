//! The SAT core proposes just the constraints that the formula needs, and a theory decides their
//! conjunction. The formula is never expanded.

use std::collections::BTreeSet;

use super::{Attempt, Problem, Subscription, Verdict};
use crate::algebra::Point;
use crate::formula::{Assignment, Constraint};
use crate::sat::{Cnf, Core, Lit};
use crate::scheduler::{Step, count, spend};

pub(crate) enum Decision {
    Sat(Point),
    /// With the numbers of constraints that are enough for it.
    Unsat(BTreeSet<usize>),
}

/// The literals and constraints that a full assignment rests on, the cheaper where there is a choice.
pub(super) fn proposal(cnf: &Cnf, core: &Core) -> (Vec<Lit>, Vec<Constraint>) {
    let cost =
        |lit: Lit| cnf.constraint(lit).map_or(0, |own| own.poly.terms().len() * own.poly.total_degree() as usize);
    cnf.needed_constraints(core, cost).into_iter().filter_map(|lit| Some((lit, cnf.constraint(lit)?))).unzip()
}

/// A point, with the core's values for the flags.
pub(super) fn assignment(cnf: &Cnf, core: &Core, point: Point) -> Assignment {
    cnf.assignment(point, |var| core.value(var.is(true)) == Some(true))
}

/// Gives up when `decide` does.
pub(super) fn solve(problem: &Problem, mut decide: impl FnMut(&[Constraint]) -> Step<Option<Decision>>) -> Attempt {
    let (cnf, mut subscription) = (&problem.cnf, Subscription::default());
    let mut core = cnf.to_core();
    while !core.is_contradictory() {
        spend(50)?;
        core.reduce_if_due();
        if core.level() == 0 {
            let news = problem.exchange.trade_clauses(&mut subscription, &mut core, Some);
            news.iter().for_each(|clause| core.add_clause(clause));
        }
        if let Some(conflict) = core.propagate() {
            core.resolve(&conflict);
        } else if let Some(var) = core.most_active() {
            core.decide(core.saved_phase(var));
        } else if !core.is_contradictory() {
            count("conjunctions", 1);
            let (lits, constraints) = proposal(cnf, &core);
            match decide(&constraints)? {
                Some(Decision::Sat(point)) => return Ok(Some(problem.satisfied_by(assignment(cnf, &core, point)))),
                Some(Decision::Unsat(used)) => {
                    _ = core.resolve(&used.iter().map(|&index| !lits[index]).collect::<Vec<_>>())
                }
                None => return Ok(None),
            }
        }
    }
    Ok(Some(Verdict::Unsat))
}
