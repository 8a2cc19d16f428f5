//! Regular chains and what is built on them: real triangular decomposition with relaxation, set
//! operations, and the recursive cylindrical decomposition.
//!
//! When `find_real_point` finds nothing, the system has no real solution. That rests on three steps,
//! each argued in its file:
//!
//! 1. `intersect` covers all complex solutions of the equations with regular chains.
//! 2. Off the zeros of a chain's `border` polynomials, the number of real solutions is locally constant
//!    in the free variables. So one sample of each cell of an `open_cad` speaks for all those points.
//! 3. On the zeros of a border polynomial there is one more equation. `witness` and `real` start again
//!    there, in a smaller dimension, and so come to an end. `witness` needs only the part of the border that can
//!    have isolated solutions.
//!
//! Variables are ordered by their numbers, so callers rename them first to choose an order.
//!
//! For example, `y^2 = x` with `x + y^2 < 0` has the chain `y^2 - x` and the border `x`. Over `x = -1` the
//! chain has no real zero, and over `x = 1` both of its zeros fail the inequality. On the border the chain
//! becomes `x, y`, whose one point fails too. So there is no solution.

mod border;
mod chain;
mod checks;
mod constructible;
mod fingerprint;
mod intersect;
mod lists;
mod memory;
mod open_cad;
mod orthant;
mod points;
mod real;
mod recursive;
mod sets;
mod system;
#[cfg(test)]
mod tests;
mod witness;

pub(crate) use chain::Chain;
pub(crate) use constructible::complex_components;
pub(crate) use orthant::Orthant;
pub(crate) use points::distinct_points;
pub(crate) use real::{Component, RealDecomposition, Variant, real_triangularize};
pub(crate) use recursive::cylindrical_decompose;
pub(crate) use sets::{difference, intersection, remove_redundant_components, systems_of};
pub(crate) use system::System;
pub(crate) use witness::{PointFinder, find_real_point};
