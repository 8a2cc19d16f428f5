//! What FLINT does on errors and at the end of a thread.

use std::ffi::{c_char, c_int, c_void};
use std::sync::Once;

use flint3_sys as sys;

use super::allocator::{count_default_heap, release_free_pages};
use crate::scheduler::{Hooks, Stop, abandon, set_hooks};

unsafe extern "C" {
    fn flint_set_throw(handler: extern "C" fn(c_int, *const c_char, *mut c_void) -> !);
}

/// FLINT's own handler prints to stdout and aborts. This one gives up the worker alone.
extern "C" fn on_error(kind: c_int, _format: *const c_char, _arguments: *mut c_void) -> ! {
    log::error!("FLINT gave up with error {kind}");
    abandon(Stop::Failed)
}

struct ThreadCaches;

impl Drop for ThreadCaches {
    fn drop(&mut self) {
        // SAFETY: frees only this thread's caches; values that live on keep their own blocks.
        unsafe { sys::flint_cleanup() }
    }
}

thread_local!(static CACHES: ThreadCaches = const { ThreadCaches });

/// FLINT keeps big numbers for reuse on each thread, and would lose them at its end. Called early,
/// so that this happens after the thread's other values are dropped.
pub(crate) fn free_caches_with_thread() {
    _ = CACHES.try_with(|_| ());
}

/// Installs the error handler and the allocators, and has each worker free FLINT's caches at its end.
pub(crate) fn prepare() {
    static PREPARED: Once = Once::new();
    PREPARED.call_once(|| {
        // SAFETY: the handler has the C signature and never returns.
        unsafe { flint_set_throw(on_error) };
        count_default_heap();
        set_hooks(Hooks { start_worker: free_caches_with_thread, release_free_pages });
    });
}
