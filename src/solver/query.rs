//! One question about some terms, from lowering to the checked model.
//!
//! With undefined comparisons there are two formulas. `unsat` must hold whatever `t / 0` is, so it
//! comes only from the over-approximation. A model is sought with `t / 0 = 0`. If neither succeeds
//! there is no answer, and an optimum for that one choice is none either.

use std::sync::Arc;

use super::elimination::eliminate;
use super::mixed_optimization::MixedProblem;
use super::optimization::{Optimum, Priority, Target, compared};
use super::progress::Progress;
use super::quantifiers;
use super::real_optimization::{self, SharedReport};
use crate::algebra::{Sign, Signs};
use crate::engines::Verdict;
use crate::formula::{Assignment, Formula, Formulas, Integers, Lowering, Model, TermId, Terms, Unknown};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step};

/// A symbol that stands for a term to optimise, and the direction that is better.
#[derive(Clone)]
pub(super) struct Goal {
    pub symbol: TermId,
    /// That the symbol equals the term. It is among the query's roots.
    pub definition: TermId,
    pub better: Sign,
    /// For a query's only objective.
    pub progress: Option<Progress>,
}

impl Goal {
    fn target(&self, lowering: &mut Lowering, terms: &Terms) -> Target {
        let Unknown::Real(var) = lowering.unknown(terms, self.symbol) else { unreachable!("an objective is real") };
        Target { var, better: self.better }
    }

    /// It confirms each better model, and records that as the progress.
    fn report(&self, lowering: &Arc<Lowering>, terms: &Terms, roots: &[TermId]) -> SharedReport {
        let Some(progress) = self.progress.clone() else { return Arc::new(|_| Ok(())) };
        let (lowering, terms, roots) = (lowering.clone(), terms.clone(), roots.to_vec());
        Arc::new(move |assignment| {
            progress.record(confirmed(lowering.model(assignment)?, &terms, &roots)?, None);
            Ok(())
        })
    }
}

#[derive(Clone)]
pub(crate) struct Solution {
    pub model: Arc<Model>,
    pub optima: Vec<Optimum>,
}

pub(super) enum Decided {
    Sat(Solution),
    Unsat,
    /// With a model of all but the axioms and the opaque terms, if one was found, or of an approximate solution.
    Open(Option<Arc<Model>>),
}

/// Decides some formulas.
pub(super) type Decider = fn(&Terms, &[TermId], &Options) -> Step<Decided>;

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
    log::info!("after lowering: {}", lowering.formulas.size(root));
    let first_fresh = lowering.unused_variable();
    let integers: Integers = lowering.integers.iter().copied().collect();
    let is_equisatisfiable = !lowering.has_undefined_comparisons();
    if !is_equisatisfiable {
        log::info!("a quantified division may be by zero: trying to refute the over-approximation");
        let weaker = lowering.over_approximation(root)?;
        let verdict = quantifiers::decide(&mut lowering.formulas, weaker, first_fresh, &integers, options)?;
        if let Some(Verdict::Unsat(_)) = verdict {
            return Ok(None);
        }
        log::info!("looking for a model in which every division by zero gives zero");
        root = lowering.with_zero_quotients(root)?;
    }
    let mut assignment = match quantifiers::decide(&mut lowering.formulas, root, first_fresh, &integers, options)? {
        Some(Verdict::Sat(assignment)) if is_equisatisfiable || goals.is_empty() => assignment,
        Some(Verdict::Unsat(_)) if is_equisatisfiable => return Ok(None),
        _ => return Err(Interrupted),
    };
    let targets: Vec<Target> = goals.iter().map(|goal| goal.target(&mut lowering, terms)).collect();
    let lowering = Arc::new(lowering);
    let mut optima = Vec::new();
    if let [first, ..] = goals {
        let report = first.report(&lowering, terms, roots);
        report(&assignment)?;
        let search = Search { formulas: lowering.formulas.clone(), root, integers: &integers, options, report };
        optima = search.optimize_all(&targets, priority, &mut assignment)?;
    }
    let model = confirmed(lowering.model(&assignment)?, terms, roots)?;
    Ok(Some(Solution { model, optima }))
}

struct Search<'a> {
    formulas: Formulas,
    root: Formula,
    integers: &'a Integers,
    options: &'a Options,
    report: SharedReport,
}

impl Search<'_> {
    /// Improves a model of the root for each target in turn.
    fn optimize_all(self, targets: &[Target], priority: Priority, model: &mut Assignment) -> Step<Vec<Optimum>> {
        let Self { mut formulas, mut root, integers, options, report } = self;
        let formulas = &mut formulas;
        if formulas.has_quantifier(root) {
            let eliminated = eliminate(formulas, root, options)?;
            root = formulas.import(&eliminated.formulas, eliminated.root);
        }
        let mut optima = Vec::new();
        for &target in targets {
            log::info!("optimising objective {} of {}", optima.len() + 1, targets.len());
            optima.push(if !integers.is_empty() {
                MixedProblem { formulas, root, integers, target, options, report: &*report }.optimize(model)?
            } else {
                real_optimization::optimum(formulas, root, target, model, options, &report)?
            });
            if priority == Priority::Lexicographic && optima.len() < targets.len() {
                // The model is at the optimum if there is one, so "at least as good" holds the objective there.
                let at_least_as_good = Signs::EQ | Signs::only(target.better);
                let stays = compared(formulas, target.var, model.point.value(target.var), at_least_as_good)?;
                root = formulas.and([root, stays]);
            }
        }
        Ok(optima)
    }
}
