//! SMT-LIB text in, replies out.

use super::cancel::CancelHandle;
use super::error::{Error, has_no_value, stopped};
use super::value::Value;
use crate::formula;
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
pub struct Interpreter(smtlib::Interpreter);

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

    /// The exact value of a real term, given in SMT-LIB, in the last model.
    pub fn value(&mut self, term: &str) -> Result<Value, Error> {
        let Some(Answer::Sat(solution)) = self.0.session.answer().cloned() else { return Err(Error::NoModel) };
        let term = self.0.read_real(term).map_err(|fault| Error::Syntax(fault.to_string()))?;
        let value = self.0.session.inspect(move |terms| match solution.model.evaluate(terms, &[term])?.remove(0) {
            Some(formula::Value::Real(number)) => Value::new(&number).map(Some),
            _ => Ok(None),
        });
        value.map_err(stopped)?.ok_or_else(has_no_value)
    }

    /// A handle for stopping the running query, which then answers `unknown`.
    pub fn cancel_handle(&self) -> CancelHandle {
        CancelHandle(self.0.session.limits.cancel.clone())
    }
}
