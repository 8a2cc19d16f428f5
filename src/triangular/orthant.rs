//! The signs that a system gives to single variables. Much of what is projected has no zero within them.

use crate::algebra::{Map, Poly, Sign, Signs, Var};
use crate::formula::{Constraint, Threshold};

#[derive(Clone, Default)]
pub(crate) struct Orthant(Map<Var, Signs>);

impl Orthant {
    /// It holds every solution of the constraints.
    pub fn of(constraints: &[Constraint]) -> Self {
        let mut orthant = Self::default();
        for constraint in constraints {
            let Some(Threshold { var, value }) = constraint.as_bound() else { continue };
            let signs = constraint.signs.scaled(constraint.poly.leading_sign()).plus(Signs::only(value.sign()));
            orthant.0.insert(var, signs & orthant.signs(var));
        }
        orthant
    }

    /// Without the coordinate planes that bound it. Every open set in the orthant meets this.
    pub fn interior(&self) -> Self {
        let bounded = self.0.iter().filter(|(_, signs)| **signs & Signs::NE != Signs::NE);
        Self(bounded.map(|(&var, &signs)| (var, signs & Signs::NE)).collect())
    }

    pub fn signs(&self, var: Var) -> Signs {
        self.0.get(&var).copied().unwrap_or(Signs::ANY)
    }

    pub fn may_vanish(&self, poly: &Poly) -> bool {
        self.0.is_empty() || poly.possible_signs(|var| self.signs(var)).allows(Sign::Equal)
    }
}
