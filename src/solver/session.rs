//! The assertion stack, and the queries about it. Each query runs under the session's limits.

use std::sync::Arc;

use super::Priority;
use super::query::{self, Goal, Solution};
use super::warm::Warm;
use crate::algebra::Sign;
use crate::formula::{Model, Sort, TermId, Terms};
use crate::options::{EngineChoice, Options};
use crate::scheduler::{Limits, Step, Stop, bounded, contained, count, set_self_checks, work_done};
use crate::statistics::Statistics;

/// What the search that is kept between queries gets before the full strategy starts.
const WARM_WORK: u64 = 30_000_000;

#[derive(Clone)]
pub(crate) struct Assertion {
    pub term: TermId,
    /// The name under which it may appear in a core.
    pub label: Option<Arc<str>>,
    pub(super) serial: u64,
    /// The serial number of its scope; 0 for the outermost.
    pub(super) scope: u64,
}

#[derive(Clone)]
pub(crate) struct Objective {
    pub text: String,
    pub better: Sign,
    symbol: TermId,
    definition: TermId,
}

/// How long things were when a scope was opened.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub terms: usize,
    /// The caller's own count.
    pub names: usize,
    assertions: usize,
    objectives: usize,
    is_lacking: bool,
}

/// So many scopes that were opened at once.
struct Scopes {
    mark: Mark,
    count: u64,
    serial: u64,
}

#[derive(Clone)]
pub(crate) enum Answer {
    Sat(Solution),
    Unsat,
    Unknown(Stop),
}

/// The labels and the numbers of assumptions that are enough for `unsat`.
#[derive(Clone)]
pub(crate) struct UnsatCore {
    pub labels: Vec<Arc<str>>,
    pub assumptions: Vec<usize>,
}

struct LastQuery {
    answer: Answer,
    assumptions: Vec<TermId>,
    work: u64,
    core: Option<UnsatCore>,
}

#[derive(Default)]
pub(crate) struct Session {
    pub options: Options,
    pub limits: Limits,
    pub priority: Priority,
    pub statistics: Arc<Statistics>,
    terms: Arc<Terms>,
    assertions: Arc<Vec<Assertion>>,
    objectives: Vec<Objective>,
    scopes: Vec<Scopes>,
    serial: u64,
    /// An assertion was rejected, so no model can be trusted.
    is_lacking: bool,
    last: Option<LastQuery>,
    last_model: Option<Arc<Model>>,
    warm: Option<Warm>,
    pub queries: u64,
}

impl Session {
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        Arc::make_mut(&mut self.terms)
    }

    pub fn assertions(&self) -> &[Assertion] {
        &self.assertions
    }

    pub fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    pub fn assert(&mut self, term: TermId, label: Option<Arc<str>>) {
        (self.serial, self.last) = (self.serial + 1, None);
        let scope = self.scopes.last().map_or(0, |scopes| scopes.serial);
        Arc::make_mut(&mut self.assertions).push(Assertion { term, label, serial: self.serial, scope });
    }

    /// Until the scope ends, no query is answered `sat`.
    pub fn note_rejected_assertion(&mut self) {
        (self.is_lacking, self.last) = (true, None);
    }

    pub fn add_objective(&mut self, term: TermId, better: Sign, text: String) {
        let symbol = self.terms_mut().free_symbol(Sort::Real);
        let definition = self.terms_mut().equal(symbol, term);
        self.objectives.push(Objective { text, better, symbol, definition });
        self.last = None;
    }

    pub fn depth(&self) -> u64 {
        self.scopes.iter().fold(0, |depth, scopes| depth.saturating_add(scopes.count))
    }

    pub fn push(&mut self, count: u64, names: usize) {
        let mark = Mark {
            terms: self.terms.len(),
            names,
            assertions: self.assertions.len(),
            objectives: self.objectives.len(),
            is_lacking: self.is_lacking,
        };
        self.serial += 1;
        self.scopes.extend((count > 0).then_some(Scopes { mark, count, serial: self.serial }));
    }

    /// Closes up to `count` scopes, and returns the mark of the outermost of them.
    pub fn pop(&mut self, mut count: u64) -> Option<Mark> {
        let mut outermost = None;
        while let Some(scopes) = self.scopes.last_mut().filter(|_| count > 0) {
            let closed = count.min(scopes.count);
            self.serial += 1;
            (count, scopes.count, scopes.serial, outermost) =
                (count - closed, scopes.count - closed, self.serial, Some(scopes.mark));
            self.scopes.pop_if(|scopes| scopes.count == 0);
        }
        let mark = outermost?;
        Arc::make_mut(&mut self.assertions).truncate(mark.assertions);
        self.objectives.truncate(mark.objectives);
        (self.is_lacking, self.last) = (mark.is_lacking, None);
        outermost
    }

    pub fn reset_assertions(&mut self) {
        let Self { options, limits, priority, statistics, terms, .. } = std::mem::take(self);
        *self = Self { options, limits, priority, statistics, terms, ..Self::default() };
    }

    /// Runs a job on the terms, under the limits.
    pub fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce(&Terms, &Options) -> Step<T> + Send + 'static,
    ) -> Result<T, Stop> {
        crate::flint::prepare();
        let (terms, options) = (self.terms.clone(), self.options.clone());
        self.limits.run(&self.statistics, move || {
            set_self_checks(options.has_self_checks);
            job(&terms, &options)
        })
    }

    /// Runs a job that reads results out. The limit on work is for queries alone.
    pub fn inspect<T: Send + 'static>(&self, job: impl FnOnce(&Terms) -> Step<T> + Send + 'static) -> Result<T, Stop> {
        let terms = self.terms.clone();
        Limits { work: None, ..self.limits.clone() }.run(&Arc::default(), move || job(&terms))
    }

    /// Keeps the reason why a job other than [`Self::check`] gave no result.
    pub fn note_stop(&mut self, stop: Stop) {
        self.last = Some(LastQuery { answer: Answer::Unknown(stop), assumptions: Vec::new(), work: 0, core: None });
    }

    pub fn check(&mut self, assumptions: &[TermId]) -> Answer {
        let (assertions, assumed) = (self.assertions.clone(), assumptions.to_vec());
        let definitions = self.objectives.iter().map(|objective| objective.definition);
        let roots: Vec<TermId> =
            assertions.iter().map(|own| own.term).chain(assumed.iter().copied()).chain(definitions).collect();
        let goals: Vec<Goal> = self.objectives.iter().map(|objective| (objective.symbol, objective.better)).collect();
        let is_plain = goals.is_empty() && !roots.iter().any(|&root| self.terms.has_bound_symbol(root));
        let may_reuse =
            is_plain && self.queries > 0 && matches!(self.options.engine, EngineChoice::Auto | EngineChoice::Mcsat);
        let (last_model, mut warm) = (self.last_model.clone().filter(|_| is_plain), self.warm.take_if(|_| may_reuse));
        let priority = self.priority;
        self.queries += 1;
        let outcome = self.run(move |terms, options| {
            // Without quantifiers and objectives, evaluation alone shows a model to be one. It knows
            // symbols by numbers that are never used again, so no `pop` can change its meaning.
            if let Some(model) = last_model
                && let Some(model) = model.confirm(terms, &roots)?
            {
                count("models-reused", 1);
                return Ok((Some(Solution { model, optima: Vec::new() }), warm, 0));
            }
            if may_reuse {
                let mut search = warm.take().filter(|warm| !warm.is_stale()).unwrap_or_else(|| Warm::new(options));
                let attempt = || {
                    let open = search.catch_up(terms, &assertions)?;
                    let selectors = search.assume(terms, &assumed)?;
                    let outcome = bounded(WARM_WORK, || search.solve(terms, &roots, &[&open[..], &selectors].concat()));
                    search.release(&selectors);
                    outcome
                };
                // A search that has panicked is not kept.
                if let Some(outcome) = contained("warm-search", attempt).transpose()? {
                    warm = Some(search);
                    if let Some(outcome) = outcome {
                        return Ok((outcome.ok(), warm, work_done()));
                    }
                }
            }
            Ok((query::solve(terms, &roots, &goals, priority, options)?, warm, work_done()))
        });
        let (answer, work) = match outcome {
            Ok((solution, warm, work)) => {
                self.warm = warm.or(self.warm.take());
                self.last_model = solution.as_ref().map(|own| own.model.clone()).or(self.last_model.take());
                (
                    solution.map_or(Answer::Unsat, |own| {
                        if self.is_lacking { Answer::Unknown(Stop::Incomplete) } else { Answer::Sat(own) }
                    }),
                    work,
                )
            }
            Err(stop) => (Answer::Unknown(stop), 0),
        };
        self.last = Some(LastQuery { answer: answer.clone(), assumptions: assumptions.to_vec(), work, core: None });
        answer
    }

    /// The answer to the last query, while the assertions are what they were.
    pub fn answer(&self) -> Option<&Answer> {
        self.last.as_ref().map(|last| &last.answer)
    }

    /// After `unsat`. If a limit ends the search for a small core, the whole is one too.
    pub fn core(&mut self) -> Option<UnsatCore> {
        let last = self.last.as_ref().filter(|last| matches!(last.answer, Answer::Unsat))?;
        if last.core.is_some() {
            return last.core.clone();
        }
        let (named, unnamed): (Vec<&Assertion>, Vec<&Assertion>) =
            self.assertions.iter().partition(|own| own.label.is_some());
        let fixed: Vec<TermId> = unnamed.iter().map(|own| own.term).collect();
        let candidates: Vec<TermId> =
            named.iter().map(|own| own.term).chain(last.assumptions.iter().copied()).collect();
        let (all, work) = (0..candidates.len(), last.work);
        let kept = self
            .run(move |terms, options| super::cores::shrink(terms, &fixed, &candidates, work, options))
            .unwrap_or_else(|_| all.collect());
        let labels = kept.iter().filter_map(|&number| named.get(number)?.label.clone()).collect();
        let core = UnsatCore {
            labels,
            assumptions: kept.iter().filter_map(|number| number.checked_sub(named.len())).collect(),
        };
        Some(self.last.as_mut()?.core.insert(core).clone())
    }
}
