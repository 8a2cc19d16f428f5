//! The program `cyclad-check`, for those who build the checker without the solver.

use std::process::ExitCode;

fn main() -> ExitCode {
    cyclad_check::run(std::env::args_os().skip(1).collect()).into()
}
