//! The native part of the Python package: an SMT-LIB session, and the command.

use std::ffi::OsString;
use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

// It counts, so that the limit on memory is for the solver's memory alone.
#[global_allocator]
static ALLOCATOR: cyclad::internal::Allocator = cyclad::internal::Allocator;

/// Ctrl-C waits this long at most, and each look at the signals takes the GIL. Not tuned.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

#[pyclass(frozen)]
struct Session {
    interpreter: Mutex<cyclad::Interpreter>,
    cancel: cyclad::CancelHandle,
}

#[pymethods]
impl Session {
    #[new]
    fn new() -> Self {
        let interpreter = cyclad::Interpreter::new();
        Self { cancel: interpreter.cancel_handle(), interpreter: Mutex::new(interpreter) }
    }

    /// Works without the GIL, and takes it now and then to see whether a signal has come.
    fn run(&self, python: Python<'_>, commands: &str) -> PyResult<String> {
        python.detach(|| {
            std::thread::scope(|scope| {
                let (working, done) = channel::<()>();
                let worker = scope.spawn(move || {
                    // Dropping it, even in a panic, ends the wait below.
                    let _working = working;
                    self.interpreter.lock().ok().map(|mut interpreter| interpreter.run(commands))
                });
                let mut signal = Ok(());
                while done.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    if signal.is_ok() {
                        signal = Python::attach(|python| python.check_signals());
                    }
                    // A request ends one query, and the commands may hold many.
                    if signal.is_err() {
                        self.cancel.cancel();
                    }
                }
                let replies = worker.join().ok().flatten();
                // The signal was for these commands. If none was a query, it must not end a later one.
                signal.inspect_err(|_| cyclad::internal::withdraw(&self.cancel))?;
                replies.ok_or_else(|| PyRuntimeError::new_err("the solver has failed"))
            })
        })
    }

    fn cancel(&self) {
        self.cancel.cancel();
    }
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
    module.add_function(wrap_pyfunction!(run_checker, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
