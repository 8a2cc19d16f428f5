//! What engines tell one another: short clauses over the problem's literals, bounds, values
//! that nearly satisfy it, and cubes to search. All but the values and the cubes follow from the problem.
//!
//! To follow means here: to hold at every point, and for all values of the flags and gates, that
//! satisfy the problem's clauses when each atom has its true value. That is the same for every
//! engine, although gates are defined in one direction only. So an engine may add lemmas that hold
//! everywhere, and clauses that values of its fresh variables always satisfy. Anything else,
//! such as a choice of cases, must be an assumption, which stays in the clauses learned from it.
//!
//! Only the points at which the integer variables are whole count.
//!
//! So whatever a reader adds, it loses no model, and its `unsat` is the problem's. The exchange checks
//! nothing: it assumes that senders keep this rule, and drops only the clauses with a literal that the
//! problem lacks. Values are hints, and nothing rests on them.
//!
//! For example, with the clauses `x*y < 0 or p` and `x > 0`, an engine may learn and send `p or y < 0`
//! if `y < 0` is an atom of the problem. One that tries the case `y = 1` under an assumption `a` learns
//! `p or not a`. That stays with it, as `a` is not the problem's, and `p` alone does not follow.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::algebra::{Rat, Var};
use crate::formula::Constraint;
use crate::proof::Derivation;
use crate::sat::{Core, Lit, SharedClause};
use crate::scheduler::count;

/// Every reader keeps what it gets for good, so a board this long takes only units.
pub(super) const MOST_CLAUSES: usize = 100_000;

/// With its derivation, if the problem has a ledger.
#[derive(Clone)]
pub(crate) struct SharedBound {
    pub constraint: Constraint,
    pub derivation: Option<Derivation>,
}

#[derive(Default)]
struct Board {
    clauses: Vec<SharedClause>,
    bounds: Vec<SharedBound>,
    values: Vec<(Var, Rat)>,
    values_version: u64,
    /// Assumptions that wait for a search. At first that is the empty set.
    cubes: Option<VecDeque<Vec<Lit>>>,
}

#[derive(Default)]
pub(crate) struct Exchange(Mutex<Board>);

/// How much of the exchange one engine has read, and of its trail sent.
#[derive(Default)]
pub(crate) struct Subscription {
    clauses: usize,
    bounds: usize,
    values_version: u64,
    units_sent: usize,
}

impl Exchange {
    fn board(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn post_bounds(&self, bounds: impl IntoIterator<Item = SharedBound>) {
        self.board().bounds.extend(bounds);
    }

    /// Only for a problem without a ledger.
    pub fn post_clause(&self, lits: Vec<Lit>) {
        self.board().clauses.push(SharedClause { lits, derivation: None });
    }

    pub fn take_cube(&self) -> Option<Vec<Lit>> {
        self.board().cubes.get_or_insert_with(|| [Vec::new()].into()).pop_front()
    }

    pub fn post_cubes(&self, cubes: [Vec<Lit>; 2]) {
        self.board().cubes.get_or_insert_default().extend(cubes);
    }

    pub fn post_values(&self, values: Vec<(Var, Rat)>) {
        let mut board = self.board();
        board.values = values;
        board.values_version += 1;
    }

    /// Sends the core's new units and pairs, and returns those of the others. The core must be at
    /// level zero; `shared` names those of its literals that the problem has.
    pub fn trade_clauses(
        &self,
        reader: &mut Subscription,
        core: &mut Core,
        shared: impl Fn(Lit) -> Option<Lit>,
    ) -> Vec<SharedClause> {
        let mut board = self.board();
        let news = board.clauses[reader.clauses..].to_vec();
        count("clauses-received", news.len() as u64);
        let mut pairs = core.take_learned_pairs();
        pairs.truncate(MOST_CLAUSES.saturating_sub(board.clauses.len()));
        let units = core.trail()[reader.units_sent..].to_vec();
        let units =
            units.into_iter().map(|lit| SharedClause { lits: vec![lit], derivation: core.unit_derivation(lit) });
        for SharedClause { lits, derivation } in units.chain(pairs) {
            if let Some(lits) = lits.iter().map(|&lit| shared(lit)).collect() {
                board.clauses.push(SharedClause { lits, derivation });
            }
        }
        reader.clauses = board.clauses.len();
        reader.units_sent = core.trail().len();
        news
    }

    pub fn new_bounds(&self, reader: &mut Subscription) -> Vec<SharedBound> {
        let board = self.board();
        let news = board.bounds[reader.bounds..].to_vec();
        reader.bounds = board.bounds.len();
        news
    }

    /// The latest values, or none if the reader has had them.
    pub fn new_values(&self, reader: &mut Subscription) -> Vec<(Var, Rat)> {
        let board = self.board();
        if reader.values_version == board.values_version {
            return Vec::new();
        }
        reader.values_version = board.values_version;
        board.values.clone()
    }
}
