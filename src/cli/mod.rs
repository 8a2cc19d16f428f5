//! The `cyclad` command.

mod arguments;
mod cad;
mod clients;
mod input;
mod notes;
mod plot;
mod progress;
mod split;
mod tree;
mod triangularize;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::sync::atomic::Ordering;

use clap::Parser;
use signal_hook::{consts::SIGINT, flag};

use crate::scheduler::Stop;
use crate::smtlib::{Interpreter, string_literal};
use crate::solver::shortest_equivalent;
use arguments::{Arguments, Subcommand};
use input::Input;
use notes::Space;

/// Why a subcommand has no result.
enum Failure {
    Stopped(Stop),
    Error(String),
}

impl From<String> for Failure {
    fn from(cause: String) -> Self {
        Self::Error(cause)
    }
}

/// Runs the command, and returns its exit status: 1 after an error in the input, 2 for bad usage.
pub fn run(words: Vec<OsString>) -> u8 {
    let (words, z3) = clients::take_z3_flags(words);
    let arguments = match Arguments::try_parse_from(words) {
        Ok(arguments) => arguments,
        Err(error) => return error.print().map_or(0, |()| error.exit_code() as u8),
    };
    if std::env::var_os("RUST_LOG").is_some() {
        _ = env_logger::try_init();
    }
    // A worker that fails only drops out; a client that merges the two streams must not see it.
    std::panic::set_hook(Box::new(|panic| log::error!("{panic}")));
    let mut interpreter = Interpreter::default();
    if let Err(cause) = z3.apply(&mut interpreter).and_then(|()| arguments.common.apply(&mut interpreter)) {
        _ = writeln!(io::stderr(), "error: {cause}");
        return 2;
    }
    let limits = &interpreter.session.limits;
    limits.idle.store(true, Ordering::Relaxed);
    _ = flag::register_conditional_default(SIGINT, limits.idle.clone())
        .and_then(|_| flag::register(SIGINT, limits.cancel.clone()));
    let mut output = io::stdout().lock();
    let written = match &arguments.subcommand {
        None => run_script(&arguments, &mut interpreter, &mut output),
        Some(subcommand) => run_subcommand(subcommand, &mut interpreter, &mut output),
    };
    if z3.prints_statistics {
        _ = writeln!(output, "{}", interpreter.statistics());
    } else if arguments.common.stats {
        _ = writeln!(io::stderr(), "{}", interpreter.statistics());
    }
    let status = match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            writeln!(io::stderr(), "error: cannot write the output: {error}").map_or(1, |()| 1)
        }
        _ => interpreter.has_failed.into(),
    };
    // The process is about to end, and freeing a large problem takes time.
    std::mem::forget(interpreter);
    status
}

fn report(cause: &str, interpreter: &mut Interpreter, output: &mut dyn Write) -> io::Result<()> {
    interpreter.has_failed = true;
    writeln!(output, "(error {})", string_literal(cause))
}

fn run_script(arguments: &Arguments, interpreter: &mut Interpreter, output: &mut dyn Write) -> io::Result<()> {
    match input::source(arguments.file.as_deref()) {
        Ok(source) => interpreter.run(source, output),
        Err(cause) => report(&cause, interpreter, output),
    }
}

fn run_subcommand(subcommand: &Subcommand, interpreter: &mut Interpreter, output: &mut dyn Write) -> io::Result<()> {
    let result = match subcommand {
        Subcommand::Cad(arguments) => cad::run(arguments, interpreter),
        Subcommand::Qe(source) => Input::read(source, &[], interpreter).and_then(|input| eliminate(input, interpreter)),
        Subcommand::Triangularize(arguments) => triangularize::run(arguments, interpreter),
        Subcommand::Split(arguments) => split::run(arguments, interpreter),
    };
    match result {
        Ok(text) => writeln!(output, "{}", text.trim_end()),
        Err(Failure::Stopped(stop)) => {
            notes::explain(stop, &interpreter.session.statistics);
            writeln!(output, "unknown")
        }
        Err(Failure::Error(cause)) => report(&cause, interpreter, output),
    }
}

fn eliminate(input: Input, interpreter: &Interpreter) -> Result<String, Failure> {
    let question = input.clone();
    let text = progress::run(&interpreter.session, move |terms, options| {
        let set = question.main_set(terms)?;
        let result = shortest_equivalent(&set.formulas, set.root, options)?;
        question.names.formula(&result.formulas, result.root)
    })?;
    notes::mention_left_out_points(input, Space::Real, &interpreter.session);
    Ok(text)
}
