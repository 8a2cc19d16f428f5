//! Exact arithmetic: signs, polynomials with integer coefficients, and points with real algebraic coordinates.

mod algebraic;
mod division;
mod modular;
mod monomial;
mod operand;
mod point;
mod poly;
mod powering;
mod signs;
#[cfg(test)]
pub(crate) mod tests;
mod trials;

pub(crate) use algebraic::Algebraic;
pub(crate) use division::subresultants;
pub(crate) use monomial::{Monomial, Power, Var};
pub(crate) use operand::Operand;
pub(crate) use point::{Point, Root};
pub(crate) use poly::{Normalized, Poly, Term};
pub(crate) use powering::by_squaring;
pub(crate) use signs::Signs;
pub(crate) use trials::{Image, Trials};
