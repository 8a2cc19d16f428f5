//! The polynomials that people write, each beside its own factors. Their terms cancel, which those
//! of random products never do.

use super::Generator;
use crate::exact::{Tree, list, tree, word};

/// In `x`, `y` and `z`.
const IDENTITIES: [&[&str]; 14] = [
    // Conjugates and binomials.
    &["(- (* x x) (* y y))", "(- x y)", "(+ x y)"],
    &["(- (* x x) (* y y))", "(- x y)", "(+ x y)", "(- (^ x 3) (^ y 3))", "(+ (^ x 3) (^ y 3))"],
    &["(+ (* x x x) (* y y y))", "(+ x y)", "(+ (* x x) (- (* x y)) (* y y))"],
    &["(- (* x x x) (* y y y))", "(- x y)", "(+ (* x x) (* x y) (* y y))"],
    &["(- (^ x 4) (^ y 4))", "(- (* x x) (* y y))", "(+ (* x x) (* y y))", "(- x y)", "(+ x y)"],
    &["(- (* x x) (* y y y y))", "(- x (* y y))", "(+ x (* y y))"],
    &["(- (* x x) (* y y) (* 2.0 y z) (* z z))", "(- x y z)", "(+ x y z)"],
    &["(+ (^ x 4) (* 4.0 (^ y 4)))", "(+ (* x x) (* 2.0 x y) (* 2.0 y y))", "(+ (* x x) (* (- 2.0) x y) (* 2.0 y y))"],
    // Irreducible, with factors over the reals.
    &["(- (* x x) (* 2.0 y y))", "(- (* x x) 2.0)", "(- (* y y) 1.0)", "(- (* x x x) (* 2.0 y y y))"],
    // Symmetric and alternating.
    &[
        "(+ (* x x x) (* y y y) (* z z z) (* (- 3.0) x y z))",
        "(+ x y z)",
        "(- (+ (* x x) (* y y) (* z z)) (* x y) (* y z) (* z x))",
    ],
    &["(+ x y z)", "(+ (* x y) (* y z) (* z x))", "(* x y z)", "(+ (* x x) (* y y) (* z z))"],
    &["(+ (* x x (- y z)) (* y y (- z x)) (* z z (- x y)))", "(- x y)", "(- y z)", "(- z x)"],
    // Repeated factors, and singular curves.
    &["(^ (- x y) 2)", "(^ (+ x y) 3)", "(* (- x y) (- x y) (+ x y))", "(- x y)", "(- (* x x) (* y y y))"],
    // Sums of squares, the first of which is never zero but comes as near as one likes.
    &["(+ (^ (- (* x y) 1.0) 2) (* x x))", "(+ (^ (- x y) 2) (^ (+ y z) 2))", "(- (* x y) 1.0)", "(+ (* x x) (* y y))"],
];

impl Generator {
    /// The members of one identity, in this problem's variables.
    pub(super) fn identity(&mut self) -> Vec<Tree> {
        let mut operands: Vec<Tree> = self.variables().iter().map(word).collect();
        self.random.shuffle(&mut operands);
        operands.push(self.coefficient());
        if self.one_in(5) {
            operands[1] = tree!("({} {} {})", self.pick(&["*", "+"]), self.coefficient(), operands[1]);
        }
        let replacements: Vec<(&str, Tree)> = ["x", "y", "z"].into_iter().zip(operands).collect();
        self.pick(&IDENTITIES).iter().map(|member| Tree::parse(member).with(&replacements)).collect()
    }

    pub(super) fn relative(&mut self) -> Tree {
        self.relatives[self.random.usize(..self.relatives.len())].clone()
    }

    /// A member of the identity, alone or as the coefficient of a variable.
    pub(super) fn familiar_polynomial(&mut self) -> Tree {
        let relative = self.relative();
        let x = self.variable();
        match self.random.u8(..6) {
            0 => tree!("(- (* {relative} {x}) {})", self.coefficient()),
            1 => tree!("(- (* {relative} {x} {x}) {})", self.sum(1)),
            _ => relative,
        }
    }

    /// The first member of an identity vanishes, and the others are leading coefficients. Which
    /// factor is zero then decides what becomes of each later equation.
    pub fn system_of_factors(&mut self) -> Vec<Tree> {
        for _ in 0..10 {
            if self.value(&self.relatives[0]).is_zero() {
                break;
            }
            self.relatives = self.identity();
        }
        let whole = self.relatives[0].clone();
        let (lower, unused): (Vec<&str>, Vec<&str>) = self.variables().iter().partition(|name| whole.mentions(name));
        let top = *unused.first().unwrap_or(&lower[0]);
        // Then the equations in it have a double root.
        if top != "a" && !unused.is_empty() && self.random.bool() {
            self.plant(top, &word("0"));
        }
        let mut system = vec![tree!("(= {} 0.0)", self.less_its_value(whole))];
        for _ in 0..self.pick(&[1, 1, 1, 2]) {
            let factor = self.pick(&self.relatives.clone()[1..]);
            let tail = if self.one_in(4) { self.sum(1) } else { word(self.pick(&lower)) };
            let term = tree!("({} (* {factor} (^ {top} {})) {tail})", self.pick(&["+", "-"]), self.pick(&[1, 2, 2, 2]));
            system.push(tree!("(= {} 0.0)", self.less_its_value(term)));
        }
        // Signs rule out the other factors. Their high degree puts `top` last in the usual orders.
        system.extend(self.several(1, 3, |generator| {
            let powers = lower.iter().map(|name| tree!("(^ {name} 3)"));
            let term =
                if generator.one_in(3) { generator.relative() } else { list(generator.pick(&["+", "-"]), powers) };
            generator.true_comparison(term, word("0.0"))
        }));
        system
    }
}
