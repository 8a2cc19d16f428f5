//! Error messages that many commands share, and their suggestions for misspelt names.

use super::fault::Fault;
use super::sexp::Sexp;

/// A name that needs more edits is taken for another word, not a typing error.
const MOST_EDITS: usize = 2;
/// Short names are all near each other, so each edit needs this many bytes of name.
const BYTES_PER_EDIT: usize = 3;
/// The edit distance takes quadratic time, so names of this length get no suggestion.
const LONG_NAME: usize = 200;

pub(crate) const NO_ANALYSIS: &str =
    "elimination and decomposition do not cover exp, sin and the other transcendental functions; check-sat does";

pub(super) fn outside(sexp: Sexp, what: &str) -> Fault {
    sexp.fault(format!("{what} is outside the theory of real arithmetic"))
}

pub(super) fn unknown<'a>(name: Sexp, what: &str, known: impl IntoIterator<Item = &'a str>) -> Fault {
    let hint = suggestion(name.text(), known).map_or_else(String::new, |meant| format!("; did you mean {meant}?"));
    name.fault(format!("unknown {what} {}{hint}", name.text()))
}

/// The known name that this one most likely misspells, if any is near enough.
pub(super) fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() >= LONG_NAME {
        return None;
    }
    let lowercase = name.to_lowercase();
    let (edits, nearest) = known
        .into_iter()
        .filter(|other| other.len().abs_diff(name.len()) <= MOST_EDITS)
        .map(|other| (strsim::osa_distance(&lowercase, &other.to_lowercase()), other))
        .min()?;
    (edits <= MOST_EDITS.min(name.len() / BYTES_PER_EDIT)).then_some(nearest)
}
