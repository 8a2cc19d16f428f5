//! The value of a polynomial at a root of `a * x^2 + b * x + c`.

use crate::algebra::{Int, Poly, Var};
use crate::scheduler::Step;

/// The value is `rational ± slope * sqrt(discriminant)`, over twice a power of `a`.
pub(super) struct QuadraticValue {
    /// Of the polynomial by the quadratic: `slope * x + offset`.
    pub remainder: Poly,
    pub slope: Poly,
    pub rational: Poly,
}

impl QuadraticValue {
    pub fn of(poly: &Poly, quadratic: &Poly, var: Var) -> Step<Self> {
        let remainder = poly.pseudo_remainder(quadratic, var)?;
        let slope = remainder.coefficient(var, 1);
        let scaled_offset = quadratic.coefficient(var, 2).times(&remainder.coefficient(var, 0))?;
        let scaled_slope = quadratic.coefficient(var, 1).times(&slope)?;
        let rational = scaled_offset.combine(&Int::from(2), &scaled_slope, &Int::from(-1));
        Ok(Self { remainder, slope, rational })
    }

    /// Where the two parts have opposite signs the larger decides, and the difference of their squares
    /// is `4 * a` times this.
    pub fn norm(&self, quadratic: &Poly, var: Var) -> Step<Poly> {
        let [c, b, a] = &quadratic.coefficients(var)[..] else { unreachable!("the degree is 2") };
        let offset = self.remainder.coefficient(var, 0);
        Ok(&(&a.times(&offset)? - &b.times(&self.slope)?).times(&offset)? + &c.times(&self.slope.pow(2)?)?)
    }
}
