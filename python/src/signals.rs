//! Python's signals, while the solver works without the GIL on the caller's thread.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use pyo3::marker::Ungil;
use pyo3::prelude::*;

/// Ctrl-C waits this long at most, and each look at the signals takes the GIL. Not tuned.
const INTERVAL: Duration = Duration::from_millis(20);

thread_local! {
    static LAST_LOOK: Cell<Instant> = Cell::new(Instant::now());
    /// What a handler has raised. It ends every query of the running call.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

pub fn is_interrupted() -> bool {
    if RAISED.with_borrow(Option::is_none) && LAST_LOOK.get().elapsed() >= INTERVAL {
        let raised = Python::attach(|python| python.check_signals()).err();
        RAISED.set(raised);
        LAST_LOOK.set(Instant::now());
    }
    RAISED.with_borrow(Option::is_some)
}

/// Works without the GIL, and then raises what a handler raised in [`is_interrupted`].
pub fn detached<T: Ungil>(python: Python<'_>, work: impl FnOnce() -> T + Ungil) -> PyResult<T> {
    LAST_LOOK.set(Instant::now());
    let result = python.detach(work);
    RAISED.take().map_or(Ok(result), Err)
}
