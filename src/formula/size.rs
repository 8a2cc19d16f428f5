//! The size of a formula: for the log, and as it would be written.

use std::fmt;

use super::{Formula, Formulas};
use crate::algebra::{Map, Set};
use crate::scheduler::uncounted;

/// It is measured only when it is displayed.
pub(crate) struct Size<'a> {
    formulas: &'a Formulas,
    root: Formula,
}

impl Formulas {
    pub fn size(&self, root: Formula) -> Size<'_> {
        Size { formulas: self, root }
    }

    /// How many atoms and flags the formula has when it is written out as a tree.
    pub fn written_size(&self, root: Formula) -> u64 {
        let mut sizes: Map<Formula, u64> = Map::default();
        for node in self.reachable(&[root]) {
            let of_children = self.node(node).children().iter().map(|child| sizes[&child.positive()]);
            let as_leaf = u64::from(!node.is_constant());
            let size = of_children.reduce(u64::saturating_add).unwrap_or(as_leaf);
            sizes.insert(node, size);
        }
        sizes[&root.positive()]
    }
}

impl Size<'_> {
    fn describe(&self) -> String {
        // Not by `Poly::degrees`, which is cached: the search would then not pay for it.
        let nodes = self.formulas.reachable(&[self.root]);
        let atoms: Vec<_> = nodes.iter().filter_map(|&node| self.formulas.constraint(node)).collect();
        let terms = atoms.iter().flat_map(|atom| atom.poly.terms());
        let variables: Set<_> = terms.flat_map(|term| term.monomial.powers()).map(|power| power.var).collect();
        let degree = atoms.iter().map(|atom| atom.poly.total_degree()).max().unwrap_or(0);
        format!("{} nodes, {} atoms, {} variables, degree {degree}", nodes.len(), atoms.len(), variables.len())
    }
}

/// Off the work meter, so that a run is the same with the log on.
impl fmt::Display for Size<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&uncounted(u64::MAX, || Ok(self.describe())).unwrap_or_default())
    }
}
