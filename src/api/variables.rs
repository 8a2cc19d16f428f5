//! The way of a [`Node`] into a solver's term graph, where each variable is a symbol.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::node::{Head, Node};
use crate::algebra::Map;
use crate::formula::{Function, Op, Sort, TermId, Terms};
use crate::smtlib::{Names, Notation};

pub(super) struct Variable {
    pub name: String,
    sort: Sort,
    pub symbol: TermId,
}

#[derive(PartialEq, Eq, Hash)]
struct Signature {
    name: String,
    arity: usize,
    result: Sort,
}

/// The variables and functions that a solver has met.
#[derive(Default)]
pub(super) struct Variables {
    oldest_first: Vec<Variable>,
    symbols: Map<(String, Sort), TermId>,
    /// They hold no terms, so they outlast their scopes.
    functions: Map<Signature, Arc<Function>>,
}

impl Variables {
    pub fn oldest_first(&self) -> &[Variable] {
        &self.oldest_first
    }

    /// Forgets all but the oldest.
    pub fn truncate(&mut self, length: usize) {
        for Variable { name, sort, .. } in self.oldest_first.drain(length..) {
            self.symbols.remove(&(name, sort));
        }
    }

    pub fn named_symbols(&self) -> impl Iterator<Item = (&str, TermId)> {
        self.oldest_first.iter().map(|variable| (variable.name.as_str(), variable.symbol))
    }

    /// Their names for printing, and their symbols.
    pub fn names(&self, terms: &Terms) -> (Names, Vec<TermId>) {
        Names::of(self.named_symbols(), terms, Notation::SmtLib)
    }

    /// The term for `root`. Nodes may be nested too deeply for recursion.
    pub fn intern(&mut self, root: &Arc<Node>, terms: &mut Terms) -> TermId {
        let mut done: Map<*const Node, TermId> = Map::default();
        let mut pending = vec![root];
        while let Some(&node) = pending.last() {
            let height = pending.len();
            pending.extend(node.arguments.iter().rev().filter(|argument| !done.contains_key(&Arc::as_ptr(argument))));
            if pending.len() > height {
                continue; // Its arguments come first.
            }
            let arguments: Vec<TermId> = node.arguments.iter().map(|argument| done[&Arc::as_ptr(argument)]).collect();
            let term = match &node.head {
                Head::Variable(name, sort) => self.symbol(name, *sort, terms),
                Head::Call(name, result) => self.call(name, *result, &arguments, terms),
                Head::Apply(Op::Exists) => exists(&arguments, terms),
                Head::Apply(op) => terms.apply(op.clone(), &arguments),
            };
            done.insert(Arc::as_ptr(node), term);
            pending.pop();
        }
        done[&Arc::as_ptr(root)]
    }

    fn call(&mut self, name: &str, result: Sort, arguments: &[TermId], terms: &mut Terms) -> TermId {
        let arity = arguments.len();
        let function = self.functions.entry(Signature { name: name.into(), arity, result }).or_insert_with(|| {
            let declaration = Some(terms.new_declaration());
            Arc::new(Function { declaration, name: name.into(), parameters: vec![Sort::Real; arity], result })
        });
        let as_real = |&argument: &TermId| terms.coerce(argument, Sort::Real).expect("it is a number");
        let arguments: Vec<TermId> = arguments.iter().map(as_real).collect();
        terms.apply(Op::Call(function.clone()), &arguments)
    }

    fn symbol(&mut self, name: &str, sort: Sort, terms: &mut Terms) -> TermId {
        *self.symbols.entry((name.into(), sort)).or_insert_with(|| {
            let symbol = terms.free_symbol(sort);
            self.oldest_first.push(Variable { name: name.into(), sort, symbol });
            symbol
        })
    }
}

/// The arguments are the variables to bind, and then the body. Those variables may also occur free
/// elsewhere, so new symbols take their place in the body.
fn exists(arguments: &[TermId], terms: &mut Terms) -> TermId {
    let (&body, variables) = arguments.split_last().expect("a quantifier has a body");
    if variables.is_empty() {
        return body;
    }
    let distinct: BTreeSet<TermId> = variables.iter().copied().collect();
    let free = Vec::from_iter(distinct);
    let bound: Vec<TermId> = free.iter().map(|&symbol| terms.bound_symbol(terms.sort(symbol))).collect();
    let body = terms.instantiate(body, &free, &bound);
    terms.quantify(false, &bound, body)
}
