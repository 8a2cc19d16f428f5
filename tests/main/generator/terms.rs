//! Real terms: shared factors, vanishing coefficients, towers of square roots, and cases.

use super::Generator;
use crate::exact::{Tree, list, tree};

impl Generator {
    fn monomial(&mut self, degree: usize) -> Tree {
        let coefficient = self.coefficient();
        if degree == 0 {
            return coefficient;
        }
        list("*", [coefficient].into_iter().chain(self.several(degree, degree, Self::variable)))
    }

    /// A few terms of at most this degree.
    pub fn sum(&mut self, degree: usize) -> Tree {
        let terms = self.several(2, 3, |generator| {
            let degree = generator.random.usize(..=degree);
            generator.monomial(degree)
        });
        list("+", terms)
    }

    fn homogeneous_form(&mut self) -> Tree {
        let degree = self.pick(&[2, 2, 3]);
        list("+", self.several(2, 3, |generator| generator.monomial(degree)))
    }

    /// A monomial, added up over the rotations of the variables.
    fn cyclic_sum(&mut self) -> Tree {
        let places = self.several(1, 3, |generator| generator.random.usize(..2));
        let variables = self.variables();
        let rotated = |turn: usize| {
            let factors: Vec<&str> = places.iter().map(|place| variables[(place + turn) % variables.len()]).collect();
            tree!("(* 1.0 {})", factors.join(" "))
        };
        list("+", (0..variables.len()).map(rotated))
    }

    fn shared_factor(&mut self) -> Tree {
        self.shared[self.random.usize(..self.shared.len())].clone()
    }

    pub fn polynomial(&mut self) -> Tree {
        let linear = self.shared[0].clone();
        let shared = self.shared_factor();
        let x = self.variable();
        let y = self.variable();
        match self.random.u8(..18) {
            0 => tree!("(* {shared} {})", self.sum(1)),
            1 => tree!("(+ (* {shared} {x} {x}) {})", self.sum(1)),
            2 => tree!("(+ (* {linear} {x}) (* {} {y}))", self.shared[1]),
            3 => tree!("(+ (* {linear} {linear}) {shared})"),
            4 => tree!("(- (* {x} {x}) {})", self.pick(&[y.text(), "2.0"])),
            5 => shared,
            6 => self.sum(3),
            7 => tree!("(+ (* {x} {x} {x}) (* {y} {x}) {})", self.sum(1)),
            8 => self.homogeneous_form(),
            9 => self.cyclic_sum(),
            10 => tree!("(+ (^ {linear} 2) (^ {} 2))", self.sum(1)),
            11 => tree!("(* (^ {linear} {}) {})", self.pick(&[2, 2, 3]), self.sum(1)),
            12..=15 => self.familiar_polynomial(),
            _ => self.sum(2),
        }
    }

    pub fn term(&mut self) -> Tree {
        if !self.features.has_cases || !self.one_in(3) {
            return self.polynomial();
        }
        match self.random.u8(..6) {
            0 => tree!("(ite {} {} {})", self.condition(), self.sum(2), self.shared_factor()),
            1 => tree!("(- (abs {}) {})", self.shared_factor(), self.sum(1)),
            2 => tree!("(/ {} {})", self.quotient(), self.divisor()),
            _ => tree!("(- {} {})", self.quotient(), self.sum(1)),
        }
    }

    fn quotient(&mut self) -> Tree {
        let dividend = if self.random.bool() { self.variable() } else { self.sum(1) };
        tree!("(/ {dividend} {})", self.divisor())
    }

    /// Often zero: everywhere, or at the planted point.
    pub(super) fn divisor(&mut self) -> Tree {
        let x = self.variable();
        match self.random.u8(..6) {
            0 => tree!("0.0"),
            1 => tree!("(- {x} {x})"),
            2 => self.less_its_value(x),
            3 => self.shared_factor(),
            _ => x,
        }
    }
}
