//! The model-constructing search of Jovanović and de Moura (2012): Booleans and reals on one trail,
//! and conflicts explained by a cell around the sample.

mod atoms;
mod cells;
mod checks;
mod decide;
mod explain;
mod exploration;
mod feasible;
mod integers;
mod lemmas;
mod premise;
mod quadratic;
mod search;
mod sign_proofs;
mod signs;
mod style;
#[cfg(test)]
mod tests;

use super::{Attempt, Problem, Verdict};

pub(crate) use exploration::{explore, look_ahead};
pub(crate) use search::{Mcsat, Outcome};
pub(crate) use style::Style;

pub(crate) fn solve(problem: &Problem, style: Style) -> Attempt {
    let mut search = Mcsat::new(style, &problem.options);
    search.load(&problem.cnf);
    Ok(Some(match search.solve(&[], Some(&problem.exchange))? {
        Outcome::Sat => problem.satisfied_by(search.assignment(&problem.cnf)),
        Outcome::Unsat(_) => Verdict::Unsat(search.core.refutation()),
    }))
}
