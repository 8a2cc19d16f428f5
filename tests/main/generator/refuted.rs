//! Systems that have no solution, each for a reason that stands beside it. Most have one as soon as
//! a strict inequality is made weak.

use super::{Generator, without_bound_booleans};
use crate::exact::{Lemma, Tree, list, tree};

/// Not negative for any `x`, `y` and `z`.
const NONNEGATIVE_FORMS: [&str; 6] = [
    // Half the sum of the squared differences.
    "(- (+ (* x x) (* y y) (* z z)) (* x y) (* y z) (* z x))",
    // Cauchy and Schwarz.
    "(- (* (+ (* x x) 1.0) (+ (* y y) 1.0)) (^ (+ (* x y) 1.0) 2))",
    // The product of (x - y)^2 and x^2 + xy + y^2.
    "(- (+ (^ x 4) (^ y 4)) (* x x x y) (* x y y y))",
    // The arithmetic and geometric means of four terms, and of three: Motzkin's polynomial.
    "(- (+ (^ x 4) (^ y 4) 2.0) (* 4.0 x y))",
    "(- (+ (* (^ x 4) y y) (* x x (^ y 4)) 1.0) (* 3.0 x x y y))",
    // The triangle inequality.
    "(- (+ (abs (- x y)) (abs (- y z))) (abs (- x z)))",
];

impl Generator {
    pub(super) fn refuted_system(&mut self) -> Vec<Tree> {
        let mut system = match self.random.u8(..12) {
            0..=3 => self.negative_combination(),
            4 => self.product_without_zero_factor(),
            5 => self.negative_form(),
            6 | 7 => self.product_beyond_its_corner(),
            8 => self.unequal_quotients(),
            9 => self.binder_unlike_its_expansion(),
            _ => self.lemma_unlike_its_meaning(),
        };
        if self.one_in(3) {
            // Either way the last constraint holds.
            let last = system.pop().expect("the system has a constraint");
            let condition = self.condition();
            system.push(tree!("(or {condition} {last})"));
            system.push(tree!("(=> {condition} {last})"));
        }
        system
    }

    /// Constraints that are tight at the planted point, and a term that is zero there and that they
    /// keep from being negative: a certificate as in the Positivstellensatz.
    pub(super) fn certificate(&mut self) -> Certificate {
        let mut constraints = Vec::new();
        let mut summands = vec![tree!("0.0")];
        for _ in 0..self.random.usize(1..=2) {
            let tight = if self.one_in(3) { self.vanishing() } else { self.vanishing_sum(2) };
            let x = self.variable();
            if self.one_in(3) {
                constraints.push(tree!("(= {tight} 0.0)"));
                summands.push(tree!("(* {} {tight})", self.pick(&[x.text(), "(- 1.0)"])));
            } else {
                constraints.push(tree!("(>= {tight} 0.0)"));
                summands.push(tree!("(* (^ {} 2) {tight})", self.pick(&[x.text(), "1.0", "2.0"])));
            }
        }
        if !self.one_in(3) {
            summands.push(tree!("(^ {} 2)", self.vanishing_sum(1)));
        }
        Certificate { constraints, nonnegative: list("+", summands) }
    }

    pub(super) fn negative_combination(&mut self) -> Vec<Tree> {
        let Certificate { mut constraints, nonnegative } = self.certificate();
        constraints.push(tree!("(< {nonnegative} 0.0)"));
        constraints
    }

    fn product_without_zero_factor(&mut self) -> Vec<Tree> {
        let left = self.relative();
        let right = self.relative();
        let invertible = tree!("(= (* {left} (^ {} {})) 1.0)", self.variable(), self.pick(&[1, 2]));
        let nonzero = tree!("({} {right} 0.0)", self.pick(&["<", ">", "distinct"]));
        vec![tree!("(= (* {left} {right}) 0.0)"), invertible, nonzero]
    }

    fn negative_form(&mut self) -> Vec<Tree> {
        let operands = [("x", self.variable()), ("y", self.variable()), ("z", self.sum(1))];
        vec![tree!("(< {} 0.0)", Tree::parse(self.pick(&NONNEGATIVE_FORMS)).with(&operands))]
    }

    /// A product of positive numbers grows with each of them.
    fn product_beyond_its_corner(&mut self) -> Vec<Tree> {
        let (side, beyond) = self.pick(&[(">=", "<"), ("<=", ">")]);
        let mut system = self.extreme_corner(side);
        let product = Tree::parse(self.pick(&["(* a b)", "(* a a b)", "(* a b b)", "(+ (* a b) b)"]));
        system.push(tree!("({beyond} {product} {})", self.term_with_value(&self.value(&product))));
        system
    }

    /// Division is a function, also by zero.
    fn unequal_quotients(&mut self) -> Vec<Tree> {
        let dividends = [self.sum(2), self.variable()];
        let divisors = [self.divisor(), self.divisor()];
        let [first, second] = [0, 1].map(|place| tree!("(/ {} {})", dividends[place], divisors[place]));
        vec![list("=", dividends), list("=", divisors), tree!("({} {first} {second})", self.pick(&["<", "distinct"]))]
    }

    fn binder_unlike_its_expansion(&mut self) -> Vec<Tree> {
        let binder = self.boolean_binder();
        vec![tree!("(xor {binder} {})", without_bound_booleans(&binder))]
    }

    fn lemma_unlike_its_meaning(&mut self) -> Vec<Tree> {
        let lemma = self.lemma();
        vec![tree!("(xor {lemma} {})", Lemma::plain_form(&lemma).expect("the formula is a lemma"))]
    }
}

pub(super) struct Certificate {
    pub constraints: Vec<Tree>,
    pub nonnegative: Tree,
}
