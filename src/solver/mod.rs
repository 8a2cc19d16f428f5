//! The assertion stack, the strategy, and all that is built on deciding formulas.

mod analytic;
mod analytic_models;
mod check;
mod convex;
mod convexity;
mod cores;
mod critical_points;
mod cubes;
mod decomposition;
mod elimination;
mod enclosed_optimization;
mod explicit;
mod foreign;
mod incremental;
mod mixed_optimization;
mod optimization;
mod order;
mod plain;
mod portfolio;
mod preference;
mod program;
mod progress;
mod proving;
mod quantifiers;
mod query;
mod rays;
mod real_optimization;
mod session;
mod stack;
mod standalone;
mod strategy;
#[cfg(test)]
mod tests;

pub(crate) use cubes::cubes;
pub(crate) use decomposition::{Decomposer, Decomposition, Method, automatic_order};
pub(crate) use elimination::shortest_equivalent;
pub(crate) use explicit::{Enclosure, expand, explicit, input_polynomials};
pub(crate) use optimization::{Optimum, Priority};
pub(crate) use progress::Incumbent;
pub(crate) use query::Solution;
pub(crate) use session::{Answer, Session};
pub(crate) use stack::Objective;
pub(crate) use standalone::Standalone;
