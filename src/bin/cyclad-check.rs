//! The `cyclad-check` command. All of it is in the crate of that name, and none of the solver is linked.

use std::process::ExitCode;

fn main() -> ExitCode {
    cyclad_check::run(std::env::args_os().skip(1).collect()).into()
}
