//! Problems whose answers are known: constraints that are tight at a planted point, and denials of laws.

use fastrand::Rng;
use rug::Rational;

use super::oracle::Point;
use crate::differential::Verdict;
use crate::exact::{Tree, list, numeral, tree, word};

pub const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// cvc5 has the first four.
const FUNCTIONS: [&str; 19] = [
    "sin", "cos", "exp", "tan", "sin", "cos", "exp", "log", "sqrt", "abs", "arctan", "arcsin", "arccos", "sinh",
    "cosh", "tanh", "asinh", "acosh", "atanh",
];

/// Each has no solution, whatever `a` and `b` are. Some are false by as little as can be.
const DENIALS: [&str; 22] = [
    "(> (sin a) 1)",
    "(< (exp a) (+ 1 a))",
    "(and (> a 0) (>= (sin a) a))",
    "(< (cos a) (- 1 (/ (* a a) 2)))",
    "(distinct (+ (* (sin a) (sin a)) (* (cos a) (cos a))) 1)",
    "(distinct (sin (+ a b)) (+ (* (sin a) (cos b)) (* (cos a) (sin b))))",
    "(> (cos (* 2 a)) (- 1 (* 2 (sin a) (sin a))))",
    "(distinct (exp (- a b)) (/ (exp a) (exp b)))",
    "(and (< a b) (>= (exp a) (exp b)))",
    "(> (abs (- (sin a) (sin b))) (abs (- a b)))",
    "(distinct (sin (+ a (* 2 pi))) (sin a))",
    "(distinct (cos (- (/ pi 2) a)) (sin a))",
    "(and (> a 0) (> (log a) (- a 1)))",
    "(and (> a 0) (> b 0) (distinct (log (* a b)) (+ (log a) (log b))))",
    "(>= (arctan a) (/ pi 2))",
    "(and (<= (abs a) 1) (distinct (sin (arcsin a)) a))",
    "(and (distinct a 0) (<= (atan2 a b) (- pi)))",
    "(>= (tanh a) 1)",
    "(distinct (- (* (cosh a) (cosh a)) (* (sinh a) (sinh a))) 1)",
    "(and (> a 1) (> b 0) (<= (^ a b) 1))",
    "(and (= a b) (distinct (log a) (log b)))",
    "(and (= b 3) (distinct (^ a b) (* a a a)))",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    /// Inequalities with a little room.
    Narrow,
    /// Comparisons of a term with itself at the point, which is often a corner of the box.
    Exact,
    /// The same at multiples of pi, and at logarithms.
    Transcendental,
    Denial,
    /// Comparisons with numbers, and no known answer.
    Open,
}

impl Family {
    pub fn of_seed(seed: u64) -> Self {
        [Self::Narrow, Self::Exact, Self::Transcendental, Self::Denial, Self::Open][(seed % 5) as usize]
    }
}

pub struct Problem {
    pub assertions: Vec<Tree>,
    pub expected: Option<Verdict>,
}

struct Generator {
    random: Rng,
    /// Whether to keep to what cvc5 reads.
    is_portable: bool,
    planted: Vec<(&'static str, Tree)>,
    point: Point,
}

impl Problem {
    pub fn of_seed(seed: u64) -> Self {
        let family = Family::of_seed(seed);
        let mut random = Rng::with_seed(seed);
        let planted: Vec<_> =
            VARIABLES[..random.usize(1..=3)].iter().map(|&name| (name, coordinate(&mut random, family))).collect();
        let point = Point(
            planted.iter().map(|(name, term)| (name.to_string(), Point(Vec::new()).value(term).unwrap())).collect(),
        );
        let mut generator = Generator { is_portable: random.u8(..3) == 0, random, planted, point };
        let mut assertions = generator.bounds();
        for _ in 0..generator.random.usize(1..=3) {
            let constraint = generator.constraint(family);
            let junk = tree!("(> {} {})", generator.term(2).0, small_number(&mut generator.random));
            assertions.push(if generator.random.u8(..4) == 0 { list("or", [junk, constraint]) } else { constraint });
        }
        if family == Family::Denial {
            let parts = [("a", generator.total_term()), ("b", generator.total_term())];
            assertions.truncate(generator.random.usize(..=assertions.len()));
            assertions.push(Tree::parse(DENIALS[generator.random.usize(..DENIALS.len())]).with(&parts));
        }
        let expected = if family == Family::Denial { Verdict::Unsat } else { Verdict::Sat };
        Self { assertions, expected: (family != Family::Open).then_some(expected) }
    }

    pub fn script(&self) -> String {
        let declarations = VARIABLES.map(|name| format!("(declare-const {name} Real)"));
        let assertions = self.assertions.iter().map(|assertion| format!("(assert {assertion})\n"));
        format!("{}\n{}(check-sat)\n", declarations.concat(), assertions.collect::<String>())
    }
}

fn small_number(random: &mut Rng) -> Tree {
    numeral(&Rational::from((random.i32(-6..=6), [1, 1, 2, 3, 10][random.usize(..5)])))
}

fn coordinate(random: &mut Rng, family: Family) -> Tree {
    match (family, random.u8(..8)) {
        (Family::Transcendental, 0..=4) => {
            tree!("(* (/ {}.0 {}.0) pi)", random.u8(..13), [1, 2, 2, 3, 4][random.usize(..5)])
        }
        (Family::Transcendental, 5) => tree!("(log {}.0)", random.u8(2..9)),
        (_, 6) => numeral(&Rational::from((random.i64(-999..1000), 10i64.pow(random.u32(..12))))),
        (_, 7) => numeral(&Rational::from(random.i64(-9..10) * 10i64.pow(random.u32(..9)))),
        _ => small_number(random),
    }
}

impl Generator {
    fn bounds(&mut self) -> Vec<Tree> {
        let mut bounds = Vec::new();
        for (name, value) in &self.planted {
            for (relation, sign) in [(">", "-"), ("<", "+")] {
                let room = ["0.000000001", "0.01", "0.5", "3.0"][self.random.usize(..4)];
                match self.random.u8(..8) {
                    0 => {}
                    1 | 2 => bounds.push(tree!("({relation}= {name} {value})")),
                    _ => bounds.push(tree!("({relation} {name} ({sign} {value} {room}))")),
                }
            }
        }
        bounds
    }

    fn any_term(&mut self, depth: u32, functions: &[&str], operators: &[&str]) -> Tree {
        let random = &mut self.random;
        match random.u8(..10) {
            0 => small_number(random),
            choice if depth == 0 || choice == 1 => word(self.planted[random.usize(..self.planted.len())].0),
            2..=5 => list(functions[random.usize(..functions.len())], [self.any_term(depth - 1, functions, operators)]),
            _ => list(
                operators[random.usize(..operators.len())],
                [0, 1].map(|_| self.any_term(depth - 1, functions, operators)),
            ),
        }
    }

    /// It has a value everywhere.
    fn total_term(&mut self) -> Tree {
        let depth = self.random.u32(..3);
        self.any_term(depth, &FUNCTIONS[..3], &["+", "-", "*"])
    }

    /// With its value at the point.
    fn term(&mut self, depth: u32) -> (Tree, rug::Float) {
        let operators = ["+", "-", "*", "*", "+", "/", "^", "atan2", "min", "max"];
        let (functions, operators) =
            if self.is_portable { (&FUNCTIONS[..4], &operators[..6]) } else { (&FUNCTIONS[..], &operators[..]) };
        loop {
            let term = self.any_term(depth, functions, operators);
            if let Some(value) = self.point.value(&term) {
                return (term, value);
            }
        }
    }

    fn constraint(&mut self, family: Family) -> Tree {
        let depth = self.random.u32(1..=4);
        let (term, value) = self.term(depth);
        let at_point = term.with(&self.planted);
        let scale = Rational::from(10u64.pow(self.random.u32(1..18)));
        let rounded = (value * &scale).round().to_rational().unwrap();
        let [below, above] = [-1, 1].map(|step| numeral(&((rounded.clone() + step) / &scale)));
        match (family, self.random.u8(..4)) {
            (Family::Open, relation) => {
                list(["<", ">", "=", "<="][usize::from(relation)], [term, small_number(&mut self.random)])
            }
            (Family::Exact | Family::Transcendental, relation) => {
                list(["<=", ">=", "=", "="][usize::from(relation)], [term, at_point])
            }
            (_, 0) => tree!("(> {term} {below})"),
            (_, 1) => tree!("(< {term} {above})"),
            _ => tree!("(and (> {term} {below}) (<= {term} {above}))"),
        }
    }
}
