//! Quantifiers over Booleans. A term under one has a value for each value of the bound names, and
//! so has each division by zero in it.

use super::Generator;
use super::formulas::{CONNECTIVES, QUANTIFIERS};
use crate::exact::{Point, Tree, Value, list, tree, word};

/// `p` hides a declared constant, and any name may hide itself.
const NAMES: [&str; 3] = ["r", "w", "p"];

impl Generator {
    fn simple_term(&mut self) -> Tree {
        match self.random.u8(..4) {
            0 => self.variable(),
            1 => self.sum(1),
            _ => self.coefficient(),
        }
    }

    fn choice(&mut self, bound: &[&str]) -> Tree {
        tree!("(ite {} {} {})", self.pick(bound), self.simple_term(), self.simple_term())
    }

    fn atom_under(&mut self, bound: &[&str]) -> Tree {
        let choice = self.choice(bound);
        let term = match self.random.u8(..8) {
            0 => tree!("(* {choice} {})", self.choice(bound)),
            1 => tree!("(+ {choice} {})", self.term()),
            2 => tree!("(/ {} (ite {} 0.0 {}))", self.simple_term(), self.pick(bound), self.simple_term()),
            3 => tree!("(- (/ {choice} 0.0) (/ {} {}))", self.simple_term(), self.divisor()),
            4 | 5 => tree!("(/ {choice} 0.0)"),
            _ => tree!("(/ {choice} {})", self.divisor()),
        };
        tree!("({} {term} {})", self.pick(&["<", "<=", ">", ">=", "="]), self.simple_term())
    }

    fn formula_under(&mut self, bound: &[&'static str], depth: usize) -> Tree {
        match self.random.u8(..8) {
            0 if depth > 0 => self.binder_under(bound, depth - 1),
            1..=3 if depth > 0 => {
                let left = if self.random.bool() { word(self.pick(bound)) } else { self.atom_under(bound) };
                tree!("({} {left} {})", self.pick(&CONNECTIVES), self.formula_under(bound, depth - 1))
            }
            _ => self.atom_under(bound),
        }
    }

    fn binder_under(&mut self, outer: &[&'static str], depth: usize) -> Tree {
        let name = self.pick(&NAMES);
        let body = self.formula_under(&[outer, &[name]].concat(), depth);
        tree!("({} (({name} Bool)) {body})", self.pick(&QUANTIFIERS))
    }

    pub(super) fn boolean_binder(&mut self) -> Tree {
        self.binder_under(&[], 2)
    }

    /// That a formula has, for all values of the bound names, the truth value it has at the planted point.
    pub(super) fn planted_boolean_binder(&mut self) -> Tree {
        let names = self.pick(&[&NAMES[..1], &NAMES[2..], &NAMES[..2]]);
        let depth = self.random.usize(..=1);
        let body = self.formula_under(names, depth);
        let table = truth_table(&body, names, &self.point);
        let binders: Vec<String> = names.iter().map(|name| format!("({name} Bool)")).collect();
        match self.random.u8(..3) {
            0 => tree!("(forall ({}) (= {table} {body}))", binders.join(" ")),
            1 => tree!("(not (exists ({}) (xor {table} {body})))", binders.join(" ")),
            _ => binders.iter().fold(tree!("(= {body} {table})"), |inner, binder| tree!("(forall ({binder}) {inner})")),
        }
    }
}

/// A formula in the names alone that agrees with `body` at the point.
fn truth_table(body: &Tree, names: &[&str], point: &Point) -> Tree {
    let Some((name, rest)) = names.split_first() else {
        return word(point.truth(body).expect("the point decides the body"));
    };
    let [then, otherwise] = [true, false].map(|truth| truth_table(body, rest, &point.with(name, Value::Bool(truth))));
    match (then.text(), otherwise.text()) {
        _ if then == otherwise => then,
        ("true", "false") => word(name),
        ("false", "true") => tree!("(not {name})"),
        _ => tree!("(ite {name} {then} {otherwise})"),
    }
}

/// Writes each quantifier over Booleans out as a conjunction or a disjunction.
pub fn without_bound_booleans(formula: &Tree) -> Tree {
    // The innermost goes first, so no name is bound again inside a body.
    formula.rewritten(&mut |part| {
        let [binders, body] = part.arguments() else { return part };
        if !part.is_quantifier() || binders.mentions("Real") {
            return part;
        }
        let connective = if part.head() == "exists" { "or" } else { "and" };
        binders.items().iter().fold(body.clone(), |body, binder| {
            list(connective, [true, false].map(|truth| body.with(&[(binder.head(), word(truth))])))
        })
    })
}
