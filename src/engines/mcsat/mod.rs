//! The model-constructing search of Jovanović and de Moura (2012): Booleans and reals on one trail,
//! and conflicts explained by a cell around the sample.

mod atoms;
mod checks;
mod decide;
mod explain;
mod feasible;
mod lemmas;
mod search;
mod signs;
#[cfg(test)]
mod tests;

use super::{Attempt, Problem, Verdict};
use crate::cad::Heuristic;

pub(crate) use search::{Mcsat, Outcome};

/// What distinguishes one search from another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    /// The first order of the variables.
    pub order: Heuristic,
    /// Whether activity in conflicts changes that order.
    pub dynamic: bool,
    /// Whether atoms are decided like other Booleans, or only get their values from the reals.
    pub decides_atoms: bool,
}

impl Style {
    pub const DYNAMIC: Self = Self { order: Heuristic::Degree, dynamic: true, decides_atoms: true };
    pub const REALS_FIRST: Self = Self { order: Heuristic::Brown, dynamic: true, decides_atoms: false };

    pub const fn fixed(order: Heuristic) -> Self {
        Self { order, dynamic: false, decides_atoms: false }
    }
}

pub(crate) fn solve(problem: &Problem, style: Style) -> Attempt {
    let mut search = Mcsat::new(style, &problem.options);
    search.load(&problem.cnf);
    Ok(Some(match search.solve(&[], Some(&problem.exchange))? {
        Outcome::Sat => problem.satisfied_by(search.assignment(&problem.cnf)),
        Outcome::Unsat(_) => Verdict::Unsat,
    }))
}
