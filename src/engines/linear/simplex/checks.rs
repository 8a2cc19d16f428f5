//! The plain methods behind the simplex's self-checks. They trust the definitions, not the tableau.

use super::{Column, Delta, Row, Side, Simplex};
use crate::algebra::{Int, Map, Rat};

impl Simplex {
    /// Farkas's lemma, for a row whose basic column is beyond its bound on `side`: with the row's
    /// coefficients the columns add up to zero, while their bounds keep the sum away from zero.
    pub(super) fn is_refutation(&self, row: &Row, side: Side) -> bool {
        let mut coefficients: Map<Column, Int> = Map::default();
        let mut bound_of_sum = Delta::default();
        for (column, factor) in row.sum.iter().chain([&(row.basic, -&row.scale)]) {
            let itself = [(*column, Int::ONE)];
            let definition = self.definition(*column);
            for (part, weight) in if definition.is_empty() { &itself[..] } else { definition } {
                coefficients.entry(*part).or_insert(Int::ZERO).add_product(factor, weight);
            }
            let Some(bound) = self.bound(*column, side.flipped_if(factor.sign().is_gt())) else { return false };
            bound_of_sum.add_multiple(&Rat::from(factor.clone()), &bound.value);
        }
        coefficients.values().all(Int::is_zero) && side.is_beyond(&bound_of_sum, &Delta::default())
    }

    pub(super) fn is_solved(&self) -> bool {
        self.states.iter().filter(|state| !state.is_free()).all(|state| {
            let mut defined = Delta::default();
            for (part, weight) in &state.definition {
                defined.add_multiple(&Rat::from(weight.clone()), &self.states[part.index()].value);
            }
            state.violated_side().is_none() && (state.definition.is_empty() || defined == state.value)
        })
    }
}
