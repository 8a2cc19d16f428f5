//! A solution of the linearised problem.

use std::ops::Index;

use crate::algebra::{Map, Monomial, Point, Poly, Rat, Term, Var};
use crate::scheduler::{Step, charge};

/// A value for each monomial that has a column. That of a product need not be its factors' multiplied.
pub(super) struct Values(Map<Monomial, Rat>);

impl Values {
    pub fn new(values: Map<Monomial, Rat>) -> Self {
        Self(values)
    }

    pub fn has(&self, monomial: &Monomial) -> bool {
        self.0.contains_key(monomial)
    }

    /// `None` if the polynomial has a monomial without a column.
    pub fn of(&self, poly: &Poly) -> Option<Rat> {
        charge(80 * poly.terms().len());
        let mut sum = Rat::ZERO;
        for Term { monomial, coefficient } in poly.terms() {
            let coefficient = Rat::from(coefficient.clone());
            let term = if monomial.is_one() { coefficient } else { &coefficient * self.0.get(monomial)? };
            sum = &sum + &term;
        }
        Some(sum)
    }

    pub fn variables(&self) -> impl Iterator<Item = (Var, Rat)> {
        self.0.iter().filter_map(|(monomial, value)| Some((monomial.as_variable()?, value.clone())))
    }

    pub fn point(&self) -> Step<Point> {
        let mut point = Point::default();
        for (var, value) in self.variables() {
            point.set_rational(var, value)?;
        }
        Ok(point)
    }
}

impl Index<&Monomial> for Values {
    type Output = Rat;
    fn index(&self, monomial: &Monomial) -> &Rat {
        &self.0[monomial]
    }
}
