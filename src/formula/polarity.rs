//! Under how many negations a node occurs, and rewriting that depends on it.

use super::{Formula, Formulas, Node};
use crate::algebra::Map;
use crate::scheduler::{Step, spend};

/// Whether a node occurs under an even number of negations, an odd number, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polarity {
    pub positive: bool,
    pub negative: bool,
}

impl Polarity {
    const POSITIVE: Self = Self { positive: true, negative: false };
    const BOTH: Self = Self { positive: true, negative: true };
}

/// Notes that `edge` is part of something with the polarity `above`.
fn mark(polarities: &mut Map<Formula, Polarity>, edge: Formula, above: Polarity) {
    let polarity = polarities.entry(edge.positive()).or_default();
    polarity.positive |= if edge.is_negated() { above.negative } else { above.positive };
    polarity.negative |= if edge.is_negated() { above.positive } else { above.negative };
}

impl Formulas {
    /// Parents are numbered after their children, so going down, a node has all its marks in time.
    pub fn polarities(&self, root: Formula) -> Map<Formula, Polarity> {
        let mut polarities = Map::default();
        mark(&mut polarities, root, Polarity::POSITIVE);
        for node in self.reachable(&[root]).into_iter().rev() {
            let polarity = polarities[&node];
            if let Node::Ite([condition, ..]) = self.node(node) {
                mark(&mut polarities, *condition, Polarity::BOTH);
            }
            for &child in self.node(node).children() {
                mark(&mut polarities, child, polarity);
            }
        }
        polarities
    }

    /// Spells out each `ite` with `and` and `or`, and replaces each leaf knowing its polarity:
    /// `leaf` gets it negated where it occurs negatively.
    ///
    /// The formula is then built from those literals by `and`, `or` and quantifiers, which are
    /// monotone. If each literal implies its image, the formula implies the result, and conversely.
    pub fn rewrite_by_polarity(
        &mut self,
        root: Formula,
        mut leaf: impl FnMut(&mut Self, Formula) -> Step<Formula>,
    ) -> Step<Formula> {
        let mut images: Map<Formula, Formula> = Map::default();
        for node in self.reachable(&[root]) {
            for edge in [node, !node] {
                spend(100)?;
                let flip = edge.is_negated();
                // The image of `child` as part of `node`, which occurs with the polarity of `edge`.
                let inner = |child: &Formula| images[&child.negated_if(flip)].negated_if(flip);
                let image = match self.node(node).clone() {
                    Node::Flag(_) | Node::Atom(_) => leaf(self, edge)?,
                    Node::Ite([condition, then, otherwise]) => {
                        let when = self.and([images[&condition], images[&then.negated_if(flip)]]);
                        let unless = self.and([images[&!condition], images[&otherwise.negated_if(flip)]]);
                        self.or([when, unless])
                    }
                    other => self.rebuild(&other, inner).negated_if(flip),
                };
                images.insert(edge, image);
            }
        }
        Ok(images[&root])
    }
}
