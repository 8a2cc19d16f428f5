//! What a formula states outright, and what that settles in the rest of it.
//!
//! The result is equivalent: a conjunct matters only where the others hold, and no two simplify each
//! other away. The sources of the bounds stay as they are, the other literals are simplified by the
//! bounds alone, and the compound conjuncts by the literals alone. The formula must have no quantifier,
//! whose variable a bound would be taken for.
//!
//! For example, `x > 0 and x * y > 0 and (y < 0 or p)` becomes `x > 0 and y > 0 and (y < 0 or p)` in
//! one pass, and `x > 0 and y > 0 and p` in the next.

use super::bounds::Bounds;
use crate::algebra::{Int, Map, Poly, Power, Sign, Signs, Term, Var};
use crate::formula::{Constraint, Formula, Formulas, Node};
use crate::scheduler::{Step, charge, checkpoint};

/// An equivalent formula in which each conjunct is simplified by the others, until nothing changes.
pub(crate) fn propagate(formulas: &mut Formulas, mut root: Formula) -> Step<Formula> {
    loop {
        let Some(next) = propagate_once(formulas, root)? else { return Ok(Formula::FALSE) };
        if next == root {
            return Ok(root);
        }
        root = next;
    }
}

/// `None` if the bounds contradict a literal.
fn propagate_once(formulas: &mut Formulas, root: Formula) -> Step<Option<Formula>> {
    let conjuncts = formulas.conjuncts(root);
    let mut facts = Facts { bounds: Bounds::of(formulas, &conjuncts), flags: Map::default(), signs: Map::default() };
    let (literals, compound): (Vec<Formula>, Vec<Formula>) =
        conjuncts.iter().partition(|&&part| formulas.node(part).children().is_empty());
    let mut parts = Vec::new();
    for literal in literals {
        checkpoint()?;
        let Some(simplified) = facts.add(formulas, literal) else { return Ok(None) };
        parts.push(simplified);
    }
    parts.extend(formulas.rewrite(&compound, |formulas, node| Ok(facts.simplify_node(formulas, node)))?);
    Ok(Some(formulas.and(parts)))
}

/// What the literals among the conjuncts state.
struct Facts {
    bounds: Bounds,
    /// The constant that each flag is.
    flags: Map<Formula, Formula>,
    signs: Map<Poly, Signs>,
}

impl Facts {
    /// Notes a literal, and gives it back simplified by the bounds, or `None` if they contradict it.
    fn add(&mut self, formulas: &mut Formulas, literal: Formula) -> Option<Formula> {
        let Some(constraint) = formulas.constraint(literal) else {
            self.flags.insert(literal.positive(), Formula::of(!literal.is_negated()));
            return Some(literal);
        };
        self.signs.insert(constraint.poly.clone(), constraint.signs);
        let is_source = self.bounds.is_source(literal, &constraint.poly);
        let is_consistent = self.bounds.signs(&constraint.poly) & constraint.signs != Signs::NONE;
        if is_source && is_consistent {
            return Some(literal);
        }
        let simplified = self.within_bounds(formulas, &constraint).unwrap_or(literal);
        is_consistent.then_some(simplified)
    }

    /// For a node inside a compound conjunct.
    fn simplify_node(&self, formulas: &mut Formulas, node: Formula) -> Formula {
        charge(30);
        let simplified = match formulas.node(node).clone() {
            Node::Flag(_) => self.flags.get(&node).copied(),
            Node::Atom(atom) => {
                let stated = self.signs.get(&atom.poly).and_then(|&known| settled(known, atom.signs));
                stated.or_else(|| self.within_bounds(formulas, &atom))
            }
            _ => None,
        };
        simplified.unwrap_or(node)
    }

    /// A simpler formula for an atom, within the bounds.
    fn within_bounds(&self, formulas: &mut Formulas, Constraint { poly, signs }: &Constraint) -> Option<Formula> {
        let possible = self.bounds.signs(poly);
        if let Some(constant) = settled(possible, *signs) {
            return Some(constant);
        }
        let signs_of = |var: Var| self.bounds.variable_signs(var);
        // A power of a variable whose sign is known divides out.
        let common = poly.monomial_content();
        let has_known_sign = |power: &&Power| matches!(signs_of(power.var), Signs::GT | Signs::LT);
        if let Some(&Power { var, exponent }) = common.powers().iter().find(has_known_sign) {
            let flip = if exponent % 2 == 1 && signs_of(var) == Signs::LT { Sign::Less } else { Sign::Greater };
            let quotient = Poly::from_coefficients(&poly.coefficients(var)[exponent as usize..], var);
            return Some(formulas.atom(&quotient, signs.scaled(flip)));
        }
        // Terms of one sign add up to zero only if each is zero. Two signs are possible, and the
        // atom, which is not settled, tells them apart.
        let has_terms_of_one_sign = poly.terms().len() > 1
            && !poly.is_linear()
            && matches!(poly.possible_signs(signs_of), Signs::GE | Signs::LE);
        if has_terms_of_one_sign && possible.allows(Sign::Equal) {
            let is_zero = |term: &Term| formulas.atom(&Poly::term(Int::ONE, term.monomial.clone()), Signs::EQ);
            let zeros: Vec<Formula> = poly.terms().iter().map(is_zero).collect();
            return Some(formulas.and(zeros).negated_if(!signs.allows(Sign::Equal)));
        }
        None
    }
}

/// The value of an atom that asks for the `wanted` signs, if all `possible` ones give the same.
fn settled(possible: Signs, wanted: Signs) -> Option<Formula> {
    if possible.is_within(wanted) {
        Some(Formula::TRUE)
    } else if possible.is_within(!wanted) {
        Some(Formula::FALSE)
    } else {
        None
    }
}
