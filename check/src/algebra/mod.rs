//! Exact arithmetic: signs, polynomials with integer coefficients, and points with real algebraic coordinates.

mod division;
mod modular;
mod monomial;
mod point;
mod poly;
mod signs;
#[cfg(test)]
pub(crate) mod tests;
mod trials;

pub(crate) use division::subresultants;

pub(crate) use monomial::{Monomial, Power, Var};
pub(crate) use point::{Point, Root};
pub(crate) use poly::{Normalized, Poly, Term};
pub(crate) use signs::Signs;
pub(crate) use trials::{Image, Trials};
