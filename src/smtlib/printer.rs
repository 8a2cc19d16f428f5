//! Polynomials and formulas as text, in the user's names and notation.

use super::infix_tokens::is_name;
use super::numbers::{DECIMAL_PLACES, RealFormat, infix_text, parse_rational, real_text, signed_decimal};
use crate::algebra::{Fraction, Map, Poly, Real, Signs, Var, application};
use crate::cad::{End, Stretch};
use crate::formula::{Constraint, Formula, Formulas, Node, Sort, TermId, Terms};
use crate::scheduler::{Step, spend};

/// A formula with more atoms, written out, names its shared parts with `let`. Without names it is easier
/// to read, but can be exponentially longer. Not tuned.
const LARGEST_TREE: u64 = 5_000;
/// The work counted for writing one node, so that limits also end the printing of a huge formula.
const NODE_WORK: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    SmtLib,
    Infix,
}

/// The names of the first variables and flags.
#[derive(Clone)]
pub(crate) struct Names {
    pub reals: Vec<String>,
    pub flags: Vec<String>,
    pub notation: Notation,
}

/// Those of SMT-LIB 2.7, which include the names of its commands.
#[rustfmt::skip]
const RESERVED_WORDS: [&str; 46] = [
    "!", "_", "as", "exists", "forall", "lambda", "let", "match", "par", "BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL",
    "STRING", "assert", "check-sat", "check-sat-assuming", "declare-const", "declare-datatype", "declare-datatypes",
    "declare-fun", "declare-sort", "declare-sort-parameter", "define-const", "define-fun", "define-fun-rec",
    "define-funs-rec", "define-sort", "echo", "exit", "get-assertions", "get-assignment", "get-info", "get-model",
    "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core", "get-value", "pop", "push", "reset",
    "reset-assertions", "set-info", "set-logic", "set-option",
];

/// With bars, if the name needs them, or if many readers would take it for a negative number.
pub(super) fn symbol_text(name: &str) -> String {
    let is_simple = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(letter));
    if is_simple && !RESERVED_WORDS.contains(&name) && parse_rational(name).is_none() {
        name.into()
    } else {
        format!("|{name}|")
    }
}

/// More question marks than any of these names starts with, so that what starts with them is a new name.
pub(super) fn fresh_prefix<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let most_marks = names.map(|name| name.len() - name.trim_start_matches('?').len()).max();
    "?".repeat(most_marks.unwrap_or(0) + 1)
}

impl Names {
    /// The names of the real and Boolean ones among some constants, and those constants themselves.
    pub fn of<'a>(
        constants: impl Iterator<Item = (&'a str, TermId)>,
        terms: &Terms,
        notation: Notation,
    ) -> (Self, Vec<TermId>) {
        let mut names = Self { reals: Vec::new(), flags: Vec::new(), notation };
        let mut symbols = Vec::new();
        for (name, term) in constants {
            match terms.sort(term) {
                Sort::Real => names.reals.push(name.into()),
                Sort::Bool => names.flags.push(name.into()),
                Sort::Int | Sort::Other(_) => continue,
            }
            symbols.push(term);
        }
        (names, symbols)
    }

    pub fn with_notation(&self, notation: Notation) -> Self {
        Self { notation, ..self.clone() }
    }

    pub fn symbol(&self, name: &str) -> String {
        match self.notation {
            Notation::SmtLib => symbol_text(name),
            Notation::Infix if is_name(name) => name.into(),
            Notation::Infix => format!("|{name}|"),
        }
    }

    fn variable(&self, var: Var) -> String {
        self.symbol(&self.reals[var.index()])
    }

    pub fn poly(&self, poly: &Poly) -> String {
        let name = |var: Var| self.variable(var);
        if self.notation == Notation::Infix { poly.to_infix(name) } else { poly.to_smtlib(name) }
    }

    pub fn fraction(&self, Fraction { numerator, denominator }: &Fraction) -> String {
        if *denominator == Poly::one() {
            return self.poly(numerator);
        }
        if self.notation == Notation::SmtLib {
            return format!("(/ {} {})", self.poly(numerator), self.poly(denominator));
        }
        let operand = |poly: &Poly, is_bare: bool| {
            if is_bare { self.poly(poly) } else { format!("({})", self.poly(poly)) }
        };
        let above = operand(numerator, numerator.terms().len() <= 1);
        let below = operand(denominator, denominator.is_constant());
        format!("{above}/{below}")
    }

    /// The real root in `var` with `index` others below it.
    fn root(&self, poly: &Poly, var: Var, index: usize) -> String {
        let name = self.variable(var);
        if let [constant, slope] = &poly.coefficients(var)[..]
            && slope.leading_sign().is_gt()
        {
            return self.fraction(&Fraction { numerator: -constant, denominator: slope.clone() });
        }
        match self.notation {
            Notation::SmtLib => format!("(root {} {name} {index})", self.poly(poly)),
            Notation::Infix => format!("root({}, {name}, {index})", self.poly(poly)),
        }
    }

    /// A cell, as bounds on each variable in terms of those before it.
    pub fn bounds(&self, stretches: &[Stretch]) -> String {
        let mut parts = Vec::new();
        for (index, stretch) in stretches.iter().enumerate() {
            let var = Var::at(index);
            if stretch.is_section() {
                parts.extend(stretch.lower.as_ref().map(|end| self.bound(var, Signs::NONE, end)));
            } else {
                parts.extend(stretch.lower.as_ref().map(|end| self.bound(var, Signs::GT, end)));
                parts.extend(stretch.upper.as_ref().map(|end| self.bound(var, Signs::LT, end)));
            }
        }
        self.join(true, parts)
    }

    /// That `var` lies on this side of an end, or at it if the end is included.
    fn bound(&self, var: Var, side: Signs, end: &End) -> String {
        let root = self.root(&end.boundary.poly, var, end.boundary.index);
        let signs = if end.included { side | Signs::EQ } else { side };
        self.relation(&self.variable(var), signs, &root)
    }

    pub fn number(&self, value: &Real, format: RealFormat) -> Step<String> {
        match self.notation {
            Notation::SmtLib => real_text(value, format, DECIMAL_PLACES),
            Notation::Infix if format == RealFormat::Decimal => signed_decimal(value, DECIMAL_PLACES),
            Notation::Infix => infix_text(value),
        }
    }

    fn relation(&self, left: &str, signs: Signs, right: &str) -> String {
        if self.notation == Notation::Infix {
            format!("{left} {} {right}", signs.symbol())
        } else {
            signs.to_smtlib(left, right)
        }
    }

    pub fn constraint(&self, Constraint { poly, signs }: &Constraint) -> String {
        self.relation(&self.poly(poly), *signs, &self.poly(&Poly::zero()))
    }

    /// The parts of an infix conjunction must not be bare disjunctions.
    pub fn join(&self, is_conjunction: bool, parts: Vec<String>) -> String {
        let (word, unit) = if is_conjunction { ("and", "true") } else { ("or", "false") };
        if self.notation == Notation::Infix && !parts.is_empty() {
            parts.join(&format!(" {word} "))
        } else {
            application(word, unit, parts)
        }
    }

    /// The formula must have no quantifier.
    pub fn formula(&self, formulas: &Formulas, root: Formula) -> Step<String> {
        let mut shared = Map::default();
        let mut text = String::new();
        if self.notation == Notation::SmtLib && formulas.written_size(root) > LARGEST_TREE {
            let prefix = fresh_prefix(self.reals.iter().chain(&self.flags));
            for node in formulas.reachable(&[root]) {
                let name = format!("{prefix}p{}", shared.len());
                text += &format!("(let (({name} {})) ", self.write(formulas, node, false, &shared)?);
                shared.insert(node, name);
            }
        }
        Ok(text + &self.write(formulas, root, false, &shared)? + &")".repeat(shared.len()))
    }

    fn literal(&self, name: String, is_negated: bool) -> String {
        if !is_negated {
            return name;
        }
        match self.notation {
            Notation::SmtLib => format!("(not {name})"),
            Notation::Infix => format!("not {name}"),
        }
    }

    /// Negations are pushed down to the atoms, the flags, and the parts that have a name in `shared`.
    fn write(
        &self,
        formulas: &Formulas,
        formula: Formula,
        is_nested: bool,
        shared: &Map<Formula, String>,
    ) -> Step<String> {
        spend(NODE_WORK)?;
        let is_negated = formula.is_negated();
        if let Some(name) = shared.get(&formula.positive()) {
            return Ok(self.literal(name.clone(), is_negated));
        }
        let inner = |part: Formula| self.write(formulas, part, true, shared);
        let text = match formulas.node(formula) {
            Node::Flag(flag) => return Ok(self.literal(self.symbol(&self.flags[flag.0 as usize]), is_negated)),
            Node::Atom(atom) => return Ok(self.constraint(&if is_negated { atom.negated() } else { atom.clone() })),
            Node::And(parts) => self
                .join(!is_negated, parts.iter().map(|part| inner(part.negated_if(is_negated))).collect::<Step<_>>()?),
            &Node::Ite([condition, then, otherwise]) => {
                let case = |guard: Formula, branch: Formula| {
                    Ok(self.join(true, vec![inner(guard)?, inner(branch.negated_if(is_negated))?]))
                };
                self.join(false, vec![case(condition, then)?, case(!condition, otherwise)?])
            }
            Node::Exists(..) => unreachable!("the formula has no quantifier"),
        };
        Ok(if is_nested && self.notation == Notation::Infix { format!("({text})") } else { text })
    }
}
