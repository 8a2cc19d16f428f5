//! A script, with what is known of its answers.

use std::fmt;

use super::{FLAGS, VARIABLES};
use crate::exact::{Field, LEMMAS, Number, Point, Tree};

#[derive(Clone, Debug)]
pub struct Objective {
    /// `minimize` or `maximize`.
    pub command: &'static str,
    pub term: Tree,
}

#[derive(Clone, Debug)]
pub enum Optimum {
    Attained(Number),
    Approached(Number),
    Unbounded,
}

#[derive(Clone, Debug)]
pub enum Command {
    Assert(Tree),
    Optimize(Objective),
    Push,
    Pop,
    /// With these assumptions.
    Check(Vec<Tree>),
}

/// What holds by construction of a problem with one query.
#[derive(Clone, Debug)]
pub enum Known {
    Nothing,
    Unsat,
    Optimum(Optimum),
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub commands: Vec<Command>,
    /// A query whose formulas all hold here is satisfiable.
    pub point: Point,
    pub known: Known,
}

/// What is in force at one `check-sat`.
#[derive(Clone, Default)]
pub struct Query {
    pub assertions: Vec<Tree>,
    pub assumptions: Vec<Tree>,
    pub objective: Option<Objective>,
}

impl Optimum {
    pub fn negated(&self) -> Self {
        match self {
            Self::Attained(value) => Self::Attained(value.negated()),
            Self::Approached(value) => Self::Approached(value.negated()),
            Self::Unbounded => Self::Unbounded,
        }
    }
}

impl Command {
    pub fn trees(&self) -> &[Tree] {
        match self {
            Self::Assert(tree) | Self::Optimize(Objective { term: tree, .. }) => std::slice::from_ref(tree),
            Self::Check(assumptions) => assumptions,
            Self::Push | Self::Pop => &[],
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Assert(formula) => write!(f, "(assert {formula})"),
            Self::Optimize(Objective { command, term }) => write!(f, "({command} {term})"),
            Self::Push => write!(f, "(push 1)"),
            Self::Pop => write!(f, "(pop 1)"),
            Self::Check(assumptions) if assumptions.is_empty() => write!(f, "(check-sat)"),
            Self::Check(assumptions) => write!(f, "(check-sat-assuming {})", Tree::List(assumptions.clone())),
        }
    }
}

impl Query {
    pub fn formulas(&self) -> impl Iterator<Item = &Tree> {
        self.assertions.iter().chain(&self.assumptions)
    }
}

impl Problem {
    pub fn has(&self, test: impl Fn(&Tree) -> bool) -> bool {
        self.commands.iter().flat_map(Command::trees).any(|tree| tree.has(&test))
    }

    /// Declares and defines what the commands mention.
    pub fn preamble(&self) -> String {
        let mentions = |name: &str| self.has(|part| part.text() == name);
        let mut text = String::new();
        for (names, sort) in [(&VARIABLES[..], "Real"), (&FLAGS[..], "Bool")] {
            for name in names.iter().filter(|name| mentions(name)) {
                text += &format!("(declare-const {name} {sort})\n");
            }
        }
        text + &definitions(self.point.field, mentions)
    }

    pub fn queries(&self) -> Vec<Query> {
        let mut queries = Vec::new();
        let mut current = Query::default();
        let mut saved = Vec::new();
        for command in &self.commands {
            match command {
                Command::Assert(formula) => current.assertions.push(formula.clone()),
                Command::Optimize(objective) => current.objective = Some(objective.clone()),
                Command::Push => saved.push(current.clone()),
                Command::Pop => current = saved.pop().unwrap_or(current),
                Command::Check(assumptions) => {
                    queries.push(Query { assumptions: assumptions.clone(), ..current.clone() });
                }
            }
        }
        queries
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.preamble())?;
        self.commands.iter().try_for_each(|command| writeln!(f, "{command}"))
    }
}

/// Of `alpha` and of the lemmas, as far as they are mentioned.
pub(super) fn definitions(field: &Field, mentions: impl Fn(&str) -> bool) -> String {
    let mut text = String::new();
    if mentions("alpha") {
        text += &format!("(define-fun alpha () Real {})\n", field.spelling);
    }
    for lemma in LEMMAS.iter().filter(|lemma| mentions(lemma.name)) {
        text += &format!("{}\n", lemma.definition());
    }
    text
}
