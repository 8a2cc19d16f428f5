//! The plain method behind the core's self-checks.

use super::{Core, Lit};
use crate::algebra::Set;

impl Core {
    /// Whether all of `goal` is false once all of `given` is, by the reasons on the trail alone.
    pub(super) fn propagates_to(&self, given: &[Lit], goal: &[Lit]) -> bool {
        let mut false_lits: Set<Lit> = given.iter().copied().collect();
        for &lit in &self.trail {
            let is_unit = |reason: &[Lit]| reason.iter().all(|other| *other == lit || false_lits.contains(other));
            if self.level_of(lit.var()) == 0 || self.antecedents(lit.var()).is_some_and(is_unit) {
                false_lits.insert(!lit);
            }
        }
        goal.iter().all(|lit| false_lits.contains(lit))
    }
}
