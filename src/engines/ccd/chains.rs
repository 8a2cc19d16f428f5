//! A conjunction decided through a triangular decomposition of its equations.

use crate::engines::Decision;
use crate::formula::Constraint;
use crate::scheduler::Step;
use crate::triangular::{System, find_real_point};

pub(super) fn decide(constraints: &[Constraint]) -> Step<Decision> {
    Ok(match find_real_point(&System(constraints.to_vec()))? {
        Some(point) => Decision::Sat(point),
        // The decomposition does not tell which constraints it needed.
        None => Decision::Unsat((0..constraints.len()).collect()),
    })
}
