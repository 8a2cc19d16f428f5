//! One query of a session, by the cheapest means first: the last model, then the incremental search,
//! and then the full strategy.

use std::sync::Arc;

use super::foreign;
use super::incremental::{IncrementalSearch, SearchOutcome};
use super::optimization::Priority;
use super::preference::prefer_domains;
use super::proving::{self, Proved, Refutation};
use super::query::{Decided, Goal, Solution};
use super::stack::Assertion;
use crate::formula::{Model, TermId, Terms};
use crate::options::Options;
use crate::scheduler::{Step, bounded, contained, count, work_done};

/// What the incremental search gets before the full strategy starts, about 30 ms. An easy query
/// saves the strategy's setup, and a hard one loses this much.
const INCREMENTAL_WORK: u64 = 30_000_000;

/// All that a query needs of its session, so that it can run on another thread.
pub(super) struct Check {
    pub assertions: Arc<Vec<Assertion>>,
    pub assumptions: Vec<TermId>,
    /// The assertions, the assumptions and the definitions of the objectives.
    pub roots: Vec<TermId>,
    pub goals: Vec<Goal>,
    pub priority: Priority,
    /// Only for a query without quantifiers and objectives.
    pub last_model: Option<Arc<Model>>,
    /// Likewise.
    pub is_incremental: bool,
    pub search: Option<IncrementalSearch>,
    /// Whether the full strategy is to prove its `unsat`. Only for a query without quantifiers and objectives.
    pub proves: bool,
}

pub(super) struct Checked {
    pub decided: Decided,
    pub refutation: Option<Refutation>,
    /// To be kept for the next query.
    pub search: Option<IncrementalSearch>,
    pub work: u64,
}

impl Check {
    pub fn run(mut self, terms: &Terms, options: &Options) -> Step<Checked> {
        let mut checked = self.decide(terms, options)?;
        // An optimum is that of all points, and under strict domains each model is inside.
        if let Decided::Sat(solution) = &mut checked.decided
            && self.goals.is_empty()
            && !options.has_strict_domains
        {
            solution.model = prefer_domains(solution.model.clone(), terms, &self.roots, options)?;
        }
        Ok(checked)
    }

    fn decide(&mut self, terms: &Terms, options: &Options) -> Step<Checked> {
        if let Some(solution) = self.reuse_last_model(terms)? {
            return Ok(Checked {
                decided: Decided::Sat(solution),
                refutation: None,
                search: self.search.take(),
                work: 0,
            });
        }
        let outcome = if self.is_incremental { self.search_incrementally(terms, options)? } else { None };
        let mut refutation = None;
        let decided = match outcome {
            Some(SearchOutcome::Sat(solution)) => Decided::Sat(solution),
            Some(SearchOutcome::Unsat { .. }) => Decided::Unsat,
            None if self.proves => match proving::solve(terms, &self.roots, options)? {
                Proved::Sat(solution) => Decided::Sat(solution),
                Proved::Unsat(found) => {
                    refutation = Some(found);
                    Decided::Unsat
                }
            },
            None => foreign::decide(terms, &self.roots, &self.goals, self.priority, options)?,
        };
        Ok(Checked { decided, refutation, search: self.search.take(), work: work_done() })
    }

    /// Without quantifiers and objectives, evaluation alone shows a model to be one. It knows symbols
    /// by numbers that are never used again, so no `pop` can change its meaning.
    fn reuse_last_model(&mut self, terms: &Terms) -> Step<Option<Solution>> {
        let Some(model) = self.last_model.take() else { return Ok(None) };
        let Some(model) = model.confirm(terms, &self.roots)? else { return Ok(None) };
        log::info!("the last model still holds, and is reused");
        count("models-reused", 1);
        Ok(Some(Solution { model, optima: Vec::new() }))
    }

    /// `None` if the search does not answer soon.
    fn search_incrementally(&mut self, terms: &Terms, options: &Options) -> Step<Option<SearchOutcome>> {
        let mut search = match self.search.take() {
            Some(search) if !search.is_stale() => {
                log::info!("the incremental search resumes");
                search
            }
            _ => {
                log::info!("the incremental search starts afresh");
                IncrementalSearch::new(options)
            }
        };
        let Some(outcome) = contained("warm-search", || self.ask(&mut search, terms)).transpose()? else {
            log::info!("the incremental search failed, and is dropped");
            return Ok(None);
        };
        self.search = Some(search);
        match outcome {
            Some(SearchOutcome::Sat(_)) => log::info!("the incremental search answers sat"),
            Some(SearchOutcome::Unsat { .. }) => log::info!("the incremental search answers unsat"),
            None => log::info!("the incremental search has no answer within its allowance"),
        }
        Ok(outcome)
    }

    fn ask(&self, search: &mut IncrementalSearch, terms: &Terms) -> Step<Option<SearchOutcome>> {
        let of_scopes = search.catch_up(terms, &self.assertions)?;
        let of_assumptions = search.assume(terms, &self.assumptions)?;
        let selectors = [&of_scopes[..], &of_assumptions].concat();
        let outcome = bounded(INCREMENTAL_WORK, || search.solve(terms, &self.roots, &selectors));
        search.release(&of_assumptions);
        outcome
    }
}
