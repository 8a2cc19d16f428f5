//! The assertion stack, the strategy, and all that is built on deciding formulas.

mod cores;
mod cubes;
mod decomposition;
mod elimination;
mod explicit;
mod optimization;
mod plain;
mod portfolio;
mod quantifiers;
mod query;
mod session;
mod strategy;
#[cfg(test)]
mod tests;
mod warm;

pub(crate) use cubes::cubes;
pub(crate) use decomposition::{Decomposer, Decomposition, Method, automatic_order};
pub(crate) use elimination::{Standalone, shortest_equivalent};
pub(crate) use explicit::{Enclosure, expand, explicit, input_polynomials};
pub(crate) use optimization::{Optimum, Priority};
pub(crate) use query::Solution;
pub(crate) use session::{Answer, Objective, Session};
