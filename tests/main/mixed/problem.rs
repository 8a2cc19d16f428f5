//! The problem of a seed: a script, and what is known of its queries.

use fastrand::Rng;

use super::interpretation::Definition;
use super::signature::Sort::{self, *};
use super::signature::{Function, SORT_DECLARATIONS};
use super::terms::{Features, Generator};
use crate::differential::Verdict;
use crate::exact::{Tree, list, tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    LinearIntegers,
    Rounding,
    IntegerProducts,
    Roots,
    Functions,
    Arrays,
    Datatypes,
    Axioms,
    Everything,
}

const FAMILIES: [Family; 9] = {
    use Family::*;
    [LinearIntegers, Rounding, IntegerProducts, Roots, Functions, Arrays, Datatypes, Axioms, Everything]
};

const ARRAYS: [Sort; 14] = [
    Array(&Int, &Int),
    Array(&Int, &Real),
    Array(&Int, &Bool),
    Array(&Real, &Real),
    Array(&Bool, &Int),
    Array(&Bool, &Bool),
    Array(&Colour, &Bool),
    Array(&Colour, &Real),
    Array(&Lamp, &Colour),
    Array(&Thing, &Int),
    Array(&Int, &Thing),
    Array(&Int, &Ints),
    Array(&Int, &Array(&Int, &Int)),
    Array(&Bool, &Array(&Colour, &Bool)),
];
const DATATYPES: [Sort; 6] = [Colour, Lamp, Point, Ints, Ints, Maybe];

pub struct Command {
    pub text: Tree,
    /// The answer, if it is a query and that is known.
    pub expected: Option<Verdict>,
}

pub struct Problem {
    pub declarations: String,
    pub commands: Vec<Command>,
}

impl Family {
    pub fn of_seed(seed: u64) -> Self {
        FAMILIES[(seed % FAMILIES.len() as u64) as usize]
    }

    fn generator(self, mut random: Rng) -> Generator {
        let array = random.choice(ARRAYS).unwrap();
        let element = array.parts()[1];
        let datatype = random.choice(DATATYPES).unwrap();
        let number = random.choice([Int, Real]).unwrap();
        let any = random.choice([Int, Int, Real, Thing, Thing, Colour, datatype, array]).unwrap();
        let topics = match self {
            Self::LinearIntegers | Self::Rounding | Self::IntegerProducts => vec![Int, number],
            Self::Roots if random.u8(..4) == 0 => vec![Real, Real, Int],
            Self::Roots => vec![Real],
            Self::Functions => vec![number, random.choice([number, Thing, Bool]).unwrap()],
            Self::Arrays => vec![array, array, element],
            Self::Datatypes => vec![datatype, datatype, random.choice(DATATYPES).unwrap()],
            Self::Axioms => vec![any, random.choice([Int, Thing]).unwrap()],
            Self::Everything => vec![Int, Real, any, random.choice([array, datatype]).unwrap()],
        };
        let mut perhaps = |family| self == family || (self == Self::Everything && random.u8(..3) == 0);
        let features = Features {
            has_products: perhaps(Self::IntegerProducts),
            has_rounding: perhaps(Self::Rounding) || self == Self::IntegerProducts,
            has_roots: perhaps(Self::Roots),
            has_quantifiers: perhaps(Self::Axioms),
            has_functions: self == Self::Functions || (self > Self::Functions && random.bool()),
        };
        Generator::new(random, topics, features)
    }
}

impl Command {
    fn plain(text: Tree) -> Self {
        Self { text, expected: None }
    }

    fn assert(formula: Tree) -> Self {
        Self::plain(list("assert", [formula]))
    }

    fn query(assumptions: Vec<Tree>, expected: Option<Verdict>) -> Self {
        let text = if assumptions.is_empty() {
            tree!("(check-sat)")
        } else {
            list("check-sat-assuming", [Tree::List(assumptions)])
        };
        Self { text, expected }
    }

    pub fn is_query(&self) -> bool {
        self.text.head().starts_with("check-sat")
    }
}

impl Problem {
    pub fn of_seed(seed: u64) -> Self {
        let mut generator = Family::of_seed(seed).generator(Rng::with_seed(seed));
        let commands = generator.commands();
        let planted = &generator.planted;
        let sorts = SORT_DECLARATIONS.iter().filter(|(sort, _)| generator.has(*sort));
        let is_used = |function: &&Function| {
            // Z3 knows the testers of a parametric data type only once it has met the instance.
            function.result == Maybe || commands.iter().any(|command| command.text.mentions(&function.name))
        };
        let functions = planted.functions.iter().filter(is_used).map(Function::declaration);
        let declarations = sorts.map(|(_, text)| text.to_string()).chain(functions).map(|line| line + "\n").collect();
        Self { declarations, commands }
    }
}

impl Generator {
    fn commands(&mut self) -> Vec<Command> {
        let mut commands = Vec::new();
        if self.features.has_quantifiers && self.has(Int) && self.one_in(3) {
            commands.push(Command::assert(self.defining_axiom()));
        }
        let background = self.random.usize(..3);
        commands.extend(self.constraints(background).into_iter().map(Command::assert));
        let scopes = if self.one_in(5) { self.random.usize(1..=2) } else { 0 };
        for _ in 0..scopes {
            let (formulas, expected) = self.question();
            if self.random.bool() {
                commands.push(Command::query(formulas, expected));
                continue;
            }
            commands.push(Command::plain(tree!("(push 1)")));
            commands.extend(formulas.into_iter().map(Command::assert));
            commands.extend([Command::query(Vec::new(), expected), Command::plain(tree!("(pop 1)"))]);
        }
        let (formulas, expected) = self.question();
        commands.extend(formulas.into_iter().map(Command::assert));
        commands.push(Command::query(Vec::new(), expected));
        commands
    }

    fn constraints(&mut self, count: usize) -> Vec<Tree> {
        let constraints: Vec<Tree> = (0..count).map(|_| self.constraint()).collect();
        for constraint in &constraints {
            assert!(self.planted.value(constraint).truth(), "{constraint} is false");
        }
        constraints
    }

    /// Formulas, and the answer where they are added to planted ones.
    fn question(&mut self) -> (Vec<Tree>, Option<Verdict>) {
        let count = self.random.usize(2..=4);
        match self.random.u8(..10) {
            0..=2 => (self.constraints(count), Some(Verdict::Sat)),
            3 | 4 => {
                // Little but the planted interpretation is left.
                let mut formulas = self.constraints(2);
                let mut diagram = self.planted.diagram(&list("and", formulas.clone()));
                diagram.retain(|_| !self.one_in(4));
                formulas.extend(diagram);
                (formulas, Some(Verdict::Sat))
            }
            5..=7 => (self.contradiction(), Some(Verdict::Unsat)),
            8 => {
                let mut formulas = self.contradiction();
                formulas.swap_remove(self.random.usize(..formulas.len()));
                (formulas, None)
            }
            _ => (self.constraints(count).into_iter().map(|formula| list("not", [formula])).collect(), None),
        }
    }

    /// It is about all integers, and holds because the planted function is defined to meet it.
    fn defining_axiom(&mut self) -> Tree {
        let name = "defined";
        self.bound.push(("z".into(), Int));
        let body = self.term(Int, 1);
        self.bound.pop();
        let mut claim = tree!("({} ({name} z) {body})", self.pick(&["=", "=", "<=", ">="]));
        if self.random.bool() {
            claim = tree!("(! {claim} :pattern (({name} z)))");
        }
        self.planted.functions.push(Function { name: name.into(), parameters: vec![Int], result: Int });
        self.planted.definition = Some(Definition { name, body });
        tree!("(forall ((z Int)) {claim})")
    }
}
