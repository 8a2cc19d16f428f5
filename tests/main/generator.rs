//! Random problems that are degenerate on purpose: shared factors, vanishing coefficients,
//! tangencies, towers of square roots, extreme coefficients, division by zero and `ite`.

use fastrand::Rng;

pub const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];

/// An expression as a tree, so that it can be rewritten and shrunk.
#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Word(String),
    List(Vec<Tree>),
}

pub fn word(text: impl ToString) -> Tree {
    Tree::Word(text.to_string())
}

pub fn list(head: &str, items: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::List([word(head)].into_iter().chain(items).collect())
}

impl std::fmt::Display for Tree {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Word(text) => f.write_str(text),
            Self::List(items) => write!(f, "({})", items.iter().map(Self::to_string).collect::<Vec<_>>().join(" ")),
        }
    }
}

pub struct Generator {
    pub random: Rng,
    pub dimension: usize,
    /// Whether terms may have division, `ite`, Boolean constants and extreme coefficients.
    pub is_wild: bool,
    shared: Vec<Tree>,
}

impl Generator {
    pub fn new(seed: u64, most_variables: usize, is_wild: bool) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut generator = Self { dimension: random.usize(2..=most_variables), random, is_wild, shared: Vec::new() };
        generator.shared = (0..2).map(|degree| generator.sum(1 + degree)).collect();
        generator
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    pub fn variable(&mut self) -> Tree {
        word(self.pick(&VARIABLES[..self.dimension]))
    }

    fn number(&mut self) -> Tree {
        let extreme = ["100000000000000000000001.0", "0.000000000000000000001", "9007199254740993.0"];
        let is_extreme = self.is_wild && self.random.u8(..25) == 0;
        let size = word(self.pick(if is_extreme { &extreme } else { &["1.0", "1.0", "1.0", "2.0", "3.0", "0.5"] }));
        if self.random.bool() { list("-", [size]) } else { size }
    }

    fn sum(&mut self, degree: usize) -> Tree {
        let mut terms = Vec::new();
        for _ in 0..self.random.usize(2..=3) {
            let factors: Vec<Tree> = (0..self.random.usize(..=degree)).map(|_| self.variable()).collect();
            terms.push(if factors.is_empty() {
                self.number()
            } else {
                list("*", [self.number()].into_iter().chain(factors))
            });
        }
        list("+", terms)
    }

    pub fn term(&mut self) -> Tree {
        let (shared, x, y) = (self.shared[self.random.usize(..2)].clone(), self.variable(), self.variable());
        match self.random.u8(..if self.is_wild { 12 } else { 10 }) {
            0 => list("*", [shared, self.sum(1)]),
            1 => list("+", [list("*", [shared, x.clone(), x]), self.sum(1)]),
            2 => list("+", [list("*", [self.shared[0].clone(), x]), list("*", [self.shared[1].clone(), y])]),
            3 => list("+", [list("*", [self.shared[0].clone(), self.shared[0].clone()]), shared]),
            4 => list("-", [list("*", [x.clone(), x]), if self.random.bool() { y } else { word("2.0") }]),
            5 => shared,
            6 => self.sum(3),
            7 => list("+", [list("*", [x.clone(), x.clone(), x.clone()]), list("*", [y, x]), self.sum(1)]),
            10 => list("-", [list("/", [self.sum(1), if self.random.bool() { x } else { shared }]), self.sum(1)]),
            11 => list("ite", [self.formula(0), self.sum(2), shared]),
            _ => self.sum(2),
        }
    }

    pub fn formula(&mut self, depth: usize) -> Tree {
        match self.random.u8(..12) {
            0 if self.is_wild => word(self.pick(&["p", "q"])),
            1..=4 if depth > 0 => list(
                self.pick(&["or", "or", "and", "=>", "xor", "="]),
                [self.formula(depth - 1), self.formula(depth - 1)],
            ),
            _ => list(self.pick(&["=", "=", "=", "<", "<=", ">", ">=", "distinct"]), [self.term(), word("0.0")]),
        }
    }

    /// The last one or two variables are bound.
    pub fn quantified(&mut self) -> Tree {
        let mut formula = list(self.pick(&["and", "or"]), [self.formula(1), self.formula(0)]);
        for name in VARIABLES[..self.dimension].iter().rev().take(self.random.usize(1..=2)) {
            formula = list(self.pick(&["exists", "forall"]), [word(format!("(({name} Real))")), formula]);
        }
        formula
    }

    /// Commands with one or more queries.
    pub fn commands(&mut self, has_quantifier: bool) -> Vec<Tree> {
        let mut commands: Vec<Tree> =
            (0..self.random.usize(2..=5)).map(|_| list("assert", [self.formula(2)])).collect();
        if has_quantifier {
            commands.truncate(1);
            commands.push(list("assert", [self.quantified()]));
        }
        commands.push(list("check-sat", []));
        if self.random.u8(..4) == 0 {
            commands.extend([
                word("(push 1)"),
                list("assert", [self.formula(1)]),
                list("check-sat", []),
                word("(pop 1)"),
            ]);
            commands.extend([
                list("assert", [self.formula(1)]),
                word("(check-sat-assuming (p (not q)))"),
                list("check-sat", []),
            ]);
        }
        commands
    }
}

pub fn declarations() -> String {
    VARIABLES.iter().map(|name| format!("(declare-const {name} Real)")).collect::<String>()
        + "(declare-const p Bool)(declare-const q Bool)\n"
}
