//! Rebuilding a formula with its leaves replaced.

use super::{Constraint, Formula, Formulas, Node};
use crate::algebra::{Factor, Map, Poly, Signs};
use crate::scheduler::{Step, spend};

/// Whether a node occurs under an even number of negations, an odd number, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polarity {
    pub positive: bool,
    pub negative: bool,
}

impl Formulas {
    fn rebuild(&mut self, node: &Node, image: impl Fn(&Formula) -> Formula) -> Formula {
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
        mut replace: impl FnMut(&mut Self, Formula) -> Step<Formula>,
    ) -> Step<Vec<Formula>> {
        let mut changed: Map<Formula, Formula> = Map::default();
        let image = |changed: &Map<Formula, Formula>, old: &Formula| {
            changed.get(&old.positive()).map_or(*old, |new| new.negated_if(old.is_negated()))
        };
        for node in self.reachable(roots) {
            spend(40 + 8 * self.node(node).children().len())?;
            let stale = self.node(node).children().iter().any(|child| changed.contains_key(&child.positive()));
            let new = if stale {
                let rebuilt = self.rebuild(&self.node(node).clone(), |child| image(&changed, child));
                let collapsed = self
                    .node(node)
                    .children()
                    .iter()
                    .any(|child| image(&changed, child).positive() == rebuilt.positive());
                let is_leaf = self.node(rebuilt).children().is_empty();
                if collapsed || is_leaf {
                    rebuilt
                } else {
                    replace(self, rebuilt.positive())?.negated_if(rebuilt.is_negated())
                }
            } else {
                replace(self, node)?
            };
            if new != node {
                changed.insert(node, new);
            }
        }
        Ok(roots.iter().map(|root| image(&changed, root)).collect())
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

    /// Parents are numbered after their children, so going down, a node has all its marks in time.
    pub fn polarities(&self, root: Formula) -> Map<Formula, Polarity> {
        let mut polarities: Map<Formula, Polarity> = Map::default();
        let mark = |polarities: &mut Map<Formula, Polarity>, edge: Formula, above: Polarity| {
            let entry = polarities.entry(edge.positive()).or_default();
            entry.positive |= if edge.is_negated() { above.negative } else { above.positive };
            entry.negative |= if edge.is_negated() { above.positive } else { above.negative };
        };
        mark(&mut polarities, root, Polarity { positive: true, negative: false });
        for node in self.reachable(&[root]).into_iter().rev() {
            let own = polarities[&node];
            if let Node::Ite([condition, ..]) = self.node(node) {
                mark(&mut polarities, *condition, Polarity { positive: true, negative: true });
            }
            self.node(node).children().iter().for_each(|&child| mark(&mut polarities, child, own));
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

    /// The sign of a product is one of `signs`, said in irreducible polynomials. Factors have
    /// positive leading coefficients, so what is left of a polynomial has its leading sign.
    pub fn factored_atom(&mut self, polys: &[&Poly], mut signs: Signs) -> Step<Formula> {
        let mut factors: Vec<Factor> = Vec::new();
        for poly in polys {
            if poly.is_zero() {
                return Ok(self.atom(poly, signs));
            }
            signs = signs.scaled(poly.leading_sign());
            for Factor { poly: factor, multiplicity: power } in poly.factors()?.iter() {
                match factors.iter_mut().find(|known| known.poly == *factor) {
                    Some(known) => known.multiplicity += power,
                    None => factors.push(Factor { poly: factor.clone(), multiplicity: *power }),
                }
            }
        }
        Ok(self.product_atom(&factors, signs))
    }

    /// How many atoms and flags the formula has when it is written out as a tree.
    pub fn written_size(&self, root: Formula) -> u64 {
        let mut sizes: Map<Formula, u64> = Map::default();
        for node in self.reachable(&[root]) {
            let below =
                self.node(node).children().iter().map(|child| sizes[&child.positive()]).reduce(u64::saturating_add);
            sizes.insert(node, below.unwrap_or(u64::from(!node.is_constant())));
        }
        sizes[&root.positive()]
    }

    /// The sign of the product of `factors`, none of them constant, is one of `signs`.
    ///
    /// An even power matters only where it vanishes. `positive` and `negative` follow the product of
    /// the odd ones so far. If zero is allowed they mean `>= 0` and `<= 0`: a vanishing factor is
    /// both, and so then is every longer product.
    pub fn product_atom(&mut self, factors: &[Factor], signs: Signs) -> Formula {
        let zeros: Vec<_> = factors.iter().map(|Factor { poly: factor, .. }| self.atom(factor, Signs::EQ)).collect();
        let (mut positive, mut negative) = (Formula::TRUE, Formula::FALSE);
        // With zero allowed, weak atoms do; without, strict ones rule out the zeros of their factor.
        let zero = signs & Signs::EQ;
        let mut unsettled = Vec::new();
        for (Factor { poly: factor, multiplicity: power }, vanishes) in factors.iter().zip(zeros) {
            if power % 2 == 0 || signs == Signs::EQ || signs == Signs::NE {
                unsettled.push(vanishes);
            } else {
                let (above, below) = (self.atom(factor, Signs::GT | zero), self.atom(factor, Signs::LT | zero));
                let ways = [[positive, above], [negative, below], [positive, below], [negative, above]]
                    .map(|way| self.and(way));
                (positive, negative) = (self.or([ways[0], ways[1]]), self.or([ways[2], ways[3]]));
            }
        }
        let of_odd_factors = match signs & Signs::NE {
            Signs::GT => positive,
            Signs::LT => negative,
            both_or_neither => Formula::of(both_or_neither == Signs::NE),
        };
        let vanishes = self.or(unsettled);
        if zero == Signs::EQ { self.or([vanishes, of_odd_factors]) } else { self.and([!vanishes, of_odd_factors]) }
    }
}
