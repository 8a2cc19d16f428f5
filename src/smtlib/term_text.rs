//! A term of the input graph as SMT-LIB text, at any depth of nesting.

use std::sync::Arc;

use super::numbers::{rational_text, root_text};
use super::operators::Operator;
use super::printer::{fresh_prefix, symbol_text};
use super::roots::is_root_notation;
use crate::algebra::{Map, Set, Signs, signed_numeral};
use crate::formula::{Function, Op, TermId, Terms};

/// What is still to be written.
enum Piece {
    Term(TermId),
    Text(String),
}

/// The terms that are written as names.
struct TermNames {
    names: Map<TermId, String>,
    /// A function that is not here is written with its own name.
    functions: Map<Arc<Function>, String>,
    /// No given name starts with it.
    prefix: String,
}

impl TermNames {
    fn new<'a>(given: impl Iterator<Item = (&'a str, TermId)>) -> Self {
        let names: Map<TermId, String> = given.map(|(name, term)| (term, symbol_text(name))).collect();
        Self { prefix: fresh_prefix(names.values()), names, functions: Map::default() }
    }

    /// A new one, if it has none.
    fn of(&mut self, term: TermId) -> String {
        let fresh = format!("{}{}", self.prefix, self.names.len());
        self.names.entry(term).or_insert(fresh).clone()
    }

    fn of_function(&self, function: &Function) -> String {
        self.functions.get(function).cloned().unwrap_or_else(|| symbol_text(&function.name))
    }

    /// The command that declares it, under its own name or a new one.
    fn declare(&mut self, function: &Arc<Function>, keeps_name: bool, terms: &Terms) -> String {
        let name =
            if keeps_name { symbol_text(&function.name) } else { format!("{}f{}", self.prefix, self.functions.len()) };
        let parameters: Vec<String> = function.parameters.iter().map(|&sort| terms.sorts.text(sort)).collect();
        let command =
            format!("(declare-fun {name} ({}) {})\n", parameters.join(" "), terms.sorts.text(function.result));
        self.functions.insert(function.clone(), name);
        command
    }
}

/// Symbols without a name, such as bound ones, are given new names.
pub(crate) fn term_text<'a>(terms: &Terms, root: TermId, names: impl Iterator<Item = (&'a str, TermId)>) -> String {
    written(terms, root, &mut TermNames::new(names))
}

/// For a term without symbols. Each shared subterm that is more than a function of a number is written once, in a `let`.
pub(super) fn closed_term_text(terms: &Terms, root: TermId) -> String {
    let mut names = TermNames::new(std::iter::empty());
    let reachable = terms.reachable(&[root]);
    let uses = uses(terms, &reachable, &[root]);
    let is_compound =
        |term: TermId| terms.arguments(term).iter().any(|&argument| !terms.arguments(argument).is_empty());
    let mut text = String::new();
    for &term in reachable.iter().filter(|&&term| uses[&term] > 1 && is_compound(term)) {
        let body = written(terms, term, &mut names);
        text += &format!("(let (({} {body})) ", names.of(term));
    }
    text + &written(terms, root, &mut names) + &")".repeat(names.names.len())
}

/// How often each is an argument or a root.
fn uses(terms: &Terms, reachable: &[TermId], roots: &[TermId]) -> Map<TermId, usize> {
    let mut uses: Map<TermId, usize> = Map::default();
    for &argument in reachable.iter().flat_map(|&term| terms.arguments(term)).chain(roots) {
        *uses.entry(argument).or_default() += 1;
    }
    uses
}

/// A script that asks whether the formulas can all hold. Each shared subterm is written once. A symbol
/// or a function keeps its name if a script can declare that, and no earlier one has it.
pub(crate) fn script_text<'a>(
    terms: &'a Terms,
    roots: &[TermId],
    names: impl Iterator<Item = (&'a str, TermId)>,
) -> String {
    let mut taken = Set::from_iter(["true", "false"]);
    let is_declarable = |name: &str| name.chars().all(|letter| !letter.is_control() && !"|\\".contains(letter));
    let mut claim = |name: &'a str| {
        is_declarable(name) && Operator::named(name).is_none() && !is_root_notation(name) && taken.insert(name)
    };
    let mut names = TermNames::new(names.filter(|&(name, _)| claim(name)));
    let reachable = terms.reachable(roots);
    let uses = uses(terms, &reachable, roots);
    let mut script = String::new();
    for &term in &reachable {
        if let Op::Call(function) = terms.op(term)
            && !names.functions.contains_key(function)
        {
            let keeps_name = !function.name.starts_with(&names.prefix) && claim(&function.name);
            script += &names.declare(function, keeps_name, terms);
        }
    }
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
            (Op::Number(value), _) => rational_text(value),
            (Op::Numeral(value), _) => signed_numeral(value.numerator(), ""),
            (Op::Call(function), _) => format!("({}", names.of_function(function)),
            (Op::Analytic(function), []) => function.name().into(),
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
            (Op::Radical { power: 1, degree: 2 }, _) => "(sqrt".into(),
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
        Op::Floor => "to_int",
        Op::Div => "div",
        Op::Mod => "mod",
        Op::Ite => "ite",
        Op::Analytic(function) => function.name(),
        _ => unreachable!("the API makes no {op:?}"),
    }
}
