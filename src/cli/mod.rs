//! The `cyclad` command.

mod arguments;
mod cad;
mod clients;
mod embedded;
mod failure;
mod input;
mod interrupts;
mod logging;
mod manual;
mod notes;
mod order;
mod progress;
mod proofs;
mod qe;
mod solve;
mod split;
mod time_limit;
mod triangularize;
mod why3;

use std::ffi::OsString;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::{CommandFactory, Parser};

use crate::smtlib::{Interpreter, string_literal};
use crate::solver::Answer;
use arguments::{Arguments, Subcommand};
pub use embedded::decompose;
use failure::Failure;
use interrupts::Interrupts;
use progress::{Beside, Watcher};
use proofs::Proofs;

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const BAD_USAGE: u8 = 2;

/// Runs the command, and returns its exit status: 1 after an error in the input, 2 for bad usage, 130 after Ctrl-C.
pub fn run(words: Vec<OsString>) -> u8 {
    let invocation = PathBuf::from(words.first().cloned().unwrap_or_default());
    let (words, z3) = clients::take_z3_flags(manual::with_help_as_flag(words));
    let arguments = match Arguments::try_parse_from(words) {
        Ok(arguments) => arguments,
        // `--help` and `--version` end here too.
        Err(error) => return error.print().map_or(SUCCESS, |()| error.exit_code() as u8),
    };
    if let Some(text) = arguments.manual.text(Arguments::command) {
        return exit_status(io::stdout().write_all(&text), &Interpreter::default());
    }
    logging::start();
    // A worker that fails only drops out; a client that merges the two streams must not see it.
    std::panic::set_hook(Box::new(|panic| log::error!("{panic}")));

    let mut interpreter = Interpreter::default();
    let proofs = match z3.apply(&mut interpreter).and_then(|()| configure(&arguments, &mut interpreter)) {
        Ok(proofs) => proofs,
        Err(cause) => {
            _ = writeln!(io::stderr(), "error: {cause}");
            return BAD_USAGE;
        }
    };
    let interrupts = Interrupts::handle(&interpreter.session, arguments.is_dialogue());

    let mut output = io::stdout().lock();
    let written = if let Some(subcommand) = &arguments.subcommand {
        let result = run_subcommand(subcommand, &invocation, &mut interpreter);
        report(result, &mut interpreter, &mut output)
    } else if let Some(formula) = &arguments.formula.expression {
        let result = solve::run(formula, &arguments.formula, &mut interpreter.session);
        report(result, &mut interpreter, &mut output)
    } else {
        run_script(&arguments, &proofs, &interrupts, &mut interpreter, &mut output)
    };
    proofs.finish(&mut interpreter);
    if z3.prints_statistics {
        _ = writeln!(output, "{}", interpreter.statistics());
    } else if arguments.common.stats {
        _ = writeln!(io::stderr(), "{}", interpreter.statistics());
    }
    let status = interrupts.status().unwrap_or_else(|| exit_status(written, &interpreter));
    // The process is about to end, and freeing a large problem takes time.
    std::mem::forget(interpreter);
    status
}

fn configure(arguments: &Arguments, interpreter: &mut Interpreter) -> Result<Proofs, String> {
    if arguments.subcommand.is_some() && arguments.proofs.is_any_given() {
        return Err("--proof and --certify are for scripts: no subcommand's result has a certificate".into());
    }
    if arguments.formula.expression.is_some() {
        if arguments.subcommand.is_some() {
            return Err("put -e after the subcommand".into());
        }
        // To people, `1/x = 0` has no solution.
        interpreter.session.options.has_strict_domains = true;
    }
    arguments.common.apply(interpreter)?;
    arguments.proofs.apply(arguments.file.as_deref(), interpreter)
}

/// A reader that has stopped reading, as `head` does, is no failure.
fn exit_status(written: io::Result<()>, interpreter: &Interpreter) -> u8 {
    if let Err(error) = written
        && error.kind() != ErrorKind::BrokenPipe
    {
        _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
        return FAILURE;
    }
    if interpreter.has_failed { FAILURE } else { SUCCESS }
}

fn run_script(
    arguments: &Arguments,
    proofs: &Proofs,
    interrupts: &Interrupts,
    interpreter: &mut Interpreter,
    output: &mut dyn Write,
) -> io::Result<()> {
    let script = match input::open_script(arguments.file.as_deref()) {
        Ok(script) => script,
        Err(cause) => return report_error(&cause, interpreter, output),
    };
    // A client that talks through pipes often leaves us its own terminal as stderr.
    let has_client = arguments.is_dialogue() && !io::stdout().is_terminal();
    let watcher = if has_client { None } else { Watcher::start(&interpreter.session) };
    let has_reader = watcher.is_some();
    interpreter.run_observed(proofs.watch(script), &mut Beside { watcher, output }, &mut |interpreter, reply| {
        if let (Some("unknown"), Some(&Answer::Unknown(stop))) = (reply, interpreter.session.answer())
            && has_reader
        {
            notes::explain(stop, &interpreter.session);
        }
        if interrupts.ends_run() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })
}

fn run_subcommand(
    subcommand: &Subcommand,
    invocation: &Path,
    interpreter: &mut Interpreter,
) -> Result<String, Failure> {
    match subcommand {
        Subcommand::Cad(arguments) => cad::run(arguments, interpreter),
        Subcommand::Qe(source) => qe::run(source, interpreter),
        Subcommand::Triangularize(arguments) => triangularize::run(arguments, interpreter),
        Subcommand::Split(arguments) => split::run(arguments, interpreter),
        Subcommand::RegisterWhy3(arguments) => why3::run(arguments, invocation),
    }
}

fn report(result: Result<String, Failure>, interpreter: &mut Interpreter, output: &mut dyn Write) -> io::Result<()> {
    match result {
        Ok(text) => writeln!(output, "{}", text.trim_end()),
        Err(Failure::Stopped(stop)) => {
            notes::explain(stop, &interpreter.session);
            writeln!(output, "unknown")
        }
        Err(Failure::Error(cause)) => report_error(&cause, interpreter, output),
    }
}

fn report_error(cause: &str, interpreter: &mut Interpreter, output: &mut dyn Write) -> io::Result<()> {
    interpreter.has_failed = true;
    writeln!(output, "(error {})", string_literal(cause))
}
