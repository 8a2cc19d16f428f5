//! A term of the input graph as SMT-LIB text, at any depth of nesting.

use super::numbers::{rational_text, root_text};
use super::operators::Operator;
use super::printer::{fresh_prefix, symbol_text};
use super::roots::is_root_notation;
use crate::algebra::{Map, Set, Signs};
use crate::formula::{Op, TermId, Terms};

/// What is still to be written.
enum Piece {
    Term(TermId),
    Text(String),
}

/// The terms that are written as names.
struct TermNames {
    names: Map<TermId, String>,
    /// No given name starts with it.
    prefix: String,
}

impl TermNames {
    fn new<'a>(given: impl Iterator<Item = (&'a str, TermId)>) -> Self {
        let names: Map<TermId, String> = given.map(|(name, term)| (term, symbol_text(name))).collect();
        Self { prefix: fresh_prefix(names.values()), names }
    }

    /// A new one, if it has none.
    fn of(&mut self, term: TermId) -> String {
        let fresh = format!("{}{}", self.prefix, self.names.len());
        self.names.entry(term).or_insert(fresh).clone()
    }
}

/// Symbols without a name, such as bound ones, are given new names.
pub(crate) fn term_text<'a>(terms: &Terms, root: TermId, names: impl Iterator<Item = (&'a str, TermId)>) -> String {
    written(terms, root, &mut TermNames::new(names))
}

/// A script that asks whether the formulas can all hold. Each shared subterm is written once. A symbol
/// keeps its name if a script can declare that, and no earlier symbol has it.
pub(crate) fn script_text<'a>(
    terms: &Terms,
    roots: &[TermId],
    names: impl Iterator<Item = (&'a str, TermId)>,
) -> String {
    let mut taken = Set::from_iter(["true", "false"]);
    let is_declarable = |name: &str| name.chars().all(|letter| !letter.is_control() && !"|\\".contains(letter));
    let mut names = TermNames::new(names.filter(|&(name, _)| {
        is_declarable(name) && Operator::named(name).is_none() && !is_root_notation(name) && taken.insert(name)
    }));
    let reachable = terms.reachable(roots);
    let mut uses: Map<TermId, usize> = Map::default();
    for &argument in reachable.iter().flat_map(|&term| terms.arguments(term)).chain(roots) {
        *uses.entry(argument).or_default() += 1;
    }
    let mut script = String::new();
    for &term in reachable.iter().filter(|&&term| !terms.has_bound_symbol(term)) {
        let sort = terms.sort(term);
        if terms.as_symbol(term).is_some() {
            script += &format!("(declare-const {} {sort:?})\n", names.of(term));
        } else if uses[&term] > 1 && !terms.arguments(term).is_empty() {
            let body = written(terms, term, &mut names);
            script += &format!("(define-fun {} () {sort:?} {body})\n", names.of(term));
        }
    }
    for &root in roots {
        script += &format!("(assert {})\n", written(terms, root, &mut names));
    }
    script + "(check-sat)\n"
}

fn written(terms: &Terms, root: TermId, names: &mut TermNames) -> String {
    let mut text = String::new();
    let mut pending = vec![Piece::Term(root)];
    while let Some(piece) = pending.pop() {
        let term = match piece {
            Piece::Term(term) => term,
            Piece::Text(literal) => {
                text += &literal;
                continue;
            }
        };
        if let Some(name) = names.names.get(&term) {
            text += name;
            continue;
        }
        let mut arguments = terms.arguments(term);
        let mut close = ")".to_owned();
        let head = match (terms.op(term), arguments) {
            (Op::Symbol(_), _) => names.of(term),
            (Op::Number(value) | Op::Numeral(value), _) => rational_text(value),
            (Op::Root(poly, index), _) => root_text(poly, *index as usize),
            (Op::And, []) => "true".into(),
            (Op::Or, []) => "false".into(),
            (Op::Add | Op::Multiply | Op::And | Op::Or | Op::Power(1), &[only]) => {
                pending.push(Piece::Term(only));
                continue;
            }
            (Op::Exists, [bound @ .., _]) => {
                arguments = &arguments[bound.len()..];
                let binder = |&symbol: &TermId| format!("({} {:?})", names.of(symbol), terms.sort(symbol));
                let binders: String = bound.iter().map(binder).collect();
                format!("(exists ({binders})")
            }
            (Op::Power(exponent), _) => {
                close = format!(" {exponent})");
                "(^".into()
            }
            (Op::Radical { power, degree }, _) => {
                close = format!(" (/ {power} {degree}))");
                "(^".into()
            }
            (op, _) => format!("({}", operator(op)),
        };
        text += &head;
        if !arguments.is_empty() {
            pending.push(Piece::Text(close));
        }
        for &argument in arguments.iter().rev() {
            pending.push(Piece::Term(argument));
            pending.push(Piece::Text(" ".into()));
        }
    }
    text
}

fn operator(op: &Op) -> &'static str {
    match op {
        Op::Compare(Signs::NE) => "distinct",
        Op::Compare(signs) => signs.symbol(),
        Op::Add => "+",
        Op::Negate => "-",
        Op::Multiply => "*",
        Op::Divide => "/",
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Xor => "xor",
        Op::ToReal => "to_real",
        _ => "ite",
    }
}
