//! The trail of assigned literals, with unit propagation over two watched literals.
//!
//! Once a false literal has been propagated, each clause that watches it has a true literal. If
//! that one is undone first, an implication can be missed, but no conflict: the other watched
//! literal is then open, and the clause is read when it becomes false.

use std::cmp::Reverse;

use super::clauses::{ClauseId, Clauses, Watch};
use super::{Activity, BoolVar, Lit};
use crate::proof::{Derivation, Literal};
use crate::scheduler::charge;

/// Stands for the level at which a literal became false, if it has not.
const NOT_FALSE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// Also for a literal of level zero whose reason is not kept.
    Decision,
    Clause(ClauseId),
    /// A stretch of the false literals that theories gave as reasons.
    Theory {
        start: u32,
        end: u32,
    },
    /// The atom has this value under the values of its real variables.
    Evaluation,
}

#[derive(Clone, Copy)]
pub(super) struct VarState {
    pub level: u32,
    pub reason: Reason,
    /// The value that the variable has, or last had.
    pub phase: bool,
    pub decidable: bool,
    /// The mark of conflict analysis, which is clear between conflicts.
    pub seen: bool,
}

/// The lengths of the trail and of the theory reasons where a level starts.
#[derive(Clone, Copy)]
struct LevelStart {
    trail: usize,
    theory_reasons: usize,
}

/// A short clause that one core gives to others, with its derivation if the core is traced.
#[derive(Clone)]
pub(crate) struct SharedClause {
    pub lits: Vec<Lit>,
    pub derivation: Option<Derivation>,
}

/// What a core keeps beside its clauses if its `unsat` is to be proved.
#[derive(Default)]
pub(super) struct Tracer {
    /// What each variable says.
    pub names: Vec<Literal>,
    /// For each variable that has its value at level zero, once it has been asked for.
    pub units: Vec<Option<Derivation>>,
    /// How much of the trail has its units.
    pub traced: usize,
    /// Of the conflict that is to be resolved next.
    pub conflict: Option<Derivation>,
    pub refutation: Option<Derivation>,
}

#[derive(Default)]
pub(crate) struct Core {
    pub(super) clauses: Clauses,
    pub(super) vars: Vec<VarState>,
    pub(super) trail: Vec<Lit>,
    pub(super) theory_reasons: Vec<Lit>,
    /// The variables that the last conflict's analysis met.
    pub(super) involved: Vec<BoolVar>,
    pub(crate) activity: Activity,
    /// By literal.
    values: Vec<Option<bool>>,
    level_starts: Vec<LevelStart>,
    /// How much of the trail has been propagated.
    propagated: usize,
    /// How much of the trail the theory has been shown.
    reported: usize,
    pub(super) contradictory: bool,
    /// Learned clauses of two literals that nobody has taken yet.
    pub(super) learned_pairs: Vec<SharedClause>,
    pub(super) tracer: Option<Box<Tracer>>,
}

impl Core {
    /// Only a decidable variable is offered by [`Self::most_active`].
    pub fn new_var(&mut self, decidable: bool) -> BoolVar {
        let var = BoolVar::at(self.vars.len());
        self.vars.push(VarState { level: 0, reason: Reason::Decision, phase: false, decidable: false, seen: false });
        self.values.extend([None; 2]);
        self.clauses.watches.extend([Vec::new(), Vec::new()]);
        self.set_decidable(var, decidable);
        var
    }

    pub fn set_decidable(&mut self, var: BoolVar, decidable: bool) {
        self.vars[var.index()].decidable = decidable;
        if decidable {
            self.activity.insert(var.index());
        }
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.index()]
    }

    /// The literal of an assigned variable that is true.
    #[inline]
    pub fn assigned(&self, var: BoolVar) -> Option<Lit> {
        self.value(var.is(true)).map(|value| var.is(value))
    }

    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    pub fn level_of(&self, var: BoolVar) -> u32 {
        self.vars[var.index()].level
    }

    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Whether the clauses have no solution, whatever is assumed.
    pub fn is_contradictory(&self) -> bool {
        self.contradictory
    }

    /// The literal with the value that the variable last had.
    pub fn saved_phase(&self, var: BoolVar) -> Lit {
        var.is(self.vars[var.index()].phase)
    }

    pub fn prefer(&mut self, lit: Lit) {
        self.vars[lit.var().index()].phase = lit.is_positive();
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, level: u32, reason: Reason) {
        debug_assert!(self.value(lit).is_none());
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
        let state = &mut self.vars[lit.var().index()];
        state.level = level;
        state.reason = reason;
        state.phase = lit.is_positive();
        self.trail.push(lit);
    }

    /// Starts a level whose decision is not a literal.
    pub fn new_level(&mut self) {
        self.level_starts.push(LevelStart { trail: self.trail.len(), theory_reasons: self.theory_reasons.len() });
    }

    pub fn decide(&mut self, lit: Lit) {
        self.new_level();
        self.assign(lit, self.level(), Reason::Decision);
    }

    /// Assigns an open literal that follows at every point from `causes`, which are true. If the core is
    /// traced, it must follow by adding them up.
    pub fn imply(&mut self, lit: Lit, causes: impl IntoIterator<Item = Lit>) {
        let start = self.theory_reasons.len() as u32;
        self.theory_reasons.extend(causes.into_iter().map(|cause| !cause));
        let end = self.theory_reasons.len() as u32;
        self.assign(lit, self.level(), Reason::Theory { start, end });
    }

    /// Assigns an open literal whose real variables were all given values by `level`. That level
    /// must be zero or have been started by [`Self::new_level`].
    pub fn evaluate(&mut self, lit: Lit, level: u32) {
        self.assign(lit, level, Reason::Evaluation);
    }

    /// The next true literal that the theory has not been shown.
    pub fn next_for_theory(&mut self) -> Option<Lit> {
        let lit = *self.trail.get(self.reported)?;
        self.reported += 1;
        Some(lit)
    }

    /// Whether both propagation and the theory have seen the whole trail.
    pub fn is_settled(&self) -> bool {
        self.propagated == self.trail.len() && self.reported == self.trail.len()
    }

    /// The unassigned decidable variable with the highest activity.
    pub fn most_active(&mut self) -> Option<BoolVar> {
        let is_open = |index: usize| self.values[2 * index].is_none() && self.vars[index].decidable;
        self.activity.best(is_open).map(BoolVar::at)
    }

    /// Evaluated literals of the levels that remain stay true. They are propagated again, as what
    /// they implied may be undone.
    pub fn backtrack(&mut self, level: u32) {
        let Some(&LevelStart { trail: start, theory_reasons }) = self.level_starts.get(level as usize) else { return };
        charge(20 * (self.trail.len() - start));
        let mut kept = start;
        for place in start..self.trail.len() {
            let lit = self.trail[place];
            let state = &self.vars[lit.var().index()];
            if state.level <= level {
                self.trail[kept] = lit;
                kept += 1;
            } else {
                self.values[lit.index()] = None;
                self.values[(!lit).index()] = None;
                if state.decidable {
                    self.activity.insert(lit.var().index());
                }
            }
        }
        self.trail.truncate(kept);
        self.theory_reasons.truncate(theory_reasons);
        self.level_starts.truncate(level as usize);
        self.propagated = self.propagated.min(start);
        self.reported = self.reported.min(start);
    }

    /// Adds a clause for good, first going back as far as it takes for the clause to be watched
    /// rightly. The theory must then catch up with the level.
    ///
    /// The literals that are not false come first, then those that became false last. If the first
    /// two are false from one level, leaving that level opens both. If only the second and those
    /// after it are false at its level, the clause implies the first there.
    pub fn add_clause(&mut self, given: &[Lit], derivation: Option<Derivation>) {
        charge(100 + 20 * given.len());
        let Some(mut lits) = self.simplified_clause(given) else { return };
        let derivation = self.derive(&lits, given, derivation);
        lits.sort_by_key(|&lit| Reverse(self.false_since(lit)));
        match lits[..] {
            [] => self.note_contradiction(derivation),
            [unit] => {
                self.backtrack(0);
                self.assign(unit, 0, Reason::Decision);
                self.note_unit(unit, derivation);
            }
            [first, second, ..] => {
                let first_level = self.false_since(first);
                let second_level = self.false_since(second);
                let clause = self.clauses.insert(&lits, None, derivation);
                if second_level == NOT_FALSE {
                    return;
                }
                if first_level == second_level {
                    self.backtrack(first_level - 1);
                } else if self.value(first) != Some(true) {
                    self.backtrack(second_level);
                    self.assign(first, second_level, Reason::Clause(clause));
                }
            }
        }
    }

    /// The clause without repeats and literals that are false for good, or `None` if it always holds.
    fn simplified_clause(&self, lits: &[Lit]) -> Option<Vec<Lit>> {
        let is_fixed_to = |lit: Lit, value: bool| self.value(lit) == Some(value) && self.level_of(lit.var()) == 0;
        let mut lits: Vec<Lit> = lits.iter().copied().filter(|&lit| !is_fixed_to(lit, false)).collect();
        lits.sort_unstable();
        lits.dedup();
        let is_satisfied = lits.iter().any(|&lit| is_fixed_to(lit, true));
        let is_tautology = lits.windows(2).any(|pair| pair[0] == !pair[1]);
        if is_satisfied || is_tautology { None } else { Some(lits) }
    }

    fn false_since(&self, lit: Lit) -> u32 {
        if self.value(lit) == Some(false) { self.level_of(lit.var()) } else { NOT_FALSE }
    }

    /// Propagates the clauses; returns one whose literals are all false, if any.
    pub fn propagate(&mut self) -> Option<Vec<Lit>> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut watches = std::mem::take(&mut self.clauses.watches[(!lit).index()]);
            charge(15 + 6 * watches.len());
            let mut conflict = None;
            watches.retain_mut(|watch| {
                let can_skip = conflict.is_some() || self.value(watch.blocker) == Some(true);
                can_skip || self.visit(watch, !lit, &mut conflict)
            });
            self.clauses.watches[(!lit).index()] = watches;
            if let Some(clause) = conflict {
                self.clauses.mark_used(clause);
                if let Some(tracer) = &mut self.tracer {
                    tracer.conflict = self.clauses.derivation(clause);
                }
                return Some(self.clauses.lits(clause).to_vec());
            }
        }
        None
    }

    /// Looks at a clause whose watched literal became false; whether the watch stays.
    #[inline]
    fn visit(&mut self, watch: &mut Watch, falsified: Lit, conflict: &mut Option<ClauseId>) -> bool {
        let lits = self.clauses.lits_mut(watch.clause);
        if lits[0] == falsified {
            lits.swap(0, 1);
        }
        watch.blocker = lits[0];
        let other = self.values[lits[0].index()];
        if other == Some(true) {
            return true;
        }
        charge(10 + lits.len());
        if let Some(place) = (2..lits.len()).find(|&place| self.values[lits[place].index()] != Some(false)) {
            lits.swap(1, place);
            let watched = lits[1];
            self.clauses.watches[watched.index()].push(*watch);
            return false;
        }
        if other.is_none() {
            self.assign(watch.blocker, self.level(), Reason::Clause(watch.clause));
        } else {
            *conflict = Some(watch.clause);
        }
        true
    }

    /// The clauses that watch `lit` and are not known to be satisfied.
    pub fn clauses_watching(&self, lit: Lit) -> impl Iterator<Item = &[Lit]> {
        let watches = &self.clauses.watches[lit.index()];
        charge(8 * watches.len());
        watches
            .iter()
            .filter(|watch| self.value(watch.blocker) != Some(true))
            .map(|watch| self.clauses.lits(watch.clause))
    }

    /// Goes back to level zero and deletes the less useful half of the learned clauses, if it is time to.
    pub fn reduce_if_due(&mut self) -> bool {
        let due = self.clauses.is_crowded();
        if due {
            self.reduce(self.clauses.has_room_for_low_glue());
        }
        due
    }

    /// Deletes the idler half of the learned clauses now, however good they are. A caller that is to
    /// stay complete must let ever more be learned between two calls.
    pub fn shed_clauses(&mut self) {
        self.reduce(false);
    }

    fn reduce(&mut self, keeps_low_glue: bool) {
        self.backtrack(0);
        self.trace_units();
        // Nothing asks for the reason of a literal at level zero.
        for lit in &self.trail {
            self.vars[lit.var().index()].reason = Reason::Decision;
        }
        self.clauses.reduce(keeps_low_glue, |lit| self.values[lit.index()] == Some(true));
    }

    pub fn take_learned_pairs(&mut self) -> Vec<SharedClause> {
        std::mem::take(&mut self.learned_pairs)
    }

    /// The next assumption to decide, or the failed ones. Level `i + 1` belongs to assumption `i`,
    /// so the caller must go back to level zero before it changes them, and decide nothing else first.
    pub fn next_assumption(&mut self, assumptions: &[Lit]) -> Result<Option<Lit>, Vec<Lit>> {
        while let Some(&assumption) = assumptions.get(self.level() as usize) {
            match self.value(assumption) {
                Some(true) => self.new_level(),
                Some(false) => return Err(self.failed_assumptions(assumption)),
                None => return Ok(Some(assumption)),
            }
        }
        Ok(None)
    }

    /// The literals of all clauses, with repeats.
    pub fn literals_in_use(&self) -> &[Lit] {
        self.clauses.all_literals()
    }
}
