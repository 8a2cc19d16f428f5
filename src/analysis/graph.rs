//! Expressions and formulas as a graph in which equal ones are one node.
//!
//! Nodes are simplified as they are built. That may give an expression a value where it had none, as when
//! `exp(log x)` becomes `x`. It never changes a value that was there.

use std::ops::Index;

use super::id::Id;
use super::node::Node;
use crate::algebra::{Map, Rat, Set, Var};
use crate::scheduler::{Step, charge, checkpoint};

#[derive(Clone, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    ids: Map<Node, Id>,
    /// The formulas whose negations have been built.
    pub(super) negations: Map<Id, Id>,
}

impl Index<Id> for Graph {
    type Output = Node;
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.index()]
    }
}

impl Graph {
    /// Takes the node as it is.
    pub(super) fn intern(&mut self, node: Node) -> Id {
        charge(120);
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Id(self.nodes.len() as u32 - 1)
        })
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn as_number(&self, id: Id) -> Option<&Rat> {
        if let Node::Number(value) = &self[id] { Some(value) } else { None }
    }

    pub fn as_variable(&self, id: Id) -> Option<Var> {
        if let Node::Variable(var) = self[id] { Some(var) } else { None }
    }

    /// The nodes that are reached from `roots` through wanted ones alone, operands first.
    pub fn reachable_where(&self, roots: &[Id], is_wanted: impl Fn(Id) -> bool) -> Vec<Id> {
        let mut seen = Set::default();
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            charge(20);
            if is_wanted(id) && seen.insert(id) {
                pending.extend(self[id].operands());
            }
        }
        let mut reached: Vec<Id> = seen.into_iter().collect();
        reached.sort_unstable();
        reached
    }

    pub fn reachable(&self, roots: &[Id]) -> Vec<Id> {
        self.reachable_where(roots, |_| true)
    }

    /// In ascending order.
    pub fn variables(&self, roots: &[Id]) -> Vec<Var> {
        let mut variables: Vec<Var> = self.reachable(roots).into_iter().filter_map(|id| self.as_variable(id)).collect();
        variables.sort_unstable();
        variables
    }

    /// The node's operation on the images of its operands, simplified.
    pub(super) fn rebuild(&mut self, node: &Node, image: impl Fn(Id) -> Id) -> Id {
        match *node {
            Node::Number(_) | Node::Constant(_) | Node::Variable(_) => self.intern(node.clone()),
            Node::Sum(ref constant, ref parts) => {
                self.sum(constant.clone(), parts.iter().map(|(factor, part)| (factor.clone(), image(*part))))
            }
            Node::Product([a, b]) => self.product(image(a), image(b)),
            Node::Unary(function, operand) => self.unary(function, image(operand)),
            Node::Angle([y, x]) => self.angle(image(y), image(x)),
            Node::Choice([condition, a, b]) => self.choice(image(condition), image(a), image(b)),
            Node::Compare(operand, signs) => self.compare(image(operand), signs),
            Node::All(ref parts) => self.all(parts.iter().copied().map(image)),
            Node::Any(ref parts) => self.any(parts.iter().copied().map(image)),
        }
    }

    /// The roots with some nodes replaced by their `images`, all at once.
    pub fn substitute(&mut self, roots: &[Id], mut images: Map<Id, Id>) -> Step<Vec<Id>> {
        for id in self.reachable_where(roots, |id| !images.contains_key(&id)) {
            checkpoint()?;
            if self[id].operands().any(|operand| images.contains_key(&operand)) {
                let image = self.rebuild(&self[id].clone(), |operand| *images.get(&operand).unwrap_or(&operand));
                images.insert(id, image);
            }
        }
        Ok(roots.iter().map(|root| *images.get(root).unwrap_or(root)).collect())
    }

    /// Copies from another graph. `images` has the nodes that are copied already, or are to be replaced.
    pub fn import(&mut self, source: &Self, roots: &[Id], images: &mut Map<Id, Id>) -> Step<Vec<Id>> {
        for id in source.reachable_where(roots, |id| !images.contains_key(&id)) {
            checkpoint()?;
            let image = self.rebuild(&source[id], |operand| images[&operand]);
            images.insert(id, image);
        }
        Ok(roots.iter().map(|root| images[root]).collect())
    }
}
