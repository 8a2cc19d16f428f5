//! Planted problems of high degree, where the planted root has close neighbours.

use rug::Rational;

use super::Generator;
use super::numbers::power_of_two;
use crate::exact::{Tree, list, numeral, tree, word};

impl Generator {
    pub(super) fn planted_root(&mut self) -> Vec<Tree> {
        let mut system = vec![tree!("(= {} 0.0)", self.polynomial_with_root())];
        system.extend(self.several(1, 3, |generator| {
            let neighbour = generator.neighbour();
            generator.true_comparison(word("a"), neighbour)
        }));
        match self.random.u8(..4) {
            0 => system.push(tree!("({} {} 0.0)", self.pick(&["<=", ">="]), self.polynomial_with_root())),
            1 | 2 => system.extend(self.several(1, 2, Self::planted_atom)),
            _ => {}
        }
        system
    }

    /// A rational number very near the planted `a`.
    fn neighbour(&mut self) -> Tree {
        let scale = power_of_two(self.pick(&[1, 4, 10, 30, 52, 53, 64, 100]));
        let scaled: Rational = self.point.field.approximate(&self.value(&word("a"))) * &scale;
        numeral(&((scaled.round() + self.random.i8(-1..=1)) / scale))
    }

    /// In `a` alone, and zero at its planted value.
    fn polynomial_with_root(&mut self) -> Tree {
        let degree = self.pick(&[4, 5, 6, 7, 8, 12, 17, 32]);
        let term = match self.random.u8(..4) {
            0 => tree!("(+ (^ a {degree}) (* {} (^ a {})))", self.coefficient(), self.random.u8(1..4)),
            // After Mignotte, whose polynomials have two roots about as close as they can be.
            1 => tree!("(- (^ a {}) (* 1000000.0 (^ (- a {}) 2)))", degree.min(8), self.neighbour()),
            2 => tree!("(^ (- (* a a) {}) {})", self.coefficient(), self.random.u8(2..=4)),
            _ => {
                let mut factors = self.several(1, 4, |generator| tree!("(- a {})", generator.neighbour()));
                let own = self.less_its_value(tree!("(^ a {})", degree.min(4)));
                factors.push(tree!("(^ {own} {})", self.pick(&[1, 1, 2])));
                list("*", factors)
            }
        };
        self.less_its_value(term)
    }
}
