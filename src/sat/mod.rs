//! Clauses, the trail and conflict analysis: one core for every engine.
//!
//! Beyond plain CDCL, a decision level may start without a literal (when a real variable is given
//! a value), and a literal may be true by evaluation at a level below the current one.

mod activity;
mod analysis;
mod checks;
mod clauses;
mod core;
mod encoding;
mod literal;
mod restarts;
mod roundings;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tracing;

pub(crate) use activity::Activity;
pub(crate) use analysis::Resolution;
pub(crate) use encoding::{Cnf, Meaning};
pub(crate) use literal::{BoolVar, Lit};
pub(crate) use restarts::Restarts;
pub(crate) use roundings::Rounding;

pub(crate) use self::core::{Core, SharedClause};
