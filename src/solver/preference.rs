//! Whoever writes `sqrt(x) = 2` wants 4, though the root of -1 may be 2 as well. So a model that takes a value from
//! outside a domain gives way to one that does not, if that is soon found.

use std::sync::Arc;

use super::foreign;
use super::optimization::Priority;
use super::query::Decided;
use crate::formula::{Bases, Features, Model, Op, TermId, Terms};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step, bounded, checkpoint};

/// About 100 ms, which is lost if there is no such model.
const WORK: u64 = 100_000_000;

/// `model`, or a better one of the same formulas.
pub(super) fn prefer_domains(
    model: Arc<Model>,
    terms: &Terms,
    roots: &[TermId],
    options: &Options,
) -> Step<Arc<Model>> {
    let is_total = model.partial_functions.iter().all(|function| matches!(function, Op::Field(..)));
    // Evaluation cannot confirm a quantifier, and analysis has sought such a model already.
    if is_total || terms.features_of_all(roots).has_any(Features::BOUND_SYMBOL | Features::ANALYTIC) {
        return Ok(model);
    }
    match bounded(WORK, || model_inside(&model, terms, roots, options)) {
        Ok(inside) => Ok(inside.flatten().unwrap_or(model)),
        // It has given up, unless a limit was reached, which the checkpoint then reports.
        Err(Interrupted) => checkpoint().map(|()| model),
    }
}

/// `None` also if `known` is one.
fn model_inside(known: &Arc<Model>, terms: &Terms, roots: &[TermId], options: &Options) -> Step<Option<Arc<Model>>> {
    let mut terms = terms.clone();
    let guarded = terms.within_domains(roots, Bases::Any)?;
    if known.clone().confirm(&terms, &guarded)?.is_some() {
        return Ok(None);
    }
    let Decided::Sat(mut solution) = foreign::decide(&terms, &guarded, &[], Priority::default(), options)? else {
        return Ok(None);
    };
    // Confirmation puts back those that the input itself applies outside their domains.
    Arc::make_mut(&mut solution.model).partial_functions.retain(|function| matches!(function, Op::Field(..)));
    solution.model.confirm(&terms, roots)
}
