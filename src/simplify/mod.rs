//! Rewriting that keeps satisfiability, and model reconstruction. The formula has no quantifier.
//!
//! A step gives an equivalent formula, or eliminates a variable or a flag, and records how each model of
//! its result becomes a model of what it started from. So the result is satisfiable just if the input
//! is. Each step's file has its argument; this one runs them in rounds.
//!
//! For example, `x = y + 1 and x * y > 0` can become `(y + 1) * y > 0`, with the equation as the record for
//! `x`. Then `y` goes too, as any large value will do, and `true` is left. Reconstruction chooses
//! `y` first, and then solves for `x`.

mod bounds;
mod components;
mod context;
mod equations;
mod factors;
mod facts;
mod flags;
mod justifier;
mod monotone;
mod nonzero;
mod reconstruction;
mod residues;
mod rounding;
mod scaling;
mod simplifier;
mod solutions;
#[cfg(test)]
mod tests;

use crate::scheduler::{Step, count};

pub(crate) use components::{components, components_by};
pub(crate) use context::tidy;
pub(crate) use facts::propagate;
pub(crate) use simplifier::{Effort, Simplifier};

/// One step can feed another for long, and each round reads the whole formula. Not tuned.
const MOST_ROUNDS: usize = 30;
/// A formula with more nodes gets another round only if the last took away one node in so many.
/// That trades a slightly smaller result for time. Neither is tuned.
const LARGE: usize = 1000;
const LEAST_PROGRESS: usize = 50;

impl Simplifier {
    /// An interruption leaves the reconstruction stack out of step with the formula, and both unfit for use.
    pub fn run(&mut self, effort: Effort) -> Step {
        let mut last_size = usize::MAX;
        for round in 0..MOST_ROUNDS {
            let before = self.root;
            self.round_atoms()?;
            self.root = facts::propagate_justified(&mut self.formulas, self.root, self.justifier.as_mut())?;
            self.exclude_zeros()?;
            self.define_flags()?;
            self.solve_equations(effort)?;
            self.remove_monotone()?;
            if effort == Effort::Eager && (round == 0 || self.root != before) {
                self.factor_atoms()?;
            }
            if effort == Effort::Eager && self.root == before {
                self.fix_scale()?;
            }
            let size = self.formulas.reachable(&[self.root]).len();
            let has_stalled = size > LARGE && last_size.saturating_sub(size) < size / LEAST_PROGRESS;
            if self.root == before || self.root.is_constant() || has_stalled {
                break;
            }
            last_size = size;
        }
        if effort == Effort::Eager {
            self.refute_by_residues()?;
        }
        count("removed-variables", self.eliminated.len() as u64);
        Ok(())
    }
}
