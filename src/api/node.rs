//! Terms that belong to no solver, and the way to them from a solver's terms and formulas.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::algebra::{Map, Poly, Power, Rat, Signs, Term};
use crate::formula::{self, Formula, Formulas, Op, Sort, TermId, Terms};
use crate::smtlib::Names;

pub(super) enum Head {
    Variable(String, Sort),
    /// A declared function of reals, and the sort of its results.
    Call(String, Sort),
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

    /// Without arguments it is a variable.
    pub fn call<'a>(name: &str, result: Sort, arguments: impl Iterator<Item = &'a Arc<Self>>) -> Arc<Self> {
        let arguments: Vec<Arc<Self>> = arguments.cloned().collect();
        if arguments.is_empty() {
            return Self::variable(name, result);
        }
        Arc::new(Self { head: Head::Call(name.into(), result), arguments })
    }

    pub fn number(value: Rat) -> Arc<Self> {
        Self::apply(Op::Number(value), [])
    }

    pub fn compare(left: &Arc<Self>, signs: Signs, right: &Arc<Self>) -> Arc<Self> {
        Self::apply(Op::Compare(signs), [left, right])
    }

    /// All symbols must be real, and `names` must have the free ones.
    pub fn from_term(terms: &Terms, root: TermId, names: &BTreeMap<String, TermId>) -> Arc<Self> {
        let mut nodes: Map<TermId, Arc<Self>> =
            names.iter().map(|(name, &term)| (term, Self::variable(name, Sort::Real))).collect();
        for term in terms.reachable(&[root]) {
            let node = match terms.op(term) {
                Op::Symbol(_) if nodes.contains_key(&term) => continue,
                Op::Symbol(_) => Self::variable(&format!("bound {}", nodes.len()), Sort::Real),
                Op::Numeral(value) => Self::number(value.clone()),
                op => Self::apply(op.clone(), terms.arguments(term).iter().map(|argument| &nodes[argument])),
            };
            nodes.insert(term, node);
        }
        nodes[&root].clone()
    }

    /// The formula must have no quantifier.
    pub fn from_formula(formulas: &Formulas, root: Formula, names: &Names) -> Arc<Self> {
        let mut nodes: Map<Formula, Arc<Self>> = Map::default();
        for subformula in formulas.reachable(&[root]) {
            let children = formulas.node(subformula).children().iter().map(|child| &nodes[child]);
            let node = match formulas.node(subformula) {
                formula::Node::Flag(flag) => Self::variable(&names.flags[flag.0 as usize], Sort::Bool),
                formula::Node::Atom(atom) => Self::from_constraint(atom, names),
                formula::Node::Ite(_) => Self::apply(Op::Ite, children),
                _ => Self::apply(Op::And, children),
            };
            nodes.insert(!subformula, Self::apply(Op::Not, [&node]));
            nodes.insert(subformula, node);
        }
        nodes[&root].clone()
    }

    pub fn from_constraint(constraint: &formula::Constraint, names: &Names) -> Arc<Self> {
        Self::compare(&Self::from_poly(&constraint.poly, names), constraint.signs, &Self::number(Rat::ZERO))
    }

    fn from_poly(poly: &Poly, names: &Names) -> Arc<Self> {
        let summands: Vec<Arc<Self>> = poly.terms().iter().map(|term| Self::from_summand(term, names)).collect();
        Self::apply(Op::Add, &summands)
    }

    fn from_summand(term: &Term, names: &Names) -> Arc<Self> {
        let mut factors = Vec::new();
        if !term.coefficient.is_one() || term.monomial.is_one() {
            factors.push(Self::number(term.coefficient.clone().into()));
        }
        for &Power { var, exponent } in term.monomial.powers() {
            let base = Self::variable(&names.reals[var.index()], Sort::Real);
            factors.push(Self::apply(Op::Power(exponent), [&base]));
        }
        Self::apply(Op::Multiply, &factors)
    }
}

/// A long chain of terms must not be dropped by recursion, so a node takes over the arguments of
/// each argument that it alone holds.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(argument) = self.arguments.pop() {
            if let Some(mut unshared) = Arc::into_inner(argument) {
                self.arguments.append(&mut unshared.arguments);
            }
        }
    }
}
