//! The solver as a Rust value.

use std::sync::Arc;
use std::time::Duration;

use super::cancel::CancelHandle;
use super::enclosure::Enclosure;
use super::error::{Error, Reason, has_no_value, is_not_algebraic, stopped};
use super::node::Node;
use super::term::{Bool, Real};
use super::value::{Optimum, Value};
use super::variables::Variables;
use crate::algebra::Sign;
use crate::formula::{self, Features, TermId, Terms};
use crate::scheduler::Step;
use crate::smtlib::{self, NO_ANALYSIS, script_text};
use crate::solver::{self, Session, Solution, explicit, shortest_equivalent};

/// Whether the assertions can all hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// They can, and the model has been checked exactly.
    Sat,
    /// They cannot.
    Unsat,
    /// The question is open.
    Unknown(Reason),
}

/// What an `Unsat` answer rests on, beside the assertions without names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Core {
    /// Names of assertions.
    pub names: Vec<String>,
    /// Places in the list of assumptions.
    pub assumptions: Vec<usize>,
}

/// A certificate for an `Unsat`, with the script that it refutes. `cyclad-check` takes the two as files.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The assertions and assumptions, in SMT-LIB.
    pub script: String,
    /// In the format of `docs/proofs.md`.
    pub certificate: String,
}

/// A stack of assertions, and questions about them. Solvers share nothing, so each may have a thread.
///
/// ```
/// use cyclad::{Answer, Real, Solver};
///
/// let x = Real::variable("x");
/// let mut solver = Solver::new();
/// solver.assert_named("small", x.pow(2).lt(1));
/// solver.assert_named("positive", x.gt(0));
/// assert_eq!(solver.check_assuming(&[x.gt(2)]), Answer::Unsat);
/// assert_eq!(solver.unsat_core()?.names, ["small"]);
/// assert_eq!(solver.check(), Answer::Sat);
/// # Ok::<(), cyclad::Error>(())
/// ```
#[derive(Default)]
pub struct Solver {
    pub(super) session: Session,
    variables: Variables,
}

impl Solver {
    /// A solver with no assertions and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets one of the options that `cyclad --help` lists, such as `engine`, `seed` or `threads`.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), Error> {
        self.session.options.set(name, value).map_err(Error::Option)
    }

    /// Limits the time of each call.
    pub fn set_timeout(&mut self, limit: Option<Duration>) {
        self.session.limits.time = limit;
    }

    /// Limits the counted work of each query. A unit is about a nanosecond, and runs are repeatable.
    pub fn set_work_limit(&mut self, limit: Option<u64>) {
        self.session.limits.work = limit;
    }

    /// Ends a call once it holds this many megabytes. The rest of the program does not count. It works on Linux only.
    pub fn set_memory_limit(&mut self, megabytes: Option<u64>) {
        self.session.limits.megabytes = megabytes;
    }

    /// A handle for stopping this solver.
    pub fn cancel_handle(&self) -> CancelHandle {
        CancelHandle(self.session.limits.cancel.clone())
    }

    fn intern(&mut self, node: &Arc<Node>) -> TermId {
        crate::flint::free_caches_with_thread();
        self.variables.intern(node, self.session.terms_mut())
    }

    /// Adds an assertion to the innermost scope.
    pub fn assert(&mut self, formula: impl Into<Bool>) {
        let term = self.intern(&formula.into().0);
        self.session.assert(term, None);
    }

    /// Adds an assertion that a core can name.
    pub fn assert_named(&mut self, name: &str, formula: impl Into<Bool>) {
        let term = self.intern(&formula.into().0);
        self.session.assert(term, Some(name.into()));
    }

    /// Adds an objective. Each is optimised with those before it kept at their best.
    pub fn minimize(&mut self, objective: impl Into<Real>) {
        let term = self.intern(&objective.into().0);
        self.session.add_objective(term, Sign::Less, String::new());
    }

    /// As [`Self::minimize`], in the other direction.
    pub fn maximize(&mut self, objective: impl Into<Real>) {
        let term = self.intern(&objective.into().0);
        self.session.add_objective(term, Sign::Greater, String::new());
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.session.push(1, self.variables.oldest_first().len());
    }

    /// Closes the innermost scope, with its assertions and objectives.
    pub fn pop(&mut self) -> Result<(), Error> {
        let mark = self.session.pop(1).ok_or(Error::NoScope)?;
        self.variables.truncate(mark.names);
        self.session.terms_mut().truncate(mark.terms);
        Ok(())
    }

    /// Decides the assertions, and optimises the objectives.
    pub fn check(&mut self) -> Answer {
        self.check_assuming(&[])
    }

    /// As [`Self::check`], with more formulas for this query alone.
    pub fn check_assuming(&mut self, assumptions: &[Bool]) -> Answer {
        let assumptions: Vec<TermId> = assumptions.iter().map(|assumption| self.intern(&assumption.0)).collect();
        match self.session.check(&assumptions) {
            solver::Answer::Sat(_) => Answer::Sat,
            solver::Answer::Unsat => Answer::Unsat,
            solver::Answer::Unknown(stop) => Answer::Unknown(Reason::of(stop)),
        }
    }

    fn solution(&self) -> Result<Solution, Error> {
        match self.session.answer() {
            Some(solver::Answer::Sat(solution)) => Ok(solution.clone()),
            _ => Err(Error::NoModel),
        }
    }

    /// The value of `node` in the model, as `read` converts it.
    fn evaluate<T: Send + 'static>(
        &mut self,
        node: &Arc<Node>,
        read: impl FnOnce(formula::Value) -> Step<Option<T>> + Send + 'static,
    ) -> Result<T, Error> {
        let model = self.solution()?.model;
        let term = self.intern(node);
        let value = self.session.inspect(move |terms| model.evaluate(terms, &[term])?.remove(0).map_or(Ok(None), read));
        value.map_err(stopped)?.ok_or_else(has_no_value)
    }

    /// A term's exact value in the model, if that is algebraic.
    pub fn value(&mut self, term: &Real) -> Result<Value, Error> {
        self.evaluate(&term.0, |value| Value::of(value).map(Some))?
    }

    /// A term's value in the model, algebraic or not, to so many places after the point.
    pub fn enclosure(&mut self, term: &Real, places: u16) -> Result<Enclosure, Error> {
        self.evaluate(&term.0, move |value| Enclosure::of_value(&value, places))
    }

    /// A formula's value in the model.
    pub fn truth(&mut self, formula: &Bool) -> Result<bool, Error> {
        self.evaluate(&formula.0, |value| match value {
            formula::Value::Bool(truth) => Ok(Some(truth)),
            _ => Ok(None),
        })
    }

    /// The optimum of each objective, in the order they were added.
    ///
    /// ```
    /// use cyclad::{Optimum, Real, Solver};
    ///
    /// let x = Real::variable("x");
    /// let mut solver = Solver::new();
    /// solver.assert(x.pow(2).lt(2));
    /// solver.maximize(&x);
    /// solver.check();
    /// let [Optimum::Approached(bound)] = &solver.optima()?[..] else { panic!("the bound is strict") };
    /// assert_eq!(bound.to_decimal(4), "1.4142?");
    /// # Ok::<(), cyclad::Error>(())
    /// ```
    pub fn optima(&self) -> Result<Vec<Optimum>, Error> {
        let optima = self.solution()?.optima;
        let optima: Option<Vec<Optimum>> =
            self.session.inspect(move |_| optima.into_iter().map(Optimum::new).collect()).map_err(stopped)?;
        optima.ok_or_else(is_not_algebraic)
    }

    /// As [`Self::optima`], and for queries with transcendental functions too. There each is as narrow as the
    /// option `opt.tolerance` asks. `None` stands for an unbounded objective.
    pub fn enclosed_optima(&self) -> Result<Vec<Option<Enclosure>>, Error> {
        let optima = self.solution()?.optima;
        self.session.inspect(move |_| optima.into_iter().map(Enclosure::of_optimum).collect()).map_err(stopped)
    }

    /// A small set of named assertions and assumptions that is enough for the last `Unsat`.
    pub fn unsat_core(&mut self) -> Result<Core, Error> {
        let core = self.session.core().ok_or(Error::NoCore)?;
        Ok(Core { names: core.labels.iter().map(ToString::to_string).collect(), assumptions: core.assumptions })
    }

    /// A proof of the last `Unsat`. It is found by solving the proof's script, under this solver's limits.
    ///
    /// ```
    /// let x = cyclad::Real::variable("x");
    /// let mut solver = cyclad::Solver::new();
    /// solver.assert((x.pow(2) + 1).lt(&x * 2));
    /// solver.check();
    /// let proof = solver.proof()?;
    ///
    /// let mut checker = cyclad_check::Checker::new();
    /// checker.feed(proof.script.as_bytes());
    /// assert!(checker.check(proof.certificate.as_bytes()).is_ok());
    /// # Ok::<(), cyclad::Error>(())
    /// ```
    pub fn proof(&self) -> Result<Proof, Error> {
        let no_proof = |reason: &str| Error::NoProof(reason.into());
        let roots = self.session.refuted_formulas().ok_or_else(|| no_proof("the last answer was not unsat"))?;
        let script = script_text(self.session.terms(), &roots, self.variables.named_symbols());
        let mut interpreter = smtlib::Interpreter::default();
        interpreter.session.options = self.session.options.clone();
        interpreter.session.limits = self.session.limits.clone();
        interpreter.session.keeps_proofs = true;
        interpreter.run(Box::new(script.as_bytes()), &mut std::io::sink()).expect("a sink takes all");
        if let Some(&solver::Answer::Unknown(stop)) = interpreter.session.answer() {
            return Err(stopped(stop));
        }
        Ok(Proof { certificate: interpreter.certificate().map_err(Error::NoProof)?, script })
    }

    /// A short formula without quantifiers that is equivalent to `formula`. Assertions play no part.
    /// It may have roots, but no integers or functions.
    ///
    /// ```
    /// let positive = cyclad::Solver::new().eliminate(&"exists x. a*x^2 = 1".parse()?)?;
    /// assert_eq!(positive.to_string(), "(> a 0.0)");
    /// # Ok::<(), cyclad::Error>(())
    /// ```
    pub fn eliminate(&mut self, formula: &Bool) -> Result<Bool, Error> {
        let root = self.intern(&formula.0);
        require_real_arithmetic(self.session.terms(), root)?;
        let (names, symbols) = self.variables.names(self.session.terms());
        let result = self.session.run(move |terms, options| {
            let input = explicit(terms, &[root], &symbols, options)?;
            shortest_equivalent(&input.formulas, input.root, options)
        });
        let result = result.map_err(stopped)?;
        Ok(Bool(Node::from_formula(&result.formulas, result.root, &names)))
    }
}

pub(super) fn require_real_arithmetic(terms: &Terms, root: TermId) -> Result<(), Error> {
    if terms.is_real_arithmetic(root) {
        return Ok(());
    }
    if terms.features(root).has_any(Features::ANALYTIC) {
        return Err(Error::Term(NO_ANALYSIS.into()));
    }
    Err(Error::Term("elimination and decomposition take real arithmetic, without integers or functions".into()))
}
