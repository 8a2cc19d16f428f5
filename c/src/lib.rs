//! The C API. `include/cyclad.h` is generated from this file.

use std::ffi::{c_char, c_int, CStr, CString};
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::sync::Mutex;

use solver::{CancelHandle, Interpreter};

// Named as static here, so that `libcyclad.a` carries FLINT.
#[link(name = "flint", kind = "static")]
extern "C" {}

// It counts, so that the limit on memory is for the solver's memory alone.
#[global_allocator]
static ALLOCATOR: solver::internal::Allocator = solver::internal::Allocator;

const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "\0");
/// For an enclosure that is printed, and for one that gives even the smallest floats.
const PLACES: u16 = 20;
const PLACES_OF_FLOATS: u16 = 345;

/// An SMT-LIB session.
pub struct CycladSolver {
    /// With the last text handed out. After a panic the lock is poisoned, and every call fails.
    state: Mutex<State>,
    cancel: CancelHandle,
}

struct State {
    interpreter: Interpreter,
    last_text: CString,
}

impl State {
    fn run(&mut self, commands: &CStr) -> Option<*const c_char> {
        let replies = self.interpreter.run(commands.to_bytes());
        self.hand_out(&replies)
    }

    fn approximation(&mut self, term: &CStr) -> Option<f64> {
        let term = term.to_str().ok()?;
        let value = self.interpreter.value(term).map(|value| value.to_f64());
        value.or_else(|_| self.interpreter.enclosure(term, PLACES_OF_FLOATS).map(|enclosure| enclosure.to_f64())).ok()
    }

    fn value_text(&mut self, term: &CStr) -> Option<*const c_char> {
        let term = term.to_str().ok()?;
        let text = self.interpreter.value(term).map(|value| value.to_string());
        let text = text.or_else(|_| self.interpreter.enclosure(term, PLACES).map(|enclosure| enclosure.to_string()));
        self.hand_out(&text.ok()?)
    }

    fn hand_out(&mut self, text: &str) -> Option<*const c_char> {
        self.last_text = CString::new(text).ok()?;
        Some(self.last_text.as_ptr())
    }
}

/// # Safety
/// Each pointer is null or valid.
unsafe fn with_text<T>(
    solver: *const CycladSolver,
    text: *const c_char,
    work: impl FnOnce(&mut State, &CStr) -> Option<T>,
) -> Option<T> {
    // SAFETY: by the caller's promise.
    let solver = unsafe { solver.as_ref() }?;
    if text.is_null() {
        return None;
    }
    // The text is copied, as it may be the one last handed out, which the work replaces.
    // SAFETY: by the caller's promise.
    let text = unsafe { CStr::from_ptr(text) }.to_owned();
    catch_unwind(AssertUnwindSafe(|| work(&mut *solver.state.lock().ok()?, &text))).ok()?
}

/// The library's version, such as "0.1.0".
#[no_mangle]
pub extern "C" fn cyclad_version() -> *const c_char {
    VERSION.as_ptr().cast()
}

/// A new session, to be freed with `cyclad_free`.
#[no_mangle]
pub extern "C" fn cyclad_new() -> *mut CycladSolver {
    let interpreter = Interpreter::new();
    Box::into_raw(Box::new(CycladSolver {
        cancel: interpreter.cancel_handle(),
        state: Mutex::new(State { interpreter, last_text: CString::default() }),
    }))
}

/// Frees a session and the text it handed out.
///
/// # Safety
/// `solver` is NULL, or came from `cyclad_new` and is not in use.
#[no_mangle]
pub unsafe extern "C" fn cyclad_free(solver: *mut CycladSolver) {
    if !solver.is_null() {
        // SAFETY: by the caller's promise.
        drop(unsafe { Box::from_raw(solver) });
    }
}

/// Carries out whole SMT-LIB commands and returns their replies, errors among them. The text lasts
/// until the next call on this session. NULL if an argument is NULL or the session has failed.
///
/// # Safety
/// `solver` is NULL or live, and `commands` is NULL or a C string.
#[no_mangle]
pub unsafe extern "C" fn cyclad_eval(solver: *mut CycladSolver, commands: *const c_char) -> *const c_char {
    // SAFETY: by the caller's promise.
    unsafe { with_text(solver, commands, State::run) }.unwrap_or_default()
}

/// The exact value of a real or integer term in the last model, in SMT-COMP's notation. A transcendental one is
/// a term or an enclosure. The text lasts until the next call on this session. NULL if there is no model or no
/// such term.
///
/// # Safety
/// `solver` is NULL or live, and `term` is NULL or a C string.
#[no_mangle]
pub unsafe extern "C" fn cyclad_value(solver: *mut CycladSolver, term: *const c_char) -> *const c_char {
    // SAFETY: by the caller's promise.
    unsafe { with_text(solver, term, State::value_text) }.unwrap_or_default()
}

/// Writes an approximation of such a term's value and returns 1, or returns 0 if it has none.
///
/// # Safety
/// As for `cyclad_value`, and `result` is NULL or writable.
#[no_mangle]
pub unsafe extern "C" fn cyclad_value_double(
    solver: *mut CycladSolver,
    term: *const c_char,
    result: *mut f64,
) -> c_int {
    // SAFETY: by the caller's promise.
    let Some(value) = (unsafe { with_text(solver, term, State::approximation) }) else { return 0 };
    if result.is_null() {
        return 0;
    }
    // SAFETY: by the caller's promise.
    unsafe { result.write(value) };
    1
}

/// Ends the running query, or else the next one, with `unknown`. Any thread may call it.
///
/// # Safety
/// `solver` is NULL or live.
#[no_mangle]
pub unsafe extern "C" fn cyclad_cancel(solver: *const CycladSolver) {
    // SAFETY: by the caller's promise.
    if let Some(solver) = unsafe { solver.as_ref() } {
        solver.cancel.cancel();
    }
}
