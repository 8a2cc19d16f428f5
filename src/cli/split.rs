//! `cyclad split`.

use std::path::PathBuf;

use super::{Failure, input, progress};
use crate::scheduler::Step;
use crate::smtlib::{Interpreter, Names, Notation};
use crate::solver::cubes;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// An SMT-LIB script, or "-" for standard input
    file: PathBuf,
    /// How many subproblems to write
    #[arg(short = 'n', long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    parts: u32,
    /// The folder for them; it must hold no parts yet
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

/// Prints the path of each part.
pub(super) fn run(
    Arguments { file, parts, out }: &Arguments,
    interpreter: &mut Interpreter,
) -> Result<String, Failure> {
    let script = interpreter.load(input::source(Some(file))?, true).map_err(|fault| fault.to_string())?;
    if !script.is_one_query {
        return Err(Failure::Error(
            "only a script with one plain check-sat, after its assertions and with no objective, can be split".into(),
        ));
    }
    let path = |number: usize| out.join(format!("part-{number:05}.smt2"));
    if let Some(taken) = (0..*parts as usize).map(path).find(|path| path.exists()) {
        return Err(format!("{} exists already; choose an empty folder", taken.display()).into());
    }
    let constants = script.constants.iter().map(|(name, term)| (name.as_str(), *term));
    let ((names, symbols), roots, parts) =
        (Names::of(constants, interpreter.session.terms(), Notation::SmtLib), script.assertions, *parts as usize);
    let cubes: Vec<String> = progress::run(&interpreter.session, move |terms, _| {
        cubes(terms, &roots, &symbols, parts)?
            .iter()
            .map(|cube| names.formula(&cube.formulas, cube.root))
            .collect::<Step<_>>()
    })?;
    std::fs::create_dir_all(out).map_err(|error| format!("cannot make {}: {error}", out.display()))?;
    let write = |(number, cube): (usize, &String)| {
        let (path, text) = (path(number), format!("{}(assert {cube})\n(check-sat)\n", script.text));
        std::fs::write(&path, text)
            .map(|()| format!("{}\n", path.display()))
            .map_err(|error| Failure::Error(format!("cannot write {}: {error}", path.display())))
    };
    cubes.iter().enumerate().map(write).collect()
}
