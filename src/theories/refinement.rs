//! The loop: decide the abstraction, build a model, and add the lemmas and instances that it lacks.

use std::sync::Arc;

use super::abstraction::Abstraction;
use super::candidate::{Candidate, Class};
use super::construction::{Constructed, construct};
use super::counterexamples::{Question, hides_elements, is_declared, question, term_of};
use super::matching::{Match, matches};
use super::skolem::{Universal, bound_symbols};
use super::triggers::triggers;
use super::{arrays, congruence, datatypes};
use crate::algebra::{Map, Set};
use crate::formula::{Features, Model, Op, Sort, Table, TermId, Terms, Value};
use crate::scheduler::{Step, bounded, count, spend};

/// Triggers can feed each other for ever, so their rounds are bounded, and the instances in the first round. Each
/// later round may have as many more. A verifier's goals need few rounds, and a false claim waits for them all.
const MOST_MATCHING_ROUNDS: u32 = 10;
const FIRST_INSTANCES: usize = 150;
/// Counterexamples add a few instances a round. With functions, each round tends to bring new ones.
const MOST_COUNTEREXAMPLE_ROUNDS: u32 = 20;
const MOST_ARITHMETIC_ROUNDS: u32 = 1000;
const MOST_COUNTEREXAMPLES: usize = 8;
/// For one axiom in one model, about a second.
const QUESTION_WORK: u64 = 1_000_000_000;

/// Decides formulas that are not foreign.
pub(crate) trait Arithmetic {
    /// The roots of each call start with those of the call before. `None` if they cannot all hold.
    fn decide(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Option<Arc<Model>>>;

    /// Decides a formula that has nothing to do with the others, and may be foreign.
    fn ask(&self, terms: &Terms, formula: TermId) -> Step<Outcome>;
}

pub(crate) enum Outcome {
    Sat(Arc<Model>),
    Unsat,
    /// With a model of all but the axioms and the opaque terms, if one was found.
    Open(Option<Arc<Model>>),
}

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
        matching_rounds: 0,
        counterexample_rounds: 0,
        separated: Set::default(),
    };
    for &root in roots {
        refinement.abstraction.assert(root)?;
    }
    refinement.run()
}

struct Refinement<'a> {
    abstraction: Abstraction,
    arithmetic: &'a mut dyn Arithmetic,
    universals: Universals,
    is_opaque: bool,
    /// How many of the universal quantifiers have been offered to arithmetic.
    handed_over: usize,
    matching_rounds: u32,
    counterexample_rounds: u32,
    /// The pairs of arrays that have their lemma of extensionality.
    separated: Set<[TermId; 2]>,
}

/// How the axioms fare in a model.
#[derive(PartialEq, Eq)]
enum Axioms {
    Hold,
    Instantiated,
    Open,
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
            let candidate = self.candidate(&suggested)?;
            let constructed = construct(&self.abstraction, &candidate, &suggested)?;
            let Some(mut model) = Arc::new(constructed.model.clone()).confirm(terms, &self.abstraction.formulas)?
            else {
                if self.add_theory_lemmas(&candidate, &constructed)? {
                    continue;
                }
                return Ok(Outcome::Open(last_model));
            };
            let axioms = self.axioms_in(&model)?;
            match self.instantiate(&axioms, &candidate, &constructed)? {
                Axioms::Instantiated => last_model = Some(model),
                Axioms::Hold if !self.is_opaque => {
                    Arc::make_mut(&mut model).universes = self.universes(&axioms, &constructed);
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
        let Abstraction { terms, families, symbols, .. } = &self.abstraction;
        let applications = || families.iter().flat_map(|family| &family.members);
        let arguments = applications().flat_map(|&application| terms.arguments(application));
        let wanted = applications().chain(arguments).chain(symbols).copied().collect();
        Candidate::of(terms, wanted, |term| self.abstraction.image(term), suggested)
    }

    /// The cheapest kind of which any is new; whether there is one.
    fn add_theory_lemmas(&mut self, candidate: &Candidate, constructed: &Constructed) -> Step<bool> {
        let selects = self.abstraction.applications(&Op::Select).to_vec();
        let Abstraction { terms, families, .. } = &mut self.abstraction;
        let mut lemmas = Vec::new();
        for family in families {
            spend(200 * family.members.len())?;
            lemmas.extend(congruence::broken(terms, &family.members, candidate));
            if matches!(family.op, Op::Store | Op::Fill(_)) {
                lemmas.extend(arrays::reads(terms, &family.members, &selects, candidate));
            }
        }
        if self.abstraction.add_lemmas(lemmas)? {
            return Ok(true);
        }
        let splits = self.splits(candidate, false);
        if self.abstraction.add_lemmas(splits)? {
            return Ok(true);
        }
        let mut lemmas = self.extensionality(candidate, constructed)?;
        if lemmas.is_empty() {
            lemmas = self.splits(candidate, true);
        }
        self.abstraction.add_lemmas(lemmas)
    }

    /// For the values of data types that no constructor gives: all, or those that are taken apart.
    fn splits(&mut self, candidate: &Candidate, takes_all: bool) -> Vec<TermId> {
        let Abstraction { terms, hidden, .. } = &mut self.abstraction;
        let built = candidate.terms.iter().filter(|&&term| matches!(terms.op(term), Op::Construct(_)));
        let mut settled: Set<Class> = built.map(|&term| candidate.class(term)).collect();
        let mut open = Vec::new();
        for &term in &candidate.terms {
            let takes_apart = matches!(terms.op(term), Op::Field(..)) || *terms.op(term) == hidden.tag;
            let whole = if takes_apart && !takes_all { terms.arguments(term)[0] } else { term };
            let is_datatype = !terms.sorts.constructors(terms.sort(whole)).is_empty();
            if (takes_all || takes_apart) && is_datatype && settled.insert(candidate.class(whole)) {
                open.push(whole);
            }
        }
        open.into_iter().map(|term| datatypes::split(terms, term)).collect()
    }

    /// For the arrays that the candidate tells apart and the model does not.
    fn extensionality(&mut self, candidate: &Candidate, constructed: &Constructed) -> Step<Vec<TermId>> {
        let terms = &mut self.abstraction.terms;
        let mut first_with_value: Map<Sort, Table> = Map::default();
        let mut lemmas = Vec::new();
        for (place, (term, value)) in constructed.values.iter().enumerate() {
            if !matches!(value, Value::Array(_)) {
                continue;
            }
            let table = first_with_value.entry(terms.sort(*term)).or_insert_with(|| Table::new(Value::ZERO));
            let first = table.get_or_set(std::slice::from_ref(value), Value::Element(place as u32))?;
            let &Value::Element(first) = first else { unreachable!("the table has places") };
            let other = constructed.values[first as usize].0;
            if candidate.class(other) != candidate.class(*term) && self.separated.insert([other, *term]) {
                lemmas.push(arrays::extensionality(terms, other, *term));
            }
        }
        Ok(lemmas)
    }

    /// The universal quantifiers on which the model relies.
    fn axioms_in(&self, model: &Model) -> Step<Vec<Universal>> {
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
    fn universes(&self, axioms: &[Universal], constructed: &Constructed) -> Vec<(Sort, u32)> {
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

    fn instantiate(&mut self, axioms: &[Universal], candidate: &Candidate, constructed: &Constructed) -> Step<Axioms> {
        if axioms.is_empty() {
            return Ok(Axioms::Hold);
        }
        if self.matching_rounds < MOST_MATCHING_ROUNDS && self.instantiate_by_triggers(axioms, candidate)? {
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
                let all = matches(&self.abstraction, candidate, axiom.quantifier, &trigger)?;
                found.extend(all.into_iter().map(|each| (axiom, each)));
            }
        }
        found.sort_by_key(|(_, each)| each.generation + each.equalities);
        let allowed = FIRST_INSTANCES * (self.matching_rounds as usize + 1);
        let mut added = 0;
        for (axiom, Match { values, generation, .. }) in found {
            self.abstraction.generation = generation + 1;
            added += usize::from(self.add_instance(axiom, &values)?);
            if added == allowed {
                break;
            }
        }
        self.matching_rounds += u32::from(added > 0);
        log::debug!("{added} instances by triggers");
        Ok(added > 0)
    }

    fn instantiate_by_counterexamples(&mut self, axioms: &[Universal], constructed: &Constructed) -> Step<Axioms> {
        let has_functions = self.abstraction.families.iter().any(|family| family.op.is_application());
        let most_rounds = if has_functions { MOST_COUNTEREXAMPLE_ROUNDS } else { MOST_ARITHMETIC_ROUNDS };
        self.counterexample_rounds += 1;
        self.abstraction.generation = self.matching_rounds + self.counterexample_rounds;
        let mut failures = 0;
        let mut has_added = false;
        for &axiom in axioms {
            match self.counterexample(axiom, constructed)? {
                Finding::Holds => continue,
                _ if self.counterexample_rounds > most_rounds => return Ok(Axioms::Open),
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
