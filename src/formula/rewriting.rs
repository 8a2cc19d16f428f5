//! Rebuilding a formula with its leaves replaced.

use super::{Constraint, Formula, Formulas, Node};
use crate::algebra::{Map, Poly, Var};
use crate::scheduler::{Step, spend};

/// The nodes that a rewriting has changed, without negation, with what they became.
#[derive(Default)]
pub(crate) struct Changes(Map<Formula, Formula>);

impl Changes {
    fn has(&self, old: Formula) -> bool {
        self.0.contains_key(&old.positive())
    }

    /// Children first.
    pub fn nodes(&self) -> Vec<Formula> {
        let mut nodes: Vec<Formula> = self.0.keys().copied().collect();
        nodes.sort_unstable();
        nodes
    }

    pub fn image(&self, old: Formula) -> Formula {
        self.0.get(&old.positive()).map_or(old, |new| new.negated_if(old.is_negated()))
    }
}

impl Formulas {
    /// A node of the same kind, over the images of its children.
    pub(super) fn rebuild(&mut self, node: &Node, image: impl Fn(&Formula) -> Formula) -> Formula {
        match node {
            Node::Flag(flag) => self.flag(*flag),
            Node::Atom(atom) => self.atom(&atom.poly, atom.signs),
            Node::And(parts) => self.and(parts.iter().map(image)),
            Node::Ite([condition, then, otherwise]) => self.ite(image(condition), image(then), image(otherwise)),
            Node::Exists(variables, body) => self.exists(variables, image(body)),
        }
    }

    /// Rebuilds bottom up. `replace` sees each node, never negated, after its children were done.
    ///
    /// All leaves are replaced at once: where a node collapses to the image of a child, or images
    /// merge into a new leaf, that is a result already, and `replace` must not see it again.
    pub fn rewrite(
        &mut self,
        roots: &[Formula],
        replace: impl FnMut(&mut Self, Formula) -> Step<Formula>,
    ) -> Step<Vec<Formula>> {
        let changes = self.changes(roots, replace)?;
        Ok(roots.iter().map(|&root| changes.image(root)).collect())
    }

    /// As [`Self::rewrite`], with what became of every node.
    pub fn changes(
        &mut self,
        roots: &[Formula],
        mut replace: impl FnMut(&mut Self, Formula) -> Step<Formula>,
    ) -> Step<Changes> {
        let mut changes = Changes::default();
        for node in self.reachable(roots) {
            spend(40 + 8 * self.node(node).children().len())?;
            let new = if self.node(node).children().iter().any(|&child| changes.has(child)) {
                let old = self.node(node).clone();
                let rebuilt = self.rebuild(&old, |&child| changes.image(child));
                let has_collapsed =
                    old.children().iter().any(|&child| changes.image(child).positive() == rebuilt.positive());
                let is_leaf = self.node(rebuilt).children().is_empty();
                if has_collapsed || is_leaf {
                    rebuilt
                } else {
                    replace(self, rebuilt.positive())?.negated_if(rebuilt.is_negated())
                }
            } else {
                replace(self, node)?
            };
            if new != node {
                changes.0.insert(node, new);
            }
        }
        Ok(changes)
    }

    /// Replaces each atom for which `replace` gives a formula.
    pub fn map_atoms(
        &mut self,
        root: Formula,
        mut replace: impl FnMut(&mut Self, &Constraint) -> Step<Option<Formula>>,
    ) -> Step<Formula> {
        let on_node = |formulas: &mut Self, node| match formulas.constraint(node) {
            Some(atom) => Ok(replace(formulas, &atom)?.unwrap_or(node)),
            None => Ok(node),
        };
        Ok(self.rewrite(&[root], on_node)?[0])
    }

    /// Replaces each atom's polynomial by one with the same sign.
    pub fn map_polys(&mut self, root: Formula, mut replace: impl FnMut(&Poly) -> Step<Poly>) -> Step<Formula> {
        self.map_atoms(root, |formulas, atom| Ok(Some(formulas.atom(&replace(&atom.poly)?, atom.signs))))
    }

    /// Replaces whole nodes, given without negation, by other formulas.
    pub fn replace(&mut self, root: Formula, images: &Map<Formula, Formula>) -> Step<Formula> {
        Ok(self.rewrite(&[root], |_, node| Ok(images.get(&node).copied().unwrap_or(node)))?[0])
    }

    /// Copies a formula from another graph.
    pub fn import(&mut self, source: &Self, root: Formula) -> Formula {
        let mut images: Map<Formula, Formula> = Map::default();
        for node in source.reachable(&[root]) {
            let copy =
                self.rebuild(source.node(node), |child| images[&child.positive()].negated_if(child.is_negated()));
            images.insert(node, copy);
        }
        images[&root.positive()].negated_if(root.is_negated())
    }

    /// Renames variables, where they are bound too.
    pub fn rename(&mut self, root: Formula, new_name: impl Fn(Var) -> Var) -> Step<Formula> {
        let renamed = self.rewrite(&[root], |formulas, node| {
            Ok(match formulas.node(node).clone() {
                Node::Atom(atom) => formulas.atom(&atom.poly.rename(&new_name), atom.signs),
                Node::Exists(variables, body) => {
                    let variables: Vec<Var> = variables.iter().map(|&var| new_name(var)).collect();
                    formulas.exists(&variables, body)
                }
                _ => node,
            })
        })?;
        Ok(renamed[0])
    }
}
