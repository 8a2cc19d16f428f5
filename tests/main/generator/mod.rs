//! Random problems that are degenerate on purpose, most of them with a known answer.
//!
//! Each generator first plants a point, with a meaning for division by zero. Constraints are then
//! drawn to hold there, tightly, so that a solver that loses any solution is likely to lose the last.

mod booleans;
mod boundaries;
mod families;
mod formulas;
mod identities;
mod numbers;
mod objectives;
mod planted;
mod problem;
mod refuted;
mod roots;
mod scopes;
mod terms;
mod wide;

use fastrand::Rng;

use crate::exact::{FIELDS, Number, Point, Tree, Value, tree, word};
pub use booleans::without_bound_booleans;
pub use families::Family;
pub use problem::{Command, Known, Objective, Optimum, Problem, Query};

pub const VARIABLES: [&str; 28] = [
    "a", "b", "c", "d", "x5", "x6", "x7", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16", "x17", "x18",
    "x19", "x20", "x21", "x22", "x23", "x24", "x25", "x26", "x27", "x28",
];
pub const FLAGS: [&str; 2] = ["p", "q"];

/// What `n` divided by zero may be.
const QUOTIENTS_BY_ZERO: [&str; 6] =
    ["0", "n", "(- 1 n)", "(- (* n n) 2)", "(ite (> n 1) (- 1) 1)", "(ite (= n 0) 3 (- n))"];

/// Engines try simple values first, and a lucky guess hides whatever else is wrong with them.
const UNLIKELY_GUESSES: [&str; 6] = ["5", "13", "(- 7)", "(- 20)", "(/ 17 3)", "(/ (- 3) 7)"];

/// What a problem may have beside polynomials with small coefficients.
#[derive(Clone, Copy, Default)]
pub struct Features {
    /// Division, `ite`, `abs` and Boolean constants.
    pub has_cases: bool,
    pub has_extreme_numbers: bool,
    pub has_algebraic_constant: bool,
    pub has_algebraic_point: bool,
}

pub struct Generator {
    pub random: Rng,
    /// How many of the variables are used.
    pub dimension: usize,
    pub point: Point,
    features: Features,
    /// A linear and a quadratic polynomial, which recur as factors and as coefficients.
    shared: Vec<Tree>,
    /// The members of one identity.
    relatives: Vec<Tree>,
}

impl Generator {
    pub fn new(mut random: Rng, dimension: usize, features: Features) -> Self {
        let point = Point::new(&FIELDS[random.usize(..FIELDS.len())]);
        let mut generator = Self { random, dimension, point, features, shared: Vec::new(), relatives: Vec::new() };
        generator.plant_point();
        generator.shared = vec![generator.sum(1), generator.sum(2)];
        generator.relatives = generator.identity();
        generator
    }

    /// The coordinates are often equal, opposite or zero, as that is where factors vanish.
    fn plant_point(&mut self) {
        let first = if self.features.has_algebraic_point {
            word("alpha")
        } else if self.one_in(3) && !self.features.has_algebraic_constant {
            self.coefficient()
        } else {
            Tree::parse(self.pick(&UNLIKELY_GUESSES))
        };
        self.plant("a", &first);
        for name in &VARIABLES[1..self.dimension.max(4)] {
            let choices = ["a", "a", "a", "(- a)", "(- a)", "0", "1", "(- 1)", "2", "(* a a)", "(/ 1 a)", "(- 1 a)"];
            let coordinate = tree!("{}", self.pick(&choices));
            self.plant(name, &coordinate);
        }
        for name in FLAGS {
            self.point.set(name, Value::Bool(self.random.bool()));
        }
        self.point.quotient_by_zero = tree!("{}", self.pick(&QUOTIENTS_BY_ZERO));
    }

    fn plant(&mut self, name: &str, coordinate: &Tree) {
        self.point.set(name, Value::Real(self.value(coordinate)));
    }

    /// At the planted point.
    fn value(&self, term: &Tree) -> Number {
        self.point.number(term).unwrap_or_else(|| panic!("{term} has no value"))
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    /// From `least` to `most` of something.
    pub fn several<T>(&mut self, least: usize, most: usize, mut draw: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.random.usize(least..=most)).map(|_| draw(self)).collect()
    }

    pub fn variables(&self) -> &'static [&'static str] {
        &VARIABLES[..self.dimension]
    }

    pub fn variable(&mut self) -> Tree {
        word(self.pick(self.variables()))
    }
}
