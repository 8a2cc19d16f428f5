//! The native part of the Python package: an SMT-LIB session, decompositions, and the command.

mod signals;

use std::ffi::OsString;
use std::sync::Mutex;
use std::thread::ThreadId;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

// It counts, so that the limit on memory is for the solver's memory alone.
#[global_allocator]
static ALLOCATOR: cyclad::internal::Allocator = cyclad::internal::Allocator;

#[pyclass(frozen)]
struct Session {
    interpreter: Mutex<cyclad::Interpreter>,
    cancel: cyclad::CancelHandle,
    /// The thread that holds the interpreter. It must not wait for itself.
    user: Mutex<Option<ThreadId>>,
}

#[pymethods]
impl Session {
    #[new]
    fn new() -> Self {
        let interpreter = cyclad::internal::interruptible_interpreter(signals::is_interrupted);
        Self { cancel: interpreter.cancel_handle(), interpreter: Mutex::new(interpreter), user: Mutex::default() }
    }

    fn run(&self, python: Python<'_>, commands: &str) -> PyResult<String> {
        let caller = Some(std::thread::current().id());
        if self.user.lock().is_ok_and(|user| *user == caller) {
            return Err(PyRuntimeError::new_err("a signal handler cannot use the solver that it has interrupted"));
        }
        let replies = signals::detached(python, || {
            let mut interpreter = self.interpreter.lock().ok()?;
            *self.user.lock().ok()? = caller;
            let replies = interpreter.run(commands);
            *self.user.lock().ok()? = None;
            Some(replies)
        })?;
        replies.ok_or_else(|| PyRuntimeError::new_err("the solver has failed"))
    }

    fn cancel(&self) {
        self.cancel.cancel();
    }
}

/// Raises `ValueError` if there is no result.
#[pyfunction]
fn decompose(python: Python<'_>, words: Vec<String>, script: String) -> PyResult<String> {
    let result = signals::detached(python, || cyclad::internal::decompose(&words, script, signals::is_interrupted))?;
    result.map_err(PyValueError::new_err)
}

#[pyfunction]
fn run_command(python: Python<'_>, words: Vec<OsString>) -> u8 {
    python.detach(|| cyclad::internal::run_command(words))
}

#[pyfunction]
fn run_checker(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
    python.detach(|| cyclad::internal::run_checker(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Session>()?;
    module.add_function(wrap_pyfunction!(decompose, module)?)?;
    module.add_function(wrap_pyfunction!(run_checker, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
