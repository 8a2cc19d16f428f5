//! Conflict analysis: resolution to the first unique implication point, and clause minimisation.

use super::core::{Core, Reason};
use super::{BoolVar, Lit};
use crate::scheduler::{charge, count, self_check};

const DEEPEST_MINIMISATION: u32 = 30;
/// Not every search takes its learned pairs.
pub(super) const MOST_WAITING_PAIRS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resolution {
    Unsatisfiable,
    /// The learned clause has implied a literal at an earlier level.
    Backjumped,
    /// Several literals of the learned clause were false by the value of one real variable. That
    /// value is undone; this literal must be decided before the variable gets another.
    Split(Lit),
}

impl Core {
    /// The false literals that made `var` take its value, and perhaps its own.
    pub(super) fn antecedents(&self, var: BoolVar) -> Option<&[Lit]> {
        match self.vars[var.index()].reason {
            Reason::Clause(clause) => Some(self.clauses.lits(clause)),
            Reason::Theory(start, end) => Some(&self.theory_reasons[start as usize..end as usize]),
            Reason::Decision | Reason::Evaluation => None,
        }
    }

    /// The variables that the last analysis met.
    pub fn involved(&self) -> &[BoolVar] {
        &self.involved
    }

    /// Learns from a clause whose literals are all false, and backtracks. The conflict may lie below
    /// the current level.
    ///
    /// The learned clause comes from the conflict and from reasons by resolution alone. Decisions and
    /// evaluations have no reason and stay in it, so it rests on no assumption and on no real value.
    pub fn resolve(&mut self, conflict: &[Lit]) -> Resolution {
        count("conflicts", 1);
        self_check("a conflict is false", || Ok(conflict.iter().all(|&lit| self.value(lit) == Some(false))));
        self.involved.clear();
        let level = conflict.iter().map(|lit| self.level_of(lit.var())).max().unwrap_or(0);
        if level == 0 {
            self.contradictory = true;
            return Resolution::Unsatisfiable;
        }
        let (mut learned, mut lower) = self.resolve_to_implication_point(conflict, level);
        let splits = learned.len() > 1;
        let mut marked = Vec::new();
        lower.retain(|lit| !self.is_implied(lit.var(), 0, &mut marked));
        self_check("a learned clause follows by unit propagation", || {
            Ok(self.propagates_to(&[&learned[..], &lower].concat(), conflict))
        });
        for var in marked.iter().chain(&self.involved) {
            self.vars[var.index()].seen = false;
        }
        self.involved.iter().for_each(|var| self.activity.bump(var.index(), 1.0));
        self.activity.decay();
        lower.sort_by_key(|lit| std::cmp::Reverse(self.level_of(lit.var())));
        let glue = lower.chunk_by(|a, b| self.level_of(a.var()) == self.level_of(b.var())).count() as u32
            + learned.len() as u32;
        self.backtrack(if splits { level - 1 } else { lower.first().map_or(0, |lit| self.level_of(lit.var())) });
        learned.append(&mut lower);
        if let [first, second] = learned[..]
            && self.learned_pairs.len() < MOST_WAITING_PAIRS
        {
            self.learned_pairs.push([first, second]);
        }
        charge(300 + 40 * self.involved.len());
        let reason = if learned.len() == 1 {
            Reason::Decision
        } else {
            Reason::Clause(self.clauses.insert(&learned, Some(glue)))
        };
        if splits {
            return Resolution::Split(learned[0]);
        }
        self.assign(learned[0], self.level(), reason);
        Resolution::Backjumped
    }

    /// The literals of the learned clause at `level`, and those below it. At `level` there is one,
    /// or there are only evaluated ones. A level with a decided literal has no evaluated one, so
    /// its decision is always the last literal left, and is never asked for a reason.
    fn resolve_to_implication_point(&mut self, conflict: &[Lit], level: u32) -> (Vec<Lit>, Vec<Lit>) {
        let (mut top, mut lower, mut open) = (Vec::new(), Vec::new(), 0);
        let (mut clause, mut place) = (conflict.to_vec(), self.trail.len());
        loop {
            charge(8 * clause.len());
            for lit in clause.drain(..) {
                let state = &mut self.vars[lit.var().index()];
                if !state.seen && state.level > 0 {
                    state.seen = true;
                    self.involved.push(lit.var());
                    match state.reason {
                        _ if state.level < level => lower.push(lit),
                        Reason::Evaluation => top.push(lit),
                        _ => open += 1,
                    }
                }
            }
            if open == 0 {
                return (top, lower);
            }
            let is_open = |lit: &Lit| {
                let state = &self.vars[lit.var().index()];
                state.seen && state.level == level && state.reason != Reason::Evaluation
            };
            place = self.trail[..place].iter().rposition(is_open).expect("an open literal is on the trail");
            let lit = self.trail[place];
            open -= 1;
            if open == 0 && top.is_empty() {
                return (vec![!lit], lower);
            }
            if let Reason::Clause(reason) = self.vars[lit.var().index()].reason {
                self.clauses.mark_used(reason);
            }
            clause
                .extend_from_slice(self.antecedents(lit.var()).expect("only the first literal of a level is decided"));
        }
    }

    /// Whether the other marked literals imply this variable's value. A reason stands earlier on the
    /// trail than what it implies, so no two literals are dropped on account of each other. It is
    /// at no higher level either, so the marks left on resolved literals are never met.
    fn is_implied(&mut self, var: BoolVar, depth: u32, marked: &mut Vec<BoolVar>) -> bool {
        let Some(length) = self.antecedents(var).map(<[Lit]>::len).filter(|_| depth < DEEPEST_MINIMISATION) else {
            return false;
        };
        charge(10 + 4 * length);
        for index in 0..length {
            let cause = self.antecedents(var).map_or(var, |lits| lits[index].var());
            let state = self.vars[cause.index()];
            if cause != var && !state.seen && state.level > 0 {
                if !self.is_implied(cause, depth + 1, marked) {
                    return false;
                }
                self.vars[cause.index()].seen = true;
                marked.push(cause);
            }
        }
        true
    }

    /// The decisions that make an assumption false, and the assumption itself. Every level so far
    /// belongs to an assumption, so each literal without a reason is one.
    pub(super) fn failed_assumptions(&self, assumption: Lit) -> Vec<Lit> {
        let mut relevant = vec![false; self.vars.len()];
        relevant[assumption.var().index()] = true;
        let mut failed = vec![assumption];
        for &lit in self.trail.iter().rev().filter(|lit| self.level_of(lit.var()) > 0) {
            match self.antecedents(lit.var()) {
                _ if !relevant[lit.var().index()] => {}
                Some(causes) => causes.iter().for_each(|cause| relevant[cause.var().index()] = true),
                None => failed.push(lit),
            }
        }
        self_check("the failed assumptions refute one of them", || {
            let denied: Vec<Lit> = failed[1..].iter().map(|&lit| !lit).collect();
            Ok(self.propagates_to(&denied, &[assumption]))
        });
        failed
    }
}
