//! The congruence closure of the equations that a suggestion needs, among the elements of declared sorts.
//!
//! Arithmetic gives one value to as many symbols as it can. Each such accident would call for lemmas, and let
//! triggers match that should not. So elements count as equal only where this closure says so. That keeps the
//! formulas true: the equations on which they rest still hold, and no others come to hold.
//!
//! For example, with `a = b and p(a) and not p(c)` arithmetic may make all three zero. Here `c` stays apart.

use super::abstraction::Abstraction;
use super::candidate::{Candidate, Class};
use super::counterexamples::is_declared;
use super::relevance::Truths;
use crate::algebra::Map;
use crate::formula::{Model, Op, TermId, Terms};
use crate::scheduler::{Step, spend};

/// What tells an argument from others: its representative if it is an element, and else its value.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Element(TermId),
    Value(Class),
}

#[derive(Default)]
pub(super) struct Closure {
    /// A representative has none.
    parents: Map<TermId, TermId>,
    /// The applications that have equal arguments, and different values in the candidate. The candidate breaks the
    /// lemma for the first pair, as only equal values were merged before it.
    pub conflicts: Vec<[TermId; 2]>,
}

impl Closure {
    pub fn of(abstraction: &Abstraction, candidate: &Candidate, suggested: &Model) -> Step<Self> {
        let truths = Truths::of(abstraction, suggested)?;
        let terms = &abstraction.terms;
        let mut closure = Self::default();
        for term in truths.relevant_terms(terms, &abstraction.originals)? {
            if *terms.op(term) == Op::Equal && truths.is(term, true) {
                let sides = terms.arguments(term);
                closure.merge(terms, sides[0], sides[1]);
            }
        }
        for term in terms.reachable(&abstraction.originals) {
            if *terms.op(term) == Op::Ite {
                closure.merge(terms, term, truths.branch(terms, term));
            }
        }
        while closure.merge_congruent(abstraction, candidate)? {}
        Ok(closure)
    }

    pub fn representative(&mut self, mut term: TermId) -> TermId {
        while let Some(&parent) = self.parents.get(&term) {
            let grandparent = self.parents.get(&parent).copied().unwrap_or(parent);
            self.parents.insert(term, grandparent);
            term = grandparent;
        }
        term
    }

    /// Whether they are elements that were apart.
    fn merge(&mut self, terms: &Terms, a: TermId, b: TermId) -> bool {
        let [a, b] = [a, b].map(|term| self.representative(term));
        let is_new = a != b && is_declared(terms, terms.sort(a));
        if is_new {
            self.parents.insert(a.max(b), a.min(b));
        }
        is_new
    }

    /// One pass over all applications; whether it has merged any.
    fn merge_congruent(&mut self, abstraction: &Abstraction, candidate: &Candidate) -> Step<bool> {
        let terms = &abstraction.terms;
        let mut has_merged = false;
        for family in &abstraction.families {
            spend(100 * family.members.len())?;
            let mut first_with: Map<Vec<Identity>, TermId> = Map::default();
            for &term in &family.members {
                let arguments = terms.arguments(term).iter().map(|&argument| self.identity(terms, candidate, argument));
                let first = *first_with.entry(arguments.collect()).or_insert(term);
                has_merged |= self.merge(terms, first, term);
                if candidate.class(first) != candidate.class(term) {
                    self.conflicts.push([term, first]);
                }
            }
        }
        Ok(has_merged)
    }

    fn identity(&mut self, terms: &Terms, candidate: &Candidate, term: TermId) -> Identity {
        if is_declared(terms, terms.sort(term)) {
            Identity::Element(self.representative(term))
        } else {
            Identity::Value(candidate.class(term))
        }
    }
}
