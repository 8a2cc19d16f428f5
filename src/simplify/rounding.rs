//! Making the atoms over integers as tight as they can be, so that reasoning about reals sees more.
//!
//! Each image holds at the same integer points as its atom, so the result is equivalent. An inequality and its
//! negation cannot both be tight, so one that occurs with both polarities is left to the engines.
//!
//! For example, `x < y and y < x + 1` becomes `x + 1 <= y and y <= x`, which has no real solution either.

use super::simplifier::Simplifier;
use crate::algebra::Map;
use crate::formula::{Constraint, Formula, Rounded};
use crate::proof::Ground;
use crate::scheduler::{Step, checkpoint};

impl Simplifier {
    pub(super) fn round_atoms(&mut self) -> Step {
        if self.integers.is_empty() {
            return Ok(());
        }
        let polarities = self.formulas.polarities(self.root);
        let mut images: Map<Formula, Formula> = Map::default();
        let mut grounds: Map<Formula, Ground> = Map::default();
        for node in self.formulas.reachable(&[self.root]) {
            checkpoint()?;
            let polarity = polarities[&node];
            let literal = node.negated_if(!polarity.positive);
            let Some(stated) = self.formulas.constraint(literal) else { continue };
            if polarity.positive && polarity.negative && !stated.is_equation() {
                continue;
            }
            let Some(Rounded { constraint, split }) = self.integers.rounded(&stated) else { continue };
            let Constraint { poly, signs } = constraint;
            images.insert(node, self.formulas.atom(&poly, signs).negated_if(literal.is_negated()));
            let ground = Ground::new(Vec::new(), move |prover, _| {
                prover.add_rounding(&stated.poly, &split);
                Ok(())
            });
            grounds.insert(node, ground);
        }
        self.rewrite(|_, node| Ok(images.get(&node).copied().unwrap_or(node)), |_, _, atom| Ok(grounds[&atom].clone()))
    }
}
