//! A conjunction decided through a triangular decomposition of its equations.
//!
//! The decomposition does not tell which constraints it needed. So runs of them are left out in turn, and stay out if
//! the rest is refuted again. That is cheap where the same chains serve.

use std::collections::BTreeSet;

use crate::engines::Decision;
use crate::formula::Constraint;
use crate::scheduler::{Step, bounded, count, work_done};
use crate::triangular::{PointFinder, System};

/// All trials together may cost what the refutation did, and this much more. About 0.2 ms.
const EXPLANATION_MARGIN: u64 = 200_000;

/// `optional` has the numbers of the constraints that are worth leaving out.
pub(super) fn decide(finder: &mut PointFinder, constraints: &[Constraint], optional: Vec<usize>) -> Step<Decision> {
    let start = work_done();
    if let Some(point) = finder.find(&System(constraints.to_vec()))? {
        return Ok(Decision::Sat(point));
    }
    let mut core: BTreeSet<usize> = (0..constraints.len()).collect();
    let allowance = work_done() - start + EXPLANATION_MARGIN;
    bounded(allowance, || shrink(finder, constraints, &optional, &mut core, allowance))?;
    count("constraints-spared", (constraints.len() - core.len()) as u64);
    Ok(Decision::Unsat(core))
}

/// The core is refuted whenever this is stopped. Halves are tried before their parts.
fn shrink(
    finder: &mut PointFinder,
    constraints: &[Constraint],
    optional: &[usize],
    core: &mut BTreeSet<usize>,
    allowance: u64,
) -> Step {
    let mut stride = optional.len().div_ceil(2);
    while stride > 0 {
        for run in optional.chunks(stride) {
            let rest: BTreeSet<usize> = core.iter().copied().filter(|number| !run.contains(number)).collect();
            let system = System(rest.iter().map(|&number| constraints[number].clone()).collect());
            if rest.len() < core.len() && matches!(bounded(allowance / 2, || finder.find(&system))?, Some(None)) {
                *core = rest;
            }
        }
        stride /= 2;
    }
    Ok(())
}
