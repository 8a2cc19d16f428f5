//! A term of the input graph as SMT-LIB text, at any depth of nesting.

use super::numbers::{rational_text, root_text};
use super::printer::symbol_text;
use crate::algebra::{Map, Signs};
use crate::formula::{Op, TermId, Terms};

enum Piece {
    Term(TermId),
    Text(String),
}

pub(crate) fn term_text<'a>(terms: &Terms, root: TermId, names: impl Iterator<Item = (&'a str, TermId)>) -> String {
    let mut names: Map<TermId, String> = names.map(|(name, term)| (term, symbol_text(name))).collect();
    let prefix =
        "?".repeat(1 + names.values().map(|name| name.len() - name.trim_start_matches('?').len()).max().unwrap_or(0));
    let mut name = |term: TermId| {
        let fresh = format!("{prefix}{}", names.len());
        names.entry(term).or_insert(fresh).clone()
    };
    let (mut text, mut pending) = (String::new(), vec![Piece::Term(root)]);
    while let Some(piece) = pending.pop() {
        let term = match piece {
            Piece::Term(term) => term,
            Piece::Text(own) => {
                text += &own;
                continue;
            }
        };
        let (mut arguments, mut close) = (terms.arguments(term), ")".to_owned());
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
                format!(
                    "(exists ({})",
                    bound.iter().map(|&own| format!("({} {:?})", name(own), terms.sort(own))).collect::<String>()
                )
            }
            (Op::Power(exponent), _) => {
                close = format!(" {exponent})");
                "(^".into()
            }
            (op, _) => format!("({}", operator(op)),
        };
        text += &head;
        pending.extend((!arguments.is_empty()).then_some(Piece::Text(close)));
        pending.extend(arguments.iter().rev().flat_map(|&argument| [Piece::Term(argument), Piece::Text(" ".into())]));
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
