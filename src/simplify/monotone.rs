//! Flags and variables that every occurrence wants to move the same way. A flag is set; a variable
//! goes to its bound, or so far that its atoms no longer matter.
//!
//! Making a literal true never makes the formula false, if it occurs with that polarity alone. The
//! variables are taken one by one, each in the formula without the literals that earlier ones made
//! true. Those are chosen later on the way back, when the bounds that they rely on hold.

use std::collections::BTreeMap;

use super::{Bounds, Removed, Simplifier};
use crate::algebra::{Map, Poly, Sign, Signs, Var};
use crate::formula::{Constraint, Formula, Node};
use crate::scheduler::{Step, spend};

enum Escape {
    /// Some value satisfies all the literals.
    Free,
    /// The bound is as good as any other value.
    ToBound(Poly),
}

impl Simplifier {
    pub(super) fn remove_monotone(&mut self) -> Step {
        let bounds = Bounds::of(&self.formulas, &self.formulas.conjuncts(self.root));
        let polarities = self.formulas.polarities(self.root);
        let mut images: Map<Formula, Formula> = Map::default();
        let mut literals: BTreeMap<Var, Vec<Formula>> = BTreeMap::new();
        for node in self.formulas.reachable(&[self.root]) {
            let polarity = polarities[&node];
            let occurrences = [(polarity.positive, node), (polarity.negative, !node)]
                .into_iter()
                .filter(|own| own.0)
                .map(|own| own.1);
            match self.formulas.node(node) {
                &Node::Flag(flag) if polarity.positive != polarity.negative => {
                    images.insert(node, Formula::of(polarity.positive));
                    self.way_back.push(Removed::Flag(flag, Formula::of(polarity.positive)));
                }
                Node::Atom(atom) => {
                    atom.poly.variables().for_each(|var| literals.entry(var).or_default().extend(occurrences.clone()))
                }
                _ => {}
            }
        }
        let mut pinned = Vec::new();
        for (var, mut literals) in literals {
            literals.retain(|literal| !images.contains_key(&literal.positive()));
            let constraints: Vec<(Formula, Constraint)> =
                literals.iter().filter_map(|&own| Some((own, self.formulas.constraint(own)?))).collect();
            match escape(var, &constraints, &bounds)? {
                Some(Escape::Free) if pinned.is_empty() => {
                    images.extend(
                        literals.iter().map(|literal| (literal.positive(), Formula::of(!literal.is_negated()))),
                    );
                    let requirement = self.formulas.and(literals);
                    self.way_back.push(Removed::Variable(var, requirement));
                }
                Some(Escape::ToBound(offset)) => pinned.push(self.formulas.atom(&offset, Signs::EQ)),
                _ => {}
            }
        }
        if !images.is_empty() {
            self.root = self.formulas.replace(self.root, &images)?;
        }
        self.root = self.formulas.and(pinned.into_iter().chain([self.root]));
        Ok(())
    }
}

/// The literals must be all that have `var`. There are three ways out:
///
/// - a lone polynomial of odd degree with a constant leading coefficient takes every sign;
/// - with no bound in the way, far out each polynomial has the sign of its leading term;
/// - on the way to a weak bound, which stays within all bounds, no literal turns false if its
///   derivative has the right sign there.
fn escape(var: Var, literals: &[(Formula, Constraint)], bounds: &Bounds) -> Step<Option<Escape>> {
    if let [(_, only)] = literals
        && only.poly.degree(var) % 2 == 1
        && only.poly.leading_coefficient(var).is_constant()
    {
        return Ok(Some(Escape::Free));
    }
    let [lower, upper] = bounds.sides(var);
    'directions: for (direction, bound) in [(Sign::Greater, upper), (Sign::Less, lower)] {
        for (literal, Constraint { poly, signs }) in literals {
            spend(50 + 20 * poly.terms().len())?;
            let suits = match bound {
                _ if *signs == Signs::EQ => false,
                None => {
                    let flip = if poly.degree(var) % 2 == 1 { direction } else { Sign::Greater };
                    bounds.signs(&poly.leading_coefficient(var)).scaled(flip).is_within(*signs & Signs::NE)
                }
                Some(bound) if bound.strict || *signs == Signs::NE => false,
                Some(bound) => {
                    *literal == bound.source
                        || bounds.signs(&poly.derivative(var)).scaled(direction).is_within(*signs | Signs::EQ)
                }
            };
            if !suits {
                continue 'directions;
            }
        }
        // A bound that also occurs negated, or that an earlier step took away, is no place to go.
        return Ok(match bound {
            None => Some(Escape::Free),
            Some(bound) => literals
                .iter()
                .any(|own| own.0 == bound.source)
                .then(|| Escape::ToBound(Poly::offset(var, &bound.value))),
        });
    }
    Ok(None)
}
