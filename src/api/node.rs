//! Terms that belong to no solver, and their way into a solver's graph and back.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::algebra::{Map, Poly, Power, Rat, Signs};
use crate::formula::{self, Formula, Formulas, Op, Sort, TermId, Terms};
use crate::smtlib::{Names, Notation};

pub(super) enum Head {
    Variable(String, Sort),
    Apply(Op),
}

pub(super) struct Node {
    pub head: Head,
    pub arguments: Vec<Arc<Node>>,
}

impl Node {
    pub fn variable(name: &str, sort: Sort) -> Arc<Self> {
        Arc::new(Self { head: Head::Variable(name.into(), sort), arguments: Vec::new() })
    }

    pub fn apply<'a>(op: Op, arguments: impl IntoIterator<Item = &'a Arc<Self>>) -> Arc<Self> {
        Arc::new(Self { head: Head::Apply(op), arguments: arguments.into_iter().cloned().collect() })
    }

    pub fn number(value: Rat) -> Arc<Self> {
        Self::apply(Op::Number(value), [])
    }

    pub fn from_term(terms: &Terms, root: TermId, names: &BTreeMap<String, TermId>) -> Arc<Self> {
        let mut nodes: Map<TermId, Arc<Self>> =
            names.iter().map(|(name, &term)| (term, Self::variable(name, Sort::Real))).collect();
        for term in terms.reachable(&[root]) {
            let node = match terms.op(term) {
                Op::Symbol(_) => nodes
                    .get(&term)
                    .cloned()
                    .unwrap_or_else(|| Self::variable(&format!("bound {}", nodes.len()), Sort::Real)),
                op => Self::apply(op.clone(), terms.arguments(term).iter().map(|argument| &nodes[argument])),
            };
            nodes.insert(term, node);
        }
        nodes[&root].clone()
    }

    fn from_poly(poly: &Poly, names: &Names) -> Arc<Self> {
        let term = |term: &crate::algebra::Term| {
            let powers = term.monomial.powers().iter().map(|&Power { var, exponent: power }| {
                Self::apply(Op::Power(power), [&Self::variable(&names.reals[var.index()], Sort::Real)])
            });
            let coefficient = (!term.coefficient.is_one() || term.monomial.is_one())
                .then(|| Self::number(term.coefficient.clone().into()));
            Self::apply(Op::Multiply, &coefficient.into_iter().chain(powers).collect::<Vec<_>>())
        };
        Self::apply(Op::Add, &poly.terms().iter().map(term).collect::<Vec<_>>())
    }

    /// The formula must have no quantifier.
    pub fn from_formula(formulas: &Formulas, root: Formula, names: &Names) -> Arc<Self> {
        let mut nodes: Map<Formula, Arc<Self>> = Map::default();
        for own in formulas.reachable(&[root]) {
            let children = formulas.node(own).children().iter().map(|child| &nodes[child]);
            let node = match formulas.node(own) {
                formula::Node::Flag(flag) => Self::variable(&names.flags[flag.0 as usize], Sort::Bool),
                formula::Node::Atom(atom) => {
                    Self::compare(&Self::from_poly(&atom.poly, names), atom.signs, &Self::number(Rat::ZERO))
                }
                formula::Node::Ite(_) => Self::apply(Op::Ite, children),
                _ => Self::apply(Op::And, children),
            };
            nodes.extend([(!own, Self::apply(Op::Not, [&node])), (own, node)]);
        }
        nodes[&root].clone()
    }

    pub fn compare(left: &Arc<Self>, signs: Signs, right: &Arc<Self>) -> Arc<Self> {
        Self::apply(Op::Compare(signs), [left, right])
    }
}

/// A long chain of terms must not be dropped by recursion.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(argument) = self.arguments.pop() {
            self.arguments
                .extend(Arc::into_inner(argument).into_iter().flat_map(|mut last| std::mem::take(&mut last.arguments)));
        }
    }
}

/// The symbol of each variable that a solver has met, oldest first.
#[derive(Clone, Default)]
pub(super) struct Variables {
    pub order: Vec<(String, Sort, TermId)>,
    known: Map<(String, Sort), TermId>,
}

impl Variables {
    pub fn truncate(&mut self, length: usize) {
        self.order.drain(length..).for_each(|(name, sort, _)| _ = self.known.remove(&(name, sort)));
    }

    pub fn names(&self, terms: &Terms) -> (Names, Vec<TermId>) {
        Names::of(self.order.iter().map(|(name, _, term)| (name.as_str(), *term)), terms, Notation::SmtLib)
    }

    pub fn intern(&mut self, root: &Arc<Node>, terms: &mut Terms) -> TermId {
        let (mut done, mut pending) = (Map::<*const Node, TermId>::default(), vec![root]);
        while let Some(&node) = pending.last() {
            let waiting = pending.len();
            pending.extend(node.arguments.iter().rev().filter(|argument| !done.contains_key(&Arc::as_ptr(argument))));
            if pending.len() == waiting {
                let arguments: Vec<TermId> =
                    node.arguments.iter().map(|argument| done[&Arc::as_ptr(argument)]).collect();
                done.insert(Arc::as_ptr(node), self.term(&node.head, &arguments, terms));
                pending.pop();
            }
        }
        done[&Arc::as_ptr(root)]
    }

    fn term(&mut self, head: &Head, arguments: &[TermId], terms: &mut Terms) -> TermId {
        match (head, arguments) {
            (Head::Variable(name, sort), _) => *self.known.entry((name.clone(), *sort)).or_insert_with(|| {
                self.order.push((name.clone(), *sort, terms.free_symbol(*sort)));
                self.order[self.order.len() - 1].2
            }),
            (Head::Apply(Op::Exists), [body]) => *body,
            (Head::Apply(Op::Exists), [free @ .., body]) => {
                let free: Vec<TermId> =
                    free.iter().copied().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
                let bound: Vec<TermId> = free.iter().map(|_| terms.bound_symbol(Sort::Real)).collect();
                let body = terms.instantiate(*body, &free, &bound);
                terms.quantify(false, &bound, body)
            }
            (Head::Apply(op), _) => terms.apply(op.clone(), arguments),
        }
    }
}
