//! An equivalent formula in which each part is simplified by the literals around it, at every
//! depth (Dolzmann and Sturm 1997).
//!
//! In `a and b`, the value of `b` matters only where `a` holds, so `b` may become anything that agrees
//! with it there. A disjunction is a negated conjunction, and so needs no rule. A quantified part is left
//! as it is, since its variable is not the one that the context speaks of. Nothing is assumed of the caller.
//!
//! For example, `x > 1 and (x < 0 or y > 0)` becomes `x > 1 and y > 0`.

use std::cmp::Reverse;

use crate::algebra::{Map, Poly, Rat, Signs, Var};
use crate::formula::{Constraint, Formula, Formulas, Node, Threshold};
use crate::scheduler::{Step, bounded, spend};

/// A shared node is visited once for each context, which can be exponentially often. So a pass gets
/// work by the graph's size, and is dropped if it needs more. The amount is generous, and not tuned.
const WORK_PER_NODE: u64 = 200_000;
/// Each conjunction on the way down holds a copy of its context and some stack, so deeper ones are left
/// as they are. Not tuned.
const DEEPEST: usize = 500;
/// One pass can expose literals for the next, but each costs as much as the first. Not tuned.
const MOST_PASSES: usize = 3;

/// A variable minus `value` has one of these signs.
#[derive(Clone)]
struct Comparison {
    value: Rat,
    signs: Signs,
}

/// What is known to hold at some place in a formula.
#[derive(Clone, Default)]
struct Context {
    signs: Map<Poly, Signs>,
    comparisons: Map<Var, Vec<Comparison>>,
    values: Map<Var, Rat>,
    /// Other formulas that are true.
    facts: Vec<Formula>,
    /// The number of conjunctions around this place.
    depth: usize,
}

impl Context {
    /// The signs that `var - value` can have.
    fn offset_signs(&self, var: Var, value: &Rat) -> Signs {
        let mut possible = Signs::ANY;
        for known in self.comparisons.get(&var).into_iter().flatten() {
            // `var - value` is the sum of `var - known.value` and `known.value - value`.
            let sums = known.signs.iter().map(|sign| Signs::only(sign).plus(Signs::only(known.value.cmp(value))));
            possible = possible & sums.fold(Signs::NONE, |all, signs| all | signs);
        }
        possible
    }

    /// The signs that the constraint's polynomial can have here.
    fn possible(&self, constraint: &Constraint) -> Signs {
        let derived = match constraint.as_bound() {
            Some(Threshold { var, value }) => self.offset_signs(var, &value),
            None => constraint.poly.possible_signs(|var| self.offset_signs(var, &Rat::ZERO)),
        };
        derived & self.signs.get(&constraint.poly).copied().unwrap_or(Signs::ANY)
    }

    fn learn(&mut self, constraint: Constraint) {
        if let Some(Threshold { var, value }) = constraint.as_bound() {
            if constraint.is_equation() {
                self.values.insert(var, value.clone());
            }
            self.comparisons.entry(var).or_default().push(Comparison { value, signs: constraint.signs });
        }
        let known = self.signs.entry(constraint.poly).or_insert(Signs::ANY);
        *known = *known & constraint.signs;
    }

    fn simplify_atom(&self, formulas: &mut Formulas, constraint: &Constraint) -> Step<Formula> {
        spend(100)?;
        if constraint.poly.variables().any(|var| self.values.contains_key(&var)) {
            let poly = constraint.poly.specialize(|var| self.values.get(&var));
            let specialized = formulas.factored_atom(&[&poly], constraint.signs)?;
            return self.simplify(formulas, specialized);
        }
        let possible = self.possible(constraint);
        let signs = constraint.signs & possible;
        if signs == possible {
            return Ok(Formula::TRUE);
        }
        // An atom is tightened only to an equation or to `false`.
        let signs = if signs.is_within(Signs::EQ) { signs } else { constraint.signs };
        Ok(formulas.atom(&constraint.poly, signs))
    }

    fn simplify(&self, formulas: &mut Formulas, formula: Formula) -> Step<Formula> {
        spend(50 + 2 * self.facts.len())?;
        if let Some(&fact) = self.facts.iter().find(|fact| fact.positive() == formula.positive()) {
            return Ok(Formula::of(fact == formula));
        }
        let simplified = match formulas.node(formula).clone() {
            Node::Flag(_) | Node::Exists(..) => return Ok(formula),
            Node::Atom(atom) => self.simplify_atom(formulas, &atom)?,
            _ if self.depth >= DEEPEST => return Ok(formula),
            Node::And(_) => self.simplify_conjunction(formulas, formula.positive())?,
            Node::Ite([condition, then, otherwise]) => {
                let ways = [[condition, then], [!condition, otherwise]].map(|way| formulas.and(way));
                let either = formulas.or(ways);
                self.simplify(formulas, either)?
            }
        };
        Ok(simplified.negated_if(formula.is_negated()))
    }

    /// Each part is simplified by the results of those before it, which all stay. So no two parts
    /// simplify each other away.
    fn simplify_conjunction(&self, formulas: &mut Formulas, conjunction: Formula) -> Step<Formula> {
        spend(200 + 30 * self.signs.len())?;
        let mut inner = self.clone();
        inner.depth += 1;
        let mut pending = formulas.conjuncts(conjunction);
        pending.retain(|&part| part != Formula::TRUE);
        pending.sort_by_cached_key(|&part| Reverse(rank(formulas, part)));
        let mut done = Vec::new();
        while let Some(part) = pending.pop() {
            let simplified = inner.simplify(formulas, part)?;
            if simplified == Formula::FALSE {
                return Ok(simplified);
            }
            for part in formulas.conjuncts(simplified) {
                match formulas.constraint(part) {
                    Some(constraint) => inner.learn(constraint),
                    None => inner.facts.push(part),
                }
                done.push(part);
            }
        }
        Ok(formulas.and(done))
    }
}

/// Literals in few variables go first, and of those the equations: they say the most about the rest.
fn rank(formulas: &Formulas, part: Formula) -> impl Ord + use<> {
    match formulas.constraint(part) {
        Some(constraint) => (constraint.poly.degrees().len(), !constraint.is_equation()),
        None => (usize::MAX, true),
    }
}

/// An equivalent formula, simplified in context as far as a bounded amount of work goes.
pub(crate) fn tidy(formulas: &mut Formulas, mut root: Formula) -> Step<Formula> {
    for _ in 0..MOST_PASSES {
        let allowance = WORK_PER_NODE * formulas.reachable(&[root]).len() as u64;
        match bounded(allowance, || Context::default().simplify(formulas, root))? {
            Some(simpler) if simpler != root => root = simpler,
            _ => break,
        }
    }
    Ok(root)
}
