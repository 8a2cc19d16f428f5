//! The rule `assertion`: a clause holds if its negation makes the literal of an assertion false.
//!
//! That literal has the assertion's value. So where the assertion is true, the negation of the clause is not.

use crate::refusal::{Checked, Refusal};
use crate::store::{Assumptions, Store, Translation};

pub(crate) fn check(
    assertion: usize,
    translation: &mut Translation,
    store: &mut Store,
    assumptions: &Assumptions,
) -> Checked {
    let literal = translation.assertion(assertion, store)?;
    if !assumptions.is_false(literal) {
        return Err(Refusal::new(format!("the clause lacks the literal of assertion {assertion}")));
    }
    Ok(())
}
