//! The rule `cell`.

mod step;

pub(crate) use step::{Assumed, AssumedBeside, AssumedSigns, Bound, CellStep, Conflict, Extent, Level};

use super::facts::Facts;
use crate::refusal::{Checked, Refusal};

pub(crate) fn check(_step: &CellStep, _assumed: &Assumed, _facts: &Facts) -> Checked {
    Err(Refusal::new("cells are not supported"))
}
