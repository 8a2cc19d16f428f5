//! One question about some terms, from lowering to the checked model.

use std::sync::Arc;

use super::elimination::{Standalone, eliminate};
use super::optimization::{Optimum, Priority, compared, optimize};
use super::quantifiers;
use crate::algebra::{Sign, Signs};
use crate::engines::Verdict;
use crate::formula::{Formula, Lowering, Model, TermId, Terms, Unknown};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step};

/// A symbol that stands for a term to optimise, and the direction that is better.
pub(super) type Goal = (TermId, Sign);

#[derive(Clone)]
pub(crate) struct Solution {
    pub model: Arc<Model>,
    pub optima: Vec<Optimum>,
}

/// The model of an assignment, once the original terms have been evaluated in it.
pub(super) fn confirmed(model: Model, terms: &Terms, roots: &[TermId]) -> Step<Arc<Model>> {
    Ok(Arc::new(model).confirm(terms, roots)?.expect("a model satisfies the assertions"))
}

/// `None` if the terms cannot all hold.
pub(super) fn solve(
    terms: &Terms,
    roots: &[TermId],
    goals: &[Goal],
    priority: Priority,
    options: &Options,
) -> Step<Option<Solution>> {
    let mut lowering = Lowering::default();
    let parts = lowering.lower(terms, roots)?;
    let mut root = lowering.formulas.and(parts.into_iter().chain(lowering.definitions.clone()));
    let (first_fresh, mut is_certain) = (lowering.unused_variable(), true);
    if lowering.has_undefined_comparisons() {
        // Under a quantifier, `t / 0` is tried as 0; `unsat` must hold whatever it is.
        let hopeful = lowering.over_approximation(root)?;
        if let Some(Verdict::Unsat) = quantifiers::decide(&mut lowering.formulas, hopeful, first_fresh, options)? {
            return Ok(None);
        }
        root = lowering.with_zero_quotients(root)?;
        is_certain = false;
    }
    let mut assignment = match quantifiers::decide(&mut lowering.formulas, root, first_fresh, options)? {
        Some(Verdict::Sat(assignment)) if is_certain || goals.is_empty() => assignment,
        Some(Verdict::Unsat) if is_certain => return Ok(None),
        _ => return Err(Interrupted),
    };
    if !goals.is_empty() && lowering.formulas.has_quantifier(root) {
        let Standalone { formulas, root: plain } = eliminate(&lowering.formulas, root, options)?;
        root = lowering.formulas.import(&formulas, plain);
    }
    let mut optima = Vec::new();
    for &(symbol, better) in goals {
        let Unknown::Real(var) = lowering.unknown(terms, symbol) else { unreachable!("an objective is real") };
        optima.push(optimize(&mut lowering.formulas, root, (var, better), &mut assignment, options)?);
        if priority == Priority::Box {
            continue;
        }
        // The model is at the optimum if there is one, so "at least as good" holds the objective there.
        let kept: Formula =
            compared(&mut lowering.formulas, var, assignment.point.value(var), Signs::EQ | Signs::only(better))?;
        root = lowering.formulas.and([root, kept]);
    }
    Ok(Some(Solution { model: confirmed(lowering.model(&assignment)?, terms, roots)?, optima }))
}
