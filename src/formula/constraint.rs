//! A condition on the sign of one polynomial.

use crate::algebra::{Dense, Point, Poly, Power, Rat, Real, Sign, Signs, Var};
use crate::scheduler::Step;

/// The sign of `poly` is one of `signs`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constraint {
    pub poly: Poly,
    pub signs: Signs,
}

/// The number that a bound compares a variable with.
pub(crate) struct Threshold {
    pub var: Var,
    pub value: Rat,
}

impl Constraint {
    /// With the polynomial normalized.
    pub fn new(poly: &Poly, signs: Signs) -> Self {
        Self { poly: poly.normalized(), signs: signs.scaled(poly.leading_sign()) }
    }

    pub fn negated(&self) -> Self {
        Self { poly: self.poly.clone(), signs: !self.signs }
    }

    pub fn is_equation(&self) -> bool {
        self.signs == Signs::EQ
    }

    pub fn is_strict(&self) -> bool {
        !self.signs.allows(Sign::Equal)
    }

    /// The variable and the number, if the polynomial is a multiple of their difference.
    pub fn as_bound(&self) -> Option<Threshold> {
        let [Power { var, exponent: 1 }] = *self.poly.degrees() else { return None };
        Some(Threshold { var, value: Rat::new(&-&self.poly.constant_term(), &self.poly.terms()[0].coefficient) })
    }

    pub fn holds(&self, point: &Point) -> Step<bool> {
        Ok(self.signs.allows(point.sign(&self.poly)?))
    }
}

/// Constraints that hold just where `var` is the real root of `poly` that has `index` others below it.
pub(crate) fn isolate(poly: &Dense, index: usize, var: Var) -> Step<[Constraint; 3]> {
    let roots = Real::roots_of(poly)?;
    let low = Real::between(roots[..index].last(), Some(&roots[index]))?;
    let high = Real::between(Some(&roots[index]), roots.get(index + 1))?;
    Ok([
        Constraint::new(&Poly::from_dense(poly, var), Signs::EQ),
        Constraint::new(&Poly::offset(var, &low), Signs::GT),
        Constraint::new(&Poly::offset(var, &high), Signs::LT),
    ])
}
