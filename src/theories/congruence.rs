//! Equal arguments give equal results.

use super::candidate::{Candidate, Class};
use crate::algebra::Map;
use crate::formula::{Op, TermId, Terms};

/// A function's first applications get their lemmas at once. Each lemma is a clause that may never be needed,
/// but each round without it is a whole search. A rule of thumb.
const MOST_EAGER: usize = 12;
/// A suggestion that makes many arguments equal is mostly an accident. Each application is compared with so many
/// earlier ones, which keeps the lemmas linear in number.
const MOST_PARTNERS: usize = 4;

/// `None` if two arguments are different numbers, so that it says nothing.
pub(super) fn lemma(terms: &mut Terms, a: TermId, b: TermId) -> Option<TermId> {
    let pairs: Vec<[TermId; 2]> = terms.arguments(a).iter().zip(terms.arguments(b)).map(|(&a, &b)| [a, b]).collect();
    let mut clause = vec![terms.equal(a, b)];
    for [a, b] in pairs.into_iter().filter(|[a, b]| a != b) {
        if terms.as_number(a).zip(terms.as_number(b)).is_some_and(|(a, b)| a != b) {
            return None;
        }
        let are_equal = terms.equal(a, b);
        clause.push(terms.not(are_equal));
    }
    Some(terms.apply(Op::Or, &clause))
}

/// For a new application, and the earlier ones of its operator.
pub(super) fn eager_congruence(terms: &mut Terms, term: TermId, earlier: &[TermId]) -> Vec<TermId> {
    let is_arithmetic = |term: &TermId| terms.sort(*term).is_number();
    let is_declared = matches!(terms.op(term), Op::Call(function) if function.declaration.is_some());
    if !is_declared || earlier.len() >= MOST_EAGER || !terms.arguments(term).iter().all(is_arithmetic) {
        return Vec::new();
    }
    earlier.iter().filter_map(|&other| lemma(terms, term, other)).collect()
}

/// Those that the candidate breaks, among the applications of one operator.
pub(super) fn broken(terms: &mut Terms, applications: &[TermId], candidate: &Candidate) -> Vec<TermId> {
    let mut earlier: Map<Vec<Class>, Vec<TermId>> = Map::default();
    let mut lemmas = Vec::new();
    for &term in applications {
        let others = earlier.entry(candidate.classes(terms.arguments(term))).or_default();
        let differing = others.iter().filter(|&&other| candidate.class(other) != candidate.class(term));
        lemmas.extend(differing.take(MOST_PARTNERS).filter_map(|&other| lemma(terms, term, other)));
        others.push(term);
    }
    lemmas
}
