//! Allocators for Rust, GMP and FLINT that report each block, so that memory can be limited.
//!
//! GMP and FLINT would abort the process when memory runs out. These give up the worker alone.

use std::alloc::{GlobalAlloc, Layout};
use std::ffi::c_void;
use std::sync::Once;

use flint3_sys as sys;
use gmp_mpfr_sys::gmp;
use libmimalloc_sys as mi;
use mimalloc::MiMalloc;

use crate::scheduler::{Stop, abandon, note_allocation};

/// mimalloc, counted.
pub struct Allocator;

#[cfg(test)]
#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: every call is passed on unchanged, and counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note_allocation(layout.size() as i64);
        // SAFETY: by the caller's promise.
        unsafe { MiMalloc.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        note_allocation(layout.size() as i64);
        // SAFETY: by the caller's promise.
        unsafe { MiMalloc.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note_allocation(size as i64 - layout.size() as i64);
        // SAFETY: by the caller's promise.
        unsafe { MiMalloc.realloc(block, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note_allocation(-(layout.size() as i64));
        // SAFETY: by the caller's promise.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

/// The C interface of an allocator.
trait Heap {
    /// With a null `block`, it allocates.
    const REALLOCATE: unsafe extern "C" fn(block: *mut c_void, size: usize) -> *mut c_void;
    const ALLOCATE: unsafe extern "C" fn(size: usize) -> *mut c_void;
    const ALLOCATE_ZEROED: unsafe extern "C" fn(count: usize, size: usize) -> *mut c_void;
    const FREE: unsafe extern "C" fn(block: *mut c_void);

    /// # Safety
    /// The block is null, or a live one of this heap.
    unsafe fn size_of(block: *mut c_void) -> i64;
}

struct Mimalloc;

impl Heap for Mimalloc {
    const REALLOCATE: unsafe extern "C" fn(*mut c_void, usize) -> *mut c_void = mi::mi_realloc;
    const ALLOCATE: unsafe extern "C" fn(usize) -> *mut c_void = mi::mi_malloc;
    const ALLOCATE_ZEROED: unsafe extern "C" fn(usize, usize) -> *mut c_void = mi::mi_calloc;
    const FREE: unsafe extern "C" fn(*mut c_void) = mi::mi_free;

    unsafe fn size_of(block: *mut c_void) -> i64 {
        // SAFETY: by the caller's promise.
        unsafe { mi::mi_usable_size(block) as i64 }
    }
}

/// What GMP and FLINT use by default, so it can take over blocks that exist already.
struct Malloc;

impl Heap for Malloc {
    const REALLOCATE: unsafe extern "C" fn(*mut c_void, usize) -> *mut c_void = libc::realloc;
    const ALLOCATE: unsafe extern "C" fn(usize) -> *mut c_void = libc::malloc;
    const ALLOCATE_ZEROED: unsafe extern "C" fn(usize, usize) -> *mut c_void = libc::calloc;
    const FREE: unsafe extern "C" fn(*mut c_void) = libc::free;

    #[cfg(target_os = "linux")]
    unsafe fn size_of(block: *mut c_void) -> i64 {
        // SAFETY: by the caller's promise.
        unsafe { libc::malloc_usable_size(block) as i64 }
    }

    #[cfg(not(target_os = "linux"))]
    unsafe fn size_of(_block: *mut c_void) -> i64 {
        0
    }
}

/// Gives up the worker if the heap has refused the block.
fn checked(block: *mut c_void) -> *mut c_void {
    if block.is_null() { abandon(Stop::Memory) } else { block }
}

extern "C" fn gmp_allocate<H: Heap>(size: usize) -> *mut c_void {
    note_allocation(size as i64);
    // SAFETY: any size may be asked for.
    checked(unsafe { H::ALLOCATE(size) })
}

unsafe extern "C" fn gmp_reallocate<H: Heap>(block: *mut c_void, old_size: usize, size: usize) -> *mut c_void {
    note_allocation(size as i64 - old_size as i64);
    // SAFETY: GMP passes only blocks of this heap.
    checked(unsafe { H::REALLOCATE(block, size) })
}

unsafe extern "C" fn gmp_free<H: Heap>(block: *mut c_void, size: usize) {
    note_allocation(-(size as i64));
    // SAFETY: GMP passes only blocks of this heap.
    unsafe { H::FREE(block) }
}

/// FLINT does not say how large a block is when it frees it, so the heap is asked both times.
///
/// # Safety
/// The block is null, or a live one of this heap.
unsafe fn counted<H: Heap>(block: *mut c_void) -> *mut c_void {
    // SAFETY: by the caller's promise.
    note_allocation(unsafe { H::size_of(block) });
    checked(block)
}

unsafe extern "C" fn flint_allocate<H: Heap>(size: usize) -> *mut c_void {
    // SAFETY: any size may be asked for.
    unsafe { counted::<H>(H::ALLOCATE(size.max(1))) }
}

unsafe extern "C" fn flint_allocate_zeroed<H: Heap>(count: usize, size: usize) -> *mut c_void {
    // SAFETY: any size may be asked for.
    unsafe { counted::<H>(H::ALLOCATE_ZEROED(count.max(1), size.max(1))) }
}

unsafe extern "C" fn flint_reallocate<H: Heap>(block: *mut c_void, size: usize) -> *mut c_void {
    // SAFETY: FLINT passes only blocks of this heap.
    unsafe {
        note_allocation(-H::size_of(block));
        counted::<H>(H::REALLOCATE(block, size.max(1)))
    }
}

unsafe extern "C" fn flint_free<H: Heap>(block: *mut c_void) {
    // SAFETY: FLINT passes only blocks of this heap.
    unsafe {
        note_allocation(-H::size_of(block));
        H::FREE(block);
    }
}

/// # Safety
/// Every block that GMP or FLINT holds is one of this heap.
unsafe fn install<H: Heap>() {
    // SAFETY: by the caller's promise.
    unsafe {
        gmp::set_memory_functions(Some(gmp_allocate::<H>), Some(gmp_reallocate::<H>), Some(gmp_free::<H>));
        sys::__flint_set_memory_functions(
            Some(flint_allocate::<H>),
            Some(flint_allocate_zeroed::<H>),
            Some(flint_reallocate::<H>),
            Some(flint_free::<H>),
        );
    }
}

static INSTALLED: Once = Once::new();

/// Routes GMP's and FLINT's memory through mimalloc.
///
/// # Safety
/// No big number may exist yet in this process, and no other thread may be running.
pub unsafe fn use_fast_allocator() {
    // SAFETY: by the caller's promise, no block from the old allocator is left to free.
    INSTALLED.call_once(|| unsafe { install::<Mimalloc>() });
}

/// Counts GMP's and FLINT's memory in a host program, unless that has given GMP a heap of its own.
pub(super) fn count_default_heap() {
    unsafe extern "C" {
        fn __gmp_default_allocate(size: usize) -> *mut c_void;
    }
    INSTALLED.call_once(|| {
        let mut allocate = None;
        // SAFETY: GMP writes one function pointer, and skips the null pointers.
        unsafe { gmp::get_memory_functions(&mut allocate, std::ptr::null_mut(), std::ptr::null_mut()) };
        if allocate.is_some_and(|allocate| allocate as *const () == __gmp_default_allocate as *const ()) {
            // SAFETY: the defaults use `malloc` too.
            unsafe { install::<Malloc>() };
        }
    });
}

/// Gives the system back the pages that are free.
pub(super) fn release_free_pages() {
    // SAFETY: any thread may call this at any time.
    unsafe { mi::mi_collect(true) };
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: likewise.
    unsafe {
        libc::malloc_trim(0)
    };
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::scheduler::Limits;

    #[test]
    fn a_block_that_the_system_refuses_ends_only_the_job() {
        let too_large = || Ok(gmp_allocate::<Malloc>(std::hint::black_box(1 << 60)).addr());
        assert_eq!(Limits::default().run(&Arc::default(), too_large), Err(Stop::Memory));
        assert_eq!(Limits::default().run(&Arc::default(), || Ok(7)), Ok(7));
    }
}
