//! Queries with foreign terms: the theories' loop, with the solver as its arithmetic.

use std::sync::Arc;

use super::incremental::{IncrementalSearch, SearchOutcome};
use super::optimization::{Optimum, Priority};
use super::query::{self, Decided, Goal, Solution};
use super::{analytic, enclosed_optimization};
use crate::formula::{Features, Model, TermId, Terms};
use crate::options::{EngineChoice, Options};
use crate::scheduler::{Interrupted, Step, Task, bounded, checkpoint, race};
use crate::theories::{self, Arithmetic, Outcome, Universals};

/// What the search that lives from round to round gets before the full strategy starts, about 100 ms. Most
/// rounds add a few lemmas to an easy problem.
const INCREMENTAL_WORK: u64 = 100_000_000;

/// Whether the theories' loop must take them. It also frees the roots of outer existential symbols from their
/// quantifiers, so that their values outside the domain can be named.
pub(super) fn needs_theories(terms: &Terms, roots: &[TermId]) -> bool {
    let features = terms.features_of_all(roots);
    let is_quantified = features.has_any(Features::BOUND_SYMBOL);
    features.has_any(Features::FOREIGN)
        || (is_quantified && features.has_any(Features::RADICAL | Features::INTEGER_SYMBOL))
}

/// Whether terms with these features can be lowered as they are, and have their models checked by evaluation alone.
pub(super) fn is_plain(features: Features, options: &Options) -> bool {
    !features.has_any(Features::BOUND_SYMBOL | Features::FOREIGN | Features::PARTIAL.when(options.has_strict_domains))
}

/// Decides any terms.
pub(super) fn decide(
    terms: &Terms,
    roots: &[TermId],
    goals: &[Goal],
    priority: Priority,
    options: &Options,
) -> Step<Decided> {
    let features = terms.features_of_all(roots);
    if options.has_strict_domains && features.has_any(Features::PARTIAL) {
        if priority == Priority::Box && goals.len() > 1 {
            return decide_each_goal(terms, roots, goals, options);
        }
        let options = Options { has_strict_domains: false, ..options.clone() };
        return analytic::within_domains(terms, roots, |terms, roots| decide(terms, roots, goals, priority, &options));
    }
    let is_analytic = features.has_any(Features::ANALYTIC);
    if goals.is_empty() && (is_analytic || options.delta > 0.0) {
        return decide_with_analysis(terms, roots, options);
    }
    if is_analytic {
        return enclosed_optimization::optimize(terms, roots, goals, priority, options, decide_with_analysis);
    }
    decide_by_algebra(terms, roots, goals, priority, options)
}

fn decide_with_analysis(terms: &Terms, roots: &[TermId], options: &Options) -> Step<Decided> {
    let by_algebra =
        |terms: &_, roots: &_, options: &_| decide_by_algebra(terms, roots, &[], Priority::default(), options);
    analytic::decide(terms, roots, options, by_algebra)
}

fn decide_by_algebra(
    terms: &Terms,
    roots: &[TermId],
    goals: &[Goal],
    priority: Priority,
    options: &Options,
) -> Step<Decided> {
    if !needs_theories(terms, roots) {
        return Ok(query::solve(terms, roots, goals, priority, options)?.map_or(Decided::Unsat, Decided::Sat));
    }
    if priority == Priority::Box && goals.len() > 1 {
        return decide_each_goal(terms, roots, goals, options);
    }
    if !Universals::is_choice(terms, roots) {
        return refine(terms, roots, goals, Universals::Instantiated, options);
    }
    let shared = Arc::new((terms.clone(), roots.to_vec(), goals.to_vec(), options.clone()));
    let open = Arc::new(std::sync::OnceLock::new());
    let task = |name, universals| {
        let shared = shared.clone();
        let open = open.clone();
        Task::new(name, move || {
            let (terms, roots, goals, options) = &*shared;
            Ok(match refine(terms, roots, goals, universals, options)? {
                Decided::Open(model) => {
                    _ = model.map(|model| open.set(model));
                    None
                }
                decided => Some(decided),
            })
        })
    };
    let tasks = vec![task("instances", Universals::Instantiated), task("elimination", Universals::Eliminated)];
    Ok(race(tasks, 1)?.map_or_else(|| Decided::Open(open.get().cloned()), |winner| winner.answer))
}

/// Only the last model of a refinement is checked, so each optimum needs a refinement of its own. And under strict
/// domains, one objective must not restrict another.
fn decide_each_goal(terms: &Terms, roots: &[TermId], goals: &[Goal], options: &Options) -> Step<Decided> {
    let mut optima = Vec::new();
    let mut model = Arc::default();
    for goal in goals.chunks(1) {
        let is_for_another =
            |root: TermId| root != goal[0].definition && goals.iter().any(|other| other.definition == root);
        let roots: Vec<TermId> = roots.iter().copied().filter(|&root| !is_for_another(root)).collect();
        match decide(terms, &roots, goal, Priority::Lexicographic, options)? {
            Decided::Sat(solution) => {
                optima.extend(solution.optima);
                model = solution.model;
            }
            other => return Ok(other),
        }
    }
    Ok(Decided::Sat(Solution { model, optima }))
}

fn refine(terms: &Terms, roots: &[TermId], goals: &[Goal], universals: Universals, options: &Options) -> Step<Decided> {
    let is_incremental = goals.is_empty() && matches!(options.engine, EngineChoice::Auto | EngineChoice::Mcsat);
    let search = is_incremental.then(|| IncrementalSearch::new(options));
    // The models of a round are not the input's.
    let goals: Vec<Goal> = goals.iter().map(|goal| Goal { progress: None, ..goal.clone() }).collect();
    let mut rounds = Rounds { goals: &goals, options, search, taken: 0, count: 0, optima: Vec::new() };
    Ok(match theories::solve(terms, roots, universals, &mut rounds)? {
        // The abstraction allows more than the input, so only an optimum that the model attains is the input's.
        Outcome::Sat(model) if rounds.optima.iter().all(|optimum| matches!(optimum, Optimum::Attained(_))) => {
            Decided::Sat(Solution { model, optima: rounds.optima })
        }
        Outcome::Sat(model) => Decided::Open(Some(model)),
        Outcome::Open(model) => Decided::Open(model),
        Outcome::Unsat => Decided::Unsat,
    })
}

struct Rounds<'a> {
    goals: &'a [Goal],
    options: &'a Options,
    search: Option<IncrementalSearch>,
    /// How many roots the search has.
    taken: usize,
    count: u64,
    /// Of the last round.
    optima: Vec<Optimum>,
}

impl Rounds<'_> {
    fn search_incrementally(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Option<SearchOutcome>> {
        // The first round may well be the only one, and is best left to the strategy.
        let is_suited = self.count > 1 && !terms.features_of_all(roots).has_any(Features::BOUND_SYMBOL);
        let Some(search) = self.search.as_mut().filter(|_| is_suited) else { return Ok(None) };
        search.require(terms, &roots[self.taken..], None)?;
        self.taken = roots.len();
        bounded(INCREMENTAL_WORK, || search.solve(terms, roots, &[]))
    }
}

impl Arithmetic for Rounds<'_> {
    fn decide(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Option<Arc<Model>>> {
        self.count += 1;
        let solution = match self.search_incrementally(terms, roots)? {
            Some(SearchOutcome::Sat(solution)) => Some(solution),
            Some(SearchOutcome::Unsat { .. }) => None,
            None => query::solve(terms, roots, self.goals, Priority::Lexicographic, self.options)?,
        };
        let Some(Solution { model, optima }) = solution else { return Ok(None) };
        self.optima = optima;
        Ok(Some(model))
    }

    fn ask(&self, terms: &Terms, formula: TermId) -> Step<Outcome> {
        Ok(match decide(terms, &[formula], &[], Priority::default(), &self.options.with_every_engine()) {
            Ok(Decided::Sat(solution)) => Outcome::Sat(solution.model),
            Ok(Decided::Unsat) => Outcome::Unsat,
            Ok(Decided::Open(model)) => Outcome::Open(model),
            // It has given up, unless a limit was reached, which the checkpoint then reports.
            Err(Interrupted) => checkpoint().map(|()| Outcome::Open(None))?,
        })
    }
}
