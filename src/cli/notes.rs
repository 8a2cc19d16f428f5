//! What the command says on stderr: why it has no result, or what its result leaves out.

use std::io::{self, Write};

use super::input::Input;
use super::progress;
use crate::formula::Op;
use crate::scheduler::{Stop, bounded};
use crate::solver::Session;

/// The result is there already, so it waits about a second at most for its note.
const NOTE_WORK: u64 = 1_000_000_000;

/// Where the points of a result lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    Real,
    Complex,
}

impl Space {
    pub fn complex_if(is_complex: bool) -> Self {
        if is_complex { Self::Complex } else { Self::Real }
    }
}

/// Says that points are left out for a partial function, unless it is shown that none is.
pub(super) fn mention_left_out_points(input: Input, space: Space, session: &Session) {
    let divides = input.has_operator(session.terms(), |op| *op == Op::Divide);
    let has_root = input.has_operator(session.terms(), |op| matches!(op, Op::Radical { .. }));
    let cause = match (divides, has_root) {
        (false, false) => return,
        (true, false) => "a division by zero",
        (false, true) => "an even root of a negative number",
        (true, true) => "a division by zero or an even root of a negative number",
    };
    let is_complete = progress::run(session, move |terms, options| {
        let mut result = input.result(terms)?;
        match space {
            Space::Real => Ok(bounded(NOTE_WORK, || result.is_tight(options))? == Some(true)),
            Space::Complex => Ok(result.is_plainly_tight()),
        }
    });
    if !matches!(is_complete, Ok(true)) {
        _ = writeln!(io::stderr(), "note: any point that only a comparison with {cause} could admit is left out");
    }
}

/// Says why there is no result.
pub(super) fn explain(stop: Stop, session: &Session) {
    _ = writeln!(io::stderr(), "{}", explanation(stop, session));
}

pub(super) fn explanation(stop: Stop, session: &Session) -> String {
    let has_counted =
        |event: &str| session.statistics.entries().iter().any(|(name, count)| name.ends_with(event) && *count > 0);
    let cause = match stop {
        Stop::Timeout => "the time limit was reached",
        Stop::WorkLimit => "the limit on work was reached",
        Stop::Memory => "the memory limit was reached",
        Stop::Cancelled => "the run was interrupted",
        Stop::Incomplete if session.has_rejected_assertion() => "an error may have cost an assertion",
        Stop::Incomplete if has_counted(".refused-for-size") => {
            "a term is too large to expand, in its degree or in its coefficients"
        }
        Stop::Incomplete if !has_counted(".internal-errors") => "every method gave up",
        Stop::Incomplete | Stop::Failed => "Cyclad has a fault; RUST_LOG=error shows where",
    };
    format!("no result: {} ({cause})", stop.reason())
}
