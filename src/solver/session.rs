//! An assertion stack with its terms, and the queries about it. Each query runs under the session's limits.

use std::sync::Arc;

use super::check::{Check, Checked};
use super::cores;
use super::foreign::is_plain;
use super::incremental::IncrementalSearch;
use super::optimization::Priority;
use super::progress::{Incumbent, Progress};
use super::proving::{self, Refutation};
use super::query::{Decided, Goal, Solution};
use super::stack::{Assertion, AssertionStack, Mark, Objective};
use crate::algebra::{Map, Sign};
use crate::formula::{Bases, Features, Model, Op, Sort, Symbol, TermId, Terms};
use crate::options::{EngineChoice, Options};
use crate::proof::{has_only_outer_existentials, has_rules_for};
use crate::scheduler::{Limits, Step, Stop, set_self_checks};
use crate::statistics::Statistics;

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

/// Why there is no certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Uncertified {
    NotUnsat,
    UniversalQuantifier,
    Theory,
    Analysis,
    StrictDomains,
    Stopped(Stop),
}

impl Uncertified {
    pub fn reason(self) -> String {
        match self {
            Self::NotUnsat => "the last answer was not unsat".into(),
            Self::UniversalQuantifier => "the query has a quantifier that is not an outer existential one".into(),
            Self::Theory => "the query has arrays, data types or a theory that Cyclad lacks".into(),
            Self::Analysis => "certificates do not cover exp, sin and the other transcendental functions".into(),
            Self::StrictDomains => "certificates do not cover the option strict-domains".into(),
            Self::Stopped(Stop::Incomplete) => "a polynomial is too large".into(),
            Self::Stopped(stop) => format!("the proof was not finished: {}", stop.reason()),
        }
    }
}

struct LastQuery {
    answer: Answer,
    assumptions: Vec<TermId>,
    work: u64,
    had_strict_domains: bool,
    /// Under strict domains an objective must have a value, so `unsat` may rest on these definitions of objectives.
    partial_objectives: Vec<TermId>,
    incumbent: Option<Incumbent>,
    core: Option<UnsatCore>,
    refutation: Option<Arc<Refutation>>,
}

impl LastQuery {
    fn new(answer: Answer, assumptions: &[TermId]) -> Self {
        Self {
            answer,
            assumptions: assumptions.to_vec(),
            work: 0,
            had_strict_domains: false,
            partial_objectives: Vec::new(),
            incumbent: None,
            core: None,
            refutation: None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Session {
    pub options: Options,
    pub limits: Limits,
    pub priority: Priority,
    /// Whether a search keeps what a certificate needs. If not, asking for one repeats the search.
    pub keeps_proofs: bool,
    pub statistics: Arc<Statistics>,
    terms: Arc<Terms>,
    stack: AssertionStack,
    /// It is forgotten when the assertions change.
    last: Option<LastQuery>,
    /// These two outlive such changes, to speed up the next query.
    last_model: Option<Arc<Model>>,
    search: Option<IncrementalSearch>,
    /// If the last query stayed open for its axioms or opaque terms, a model of the rest. Or else the
    /// approximate solution that makes its answer `delta-sat`, or the best model of an unfinished optimisation.
    pub suggestion: Option<Arc<Model>>,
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
        &self.stack.assertions
    }

    pub fn objectives(&self) -> &[Objective] {
        &self.stack.objectives
    }

    pub fn assert(&mut self, term: TermId, label: Option<Arc<str>>) {
        self.stack.assert(term, label, false);
        self.last = None;
    }

    /// The axiom of a recursive function.
    pub fn assert_definition(&mut self, axiom: TermId) {
        self.stack.assert(axiom, None, true);
        self.last = None;
    }

    pub fn has_definitions(&self) -> bool {
        self.assertions().iter().any(|assertion| assertion.is_definition)
    }

    /// Under strict domains a recursive function with a partial body has no value at some arguments, which no axiom
    /// can say. Without its axiom `unsat` is still right.
    fn is_left_out(&self, assertion: &Assertion, has_strict_domains: bool) -> bool {
        has_strict_domains && assertion.is_definition && self.terms.features(assertion.term).has_any(Features::PARTIAL)
    }

    /// Whether a model of the query's formulas may be none of the script's.
    fn lacks_an_assertion(&self) -> bool {
        let is_strict = self.options.has_strict_domains;
        self.stack.has_rejected_assertion
            || (is_strict && self.assertions().iter().any(|assertion| self.is_left_out(assertion, is_strict)))
    }

    /// Until the scope ends, no query is answered `sat`.
    pub fn note_rejected_assertion(&mut self) {
        self.stack.has_rejected_assertion = true;
        self.last = None;
    }

    pub fn has_rejected_assertion(&self) -> bool {
        self.stack.has_rejected_assertion
    }

    pub fn add_objective(&mut self, term: TermId, better: Sign, text: String) {
        let symbol = self.terms_mut().free_symbol(Sort::Real);
        self.stack.objectives.push(Objective { text, better, term, is_penalty: false, strict_term: term, symbol });
        self.last = None;
    }

    /// Where the formula does not hold, the weight is added to the group's penalty. That is an objective to minimise,
    /// which starts with the group's first formula.
    pub fn assert_soft(&mut self, formula: TermId, weight: TermId, group: String) {
        let terms = Arc::make_mut(&mut self.terms);
        let zero = terms.numeral(0);
        let guarded = terms.within_domains(&[formula], Bases::Any).expect("only a query has limits")[0];
        let [term, strict_term] = [formula, guarded].map(|holds| terms.apply(Op::Ite, &[holds, zero, weight]));
        let objectives = &mut self.stack.objectives;
        if let Some(penalty) = objectives.iter_mut().find(|objective| objective.is_penalty && objective.text == group) {
            penalty.term = terms.apply(Op::Add, &[penalty.term, term]);
            penalty.strict_term = terms.apply(Op::Add, &[penalty.strict_term, strict_term]);
        } else {
            let symbol = terms.free_symbol(Sort::Real);
            objectives.push(Objective { text: group, better: Sign::Less, term, is_penalty: true, strict_term, symbol });
        }
        self.last = None;
    }

    pub fn depth(&self) -> u64 {
        self.stack.depth()
    }

    pub fn push(&mut self, count: u64, names: usize) {
        self.stack.push(count, self.terms.len(), names);
    }

    /// Closes up to `count` scopes, and returns the mark of the outermost of them.
    pub fn pop(&mut self, count: u64) -> Option<Mark> {
        let mark = self.stack.pop(count)?;
        self.last = None;
        Some(mark)
    }

    pub fn reset_assertions(&mut self) {
        let Self { options, limits, priority, keeps_proofs, statistics, terms, .. } = std::mem::take(self);
        *self = Self { options, limits, priority, keeps_proofs, statistics, terms, ..Self::default() };
    }

    /// Runs a job on the terms, under the limits.
    pub fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce(&Terms, &Options) -> Step<T> + Send + 'static,
    ) -> Result<T, Stop> {
        crate::flint::prepare();
        let terms = self.terms.clone();
        let options = self.options.clone();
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
        self.suggestion = None;
        self.last = Some(LastQuery::new(Answer::Unknown(stop), &[]));
    }

    pub fn check(&mut self, assumptions: &[TermId]) -> Answer {
        self.queries += 1;
        self.suggestion = None;
        let number = self.queries;
        log::info!("query {number}: {} assertions, {} assumptions", self.assertions().len(), assumptions.len());
        let progress = (self.objectives().len() == 1 && !self.lacks_an_assertion()).then(Progress::default);
        let check = self.prepare_check(assumptions, progress.as_ref());
        let had_strict_domains = self.options.has_strict_domains;
        let mut partial_objectives: Vec<TermId> = check.goals.iter().map(|goal| goal.definition).collect();
        partial_objectives.retain(|&term| had_strict_domains && self.terms.features(term).has_any(Features::PARTIAL));
        let mut outcome = self.run(move |terms, options| check.run(terms, options));
        let work = outcome.as_ref().map_or(0, |checked| checked.work);
        let refutation = outcome.as_mut().ok().and_then(|checked| checked.refutation.take()).map(Arc::new);
        let answer = match outcome {
            Ok(checked) => self.conclude(checked),
            Err(stop) => Answer::Unknown(stop),
        };
        match &answer {
            Answer::Sat(_) => log::info!("query {number}: sat"),
            Answer::Unsat => log::info!("query {number}: unsat"),
            Answer::Unknown(stop) => log::info!("query {number}: unknown ({})", stop.reason()),
        }
        let incumbent =
            progress.and_then(|progress| progress.incumbent()).filter(|_| matches!(answer, Answer::Unknown(_)));
        if let Some(Incumbent { model, .. }) = &incumbent {
            self.suggestion = Some(model.clone());
        }
        self.last = Some(LastQuery {
            work,
            refutation,
            had_strict_domains,
            partial_objectives,
            incumbent,
            ..LastQuery::new(answer.clone(), assumptions)
        });
        answer
    }

    /// The check takes the incremental search with it, so one that is stopped halfway is not kept.
    fn prepare_check(&mut self, assumptions: &[TermId], progress: Option<&Progress>) -> Check {
        let is_strict = self.options.has_strict_domains;
        let taken = self.assertions().iter().filter(|assertion| !self.is_left_out(assertion, is_strict));
        let mut roots: Vec<TermId> = taken.map(|assertion| assertion.term).collect();
        roots.extend(assumptions);
        let mut goals = Vec::new();
        for &Objective { symbol, better, term, strict_term, .. } in &self.stack.objectives {
            let definition = Arc::make_mut(&mut self.terms).equal(symbol, if is_strict { strict_term } else { term });
            roots.push(definition);
            goals.push(Goal { symbol, definition, better, progress: progress.cloned() });
        }
        let features = self.terms.features_of_all(&roots);
        let may_reuse = goals.is_empty() && is_plain(features, &self.options);
        let allows_mcsat = matches!(self.options.engine, EngineChoice::Auto | EngineChoice::Mcsat);
        let is_incremental = may_reuse && allows_mcsat && self.queries > 1;
        Check {
            assertions: self.stack.assertions.clone(),
            assumptions: assumptions.to_vec(),
            roots,
            goals,
            priority: self.priority,
            last_model: if may_reuse { self.last_model.clone() } else { None },
            is_incremental,
            proves: may_reuse && self.keeps_proofs && !features.has_any(Features::RADICAL),
            search: if is_incremental { self.search.take() } else { None },
        }
    }

    /// Keeps what may serve the next query, and gives the answer to this one.
    fn conclude(&mut self, checked: Checked) -> Answer {
        if checked.search.is_some() {
            self.search = checked.search;
        }
        let solution = match checked.decided {
            Decided::Sat(solution) => solution,
            Decided::Unsat => return Answer::Unsat,
            Decided::Open(model) => {
                let is_misleading = |model: &Arc<Model>| model.approximate_box.is_some() && self.lacks_an_assertion();
                self.suggestion = model.filter(|model| !is_misleading(model));
                return Answer::Unknown(Stop::Incomplete);
            }
        };
        self.last_model =
            Some(solution.model.clone()).filter(|model| !model.names_sorts() && !model.is_transcendental());
        if self.lacks_an_assertion() {
            log::info!("a model was found, but an assertion had been rejected or left out");
            return Answer::Unknown(Stop::Incomplete);
        }
        Answer::Sat(solution)
    }

    /// The answer to the last query, while the assertions are what they were.
    pub fn answer(&self) -> Option<&Answer> {
        self.last.as_ref().map(|last| &last.answer)
    }

    /// After `unknown` with one objective, how far its optimisation had come.
    pub fn incumbent(&self) -> Option<&Incumbent> {
        self.last.as_ref()?.incumbent.as_ref()
    }

    /// After `unsat`, the assertions and then the assumptions.
    pub fn refuted_formulas(&self) -> Option<Vec<TermId>> {
        let last = self.last.as_ref().filter(|last| matches!(last.answer, Answer::Unsat))?;
        Some(self.assertions().iter().map(|assertion| assertion.term).chain(last.assumptions.iter().copied()).collect())
    }

    /// After `unsat`, the section of a certificate for it as the query with this number. `constants` has the
    /// script's names. It is a job of its own, under the same limits as a query.
    pub fn certificate_section(&self, query: u64, constants: Map<Symbol, String>) -> Result<String, Uncertified> {
        let roots = self.refuted_formulas().ok_or(Uncertified::NotUnsat)?;
        let features = self.terms.features_of_all(&roots);
        if features.has_any(Features::ANALYTIC) {
            return Err(Uncertified::Analysis);
        }
        let is_partial = |last: &LastQuery| features.has_any(Features::PARTIAL) || !last.partial_objectives.is_empty();
        if self.last.as_ref().is_some_and(|last| last.had_strict_domains && is_partial(last)) {
            return Err(Uncertified::StrictDomains);
        }
        if !has_only_outer_existentials(&self.terms, &roots) {
            return Err(Uncertified::UniversalQuantifier);
        }
        if !has_rules_for(&self.terms, &roots) {
            return Err(Uncertified::Theory);
        }
        let refutation = self.last.as_ref().and_then(|last| last.refutation.clone());
        let section = self.run(move |terms, options| match refutation {
            Some(refutation) => refutation.section(query, &constants, options),
            None => proving::refute(terms, &roots, options)?.section(query, &constants, options),
        });
        section.map_err(Uncertified::Stopped)
    }

    /// After `unsat`. If a limit ends the search for a small core, the whole is one too.
    pub fn core(&mut self) -> Option<UnsatCore> {
        let last = self.last.as_ref().filter(|last| matches!(last.answer, Answer::Unsat))?;
        if last.core.is_some() {
            return last.core.clone();
        }
        let core = self.find_core(last);
        self.last.as_mut()?.core = Some(core.clone());
        Some(core)
    }

    /// The candidates are the named assertions, and after them the assumptions.
    fn find_core(&self, query: &LastQuery) -> UnsatCore {
        let (named, unnamed): (Vec<&Assertion>, Vec<&Assertion>) =
            self.assertions().iter().partition(|assertion| assertion.label.is_some());
        let has_strict_domains = query.had_strict_domains;
        let taken = unnamed.iter().filter(|assertion| !self.is_left_out(assertion, has_strict_domains));
        let mut fixed: Vec<TermId> = taken.map(|assertion| assertion.term).collect();
        fixed.extend(&query.partial_objectives);
        let mut candidates: Vec<TermId> = named.iter().map(|assertion| assertion.term).collect();
        candidates.extend(&query.assumptions);
        let all = 0..candidates.len();
        let work = query.work;
        let kept = self
            .run(move |terms, options| {
                cores::shrink(terms, &fixed, &candidates, work, &Options { has_strict_domains, ..options.clone() })
            })
            .unwrap_or_else(|_| all.collect());
        UnsatCore {
            labels: kept.iter().filter_map(|&number| named.get(number)?.label.clone()).collect(),
            assumptions: kept.iter().filter_map(|number| number.checked_sub(named.len())).collect(),
        }
    }
}
