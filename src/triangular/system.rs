//! Semi-algebraic systems: what the decompositions take, and what sets are unions of.

use super::lists::{push_new_factors, try_all};
use crate::algebra::{Point, Poly, Signs};
use crate::formula::Constraint;
use crate::scheduler::Step;

/// A conjunction of constraints.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct System(pub Vec<Constraint>);

impl System {
    pub fn equations(&self) -> Vec<Poly> {
        self.0.iter().filter(|constraint| constraint.is_equation()).map(|constraint| constraint.poly.clone()).collect()
    }

    pub fn inequalities(&self) -> Vec<Constraint> {
        self.0.iter().filter(|constraint| !constraint.is_equation()).cloned().collect()
    }

    /// Irreducible polynomials that vanish at no solution.
    pub(super) fn nonzero_factors(&self) -> Step<Vec<Poly>> {
        let mut factors = Vec::new();
        for strict in self.0.iter().filter(|constraint| constraint.is_strict()) {
            push_new_factors(&mut factors, &strict.poly)?;
        }
        Ok(factors)
    }

    pub fn holds(&self, point: &Point) -> Step<bool> {
        try_all(&self.0, |constraint| constraint.holds(point))
    }

    /// With more constraints; `None` if two on one polynomial exclude each other.
    pub(super) fn and<'a>(&self, more: impl IntoIterator<Item = &'a Constraint>) -> Option<Self> {
        let mut all = self.0.clone();
        for constraint in more {
            let Some(earlier) = all.iter_mut().find(|earlier| earlier.poly == constraint.poly) else {
                all.push(constraint.clone());
                continue;
            };
            let signs = earlier.signs & constraint.signs;
            if signs == Signs::NONE {
                return None;
            }
            earlier.signs = signs;
        }
        Some(Self(all))
    }
}
