//! Formulas that are drawn with no regard for the planted point.

use super::{FLAGS, Generator};
use crate::exact::{LEMMAS, Tree, tree, word};

pub const CONNECTIVES: [&str; 6] = ["or", "or", "and", "=>", "xor", "="];
pub const QUANTIFIERS: [&str; 2] = ["exists", "forall"];
const RELATIONS: [&str; 8] = ["=", "=", "=", "<", "<=", ">", ">=", "distinct"];

impl Generator {
    pub(super) fn relation(&mut self) -> &'static str {
        self.pick(&RELATIONS)
    }

    /// A flag or a linear constraint.
    pub(super) fn condition(&mut self) -> Tree {
        if self.one_in(3) { word(self.pick(&FLAGS)) } else { tree!("({} {} 0.0)", self.relation(), self.sum(1)) }
    }

    pub fn formula(&mut self, depth: usize) -> Tree {
        match self.random.u8(..12) {
            0 if self.features.has_cases => word(self.pick(&FLAGS)),
            1..=4 if depth > 0 => {
                tree!("({} {} {})", self.pick(&CONNECTIVES), self.formula(depth - 1), self.formula(depth - 1))
            }
            _ => tree!("({} {} 0.0)", self.relation(), self.term()),
        }
    }

    /// The last one or two variables are bound.
    pub fn quantified(&mut self) -> Tree {
        let mut formula = tree!("({} {} {})", self.pick(&["and", "or"]), self.formula(1), self.formula(0));
        for name in self.variables().iter().rev().take(self.random.usize(1..=2)) {
            formula = tree!("({} (({name} Real)) {formula})", self.pick(&QUANTIFIERS));
        }
        formula
    }

    /// A quantified statement with a known meaning. Its operands often vanish at the planted point,
    /// or are equal there, which is where the meaning changes.
    pub fn lemma(&mut self) -> Tree {
        let name = LEMMAS[self.random.usize(..LEMMAS.len())].name;
        let [s, t] = [1, 2].map(|degree| match self.random.u8(..4) {
            0 => self.variable(),
            1 => self.sum(degree),
            _ => self.vanishing_sum(degree),
        });
        tree!("({name} {s} {t})")
    }
}
