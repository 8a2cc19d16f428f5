//! Instances of the axioms: those that their triggers ask for, and then those that the model breaks.

use super::abstraction::Abstraction;
use super::arithmetic::{Arithmetic, Outcome};
use super::candidate::Candidate;
use super::construction::Constructed;
use super::counterexamples::{Question, hides_elements, is_declared, question, term_of};
use super::matching::{Match, matches};
use super::skolem::{Universal, bound_symbols};
use super::triggers::triggers;
use crate::formula::{Features, Model, Op, Sort, TermId, Terms, Value};
use crate::scheduler::{Step, bounded, count, spend};

/// Triggers can feed each other for ever, so their rounds are bounded, and the instances in the first round. Each
/// later round may have as many more. A verifier's goals need few rounds, and a false claim waits for them all.
const MOST_MATCHING_ROUNDS: u32 = 10;
const FIRST_INSTANCES: usize = 150;
/// Counterexamples add a few instances a round. With functions, each round tends to bring new ones.
const MOST_COUNTEREXAMPLE_ROUNDS: u32 = 20;
const MOST_ARITHMETIC_ROUNDS: u32 = 1000;
const MOST_COUNTEREXAMPLES: usize = 8;
/// Each round of counterexamples may ask about every axiom, so a large prelude gets fewer rounds.
const MOST_QUESTIONS: usize = 1000;
/// For one axiom in one model, about a second.
const QUESTION_WORK: u64 = 1_000_000_000;

/// How the axioms fare in a model.
#[derive(PartialEq, Eq)]
pub(super) enum Axioms {
    Hold,
    Instantiated,
    Open,
}

/// How many rounds of each kind there have been.
#[derive(Default)]
pub(super) struct Rounds {
    matching: u32,
    counterexamples: u32,
}

pub(super) struct Instantiation<'a> {
    pub abstraction: &'a mut Abstraction,
    pub arithmetic: &'a dyn Arithmetic,
    pub rounds: &'a mut Rounds,
}

impl Instantiation<'_> {
    /// The universal quantifiers on which the model relies.
    pub fn axioms_in(&self, model: &Model) -> Step<Vec<Universal>> {
        let all = &self.abstraction.skolemizer.universals;
        let flags: Vec<TermId> = all.iter().map(|universal| universal.may_fail).collect();
        let values = model.evaluate(&self.abstraction.terms, &flags)?;
        Ok(all
            .iter()
            .zip(values)
            .filter(|(_, value)| matches!(value, Some(Value::Bool(false))))
            .map(|(axiom, _)| *axiom)
            .collect())
    }

    /// The declared sorts that the axioms have a quantifier over, with their sizes.
    pub fn universes(&self, axioms: &[Universal], constructed: &Constructed) -> Vec<(Sort, u32)> {
        let terms = &self.abstraction.terms;
        let quantifiers: Vec<TermId> = axioms.iter().map(|axiom| axiom.quantifier).collect();
        let open = terms.reachable_where(&quantifiers, |term| terms.has_bound_symbol(term));
        let mut sorts: Vec<Sort> =
            open.iter().filter(|&&term| terms.as_symbol(term).is_some()).map(|&term| terms.sort(term)).collect();
        sorts.retain(|&sort| is_declared(terms, sort));
        sorts.sort_unstable();
        sorts.dedup();
        sorts.into_iter().map(|sort| (sort, constructed.element_counts.get(&sort).copied().unwrap_or(1))).collect()
    }

    pub fn instantiate(
        &mut self,
        axioms: &[Universal],
        candidate: &Candidate,
        constructed: &Constructed,
    ) -> Step<Axioms> {
        if axioms.is_empty() {
            return Ok(Axioms::Hold);
        }
        if self.rounds.matching < MOST_MATCHING_ROUNDS && self.instantiate_by_triggers(axioms, candidate)? {
            return Ok(Axioms::Instantiated);
        }
        let verdict = self.instantiate_by_counterexamples(axioms, constructed)?;
        // Evaluation takes a declared sort to be infinite, which matters where its elements lie inside other values.
        let terms = &self.abstraction.terms;
        let is_finite = !self.universes(axioms, constructed).is_empty();
        let is_miscounted = is_finite && candidate.terms.iter().any(|&term| hides_elements(terms, terms.sort(term)));
        Ok(if verdict == Axioms::Hold && is_miscounted { Axioms::Open } else { verdict })
    }

    /// Whether it is new. It is left out unless each value has just the sort of its symbol, or is an integer for a real.
    fn add_instance(&mut self, axiom: Universal, values: &[TermId]) -> Step<bool> {
        let terms = &mut self.abstraction.terms;
        let mut arguments = Vec::new();
        for (symbol, &value) in bound_symbols(terms, axiom.quantifier).to_vec().into_iter().zip(values) {
            let sort = terms.sort(symbol);
            let Some(argument) = terms.coerce(value, sort).filter(|&argument| terms.sort(argument) == sort) else {
                return Ok(false);
            };
            arguments.push(argument);
        }
        spend(2000)?;
        let is_counterexample = terms.instance(axiom.quantifier, &arguments);
        let instance = terms.implies(is_counterexample, axiom.may_fail);
        let is_new = self.abstraction.assert(instance)?;
        count("instances", u64::from(is_new));
        Ok(is_new)
    }

    fn instantiate_by_triggers(&mut self, axioms: &[Universal], candidate: &Candidate) -> Step<bool> {
        let mut found: Vec<(Universal, Match)> = Vec::new();
        for &axiom in axioms {
            for trigger in triggers(&self.abstraction.terms, axiom.quantifier) {
                let all = matches(self.abstraction, candidate, axiom.quantifier, &trigger)?;
                found.extend(all.into_iter().map(|each| (axiom, each)));
            }
        }
        found.sort_by_key(|(_, each)| each.generation + each.equalities);
        let allowed = FIRST_INSTANCES * (self.rounds.matching as usize + 1);
        let mut added = 0;
        for (axiom, Match { values, generation, .. }) in found {
            self.abstraction.generation = generation + 1;
            added += usize::from(self.add_instance(axiom, &values)?);
            if added == allowed {
                break;
            }
        }
        self.rounds.matching += u32::from(added > 0);
        log::debug!("{added} instances by triggers");
        Ok(added > 0)
    }

    fn instantiate_by_counterexamples(&mut self, axioms: &[Universal], constructed: &Constructed) -> Step<Axioms> {
        let has_functions = self
            .abstraction
            .families
            .iter()
            .any(|family| family.op.is_application() || matches!(family.op, Op::Analytic(_)));
        let affordable = (MOST_QUESTIONS / axioms.len()) as u32;
        let most_rounds =
            if has_functions { MOST_COUNTEREXAMPLE_ROUNDS.min(affordable) } else { MOST_ARITHMETIC_ROUNDS };
        self.rounds.counterexamples += 1;
        self.abstraction.generation = self.rounds.matching + self.rounds.counterexamples;
        let mut failures = 0;
        let mut has_added = false;
        for &axiom in axioms {
            match self.counterexample(axiom, constructed)? {
                Finding::Holds => continue,
                _ if self.rounds.counterexamples > most_rounds => return Ok(Axioms::Open),
                Finding::Unknown => {}
                Finding::Fails(values) => has_added |= self.add_counterexample(axiom, &values, constructed)?,
            }
            failures += 1;
            if has_added && failures >= MOST_COUNTEREXAMPLES {
                break;
            }
        }
        Ok(match failures {
            0 => Axioms::Hold,
            _ if has_added => Axioms::Instantiated,
            _ => Axioms::Open,
        })
    }

    fn counterexample(&mut self, axiom: Universal, constructed: &Constructed) -> Step<Finding> {
        let terms = &mut self.abstraction.terms;
        if terms.features(axiom.quantifier).has_any(Features::OPAQUE) {
            return Ok(Finding::Unknown);
        }
        let length = terms.len();
        let asked = question(terms, axiom.quantifier, &constructed.model, &constructed.element_counts)?;
        let Some(Question { formula, unknowns }) = asked else { return Ok(Finding::Unknown) };
        let finding = match bounded(QUESTION_WORK, || self.arithmetic.ask(terms, formula))? {
            Some(Outcome::Unsat) => Finding::Holds,
            Some(Outcome::Sat(model) | Outcome::Open(Some(model))) => {
                Finding::Fails(model.evaluate(terms, &unknowns)?.into_iter().flatten().collect())
            }
            Some(Outcome::Open(None)) | None => Finding::Unknown,
        };
        terms.truncate(length);
        Ok(finding)
    }

    /// A term at hand that has the value says more than the value itself, so there is an instance with each.
    fn add_counterexample(&mut self, axiom: Universal, values: &[Value], constructed: &Constructed) -> Step<bool> {
        let terms = &mut self.abstraction.terms;
        let mut by_terms = Vec::new();
        let mut by_values = Vec::new();
        for (symbol, value) in bound_symbols(terms, axiom.quantifier).to_vec().into_iter().zip(values) {
            let sort = terms.sort(symbol);
            let value = match value {
                Value::Real(number) if is_declared(terms, sort) => {
                    &Value::Element(number.floor()?.small().unwrap_or_default() as u32)
                }
                // Any instance is valid, and one near the counterexample is likely to do.
                Value::Transcendental(number) if number.as_expression().is_none() => {
                    &Value::Real(number.bounds(64)?.low.into())
                }
                value => value,
            };
            let known = term_with_value(terms, constructed, sort, value)?;
            let literal = match known {
                _ if !is_declared(terms, sort) => term_of(terms, value, sort)?,
                Some(term) => term,
                None => terms.free_symbol(sort),
            };
            by_terms.push(known.unwrap_or(literal));
            by_values.push(literal);
        }
        Ok(self.add_instance(axiom, &by_terms)? | self.add_instance(axiom, &by_values)?)
    }
}

enum Finding {
    Holds,
    /// At these values of its symbols.
    Fails(Vec<Value>),
    Unknown,
}

/// The oldest.
fn term_with_value(terms: &Terms, constructed: &Constructed, sort: Sort, value: &Value) -> Step<Option<TermId>> {
    for (term, other) in constructed.values.iter().filter(|(term, _)| terms.sort(*term) == sort) {
        if other.compare(value)?.is_eq() {
            return Ok(Some(*term));
        }
    }
    Ok(None)
}
