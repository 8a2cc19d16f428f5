//! Boolean combinations of polynomial constraints, as a graph with negation on its edges.

use std::collections::BTreeSet;
use std::ops::Not;

use super::Constraint;
use crate::algebra::{Map, Poly, Set, Signs, Var};
use crate::scheduler::charge;

/// A Boolean variable of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Flag(pub u32);

/// A node or its negation: twice the node's number, plus one if it is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Formula(u32);

impl Formula {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn of(value: bool) -> Self {
        Self::TRUE.negated_if(!value)
    }

    pub fn of_node(number: usize) -> Self {
        Self(2 * number as u32)
    }

    pub fn node_number(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }

    pub fn is_constant(self) -> bool {
        self.positive() == Self::TRUE
    }
}

impl Not for Formula {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Flag(Flag),
    /// A normalized polynomial, and just one sign.
    Atom(Constraint),
    /// With no parts, the constant true.
    And(Box<[Formula]>),
    /// The condition, then the two branches.
    Ite([Formula; 3]),
    Exists(Box<[Var]>, Formula),
}

impl Node {
    pub fn children(&self) -> &[Formula] {
        match self {
            Self::Flag(_) | Self::Atom(_) => &[],
            Self::And(parts) => parts,
            Self::Ite(parts) => parts,
            Self::Exists(_, body) => std::slice::from_ref(body),
        }
    }
}

/// The graph. Equal nodes are one, and each is numbered after its children.
#[derive(Clone)]
pub(crate) struct Formulas {
    nodes: Vec<Node>,
    known: Map<Node, Formula>,
}

impl Default for Formulas {
    fn default() -> Self {
        Self { nodes: vec![Node::And(Box::default())], known: Map::default() }
    }
}

impl Formulas {
    pub fn node(&self, formula: Formula) -> &Node {
        &self.nodes[formula.node_number()]
    }

    fn add(&mut self, node: Node) -> Formula {
        charge(80 + 10 * node.children().len());
        *self.known.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Formula::of_node(self.nodes.len() - 1)
        })
    }

    pub fn flag(&mut self, flag: Flag) -> Formula {
        self.add(Node::Flag(flag))
    }

    /// Two signs are stored as the negation of the third, and the polynomial without its content,
    /// so that a constraint, its multiples and their negations are all one node.
    pub fn atom(&mut self, poly: &Poly, signs: Signs) -> Formula {
        if poly.is_constant() || signs == Signs::NONE || signs == Signs::ANY {
            return Formula::of(signs.allows(poly.leading_sign()));
        }
        let constraint = Constraint::new(poly, signs);
        if constraint.signs.iter().count() == 2 {
            !self.add(Node::Atom(constraint.negated()))
        } else {
            self.add(Node::Atom(constraint))
        }
    }

    /// The constraint that an atom or a negated atom states.
    pub fn constraint(&self, formula: Formula) -> Option<Constraint> {
        let Node::Atom(atom) = self.node(formula) else { return None };
        Some(if formula.is_negated() { atom.negated() } else { atom.clone() })
    }

    /// Constraints on one polynomial are merged, by the signs that they all allow. Sorting puts
    /// `FALSE` first, and a part next to its negation, which differs from it in the last bit.
    ///
    /// No connective looks into a quantifier, so its parts are always at the same values.
    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut parts: Vec<Formula> = parts.into_iter().filter(|&part| part != Formula::TRUE).collect();
        self.merge_constraints(&mut parts);
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => Formula::TRUE,
            [only] | [only @ Formula::FALSE, ..] => only,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Formula::FALSE,
            _ => self.add(Node::And(parts.into())),
        }
    }

    fn merge_constraints(&mut self, parts: &mut Vec<Formula>) {
        charge(40 * parts.len());
        let mut first_on: Map<Poly, usize> = Map::default();
        for index in 0..parts.len() {
            let Some(Constraint { poly, signs }) = self.constraint(parts[index]) else { continue };
            let first = *first_on.entry(poly.clone()).or_insert(index);
            if first == index {
                continue;
            }
            // The first may have become `FALSE` by an earlier merge.
            if let Some(earlier) = self.constraint(parts[first]) {
                parts[first] = self.atom(&poly, signs & earlier.signs);
                parts[index] = Formula::TRUE;
            }
        }
        parts.retain(|&part| part != Formula::TRUE);
    }

    pub fn all(&mut self, constraints: &[Constraint]) -> Formula {
        let parts: Vec<Formula> =
            constraints.iter().map(|Constraint { poly, signs }| self.atom(poly, *signs)).collect();
        self.and(parts)
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(Not::not))
    }

    /// In a branch the condition has a known value. Neither the condition nor the first branch is
    /// stored negated: `ite(c, not a, b)` is `not ite(c, a, not b)`.
    pub fn ite(&mut self, condition: Formula, then: Formula, otherwise: Formula) -> Formula {
        if condition.is_negated() {
            return self.ite(!condition, otherwise, then);
        }
        if condition == Formula::TRUE {
            return then;
        }
        let given = |branch: Formula, value: bool| {
            if branch.positive() == condition { Formula::of(value != branch.is_negated()) } else { branch }
        };
        match (given(then, true), given(otherwise, false)) {
            (then, otherwise) if then == otherwise => then,
            (Formula::TRUE, otherwise) => self.or([condition, otherwise]),
            (Formula::FALSE, otherwise) => self.and([!condition, otherwise]),
            (then, Formula::TRUE) => self.or([!condition, then]),
            (then, Formula::FALSE) => self.and([condition, then]),
            (then, otherwise) => {
                let flip = then.is_negated();
                let node = Node::Ite([condition, then.positive(), otherwise.negated_if(flip)]);
                self.add(node).negated_if(flip)
            }
        }
    }

    pub fn xor(&mut self, a: Formula, b: Formula) -> Formula {
        self.ite(a.min(b), !a.max(b), a.max(b))
    }

    /// There are reals, so a constant body is the value.
    pub fn exists(&mut self, variables: &[Var], body: Formula) -> Formula {
        if variables.is_empty() || body.is_constant() { body } else { self.add(Node::Exists(variables.into(), body)) }
    }

    /// The nodes below `roots`, children first.
    pub fn reachable(&self, roots: &[Formula]) -> Vec<Formula> {
        let mut seen = Set::default();
        let mut pending = roots.to_vec();
        while let Some(formula) = pending.pop() {
            if seen.insert(formula.positive()) {
                pending.extend_from_slice(self.node(formula).children());
            }
        }
        charge(60 * seen.len());
        let mut nodes: Vec<_> = seen.into_iter().collect();
        nodes.sort_unstable();
        nodes
    }

    /// The parts of a conjunction, however it is nested.
    pub fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        let mut seen = Set::default();
        let mut pending = vec![formula];
        let mut parts = Vec::new();
        while let Some(part) = pending.pop() {
            if !seen.insert(part) {
                continue;
            }
            match self.node(part) {
                Node::And(inner) if !part.is_negated() => pending.extend(inner.iter().rev()),
                _ => parts.push(part),
            }
        }
        charge(30 * seen.len());
        parts
    }

    pub fn disjuncts(&self, formula: Formula) -> Vec<Formula> {
        self.conjuncts(!formula).into_iter().map(Not::not).collect()
    }

    /// The constraints that are conjuncts of the formula.
    pub fn stated_constraints(&self, formula: Formula) -> Vec<Constraint> {
        self.conjuncts(formula).into_iter().filter_map(|part| self.constraint(part)).collect()
    }

    /// The distinct polynomials of the atoms, in the order they were made.
    pub fn polys(&self, formula: Formula) -> Vec<Poly> {
        let mut seen = Set::default();
        let atoms = self.reachable(&[formula]).into_iter().filter_map(|node| self.constraint(node));
        atoms.map(|atom| atom.poly).filter(|poly| seen.insert(poly.clone())).collect()
    }

    /// As [`Self::polys`], for every atom that was ever made, needed or not.
    pub fn every_poly(&self) -> Vec<Poly> {
        let mut seen = Set::default();
        let polys =
            self.nodes.iter().filter_map(|node| if let Node::Atom(atom) = node { Some(&atom.poly) } else { None });
        polys.filter(|&poly| seen.insert(poly)).cloned().collect()
    }

    /// The variables of the atoms, bound ones too, in increasing order.
    pub fn variables(&self, formula: Formula) -> Vec<Var> {
        let mut variables: Vec<Var> = self.polys(formula).iter().flat_map(Poly::variables).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// Those with an occurrence that no quantifier binds, in increasing order.
    pub fn free_variables(&self, formula: Formula) -> Vec<Var> {
        let mut free: Map<Formula, BTreeSet<Var>> = Map::default();
        for node in self.reachable(&[formula]) {
            let children = self.node(node).children().iter();
            let mut variables: BTreeSet<Var> = children.flat_map(|child| &free[&child.positive()]).copied().collect();
            match self.node(node) {
                Node::Atom(atom) => variables.extend(atom.poly.variables()),
                Node::Exists(bound, _) => variables.retain(|var| !bound.contains(var)),
                _ => {}
            }
            free.insert(node, variables);
        }
        free[&formula.positive()].iter().copied().collect()
    }

    pub fn flags(&self, formula: Formula) -> Vec<Flag> {
        let flag = |node| if let Node::Flag(flag) = self.node(node) { Some(*flag) } else { None };
        self.reachable(&[formula]).into_iter().filter_map(flag).collect()
    }

    pub fn has_quantifier(&self, formula: Formula) -> bool {
        self.reachable(&[formula]).into_iter().any(|node| matches!(self.node(node), Node::Exists(..)))
    }
}
