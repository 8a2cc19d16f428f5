//! The `cyclad` command.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[allow(unsafe_code)]
fn main() {
    // SAFETY: nothing has run yet.
    unsafe { cyclad::run_as_process() }
}
