//! What the theories need of a solver, and what they answer.

use std::sync::Arc;

use crate::formula::{Model, TermId, Terms};
use crate::scheduler::Step;

/// Decides formulas that are not foreign.
pub(crate) trait Arithmetic {
    /// The roots of each call start with those of the call before. `None` if they cannot all hold.
    fn decide(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Option<Arc<Model>>>;

    /// Decides a formula that has nothing to do with the others, and may be foreign.
    fn ask(&self, terms: &Terms, formula: TermId) -> Step<Outcome>;
}

pub(crate) enum Outcome {
    Sat(Arc<Model>),
    Unsat,
    /// With a model of all but the axioms and the opaque terms, if one was found.
    Open(Option<Arc<Model>>),
}
