//! The loop: decide the abstraction, build a model, and add the lemmas and instances that it lacks.

use std::sync::Arc;

use super::abstraction::Abstraction;
use super::analytic::Bounds;
use super::arithmetic::{Arithmetic, Outcome};
use super::candidate::Candidate;
use super::closure::Closure;
use super::congruence;
use super::construction::construct;
use super::counterexamples::is_declared;
use super::instantiation::{Axioms, Instantiation, Rounds};
use super::lemmas::Lemmas;
use super::skolem::Universal;
use crate::algebra::Set;
use crate::formula::{Features, Model, Op, TermId, Terms, Value};
use crate::scheduler::{Step, count};

/// With fewer terms of declared sorts, accidental equalities cost little, and they lead to small models of axioms.
const MANY_ELEMENTS: usize = 32;

/// What is done with a universal quantifier over reals and Booleans whose symbols are in no foreign term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Universals {
    Instantiated,
    /// Arithmetic gets it whole, and so can decide it.
    Eliminated,
}

impl Universals {
    /// Whether the choice can matter for these formulas.
    pub fn is_choice(terms: &Terms, roots: &[TermId]) -> bool {
        let quantified = terms.reachable_where(roots, |term| terms.has_bound_symbol(term));
        quantified.into_iter().any(|term| *terms.op(term) == Op::Exists && can_eliminate(terms, term))
    }
}

fn can_eliminate(terms: &Terms, quantifier: TermId) -> bool {
    let open = terms.reachable_where(&[quantifier], |term| terms.has_bound_symbol(term));
    let is_real = |term: TermId| terms.as_symbol(term).is_none() || terms.is_real_arithmetic(term);
    open.into_iter().all(|term| !terms.op(term).is_foreign() && is_real(term))
}

pub(crate) fn solve(
    terms: &Terms,
    roots: &[TermId],
    universals: Universals,
    arithmetic: &mut dyn Arithmetic,
) -> Step<Outcome> {
    let mut refinement = Refinement {
        abstraction: Abstraction::new(terms),
        arithmetic,
        universals,
        is_opaque: terms.features_of_all(roots).has_any(Features::OPAQUE),
        handed_over: 0,
        rounds: Rounds::default(),
        separated: Set::default(),
        bounds: Bounds::default(),
    };
    for &root in roots {
        refinement.abstraction.assert(root)?;
    }
    let mut outcome = refinement.run()?;
    // The abstraction made its symbols in a copy of the terms, which will give out their numbers again.
    if let Outcome::Sat(model) | Outcome::Open(Some(model)) = &mut outcome {
        Arc::make_mut(model).values.retain(|&symbol, _| terms.has_made(symbol));
    }
    Ok(outcome)
}

struct Refinement<'a> {
    abstraction: Abstraction,
    arithmetic: &'a mut dyn Arithmetic,
    universals: Universals,
    is_opaque: bool,
    /// How many of the universal quantifiers have been offered to arithmetic.
    handed_over: usize,
    rounds: Rounds,
    separated: Set<[TermId; 2]>,
    bounds: Bounds,
}

impl Refinement<'_> {
    fn run(&mut self) -> Step<Outcome> {
        let mut last_model = None;
        loop {
            count("refinements", 1);
            self.hand_over_quantifiers()?;
            let Abstraction { terms, arithmetic: roots, .. } = &self.abstraction;
            log::debug!("refinement with {} arithmetic formulas", roots.len());
            let Some(suggested) = self.arithmetic.decide(terms, roots)? else { return Ok(Outcome::Unsat) };
            let mut candidate = self.candidate(&suggested)?;
            if self.has_many_elements(&candidate) && self.separate(&mut candidate, &suggested)? {
                continue;
            }
            let terms = &self.abstraction.terms;
            let constructed = construct(&self.abstraction, &candidate, &suggested)?;
            let Some(mut model) = Arc::new(constructed.model.clone()).confirm(terms, &self.abstraction.formulas)?
            else {
                let mut lemmas = Lemmas { abstraction: &mut self.abstraction, separated: &mut self.separated };
                // A lemma of the other theories may bring new terms, of which the candidate says nothing.
                if lemmas.add(&candidate, &constructed)? || self.bounds.refine(&mut self.abstraction, &candidate)? {
                    continue;
                }
                return Ok(Outcome::Open(last_model));
            };
            let claims = self.abstraction.skolemizer.claims_in(terms, &model)?;
            Arc::make_mut(&mut model).quantified_claims = claims;
            let mut instantiation = Instantiation {
                abstraction: &mut self.abstraction,
                arithmetic: self.arithmetic,
                rounds: &mut self.rounds,
            };
            let axioms = instantiation.axioms_in(&model)?;
            match instantiation.instantiate(&axioms, &candidate, &constructed)? {
                Axioms::Instantiated => last_model = Some(model),
                Axioms::Hold if !self.is_opaque => {
                    Arc::make_mut(&mut model).universes = instantiation.universes(&axioms, &constructed);
                    return Ok(Outcome::Sat(model));
                }
                Axioms::Hold | Axioms::Open => return Ok(Outcome::Open(Some(model))),
            }
        }
    }

    fn hand_over_quantifiers(&mut self) -> Step {
        while self.universals == Universals::Eliminated
            && let Some(&Universal { quantifier, may_fail }) =
                self.abstraction.skolemizer.universals.get(self.handed_over)
        {
            self.handed_over += 1;
            if can_eliminate(&self.abstraction.terms, quantifier) {
                let lemma = self.abstraction.terms.implies(quantifier, may_fail);
                self.abstraction.add_lemmas(vec![lemma])?;
            }
        }
        Ok(())
    }

    fn candidate(&self, suggested: &Model) -> Step<Candidate> {
        let Abstraction { terms, families, symbols, domains, .. } = &self.abstraction;
        let applications = || families.iter().flat_map(|family| &family.members);
        let arguments = applications().flat_map(|&application| terms.arguments(application));
        let wanted = applications().chain(arguments).chain(symbols).copied().collect();
        let mut candidate = Candidate::of(terms, wanted, |term| self.abstraction.image(term), suggested)?;
        let images: Vec<TermId> = domains.values().map(|&domain| self.abstraction.image(domain)).collect();
        for (&application, truth) in domains.keys().zip(suggested.evaluate(terms, &images)?) {
            if let Some(Value::Bool(false)) = truth {
                candidate.outside_domains.insert(application);
            }
        }
        Ok(candidate)
    }

    fn has_many_elements(&self, candidate: &Candidate) -> bool {
        let terms = &self.abstraction.terms;
        let elements = candidate.terms.iter().filter(|&&term| is_declared(terms, terms.sort(term))).count();
        elements >= MANY_ELEMENTS
    }

    /// Rids the candidate of accidents, unless it breaks congruence even without them. Whether that has added lemmas.
    fn separate(&mut self, candidate: &mut Candidate, suggested: &Model) -> Step<bool> {
        let mut closure = Closure::of(&self.abstraction, candidate, suggested)?;
        let terms = &mut self.abstraction.terms;
        let lemmas = closure.conflicts.iter().filter_map(|&[a, b]| congruence::lemma(terms, a, b)).collect();
        if self.abstraction.add_lemmas(lemmas)? {
            return Ok(true);
        }
        let terms = &self.abstraction.terms;
        candidate.regroup(|term| is_declared(terms, terms.sort(term)).then(|| closure.representative(term)));
        Ok(false)
    }
}
