//! Parts of a conjunction that share no variable.

use std::collections::BTreeMap;

use crate::algebra::{Map, Var};
use crate::formula::{Formula, Formulas, Node};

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
        let (a, b) = (self.find(a), self.find(b));
        if a != b {
            self.0.insert(a.max(b), a.min(b));
        }
    }
}

/// The conjuncts of `root` in independent groups, smallest first. Two groups share no variable and,
/// as a flag is a node, no flag, so their models combine.
pub(crate) fn components(formulas: &Formulas, root: Formula) -> Vec<Vec<Formula>> {
    components_by(formulas, root, |_| true)
}

/// As [`components`], where conjuncts are linked only by some variables, and by the nodes they share.
pub(crate) fn components_by(formulas: &Formulas, root: Formula, links: impl Fn(Var) -> bool) -> Vec<Vec<Formula>> {
    let conjuncts = formulas.conjuncts(root);
    let (mut classes, mut first_with) = (Classes::default(), Map::<Var, Formula>::default());
    for node in formulas.reachable(&conjuncts) {
        formulas.node(node).children().iter().for_each(|child| classes.join(node, child.positive()));
        if let Node::Atom(atom) = formulas.node(node) {
            atom.poly
                .variables()
                .filter(|&var| links(var))
                .for_each(|var| classes.join(node, *first_with.entry(var).or_insert(node)));
        }
    }
    let mut groups: BTreeMap<Formula, Vec<Formula>> = BTreeMap::new();
    conjuncts.into_iter().for_each(|part| groups.entry(classes.find(part.positive())).or_default().push(part));
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(Vec::len);
    groups
}
