//! Queries with functions of analysis. Three methods take turns: lemmas for the polynomial engines, branch and
//! prune, and numeric descent. Each can find a model, and the first two can refute.

use std::sync::{Arc, OnceLock};

use super::analytic_models::Judge;
use super::query::{Decided, Decider, Solution};
use crate::analysis::System;
use crate::engines::boxes::{self, Pruned};
use crate::engines::descent::{Descent, complete};
use crate::formula::{Bases, Expressions, Features, Model, Op, TermId, Terms};
use crate::options::{EngineChoice, Options};
use crate::scheduler::{Interrupted, Random, Role, Step, Task, bounded, checkpoint, count_for, race, work_done};
use crate::theories::without_quantifiers;

/// Lemmas go first for about 10 ms, as their models are algebraic.
const HEAD_START: u64 = 10_000_000;
/// For a model inside the domains when there is one outside, about half a second.
const PREFERENCE_WORK: u64 = 500_000_000;
/// An approximate solution waits until the method that found it has done this much for an exact answer.
const PATIENCE: u64 = 100_000_000;
const MOST_DESCENTS: usize = 20_000;

/// Decides that the formulas hold without any value from outside a domain.
pub(super) fn within_domains(
    terms: &Terms,
    roots: &[TermId],
    decide: impl FnOnce(&Terms, &[TermId]) -> Step<Decided>,
) -> Step<Decided> {
    let mut terms = terms.clone();
    let guarded = terms.within_domains(roots, Bases::Any)?;
    let mut decided = decide(&terms, &guarded)?;
    if let Decided::Sat(solution) = &mut decided {
        Arc::make_mut(&mut solution.model).partial_functions.retain(|function| matches!(function, Op::Field(..)));
    }
    Ok(decided)
}

/// `by_algebra` is the theories' loop.
pub(super) fn decide(terms: &Terms, roots: &[TermId], options: &Options, by_algebra: Decider) -> Step<Decided> {
    let mut decided = decide_anywhere(terms, roots, options, by_algebra)?;
    let Decided::Sat(Solution { model, .. }) = &mut decided else { return Ok(decided) };
    if !model.partial_functions.is_empty() && !terms.features_of_all(roots).has_any(Features::BOUND_SYMBOL) {
        // Lemmas have divisions and roots of their own, on which the formulas do not rest.
        Arc::make_mut(model).partial_functions.clear();
        *model = model.clone().confirm(terms, roots)?.ok_or(Interrupted)?;
    }
    if model.partial_functions.iter().all(|function| matches!(function, Op::Field(..))) {
        return Ok(decided);
    }
    let exact = Options { delta: 0.0, ..options.clone() };
    let inside = || within_domains(terms, roots, |terms, roots| decide_anywhere(terms, roots, &exact, by_algebra));
    Ok(match bounded(PREFERENCE_WORK, inside)? {
        Some(inside @ Decided::Sat(_)) => inside,
        _ => decided,
    })
}

/// What the methods share.
struct Query {
    terms: Terms,
    roots: Vec<TermId>,
    options: Options,
    /// The first model that leaves the question open, and the first approximate one.
    open: OnceLock<Arc<Model>>,
    approximate: OnceLock<Arc<Model>>,
}

fn decide_anywhere(terms: &Terms, roots: &[TermId], options: &Options, by_algebra: Decider) -> Step<Decided> {
    let (open, approximate) = Default::default();
    let query =
        Arc::new(Query { terms: terms.clone(), roots: roots.to_vec(), options: options.clone(), open, approximate });
    let task = |name, share: u8, method: fn(&Query, Decider) -> Step<Option<Decided>>| {
        let query = query.clone();
        Task::new(name, move || method(&query, by_algebra)).with_share(share.into()).with_role(Role::Incomplete)
    };
    let lemmas = task("lemmas", 3, Query::by_lemmas).with_role(Role::Complete);
    let boxes = task("boxes", 10, |query, _| query.by_boxes());
    let descent = task("descent", 2, |query, _| query.by_descent());
    let tasks = match options.engine {
        EngineChoice::Auto => {
            if let Some(Some(decided)) = bounded(HEAD_START, || query.by_lemmas(by_algebra))? {
                count_for("lemmas", "answers", 1);
                return Ok(decided);
            }
            vec![boxes, descent, lemmas]
        }
        EngineChoice::Intervals => vec![boxes],
        EngineChoice::Local => vec![descent],
        EngineChoice::Ccd | EngineChoice::Mcsat | EngineChoice::Linear => vec![lemmas],
    };
    let Some(winner) = race(tasks, options.threads as usize)? else {
        return Ok(Decided::Open(query.approximate.get().or(query.open.get()).cloned()));
    };
    count_for(winner.name, "answers", 1);
    Ok(winner.answer)
}

/// `None` if the attempt has given up, which a limit that was reached is not.
fn unless_given_up<T>(attempt: Step<Option<T>>) -> Step<Option<T>> {
    attempt.or_else(|Interrupted| checkpoint().map(|()| None))
}

impl Query {
    fn by_lemmas(&self, by_algebra: Decider) -> Step<Option<Decided>> {
        let options = Options { threads: 1, ..self.options.clone() };
        Ok(match unless_given_up(by_algebra(&self.terms, &self.roots, &options).map(Some))? {
            Some(Decided::Open(model)) => {
                _ = model.map(|model| self.open.set(model));
                None
            }
            decided => decided,
        })
    }

    fn by_boxes(&self) -> Step<Option<Decided>> {
        let (system, mut polisher) = self.prepare()?;
        Ok(
            match boxes::search(system, &mut |point| {
                polisher.as_mut().map_or(Ok(None), |polisher| polisher.polish(point))
            })? {
                Pruned::Refuted => Some(Decided::Unsat),
                Pruned::Found(decided) => Some(decided),
                Pruned::Open => None,
            },
        )
    }

    fn by_descent(&self) -> Step<Option<Decided>> {
        let (_, Some(mut polisher)) = self.prepare()? else { return Ok(None) };
        let mut random = Random::with_seed(self.options.seed);
        for number in 0..MOST_DESCENTS {
            if let Some(decided) = polisher.polish(&polisher.descent.start(number, &mut random))? {
                return Ok(Some(decided));
            }
        }
        Ok(None)
    }

    /// A system that has all solutions; and unless evaluation cannot show a model, a way to those inside the domains.
    fn prepare(&self) -> Step<(System, Option<Polisher<'_>>)> {
        let mut terms = self.terms.clone();
        let (formulas, is_equivalent) = without_quantifiers(&mut terms, &self.roots)?;
        let guarded = terms.within_domains(&formulas, Bases::NotNegative)?;
        let mut expressions = Expressions::default();
        let anywhere = expressions.translate(&terms, &formulas)?;
        let inside = expressions.translate(&terms, &guarded)?;
        let system = expressions.system(&terms, &anywhere)?;
        if !is_equivalent || terms.features_of_all(&formulas).has_any(Features::OPAQUE) {
            return Ok((system, None));
        }
        let descent = Descent::new(expressions.system(&terms, &inside)?)?;
        let judge = Judge::new(&self.terms, terms, formulas, expressions, self.options.delta)?;
        Ok((system, Some(Polisher { query: self, descent, judge })))
    }
}

/// From a point in floats to an answer.
struct Polisher<'a> {
    query: &'a Query,
    descent: Descent,
    judge: Judge<'a>,
}

impl Polisher<'_> {
    fn polish(&mut self, start: &[f64]) -> Step<Option<Decided>> {
        let landing = self.descent.descend(start)?;
        if landing.is_solution
            && let Some(model) = complete(&self.descent, &landing, &mut |graph, values| {
                unless_given_up(self.judge.exact_model(graph, values))
            })?
        {
            return Ok(Some(Decided::Sat(Solution { model, optima: Vec::new() })));
        }
        let approximate = &self.query.approximate;
        if approximate.get().is_none()
            && let Some(model) = self.judge.approximate_model(&landing.point)?
        {
            _ = approximate.set(model);
        }
        Ok(approximate.get().filter(|_| work_done() > PATIENCE).map(|model| Decided::Open(Some(model.clone()))))
    }
}
