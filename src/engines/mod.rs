//! The engines. Each takes a [`Problem`] and gives a verdict, gives up, or is interrupted.

pub(crate) mod boxes;
pub(crate) mod ccd;
mod conjunctions;
mod damped_step;
pub(crate) mod descent;
mod exchange;
pub(crate) mod groebner;
pub(crate) mod intervals;
pub(crate) mod linear;
pub(crate) mod local_search;
pub(crate) mod mcsat;
mod problem;
mod readable;
#[cfg(test)]
mod tests;

pub(crate) use conjunctions::Decision;
pub(crate) use exchange::{Exchange, SharedBound, Subscription};
pub(crate) use problem::{Attempt, Problem, Verdict};
