//! Planted problems with many variables and few in each constraint, as programs write them. They
//! reach what small ones do not: the simplex method, long chains of substitutions, independent
//! parts, and more cases than the lowering multiplies out.

use super::Generator;
use crate::exact::{Tree, list, tree, word};

impl Generator {
    pub(super) fn planted_wide_system(&mut self) -> Vec<Tree> {
        let degree = self.pick(&[1, 2, 2]);
        self.several(self.dimension, 2 * self.dimension, |generator| generator.sparse_constraint(degree))
    }

    fn sparse_constraint(&mut self, degree: usize) -> Tree {
        let x = self.variable();
        match self.random.u8(..12) {
            0..=2 => self.near_bound(x),
            // A definition.
            3 => {
                let body = tree!("(- {x} {})", self.sum(degree));
                tree!("(= {} 0.0)", self.less_its_value(body))
            }
            4..=6 => {
                let mut literals = self.several(1, 3, |generator| generator.tight_literal(degree, &["<", ">"]));
                literals.push(self.tight_literal(degree, &["=", "<=", ">="]));
                self.random.shuffle(&mut literals);
                list("or", literals)
            }
            7 if self.features.has_cases => {
                let sum = list("+", self.several(2, 5, Self::summand_with_cases));
                self.near_bound(sum)
            }
            8 => {
                let sum = self.sum(degree);
                self.true_comparison(x, sum)
            }
            _ => self.tight_literal(degree, &["=", "<=", ">="]),
        }
    }

    fn tight_literal(&mut self, most_degree: usize, relations: &[&str]) -> Tree {
        let degree = if self.one_in(3) { most_degree } else { 1 };
        list(self.pick(relations), [self.vanishing_sum(degree), word("0.0")])
    }

    fn summand_with_cases(&mut self) -> Tree {
        match self.random.u8(..6) {
            0 => tree!("(abs {})", self.variable()),
            1 => tree!("(/ {} {})", self.coefficient(), self.divisor()),
            _ => tree!("(ite {} {} {})", self.condition(), self.variable(), self.coefficient()),
        }
    }
}
