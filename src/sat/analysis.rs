//! Conflict analysis: resolution to the first unique implication point, and clause minimisation.
//!
//! A learned clause comes from the conflict and from reasons by resolution alone, so it holds wherever
//! they do. Decisions and evaluations have no reason and stay in it, so it rests on no assumption and
//! on no real value. The caller must give only conflicts and reasons that hold in every model.
//!
//! For example, decide `a` and then `b`, so that the clause `!a | !b | c` implies `c`. The conflict
//! `!b | !c` has two literals of the last level. Resolving on `c` gives `!a | !b`, which has one, and
//! implies `!b` at the level of `a`.

use std::cmp::Reverse;

use super::core::{Core, Reason, SharedClause};
use super::{BoolVar, Lit};
use crate::proof::Derivation;
use crate::scheduler::{charge, count, note_progress, self_check};

/// Minimisation follows reasons only so deep. Going further would seldom drop a literal, and failures
/// are not remembered. Not tuned.
const DEEPEST_MINIMISATION: u32 = 30;
/// Not every search takes its learned pairs, so their memory needs a bound. Any large one would do.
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

/// A learned clause, divided at the level of its conflict.
struct Learned {
    /// The literals of that level: one, or several evaluated ones.
    top: Vec<Lit>,
    lower: Vec<Lit>,
}

impl Learned {
    fn literals(&self) -> Vec<Lit> {
        [&self.top[..], &self.lower].concat()
    }
}

impl Core {
    /// The false literals that made `var` take its value, and perhaps its true literal too.
    pub(super) fn antecedents(&self, var: BoolVar) -> Option<&[Lit]> {
        match self.vars[var.index()].reason {
            Reason::Clause(clause) => Some(self.clauses.lits(clause)),
            Reason::Theory { start, end } => Some(&self.theory_reasons[start as usize..end as usize]),
            Reason::Decision | Reason::Evaluation => None,
        }
    }

    /// The variables that the last analysis met.
    pub fn involved(&self) -> &[BoolVar] {
        &self.involved
    }

    /// Learns from a clause whose literals are all false, and backtracks. The conflict may lie below
    /// the current level.
    pub fn resolve(&mut self, conflict: &[Lit]) -> Resolution {
        count("conflicts", 1);
        note_progress();
        self_check("a conflict is false", || Ok(conflict.iter().all(|&lit| self.value(lit) == Some(false))));
        self.involved.clear();
        let level = conflict.iter().map(|lit| self.level_of(lit.var())).max().unwrap_or(0);
        if level == 0 {
            log::trace!("conflict at level 0: learned the empty clause");
            let refutation = self.derive_learned(&[], conflict);
            self.note_contradiction(refutation);
            return Resolution::Unsatisfiable;
        }
        let mut learned = self.resolve_to_implication_point(conflict, level);
        self.minimise(&mut learned, conflict);
        for var in &self.involved {
            self.activity.bump(var.index(), 1.0);
        }
        self.activity.decay();
        let derivation = if self.is_traced() { self.derive_learned(&learned.literals(), conflict) } else { None };
        self.learn(learned, level, derivation)
    }

    /// Drops the lower literals that the others imply, and clears the marks of the analysis.
    fn minimise(&mut self, learned: &mut Learned, conflict: &[Lit]) {
        let mut marked = Vec::new();
        learned.lower.retain(|lit| !self.is_implied(lit.var(), 0, &mut marked));
        self_check("a learned clause follows by unit propagation", || {
            Ok(self.propagates_to(&learned.literals(), conflict))
        });
        for var in marked.iter().chain(&self.involved) {
            self.vars[var.index()].seen = false;
        }
    }

    /// Backtracks from a conflict at `level`, and stores its clause with the latest literals first.
    fn learn(&mut self, Learned { top, mut lower }: Learned, level: u32, derivation: Option<Derivation>) -> Resolution {
        let level_of = |lit: &Lit| self.level_of(lit.var());
        lower.sort_by_key(|lit| Reverse(level_of(lit)));
        let lower_levels = lower.chunk_by(|a, b| level_of(a) == level_of(b)).count();
        let glue = (lower_levels + top.len()) as u32;
        let splits = top.len() > 1;
        let target = if splits { level - 1 } else { lower.first().map_or(0, level_of) };
        self.backtrack(target);

        let mut clause = top;
        clause.append(&mut lower);
        log::trace!("conflict at level {level}: learned {}, back to level {target}", written(&clause));
        if clause.len() == 2 && self.learned_pairs.len() < MOST_WAITING_PAIRS {
            self.learned_pairs.push(SharedClause { lits: clause.clone(), derivation: derivation.clone() });
        }
        charge(300 + 40 * self.involved.len());
        let reason = if let [unit] = clause[..] {
            self.note_unit(unit, derivation);
            Reason::Decision
        } else {
            Reason::Clause(self.clauses.insert(&clause, Some(glue), derivation))
        };
        if splits {
            return Resolution::Split(clause[0]);
        }
        self.assign(clause[0], self.level(), reason);
        Resolution::Backjumped
    }

    /// Resolves until one literal of `level` is left, or only evaluated ones are. A level with a
    /// decided literal has no evaluated one, so its decision is always the last literal left, and is
    /// never asked for a reason.
    fn resolve_to_implication_point(&mut self, conflict: &[Lit], level: u32) -> Learned {
        let mut top = Vec::new();
        let mut lower = Vec::new();
        // The number of marked literals of `level` that are still to be resolved on.
        let mut open = 0;
        let mut clause = conflict.to_vec();
        let mut place = self.trail.len();
        loop {
            charge(8 * clause.len());
            for lit in clause.drain(..) {
                let state = &mut self.vars[lit.var().index()];
                if state.seen || state.level == 0 {
                    continue;
                }
                state.seen = true;
                self.involved.push(lit.var());
                if state.level < level {
                    lower.push(lit);
                } else if state.reason == Reason::Evaluation {
                    top.push(lit);
                } else {
                    open += 1;
                }
            }
            if open == 0 {
                return Learned { top, lower };
            }
            let is_open = |lit: &Lit| {
                let state = &self.vars[lit.var().index()];
                state.seen && state.level == level && state.reason != Reason::Evaluation
            };
            place = self.trail[..place].iter().rposition(is_open).expect("an open literal is on the trail");
            let lit = self.trail[place];
            open -= 1;
            if open == 0 && top.is_empty() {
                return Learned { top: vec![!lit], lower };
            }
            if let Reason::Clause(reason) = self.vars[lit.var().index()].reason {
                self.clauses.mark_used(reason);
            }
            let antecedents = self.antecedents(lit.var()).expect("only the first literal of a level is decided");
            clause.extend_from_slice(antecedents);
        }
    }

    /// Whether the other marked literals imply this variable's value. A reason stands earlier on the
    /// trail than what it implies, so no two literals are dropped on account of each other. It is
    /// at no higher level either, so the marks left on resolved literals are never met.
    fn is_implied(&mut self, var: BoolVar, depth: u32, marked: &mut Vec<BoolVar>) -> bool {
        if depth >= DEEPEST_MINIMISATION {
            return false;
        }
        let Some(length) = self.antecedents(var).map(<[Lit]>::len) else { return false };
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
            if !relevant[lit.var().index()] {
                continue;
            }
            let Some(causes) = self.antecedents(lit.var()) else {
                failed.push(lit);
                continue;
            };
            for cause in causes {
                relevant[cause.var().index()] = true;
            }
        }
        self_check("the failed assumptions refute one of them", || {
            let denied: Vec<Lit> = failed[1..].iter().map(|&lit| !lit).collect();
            Ok(self.propagates_to(&denied, &[assumption]))
        });
        failed
    }
}

/// A clause as the log shows it.
fn written(clause: &[Lit]) -> String {
    clause.iter().map(Lit::to_string).collect::<Vec<_>>().join(" | ")
}
