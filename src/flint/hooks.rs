//! What FLINT and GMP do on errors, on allocation and at the end of a thread.

use std::ffi::{c_char, c_int, c_void};
use std::sync::Once;

use flint3_sys as sys;
use libmimalloc_sys::{mi_calloc, mi_free, mi_malloc, mi_realloc};

use crate::limits::{abandon, set_worker_prologue};

unsafe extern "C" {
    fn flint_set_throw(handler: extern "C" fn(c_int, *const c_char, *mut c_void) -> !);
}

/// FLINT's own handler prints to stdout and aborts. This one gives up the worker alone.
extern "C" fn on_error(kind: c_int, _format: *const c_char, _arguments: *mut c_void) -> ! {
    log::error!("FLINT gave up with error {kind}");
    abandon()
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

/// Installs the error handler, and has each worker free FLINT's caches at its end.
pub(crate) fn prepare() {
    static PREPARED: Once = Once::new();
    PREPARED.call_once(|| {
        // SAFETY: the handler has the C signature and never returns.
        unsafe { flint_set_throw(on_error) };
        set_worker_prologue(free_caches_with_thread);
    });
}

fn checked(block: *mut c_void) -> *mut c_void {
    if block.is_null() { abandon() } else { block }
}

extern "C" fn gmp_allocate(size: usize) -> *mut c_void {
    // SAFETY: any size may be asked for.
    checked(unsafe { mi_malloc(size) })
}

unsafe extern "C" fn gmp_reallocate(block: *mut c_void, _old: usize, size: usize) -> *mut c_void {
    // SAFETY: GMP passes only blocks from `gmp_allocate`.
    checked(unsafe { mi_realloc(block, size) })
}

unsafe extern "C" fn gmp_free(block: *mut c_void, _size: usize) {
    // SAFETY: GMP passes only blocks from `gmp_allocate`.
    unsafe { mi_free(block) }
}

/// Routes GMP's and FLINT's memory through mimalloc.
///
/// # Safety
/// No big number may exist yet in this process, and no other thread may be running.
pub unsafe fn use_fast_allocator() {
    // SAFETY: by the caller's promise, no block from the old allocator is left to free.
    unsafe {
        gmp_mpfr_sys::gmp::set_memory_functions(Some(gmp_allocate), Some(gmp_reallocate), Some(gmp_free));
        sys::__flint_set_memory_functions(Some(mi_malloc), Some(mi_calloc), Some(mi_realloc), Some(mi_free));
    }
}
