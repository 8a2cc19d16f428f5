//! Cyclad
mod algebra;
mod cad;
mod ccd;
mod cli;
mod engines;
mod flint;
mod formula;
mod limits;
mod sat;
mod simplify;
mod smtlib;
mod solver;
mod triangular;

/// The `cyclad` binary's entry point, and no part of the API.
///
/// # Safety
/// It replaces the allocator of GMP and FLINT, so it must be the first thing that the process does.
#[doc(hidden)]
#[allow(unsafe_code)]
pub unsafe fn run_as_process() -> ! {
    // SAFETY: by the caller's promise, no big number exists yet.
    unsafe { flint::use_fast_allocator() };
    std::process::exit(cli::run(std::env::args_os().collect()).into())
}
