//! Regular chains and what is built on them: real triangular decomposition with relaxation, set
//! operations, and the recursive cylindrical decomposition.

mod border;
mod chain;
mod checks;
mod constructible;
mod fingerprint;
mod intersect;
mod open_cad;
mod real;
mod recursive;
mod sets;
#[cfg(test)]
mod tests;
mod witness;

pub(crate) use chain::Chain;
pub(crate) use constructible::complex_components;
pub(crate) use real::{Component, RealDecomposition, Variant, real_triangularize};
pub(crate) use recursive::cylindrical_decompose;
pub(crate) use sets::{System, difference, intersection, remove_redundant_components, systems_of};
pub(crate) use witness::find_real_point;
