//! Pure flags and monotone variables: those that every occurrence wants to move the same way. A flag
//! is set; a variable goes to its bound, or so far that its atoms no longer matter.
//!
//! Making a literal true never makes the formula false, if it occurs with that polarity alone. So any
//! model can be moved to one of the result, and satisfiability is kept. This assumes that all the
//! literals of a variable are seen, so the formula must have no quantifier.
//!
//! The variables are taken one by one, each in the formula without the literals that earlier ones made
//! true. Reconstruction chooses those earlier ones later, when the bounds that they rely on hold.
//!
//! For example, in `x + y > 3 and (x > z or p)`, a large `x` makes both its atoms true. With `x <= 1` as
//! a further conjunct, `x = 1` is as good as any other value, and is added as an equation.

use std::collections::BTreeMap;

use super::bounds::{Bound, Bounds, Range};
use super::simplifier::{Eliminated, Simplifier};
use crate::algebra::{Map, Poly, Sign, Signs, Var};
use crate::formula::{Constraint, Formula, Integers, Node};
use crate::proof::Ground;
use crate::scheduler::{Step, spend};

/// Where a variable can go without making any of its literals false.
enum BestValue {
    /// Some value satisfies all the literals, whatever the other variables are within their bounds.
    Unconstrained,
    /// The root of this polynomial, a bound, is as good as any other value.
    AtBound(Poly),
}

/// An atom in a polarity with which it occurs.
struct Occurrence {
    literal: Formula,
    constraint: Constraint,
}

/// The leaves of a formula, as far as this step needs them.
#[derive(Default)]
struct Leaves {
    /// The constant that replaces each leaf that is settled.
    images: Map<Formula, Formula>,
    /// The literals that each variable occurs in.
    literals: BTreeMap<Var, Vec<Formula>>,
}

impl Simplifier {
    pub(super) fn remove_monotone(&mut self) -> Step {
        let bounds = Bounds::of(&self.formulas, &self.formulas.conjuncts(self.root));
        let Leaves { mut images, literals } = self.leaves_with_pure_flags_set();
        let mut equations = Vec::new();
        for (var, mut literals) in literals {
            literals.retain(|literal| !images.contains_key(&literal.positive()));
            let occurrence =
                |&literal: &Formula| Some(Occurrence { literal, constraint: self.formulas.constraint(literal)? });
            let occurrences: Vec<Occurrence> = literals.iter().filter_map(occurrence).collect();
            match best_value(var, &occurrences, &bounds, &self.integers)? {
                // Once a variable has been sent to its bound, the unconstrained ones wait for the next round.
                Some(BestValue::Unconstrained) if equations.is_empty() => {
                    for literal in &literals {
                        images.insert(literal.positive(), Formula::of(!literal.is_negated()));
                    }
                    let requirement = self.formulas.and(literals);
                    self.eliminated.push(Eliminated::Variable { var, requirement });
                }
                // This equation does not follow from the formula, so a proof cannot have it.
                Some(BestValue::AtBound(offset)) if self.justifier.is_none() => {
                    equations.push(self.formulas.atom(&offset, Signs::EQ));
                }
                _ => {}
            }
        }
        if !images.is_empty() {
            // Any literal implies `true`, and needs no ground for it.
            let ground = Ground::of_premises(Vec::new());
            self.rewrite(|_, node| Ok(images.get(&node).copied().unwrap_or(node)), |_, _, _| Ok(ground.clone()))?;
        }
        self.root = self.formulas.and(equations.into_iter().chain([self.root]));
        Ok(())
    }

    /// Each flag that occurs with one polarity alone gets its image and its record.
    fn leaves_with_pure_flags_set(&mut self) -> Leaves {
        let polarities = self.formulas.polarities(self.root);
        let mut leaves = Leaves::default();
        for node in self.formulas.reachable(&[self.root]) {
            let polarity = polarities[&node];
            match self.formulas.node(node) {
                &Node::Flag(flag) if polarity.positive != polarity.negative => {
                    let value = Formula::of(polarity.positive);
                    leaves.images.insert(node, value);
                    self.eliminated.push(Eliminated::Flag { flag, value });
                }
                Node::Atom(atom) => {
                    for var in atom.poly.variables() {
                        let literals = leaves.literals.entry(var).or_default();
                        if polarity.positive {
                            literals.push(node);
                        }
                        if polarity.negative {
                            literals.push(!node);
                        }
                    }
                }
                _ => {}
            }
        }
        leaves
    }
}

/// The occurrences must be all that have `var`. There are three cases:
///
/// - a lone polynomial of odd degree with a constant leading coefficient takes every sign;
/// - with no bound in the way, far out each polynomial has the sign of its leading term;
/// - on the way to a weak bound, which stays within all bounds, no literal turns false if its
///   derivative has the right sign there.
///
/// An integer can go far out too. But it may miss the root of an equation, or a bound.
fn best_value(var: Var, occurrences: &[Occurrence], bounds: &Bounds, integers: &Integers) -> Step<Option<BestValue>> {
    let is_real = !integers.contains(var);
    if let [Occurrence { constraint: only, .. }] = occurrences
        && only.poly.degree(var) % 2 == 1
        && only.poly.leading_coefficient(var).is_constant()
        && (is_real || !only.is_equation() || integers.has_integer_solution(&only.poly, var))
    {
        return Ok(Some(BestValue::Unconstrained));
    }
    let Range { lower, upper } = bounds.range(var);
    for (direction, bound) in [(Sign::Greater, upper), (Sign::Less, lower)] {
        let motion = Motion { var, direction, bound: bound.as_ref() };
        if !motion.suits_all(occurrences, bounds)? {
            continue;
        }
        let Some(bound) = bound else { return Ok(Some(BestValue::Unconstrained)) };
        // A bound that also occurs negated, or that an earlier step took away, is no place to go.
        let is_stated = occurrences.iter().any(|occurrence| occurrence.literal == bound.source);
        let is_reachable = is_real || bound.value.is_integer();
        return Ok((is_stated && is_reachable).then(|| BestValue::AtBound(Poly::offset(var, &bound.value))));
    }
    Ok(None)
}

/// A variable going up or down, as far as its bound if it has one.
struct Motion<'a> {
    var: Var,
    direction: Sign,
    bound: Option<&'a Bound>,
}

impl Motion<'_> {
    fn suits_all(&self, occurrences: &[Occurrence], bounds: &Bounds) -> Step<bool> {
        for occurrence in occurrences {
            spend(50 + 20 * occurrence.constraint.poly.terms().len())?;
            if !self.suits(occurrence, bounds) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the literal comes true far out, or stays true on the way to the bound.
    fn suits(&self, Occurrence { literal, constraint }: &Occurrence, bounds: &Bounds) -> bool {
        let Constraint { poly, signs } = constraint;
        if *signs == Signs::EQ {
            return false;
        }
        let Some(bound) = self.bound else {
            let flip = if poly.degree(self.var) % 2 == 1 { self.direction } else { Sign::Greater };
            let far_out = bounds.signs(&poly.leading_coefficient(self.var)).scaled(flip);
            return far_out.is_within(*signs & Signs::NE);
        };
        if bound.strict || *signs == Signs::NE {
            return false;
        }
        if *literal == bound.source {
            return true;
        }
        let slope = bounds.signs(&poly.derivative(self.var)).scaled(self.direction);
        slope.is_within(*signs | Signs::EQ)
    }
}
