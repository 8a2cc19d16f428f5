//! Searches for a model that prove nothing when they fail. Each evaluates the constraints exactly, or
//! has a complete search do so, before it believes a point.

mod augmented_lagrangian;
mod cell_jump;
mod completion;
mod least_squares;
mod logarithmic;
mod numeric;
mod subtropical;
#[cfg(test)]
mod tests;

pub(crate) use augmented_lagrangian::{Activity, LocalMinimum, local_minimum};
pub(crate) use cell_jump::solve as cell_jump;
pub(crate) use numeric::solve as numeric;
pub(crate) use subtropical::{solve as subtropical, solve_in_orthant as logarithmic};
