//! The clause store: literals in one array, watch lists, and deletion of idle learned clauses.

use std::ops::Range;

use super::Lit;
use crate::proof::Derivation;
use crate::scheduler::charge;

/// So many clauses are learned before the first reduction, and so many more before each next one.
/// More clauses prune more, and slow propagation. Both are of the customary size, and not tuned.
const FIRST_REDUCTION: usize = 1000;
const REDUCTION_GROWTH: usize = 200;
/// Learned clauses that span at most so many levels are kept, as they tend to imply literals again.
const LOW_GLUE: u32 = 2;
/// Unless there are more of them than are learned in so many intervals between reductions. This only
/// bounds their memory, and is not tuned.
const LOW_GLUE_INTERVALS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ClauseId(u32);

#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub clause: ClauseId,
    /// Another literal of the clause; while it is true, the clause need not be read.
    pub blocker: Lit,
}

struct Header {
    start: u32,
    end: u32,
    /// For a learned clause, the number of levels it spanned.
    glue: Option<u32>,
    last_used: u32,
}

impl Header {
    fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Default)]
pub(super) struct Clauses {
    headers: Vec<Header>,
    literals: Vec<Lit>,
    /// One for each clause, or none at all.
    derivations: Vec<Derivation>,
    /// For each literal, the clauses to visit when it becomes false.
    pub watches: Vec<Vec<Watch>>,
    learned_since_reduction: usize,
    reductions: usize,
    /// Counts insertions, and dates the use of clauses.
    clock: u32,
}

impl Clauses {
    /// The first two literals are watched.
    pub fn insert(&mut self, lits: &[Lit], glue: Option<u32>, derivation: Option<Derivation>) -> ClauseId {
        self.derivations.extend(derivation);
        let clause = ClauseId(self.headers.len() as u32);
        let start = self.literals.len() as u32;
        self.literals.extend_from_slice(lits);
        self.clock += 1;
        self.headers.push(Header { start, end: self.literals.len() as u32, glue, last_used: self.clock });
        self.learned_since_reduction += usize::from(glue.is_some());
        self.watches[lits[0].index()].push(Watch { clause, blocker: lits[1] });
        self.watches[lits[1].index()].push(Watch { clause, blocker: lits[0] });
        clause
    }

    #[inline]
    pub fn lits(&self, clause: ClauseId) -> &[Lit] {
        let header = &self.headers[clause.0 as usize];
        &self.literals[header.range()]
    }

    #[inline]
    pub fn lits_mut(&mut self, clause: ClauseId) -> &mut [Lit] {
        let header = &self.headers[clause.0 as usize];
        &mut self.literals[header.range()]
    }

    pub fn derivation(&self, clause: ClauseId) -> Option<Derivation> {
        self.derivations.get(clause.0 as usize).cloned()
    }

    pub fn all_literals(&self) -> &[Lit] {
        &self.literals
    }

    pub fn mark_used(&mut self, clause: ClauseId) {
        self.headers[clause.0 as usize].last_used = self.clock;
    }

    /// The number of clauses learned between two reductions. It grows without bound, so a search
    /// that ends when it keeps every clause still ends.
    fn interval(&self) -> usize {
        FIRST_REDUCTION + REDUCTION_GROWTH * self.reductions
    }

    pub fn is_crowded(&self) -> bool {
        self.learned_since_reduction > self.interval()
    }

    pub fn has_room_for_low_glue(&self) -> bool {
        let low_glue = self.headers.iter().filter(|header| header.glue.is_some_and(|glue| glue <= LOW_GLUE));
        low_glue.count() <= LOW_GLUE_INTERVALS * self.interval()
    }

    /// Drops satisfied clauses and the longest idle half of the learned ones, and renumbers all.
    /// `is_true` must name only literals that stay true. Each clause keeps its two watched literals.
    pub fn reduce(&mut self, keeps_low_glue: bool, is_true: impl Fn(Lit) -> bool) {
        charge(10 * (self.literals.len() + self.watches.len()));
        let expendable = |header: &Header| header.glue.is_some_and(|glue| glue > LOW_GLUE || !keeps_low_glue);
        let mut times: Vec<u32> =
            self.headers.iter().filter(|header| expendable(header)).map(|header| header.last_used).collect();
        times.sort_unstable();
        let median = times.get(times.len() / 2).copied().unwrap_or(0);
        let headers = std::mem::take(&mut self.headers);
        let literals = std::mem::take(&mut self.literals);
        let mut derivations = std::mem::take(&mut self.derivations).into_iter();
        let clock = self.clock;
        self.watches.iter_mut().for_each(Vec::clear);
        for header in &headers {
            let lits = &literals[header.range()];
            let derivation = derivations.next();
            let is_idle = expendable(header) && header.last_used < median;
            if is_idle || lits.iter().any(|&lit| is_true(lit)) {
                continue;
            }
            let clause = self.insert(lits, header.glue, derivation);
            self.headers[clause.0 as usize].last_used = header.last_used;
        }
        // Putting the clauses back has counted as learning them.
        self.learned_since_reduction = 0;
        self.clock = clock;
        self.reductions += 1;
        log::debug!("clause reduction {}: {} of {} clauses stay", self.reductions, self.headers.len(), headers.len());
    }
}
