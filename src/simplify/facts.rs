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
use super::justifier::{BoundFacts, Justifier};
use crate::algebra::{Int, Map, Poly, Power, Sign, Signs, Var};
use crate::formula::{Constraint, Formula, Formulas, Node};
use crate::proof::{Ground, Identity, Literal, Prover};
use crate::scheduler::{Step, charge, checkpoint};

/// An equivalent formula in which each conjunct is simplified by the others, until nothing changes.
pub(crate) fn propagate(formulas: &mut Formulas, root: Formula) -> Step<Formula> {
    propagate_justified(formulas, root, None)
}

pub(super) fn propagate_justified(
    formulas: &mut Formulas,
    mut root: Formula,
    mut justifier: Option<&mut Justifier>,
) -> Step<Formula> {
    loop {
        let next = propagate_once(formulas, root, justifier.as_deref_mut())?;
        if next == root || next == Formula::FALSE {
            return Ok(next);
        }
        root = next;
    }
}

fn propagate_once(formulas: &mut Formulas, root: Formula, mut justifier: Option<&mut Justifier>) -> Step<Formula> {
    let conjuncts = formulas.conjuncts(root);
    let mut facts = Facts { bounds: Bounds::of(formulas, &conjuncts), flags: Map::default(), signs: Map::default() };
    let (literals, compound): (Vec<Formula>, Vec<Formula>) =
        conjuncts.iter().partition(|&&part| formulas.node(part).children().is_empty());
    let mut parts = Vec::new();
    for literal in literals {
        checkpoint()?;
        let simplified = facts.add(formulas, literal);
        if let Some(justifier) = justifier.as_deref_mut().filter(|_| simplified != literal) {
            let ground = facts.ground(justifier, formulas, literal);
            justifier.replace(formulas, literal, simplified, &ground);
        }
        if simplified == Formula::FALSE {
            return Ok(simplified);
        }
        parts.push(simplified);
    }
    let changes = formulas.changes(&compound, |formulas, node| Ok(facts.simplify_node(formulas, node)))?;
    if let Some(justifier) = justifier {
        justifier
            .follow(formulas, &compound, &changes, |justifier, leaf| Ok(facts.ground(justifier, formulas, leaf)))?;
    }
    parts.extend(compound.iter().map(|&part| changes.image(part)));
    Ok(formulas.and(parts))
}

/// What the literals among the conjuncts state.
struct Facts {
    bounds: Bounds,
    /// The constant that each flag is.
    flags: Map<Formula, Formula>,
    signs: Map<Poly, Signs>,
}

/// What the bounds make of an atom.
enum Simpler {
    Settled(Formula),
    /// A power of a variable whose sign is known divides out.
    Quotient {
        power: Power,
        sign: Signs,
        quotient: Poly,
    },
    /// Terms of one sign add up to zero only if each is zero. Two signs are possible, and the
    /// atom, which is not settled, tells them apart.
    TermByTerm,
}

impl Facts {
    /// Notes a literal, and gives it back simplified by the bounds.
    fn add(&mut self, formulas: &mut Formulas, literal: Formula) -> Formula {
        let Some(constraint) = formulas.constraint(literal) else {
            self.flags.insert(literal.positive(), Formula::of(!literal.is_negated()));
            return literal;
        };
        self.signs.insert(constraint.poly.clone(), constraint.signs);
        if self.bounds.signs(&constraint.poly) & constraint.signs == Signs::NONE {
            Formula::FALSE
        } else if self.bounds.is_source(literal, &constraint.poly) {
            literal
        } else {
            self.within_bounds(formulas, &constraint).unwrap_or(literal)
        }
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
    fn within_bounds(&self, formulas: &mut Formulas, atom: &Constraint) -> Option<Formula> {
        Some(match self.simpler(atom)? {
            Simpler::Settled(constant) => constant,
            Simpler::Quotient { power, sign, quotient } => {
                let flip = if sign.pow(power.exponent) == Signs::LT { Sign::Less } else { Sign::Greater };
                formulas.atom(&quotient, atom.signs.scaled(flip))
            }
            Simpler::TermByTerm => {
                let zeros: Vec<Formula> = monomials(&atom.poly).map(|each| formulas.atom(&each, Signs::EQ)).collect();
                formulas.and(zeros).negated_if(!atom.signs.allows(Sign::Equal))
            }
        })
    }

    fn simpler(&self, Constraint { poly, signs }: &Constraint) -> Option<Simpler> {
        let possible = self.bounds.signs(poly);
        if let Some(constant) = settled(possible, *signs) {
            return Some(Simpler::Settled(constant));
        }
        let signs_of = |var: Var| self.bounds.variable_signs(var);
        let common = poly.monomial_content();
        let has_known_sign = |power: &&Power| matches!(signs_of(power.var), Signs::GT | Signs::LT);
        if let Some(&power) = common.powers().iter().find(has_known_sign) {
            let quotient = Poly::from_coefficients(&poly.coefficients(power.var)[power.exponent as usize..], power.var);
            return Some(Simpler::Quotient { power, sign: signs_of(power.var), quotient });
        }
        let has_terms_of_one_sign = poly.terms().len() > 1
            && !poly.is_linear()
            && matches!(poly.possible_signs(signs_of), Signs::GE | Signs::LE);
        (has_terms_of_one_sign && possible.allows(Sign::Equal)).then_some(Simpler::TermByTerm)
    }

    /// For a leaf that has changed.
    fn ground(&self, justifier: &mut Justifier, formulas: &Formulas, leaf: Formula) -> Ground {
        let Some(atom) = formulas.constraint(leaf) else {
            let stated = leaf.negated_if(self.flags[&leaf] == Formula::FALSE);
            return Ground::of_premises(vec![justifier.fact(formulas, stated)]);
        };
        let bounds = justifier.bound_facts(formulas, &self.bounds, &atom.poly);
        let mut premises = bounds.derivations.clone();
        if let Some(&signs) = self.signs.get(&atom.poly) {
            premises.push(justifier.ledger.fact(&Literal::normalized(Constraint { signs, ..atom.clone() })));
        }
        let possible = self.bounds.signs(&atom.poly);
        let simpler = self.simpler(&atom);
        let definitions = justifier.ledger.definitions.clone();
        Ground::new(premises, move |prover, goal| {
            prover.define(&definitions, goal);
            prover.add_clause(bounds.lemma(&atom.poly, [Literal::sign(&atom.poly, possible)]));
            if let Some(simpler) = &simpler {
                simpler.offer_lemmas(prover, &atom.poly, &bounds);
            }
            Ok(())
        })
    }
}

impl Simpler {
    fn offer_lemmas(&self, prover: &mut Prover, poly: &Poly, bounds: &BoundFacts) {
        match self {
            Self::Settled(_) => {}
            Self::Quotient { power, sign, quotient } => {
                let base = Poly::variable(power.var);
                prover.add_clause(bounds.lemma(&base, [Literal::sign(&base, *sign)]));
                let product = [(&base, power.exponent), (quotient, 1)];
                prover.add_identity(Identity::default().plus(-1, [poly]).plus_powers(Int::ONE, product));
            }
            Self::TermByTerm => {
                let vanishes = Literal::sign(poly, Signs::EQ);
                let zeros: Vec<Literal> = monomials(poly).map(|each| Literal::sign(&each, Signs::EQ)).collect();
                prover.add_clauses(zeros.iter().map(|zero| bounds.lemma(poly, [!&vanishes, zero.clone()])));
                prover.add_clause(bounds.lemma(poly, zeros.iter().map(|zero| !zero).chain([vanishes])));
            }
        }
    }
}

fn monomials(poly: &Poly) -> impl Iterator<Item = Poly> {
    poly.terms().iter().map(|term| Poly::term(Int::ONE, term.monomial.clone()))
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
