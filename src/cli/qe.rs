//! `cyclad qe`.

use super::failure::Failure;
use super::input::{Input, Source};
use super::notes::{self, Space};
use super::progress;
use crate::smtlib::Interpreter;
use crate::solver::shortest_equivalent;

pub(super) fn run(source: &Source, interpreter: &mut Interpreter) -> Result<String, Failure> {
    let input = Input::read(source, &[], interpreter)?;
    let question = input.clone();
    let text = progress::run(&interpreter.session, move |terms, options| {
        let set = question.main_set(terms)?;
        let result = shortest_equivalent(&set.formulas, set.root, options)?;
        question.names.formula(&result.formulas, result.root)
    })?;
    notes::mention_left_out_points(input, Space::Real, &interpreter.session);
    Ok(text)
}
