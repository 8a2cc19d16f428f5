//! A walk over terms, children first, that keeps each result only for as long as it is needed.

use super::{Op, TermId, Terms};
use crate::algebra::Map;

struct Uses {
    count: u32,
    first_user: TermId,
}

/// How the terms below some roots are used, and the results that are still needed.
pub(crate) struct Walk<'a, T> {
    terms: &'a Terms,
    /// Which operators' nests are done in one go, which keeps the work linear. They must be associative.
    flattens: fn(&Op) -> bool,
    uses: Map<TermId, Uses>,
    done: Map<TermId, T>,
}

impl<'a, T: Clone> Walk<'a, T> {
    pub fn new(terms: &'a Terms, roots: &[TermId], reachable: &[TermId], flattens: fn(&Op) -> bool) -> Self {
        // A root counts as shared, so that its result is kept to the end.
        let mut uses: Map<TermId, Uses> =
            roots.iter().map(|&root| (root, Uses { count: 2, first_user: root })).collect();
        for &term in reachable {
            for &argument in terms.arguments(term) {
                uses.entry(argument).or_insert(Uses { count: 0, first_user: term }).count += 1;
            }
        }
        Self { terms, flattens, uses, done: Map::default() }
    }

    pub fn is_shared(&self, term: TermId) -> bool {
        self.uses[&term].count > 1
    }

    /// Such a term gets no result: its user takes its arguments.
    pub fn is_flattened(&self, term: TermId) -> bool {
        let uses = &self.uses[&term];
        let op = self.terms.op(term);
        uses.count == 1 && (self.flattens)(op) && self.terms.op(uses.first_user) == op
    }

    /// Gives the results of the term's arguments to `take`, in their order.
    pub fn take_operands(&mut self, term: TermId, mut take: impl FnMut(T)) {
        let mut pending: Vec<TermId> = self.terms.arguments(term).iter().rev().copied().collect();
        while let Some(argument) = pending.pop() {
            if self.is_flattened(argument) {
                pending.extend(self.terms.arguments(argument).iter().rev());
            } else if self.is_shared(argument) {
                take(self.done[&argument].clone());
            } else {
                take(self.done.remove(&argument).expect("an argument is done before its user"));
            }
        }
    }

    pub fn finish(&mut self, term: TermId, result: T) {
        self.done.insert(term, result);
    }

    pub fn result(&self, root: TermId) -> &T {
        &self.done[&root]
    }
}
