//! Ground terms for an axiom's symbols, by matching its triggers with the applications at hand. Terms count
//! as equal where the candidate says so.
//!
//! Any terms of the right sorts give a true instance, so nothing rests on the matching being right.

use super::abstraction::Abstraction;
use super::candidate::Candidate;
use super::skolem::bound_symbols;
use super::triggers::Trigger;
use crate::formula::{Op, TermId};
use crate::scheduler::{Step, bounded, spend};

/// For one trigger in one round, about 2 ms. A trigger of several terms can have very many matches.
const MATCHING_WORK: u64 = 2_000_000;

pub(super) struct Match {
    pub values: Vec<TermId>,
    /// The highest among the matched applications.
    pub generation: u32,
    /// How often it needed two different terms to be equal, which in a candidate is often an accident.
    pub equalities: u32,
}

/// That `pattern` is to match `term`, or any application if there is none.
#[derive(Clone, Copy)]
struct Goal {
    pattern: TermId,
    term: Option<TermId>,
}

#[derive(Clone)]
struct Partial {
    goals: Vec<Goal>,
    values: Vec<Option<TermId>>,
    generation: u32,
    equalities: u32,
}

pub(super) fn matches(
    abstraction: &Abstraction,
    candidate: &Candidate,
    quantifier: TermId,
    trigger: &Trigger,
) -> Step<Vec<Match>> {
    let symbols = bound_symbols(&abstraction.terms, quantifier);
    let matcher = Matcher { abstraction, candidate, symbols };
    let goals = trigger.iter().map(|&pattern| Goal { pattern, term: None }).collect();
    let start = Partial { goals, values: vec![None; symbols.len()], generation: 0, equalities: 0 };
    let mut found = Vec::new();
    // Exact matches go first, so that the others cannot use up the work before them.
    for most_equalities in [0, u32::MAX] {
        let mut all = Vec::new();
        bounded(MATCHING_WORK, || matcher.extend(start.clone(), most_equalities, &mut all))?;
        found.extend(all.into_iter().filter(|each| (each.equalities == 0) == (most_equalities == 0)));
    }
    Ok(found)
}

struct Matcher<'a> {
    abstraction: &'a Abstraction,
    candidate: &'a Candidate,
    symbols: &'a [TermId],
}

impl Matcher<'_> {
    fn are_equal(&self, a: TermId, b: TermId) -> bool {
        a == b || self.candidate.try_class(a).is_some_and(|class| Some(class) == self.candidate.try_class(b))
    }

    fn extend(&self, mut partial: Partial, most_equalities: u32, found: &mut Vec<Match>) -> Step {
        let terms = &self.abstraction.terms;
        while let Some(Goal { pattern, term }) = partial.goals.pop() {
            spend(50)?;
            if *terms.op(pattern) == Op::ToReal && terms.has_bound_symbol(pattern) {
                let inner =
                    term.map(|term| if *terms.op(term) == Op::ToReal { terms.arguments(term)[0] } else { term });
                partial.goals.push(Goal { pattern: terms.arguments(pattern)[0], term: inner });
                continue;
            }
            let place = self.symbols.iter().position(|&symbol| symbol == pattern);
            let (expected, term) = match (place, term) {
                (Some(place), Some(term)) => (*partial.values[place].get_or_insert(term), term),
                (None, Some(term)) if !terms.has_bound_symbol(pattern) => (pattern, term),
                _ => return self.branch(&partial, Goal { pattern, term }, most_equalities, found),
            };
            partial.equalities += u32::from(expected != term);
            if !self.are_equal(expected, term) || partial.equalities > most_equalities {
                return Ok(());
            }
        }
        let values = partial.values.into_iter().map(|value| value.expect("a trigger has all symbols")).collect();
        found.push(Match { values, generation: partial.generation, equalities: partial.equalities });
        Ok(())
    }

    /// Tries each application that the goal's pattern could stand for.
    fn branch(&self, partial: &Partial, goal: Goal, most_equalities: u32, found: &mut Vec<Match>) -> Step {
        let terms = &self.abstraction.terms;
        let patterns = terms.arguments(goal.pattern);
        for &application in self.abstraction.applications(terms.op(goal.pattern)) {
            spend(20)?;
            let term = goal.term.unwrap_or(application);
            let equalities = partial.equalities + u32::from(term != application);
            let arguments = terms.arguments(application);
            if equalities > most_equalities || !self.are_equal(term, application) || arguments.len() != patterns.len() {
                continue;
            }
            let generation = partial.generation.max(self.abstraction.generations[&application]);
            let mut next = Partial { generation, equalities, ..partial.clone() };
            next.goals
                .extend(patterns.iter().zip(arguments).map(|(&pattern, &term)| Goal { pattern, term: Some(term) }));
            self.extend(next, most_equalities, found)?;
        }
        Ok(())
    }
}
