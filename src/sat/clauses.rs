//! The clause store: literals in one array, watch lists, and deletion of idle learned clauses.

use super::Lit;
use crate::scheduler::charge;

const FIRST_REDUCTION: usize = 1000;
const REDUCTION_GROWTH: usize = 200;
/// Learned clauses that span at most so many levels are kept.
const PRECIOUS_GLUE: u32 = 2;
/// Unless there are more of them than are learned between so many reductions.
const PRECIOUS_INTERVALS: usize = 20;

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

#[derive(Default)]
pub(super) struct Clauses {
    headers: Vec<Header>,
    literals: Vec<Lit>,
    pub watches: Vec<Vec<Watch>>,
    learned_since_reduction: usize,
    reductions: usize,
    clock: u32,
}

impl Clauses {
    /// The first two literals are watched.
    pub fn insert(&mut self, lits: &[Lit], glue: Option<u32>) -> ClauseId {
        let (clause, start) = (ClauseId(self.headers.len() as u32), self.literals.len() as u32);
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
        &self.literals[header.start as usize..header.end as usize]
    }

    #[inline]
    pub fn lits_mut(&mut self, clause: ClauseId) -> &mut [Lit] {
        let header = &self.headers[clause.0 as usize];
        &mut self.literals[header.start as usize..header.end as usize]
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

    pub fn has_room_for_precious(&self) -> bool {
        let precious = self.headers.iter().filter(|header| header.glue.is_some_and(|glue| glue <= PRECIOUS_GLUE));
        precious.count() <= PRECIOUS_INTERVALS * self.interval()
    }

    /// Drops satisfied clauses and the longest idle half of the learned ones, and renumbers all.
    /// `is_true` must name only literals that stay true. Each clause keeps its two watched literals.
    pub fn reduce(&mut self, keeps_precious: bool, is_true: impl Fn(Lit) -> bool) {
        charge(10 * (self.literals.len() + self.watches.len()));
        let expendable = |header: &Header| header.glue.is_some_and(|glue| glue > PRECIOUS_GLUE || !keeps_precious);
        let mut times: Vec<u32> =
            self.headers.iter().filter(|header| expendable(header)).map(|header| header.last_used).collect();
        times.sort_unstable();
        let median = times.get(times.len() / 2).copied().unwrap_or(0);
        let (headers, literals, clock) =
            (std::mem::take(&mut self.headers), std::mem::take(&mut self.literals), self.clock);
        self.watches.iter_mut().for_each(Vec::clear);
        for header in headers {
            let lits = &literals[header.start as usize..header.end as usize];
            if !(expendable(&header) && header.last_used < median || lits.iter().any(|&lit| is_true(lit))) {
                let clause = self.insert(lits, header.glue);
                self.headers[clause.0 as usize].last_used = header.last_used;
            }
        }
        (self.learned_since_reduction, self.reductions, self.clock) = (0, self.reductions + 1, clock);
    }
}
