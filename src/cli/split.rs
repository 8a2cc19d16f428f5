//! `cyclad split`.

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::{input, progress};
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
pub(super) fn run(arguments: &Arguments, interpreter: &mut Interpreter) -> Result<String, Failure> {
    let folder = &arguments.out;
    let parts = arguments.parts as usize;
    let source = input::open_script(Some(&arguments.file))?;
    let script = interpreter.load(source, true).map_err(|fault| fault.to_string())?;
    if !script.is_one_query {
        return Err(Failure::Error(
            "only a script with one plain check-sat, after its assertions and with no objective, can be split".into(),
        ));
    }
    input::require_real_arithmetic(interpreter.session.terms(), &script.assertions)?;
    if let Some(taken) = (0..parts).map(|number| part_path(folder, number)).find(|path| path.exists()) {
        return Err(format!("{} exists already; choose an empty folder", taken.display()).into());
    }

    let constants = script.constants.iter().map(|(name, term)| (name.as_str(), *term));
    let (names, symbols) = Names::of(constants, interpreter.session.terms(), Notation::SmtLib);
    let assertions = script.assertions;
    let cubes: Vec<String> = progress::run(&interpreter.session, move |terms, _| {
        let cubes = cubes(terms, &assertions, &symbols, parts)?;
        cubes.iter().map(|cube| names.formula(&cube.formulas, cube.root)).collect()
    })?;
    write_parts(folder, &script.text, &cubes)
}

/// Each part is the script with one cube asserted. Returns their paths, one a line.
fn write_parts(folder: &Path, script: &str, cubes: &[String]) -> Result<String, Failure> {
    std::fs::create_dir_all(folder).map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
    let mut paths = String::new();
    for (number, cube) in cubes.iter().enumerate() {
        let path = part_path(folder, number);
        let text = format!("{script}(assert {cube})\n(check-sat)\n");
        std::fs::write(&path, text).map_err(|error| Failure::cannot_write(&path, &error))?;
        paths += &format!("{}\n", path.display());
    }
    Ok(paths)
}

fn part_path(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("part-{number:05}.smt2"))
}
