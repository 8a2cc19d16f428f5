//! Searches for long runs and for spare threads. Each run starts afresh, from a random order and random values, as
//! one early choice can cost a search all its time.
//!
//! Several explorers also split the problem. Each takes a *cube* of the problem's literals as its assumptions. One
//! that is refuted becomes a clause for all engines, and one that is not is split at its most active literal. Nothing
//! rests on the cubes covering the problem: `unsat` comes only when some search derives it from those clauses.

use super::search::{Mcsat, Outcome};
use super::style::Style;
use crate::algebra::{Rat, Var};
use crate::engines::{Attempt, Problem, Verdict};
use crate::options::Options;
use crate::sat::{BoolVar, Cnf, Lit};
use crate::scheduler::{Random, Step, bounded, count};

/// For the first run, about 50 ms. Each later one gets this share more.
const FIRST_RUN: u64 = 50_000_000;
const GROWTH_DIVISOR: u64 = 16;
/// Simple solutions are mostly made of these.
const VALUES: [i64; 6] = [0, 0, 1, 1, 2, -1];

/// What a search has had the most conflicts about, the most active first.
pub(crate) struct Activities {
    pub literals: Vec<Lit>,
    pub variables: Vec<Var>,
}

impl Mcsat {
    fn shuffle(&mut self, cnf: &Cnf, random: &mut Random) {
        let has_hints = random.bool();
        for var in (0..self.levels.len()).map(Var::at) {
            self.activity.bump(var.index(), random.f64());
            if has_hints {
                self.hints.insert(var, Rat::from(VALUES[random.usize(..VALUES.len())]));
            }
        }
        for var in (0..cnf.meanings.len()).map(BoolVar::at) {
            let lit = self.core_literal(var.is(random.bool()));
            self.core.prefer(lit);
            self.core.activity.bump(lit.var().index(), random.f64());
        }
    }

    /// Without the literals that are known to hold or to fail.
    fn activities(&self, cnf: &Cnf) -> Activities {
        let is_open = |lit: Lit| self.core.value(lit).is_none() || self.core.level_of(lit.var()) > 0;
        let mut literals: Vec<Lit> = (0..cnf.meanings.len()).map(|number| BoolVar::at(number).is(true)).collect();
        literals.retain(|&lit| is_open(self.core_literal(lit)));
        let score = |lit: &Lit| self.core.activity.score(self.core_literal(*lit).var().index());
        literals.sort_by(|a, b| score(b).total_cmp(&score(a)));
        let mut variables: Vec<Var> = cnf.atoms().flat_map(|(_, atom)| atom.poly.variables()).collect();
        variables
            .sort_by(|a, b| self.activity.score(b.index()).total_cmp(&self.activity.score(a.index())).then(a.cmp(b)));
        variables.dedup();
        Activities { literals, variables }
    }
}

/// After a search of so much work. `None` if that has decided the clauses.
pub(crate) fn look_ahead(cnf: &Cnf, allowance: u64) -> Step<Option<Activities>> {
    let mut search = Mcsat::new(Style::DYNAMIC, &Options::default());
    search.load(cnf);
    let outcome = bounded(allowance, || search.solve(&[], None))?;
    Ok(outcome.is_none().then(|| search.activities(cnf)))
}

/// The explorers of one problem have different numbers. The first takes no cubes.
pub(crate) fn explore(problem: &Problem, number: u64) -> Attempt {
    explore_from(problem, number, FIRST_RUN)
}

pub(super) fn explore_from(problem: &Problem, number: u64, mut allowance: u64) -> Attempt {
    let Problem { cnf, options, exchange, .. } = problem;
    let mut random = Random::with_seed(options.seed ^ number.rotate_right(16));
    // A refuted cube would need a derivation.
    let splits = number > 0 && cnf.ledger().is_none();
    loop {
        count("runs", 1);
        let mut search = Mcsat::new(if random.bool() { Style::DYNAMIC } else { Style::REALS_FIRST }, options);
        search.load(cnf);
        search.shuffle(cnf, &mut random);
        let cube = if splits { exchange.take_cube() } else { None };
        match bounded(allowance, || search.solve(cube.as_deref().unwrap_or_default(), Some(exchange)))? {
            Some(Outcome::Sat) => return Ok(Some(problem.satisfied_by(search.assignment(cnf)))),
            Some(Outcome::Unsat(failed)) if failed.is_empty() => {
                return Ok(Some(Verdict::Unsat(search.core.refutation())));
            }
            Some(Outcome::Unsat(failed)) => {
                count("refuted-cubes", 1);
                exchange.post_clause(failed.into_iter().map(|lit| !lit).collect());
            }
            None => {
                allowance += allowance / GROWTH_DIVISOR;
                if let Some(cube) = cube
                    && let Some(&lit) =
                        search.activities(cnf).literals.iter().find(|lit| cube.iter().all(|own| own.var() != lit.var()))
                {
                    exchange.post_cubes([lit, !lit].map(|side| [&cube[..], &[side]].concat()));
                }
            }
        }
    }
}
