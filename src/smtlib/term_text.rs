//! A term of the input graph as SMT-LIB text, at any depth of nesting.

use super::numbers::{rational_text, root_text};
use super::printer::{fresh_prefix, symbol_text};
use crate::algebra::{Map, Signs};
use crate::formula::{Op, TermId, Terms};

/// What is still to be written.
enum Piece {
    Term(TermId),
    Text(String),
}

/// Symbols without a name, such as bound ones, are given new names.
pub(crate) fn term_text<'a>(terms: &Terms, root: TermId, names: impl Iterator<Item = (&'a str, TermId)>) -> String {
    let mut names: Map<TermId, String> = names.map(|(name, term)| (term, symbol_text(name))).collect();
    let prefix = fresh_prefix(names.values());
    let mut name = |term: TermId| {
        let fresh = format!("{prefix}{}", names.len());
        names.entry(term).or_insert(fresh).clone()
    };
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
        let mut arguments = terms.arguments(term);
        let mut close = ")".to_owned();
        let head = match (terms.op(term), arguments) {
            (Op::Symbol(_), _) => name(term),
            (Op::Number(value), _) => rational_text(value),
            (Op::Root(poly, index), _) => root_text(poly, *index as usize),
            (Op::And, []) => "true".into(),
            (Op::Or, []) => "false".into(),
            (Op::Add | Op::Multiply | Op::And | Op::Or | Op::Power(1), &[only]) => {
                pending.push(Piece::Term(only));
                continue;
            }
            (Op::Exists, [bound @ .., _]) => {
                arguments = &arguments[bound.len()..];
                let binder = |&symbol: &TermId| format!("({} {:?})", name(symbol), terms.sort(symbol));
                let binders: String = bound.iter().map(binder).collect();
                format!("(exists ({binders})")
            }
            (Op::Power(exponent), _) => {
                close = format!(" {exponent})");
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
        _ => "ite",
    }
}
