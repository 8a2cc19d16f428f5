//! Huge and tiny bounds whose products are ordinary, so that an error at the edge of a number
//! format shows in the verdict.

use rug::Rational;

use super::Generator;
use super::numbers::{FLOAT_EXPONENTS, WORD_EXPONENTS};
use crate::exact::{Tree, numeral, tree, word};

const COMBINATIONS: [&str; 12] = [
    "(* a b)",
    "(* a b)",
    "(* a b)",
    "(* a a b b)",
    "(* a b c)",
    "(+ (* a b) c)",
    "(* (+ a c) b)",
    "(- (* a a) (* c c))",
    "(- (* a a b) a)",
    "(+ (* b b) (* b c))",
    "(- a c)",
    "(/ c a)",
];

impl Generator {
    /// Makes `a` huge and `b` about its reciprocal, both positive.
    pub(super) fn plant_extreme_point(&mut self) {
        let exponents = if self.one_in(4) { WORD_EXPONENTS } else { FLOAT_EXPONENTS };
        let exponent = self.pick(&exponents);
        let huge = self.near_power_of_two(exponent);
        let tiny = self.pick(&[1, 3, 1000, 100_000_000]) / self.near_power_of_two(exponent);
        let third = if self.random.bool() { self.near_power_of_two(exponent) } else { self.random.i8(-2..=2).into() };
        for (name, coordinate) in [("a", huge), ("b", tiny), ("c", third)] {
            self.plant(name, &numeral(&coordinate));
        }
    }

    pub(super) fn planted_extremes(&mut self) -> Vec<Tree> {
        self.plant_extreme_point();
        let mut system = Vec::new();
        for name in ["a", "b", "c"] {
            if self.one_in(4) {
                self.plant(name, &tree!("(- {name})"));
            }
            system.extend(self.bounds(word(name)));
        }
        for _ in 0..self.random.usize(1..=2) {
            let combination = Tree::parse(self.pick(&COMBINATIONS));
            // The huge number as a coefficient, rather than as a bound.
            let huge = if self.one_in(4) { self.term_with_value(&self.value(&word("a"))) } else { word("a") };
            system.extend(self.bounds(combination.with(&[("a", huge)])));
        }
        system
    }

    /// From one side or from both.
    fn bounds(&mut self, term: Tree) -> Vec<Tree> {
        let value: Rational = self.value(&term).as_constant().expect("the point is rational");
        let lower = if self.random.bool() { value.clone() } else { value.clone() - self.gap(&value) };
        let upper = if self.random.bool() { value.clone() } else { value.clone() + self.gap(&value) };
        let from_below = tree!("(>= {term} {})", numeral(&lower));
        let from_above = tree!("(<= {term} {})", numeral(&upper));
        match self.random.u8(..8) {
            0 => vec![from_below],
            1 => vec![from_above],
            2 => vec![self.near_bound(term)],
            _ => vec![from_below, from_above],
        }
    }

    /// Keeps `a` and `b` positive, and on one side of their planted values: `>=` or `<=`.
    pub(super) fn extreme_corner(&mut self, side: &str) -> Vec<Tree> {
        self.plant_extreme_point();
        let mut bounds = Vec::new();
        for name in ["a", "b"] {
            bounds.push(tree!("({side} {name} {})", self.term_with_value(&self.value(&word(name)))));
            bounds.push(tree!("(> {name} 0.0)"));
        }
        bounds
    }
}
