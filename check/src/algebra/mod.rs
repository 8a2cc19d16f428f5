//! Exact arithmetic: signs, polynomials with integer coefficients, and points with real algebraic coordinates.

mod monomial;
mod poly;
mod signs;

pub(crate) use monomial::{Monomial, Power, Var};
pub(crate) use poly::{Normalized, Poly, Term};
pub(crate) use signs::Signs;
