//! Parts of a conjunction that share no variable.
//!
//! The conjunction is satisfiable just if each part is. Two parts share no variable and, as a flag is a
//! node, no flag, so their models combine. Nothing is assumed of the caller.
//!
//! For example, `x > 0 and x * y = 1 and z < 0` falls into `z < 0` and the rest.

use std::collections::BTreeMap;

use crate::algebra::{Map, Var};
use crate::formula::{Formula, Formulas, Node};

/// A union-find forest: the parent of each node that has one. A class is named by its least node.
#[derive(Default)]
struct Classes(Map<Formula, Formula>);

impl Classes {
    fn find(&mut self, mut node: Formula) -> Formula {
        while let Some(&parent) = self.0.get(&node) {
            let next = *self.0.get(&parent).unwrap_or(&parent);
            self.0.insert(node, next);
            node = next;
        }
        node
    }

    fn join(&mut self, a: Formula, b: Formula) {
        let a = self.find(a);
        let b = self.find(b);
        if a != b {
            self.0.insert(a.max(b), a.min(b));
        }
    }
}

/// The conjuncts of `root` in independent groups, smallest first.
pub(crate) fn components(formulas: &Formulas, root: Formula) -> Vec<Vec<Formula>> {
    components_by(formulas, root, |_| true)
}

/// As [`components`], where conjuncts are linked only by some variables, and by the nodes they share.
pub(crate) fn components_by(formulas: &Formulas, root: Formula, links: impl Fn(Var) -> bool) -> Vec<Vec<Formula>> {
    let conjuncts = formulas.conjuncts(root);
    let mut classes = Classes::default();
    let mut first_atom_with: Map<Var, Formula> = Map::default();
    for node in formulas.reachable(&conjuncts) {
        for child in formulas.node(node).children() {
            classes.join(node, child.positive());
        }
        if let Node::Atom(atom) = formulas.node(node) {
            for var in atom.poly.variables().filter(|&var| links(var)) {
                classes.join(node, *first_atom_with.entry(var).or_insert(node));
            }
        }
    }
    let mut groups: BTreeMap<Formula, Vec<Formula>> = BTreeMap::new();
    for conjunct in conjuncts {
        groups.entry(classes.find(conjunct.positive())).or_default().push(conjunct);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(Vec::len);
    groups
}
