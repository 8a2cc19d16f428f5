//! The `cyclad` command.

#[global_allocator]
static ALLOCATOR: cyclad::internal::Allocator = cyclad::internal::Allocator;

#[allow(unsafe_code)]
fn main() {
    // SAFETY: nothing has run yet, so no big number exists.
    unsafe { cyclad::internal::use_fast_allocator() };
    std::process::exit(cyclad::internal::run_command(std::env::args_os().collect()).into())
}
