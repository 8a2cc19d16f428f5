//! `cad` and `triangularize` for the Python package, which reads their JSON.

use clap::Parser;

use super::arguments::{Arguments, Subcommand};
use super::failure::Failure;
use super::{cad, notes, triangularize};
use crate::smtlib::Interpreter;

/// What `cyclad WORDS -` prints for the script, or why there is no result.
pub fn decompose(words: &[String], script: String, is_interrupted: fn() -> bool) -> Result<String, String> {
    crate::flint::free_caches_with_thread();
    let words = ["cyclad"].into_iter().chain(words.iter().map(String::as_str)).chain(["-"]);
    let arguments = Arguments::try_parse_from(words).map_err(|error| error.to_string())?;
    let mut interpreter = Interpreter::default();
    arguments.common.apply(&mut interpreter)?;
    interpreter.session.limits.is_interrupted = Some(is_interrupted);
    let result = match arguments.subcommand {
        Some(Subcommand::Cad(mut arguments)) => {
            arguments.source.text = Some(script);
            cad::run(&arguments, &mut interpreter)
        }
        Some(Subcommand::Triangularize(mut arguments)) => {
            arguments.source.text = Some(script);
            triangularize::run(&arguments, &mut interpreter)
        }
        _ => return Err("expected cad or triangularize".into()),
    };
    result.map_err(|failure| match failure {
        Failure::Stopped(stop) => notes::explanation(stop, &interpreter.session),
        Failure::Error(cause) => cause,
    })
}
