//! Complex cylindrical trees, built incrementally (Chen and Moreno Maza 2012).
//!
//! The nodes at depth `k` partition the values of `Var(k)` over their parent: each but one is the
//! zero set of a polynomial, and the generic one is the rest. Over the parent those polynomials
//! *separate*: their initials do not vanish, and they stay squarefree and coprime.

mod gcd;
mod intersect;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use gcd::{Splitter, regular_gcd};
pub(crate) use intersect::{Focus, Refiner};
pub(crate) use tree::{Path, Tree};
