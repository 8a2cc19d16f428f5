//! SMT-LIB text in, replies out.

use super::cancel::CancelHandle;
use super::enclosure::Enclosure;
use super::error::{Error, has_no_value, stopped};
use super::value::Value;
use crate::formula;
use crate::scheduler::Step;
use crate::smtlib;
use crate::solver::Answer;

/// An SMT-LIB session, as the `cyclad` command has it.
///
/// ```
/// let mut session = cyclad::Interpreter::new();
/// session.run("(declare-const x Real) (assert (= (* 4 x x) 1)) (assert (> x 0))");
/// assert_eq!(session.run("(check-sat) (get-value (x))"), "sat\n((x (/ 1.0 2.0)))\n");
/// assert_eq!(session.value("(+ x 1)")?.to_f64(), 1.5);
/// # Ok::<(), cyclad::Error>(())
/// ```
#[derive(Default)]
pub struct Interpreter(pub(crate) smtlib::Interpreter);

impl Interpreter {
    /// A session in which nothing has been said.
    pub fn new() -> Self {
        Self::default()
    }

    /// Carries out whole commands, and returns their replies. An error is a reply too.
    pub fn run(&mut self, commands: impl AsRef<[u8]>) -> String {
        crate::flint::free_caches_with_thread();
        let mut replies = Vec::new();
        let outcome = smtlib::decode(commands.as_ref()).and_then(|source| self.0.run(source, &mut replies));
        let mut replies = String::from_utf8_lossy(&replies).into_owned();
        if let Err(error) = outcome {
            replies += &format!("(error {})\n", smtlib::string_literal(&error.to_string()));
        }
        replies
    }

    /// The exact value of a real term, given in SMT-LIB, in the last model. It must be algebraic.
    pub fn value(&mut self, term: &str) -> Result<Value, Error> {
        self.evaluate(term, |value| Value::of(value).map(Some))?
    }

    /// The value of such a term, algebraic or not, to so many places after the point.
    pub fn enclosure(&mut self, term: &str, places: u16) -> Result<Enclosure, Error> {
        self.evaluate(term, move |value| Enclosure::of_value(&value, places))
    }

    fn evaluate<T: Send + 'static>(
        &mut self,
        term: &str,
        read: impl FnOnce(formula::Value) -> Step<Option<T>> + Send + 'static,
    ) -> Result<T, Error> {
        let Some(Answer::Sat(solution)) = self.0.session.answer().cloned() else { return Err(Error::NoModel) };
        let term = self.0.read_real(term).map_err(|fault| Error::Syntax(fault.to_string()))?;
        let value = self
            .0
            .session
            .inspect(move |terms| solution.model.evaluate(terms, &[term])?.remove(0).map_or(Ok(None), read));
        value.map_err(stopped)?.ok_or_else(has_no_value)
    }

    /// A handle for stopping the running query, which then answers `unknown`.
    pub fn cancel_handle(&self) -> CancelHandle {
        CancelHandle(self.0.session.limits.cancel.clone())
    }
}
