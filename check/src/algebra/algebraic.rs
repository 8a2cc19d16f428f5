//! Real algebraic numbers as scripts, models and certificates write them.

use dashu_int::IBig;

use super::monomial::Var;
use super::point::Point;
use super::poly::Poly;
use crate::refusal::{Checked, Refusal, require};

/// The real root of a polynomial that has `index` distinct ones below it. It exists.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Algebraic {
    /// Those of a normalized polynomial, the constant one first.
    pub coefficients: Vec<IBig>,
    pub index: usize,
}

impl Algebraic {
    /// The polynomial has no variable but `var`.
    pub fn new(poly: &Poly, var: Var, index: usize) -> Checked<Self> {
        require(!poly.is_constant(), "the polynomial of an algebraic number is constant")?;
        let coefficients = poly.normalized()?.poly.coefficients(var)?;
        let number = Self { coefficients: coefficients.iter().filter_map(Poly::as_constant).collect(), index };
        number.assign(&mut Point::default(), var)?;
        Ok(number)
    }

    /// Makes it the point's coordinate for `var`.
    pub fn assign(&self, point: &mut Point, var: Var) -> Checked {
        let root = point.roots(&Poly::univariate(var, &self.coefficients), var)?.into_iter().nth(self.index);
        point.set(var, root.ok_or_else(|| Refusal::new("the polynomial has too few real roots"))?);
        Ok(())
    }
}
