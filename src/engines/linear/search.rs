//! CDCL(T) over the simplex.

use super::theory::Theory;
use crate::algebra::{Poly, Signs};
use crate::engines::{Exchange, Subscription};
use crate::formula::Constraint;
use crate::sat::{BoolVar, Cnf, Core, Lit, Restarts};
use crate::scheduler::{Step, checkpoint, spend};

const RESTART_UNIT: u64 = 100;

pub(super) struct Search<'a> {
    pub cnf: &'a Cnf,
    pub core: Core,
    pub theory: Theory,
    /// How many have been added.
    pub lemmas: usize,
    /// The literals that some clause has. No other need be made a bound when it is true: fewer
    /// bounds lose no solution, and a model needs only a true literal in each of the problem's clauses.
    wanted: Vec<bool>,
    /// Literals that were true at level zero before they were wanted.
    late: Vec<Lit>,
    restarts: Restarts,
    exchange: Option<(&'a Exchange, Subscription)>,
}

impl<'a> Search<'a> {
    pub fn new(cnf: &'a Cnf, exchange: Option<&'a Exchange>) -> Step<Self> {
        let mut search = Self {
            cnf,
            core: cnf.to_core(),
            theory: Theory::default(),
            lemmas: 0,
            wanted: vec![false; 2 * cnf.meanings.len()],
            late: Vec::new(),
            restarts: Restarts::every(RESTART_UNIT),
            exchange: exchange.map(|exchange| (exchange, Subscription::default())),
        };
        cnf.clauses.iter().flatten().for_each(|lit| search.wanted[lit.index()] = true);
        for (var, atom) in cnf.atoms() {
            spend(0)?;
            search.theory.atom(atom, || var);
        }
        for (var, atom) in cnf.atoms().filter(|atom| atom.1.is_equation()) {
            checkpoint()?;
            if search.wanted[var.is(false).index()] {
                search.split_disequation(var, &atom.poly);
            }
        }
        Ok(search)
    }

    /// A disequation is no bound, so one of the two strict inequalities must hold with it.
    fn split_disequation(&mut self, equation: BoolVar, poly: &Poly) {
        let [below, above] = [Signs::LT, Signs::GT].map(|signs| self.literal(poly, signs));
        self.core.add_clause(&[equation.is(true), below, above]);
    }

    pub fn new_gate(&mut self) -> Lit {
        self.wanted.extend([false; 2]);
        self.core.new_var(true).is(true)
    }

    /// A literal for use in a new clause. The polynomial must not be constant.
    pub fn literal(&mut self, poly: &Poly, signs: Signs) -> Lit {
        let constraint = Constraint::new(poly, signs);
        let truth = constraint.signs.iter().count() == 1;
        let var = self.theory.atom(&if truth { constraint } else { constraint.negated() }, || self.core.new_var(true));
        self.wanted.resize(self.wanted.len().max(2 * var.index() + 2), false);
        let lit = var.is(truth);
        if !std::mem::replace(&mut self.wanted[lit.index()], true) {
            // The theory has passed over it, and must be shown it again.
            if self.core.value(lit) == Some(true) {
                let level = self.core.level_of(var);
                self.core.backtrack(level.saturating_sub(1));
                self.late.extend((level == 0).then_some(lit));
            }
            if signs == Signs::NE {
                self.split_disequation(var, poly);
            }
        }
        lit
    }

    /// Adds a clause that holds at every point.
    pub fn add_lemma(&mut self, clause: &[Lit]) {
        self.lemmas += 1;
        self.core.add_clause(clause);
        self.theory.simplex.backtrack(self.core.level());
    }

    /// Looks for a solution of the linearised problem. Without one, gives the failed assumptions.
    /// New assumptions need the core at level zero. An interruption leaves the search unfit for use.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Step<Result<(), Vec<Lit>>> {
        while !self.core.is_contradictory() {
            spend(50)?;
            if let Some(conflict) = self.propagate()? {
                self.restarts.on_conflict();
                self.core.resolve(&conflict);
            } else if !self.core.is_settled() {
                continue;
            } else if self.restarts.take_due() {
                self.restart();
            } else {
                match (self.core.next_assumption(assumptions), self.core.most_active()) {
                    (Err(failed), _) => return Ok(Err(failed)),
                    (Ok(Some(assumption)), _) => self.core.decide(assumption),
                    (Ok(None), Some(var)) => self.core.decide(self.phase(var)),
                    (Ok(None), None) => return Ok(Ok(())),
                }
            }
        }
        Ok(Err(Vec::new()))
    }

    /// An atom takes the value it has now, which costs no pivot.
    fn phase(&self, var: BoolVar) -> Lit {
        self.theory.holds(var).map_or_else(|| self.core.saved_phase(var), |holds| var.is(holds))
    }

    fn restart(&mut self) {
        self.core.backtrack(0);
        self.core.reduce_if_due();
        let Some((exchange, subscription)) = &mut self.exchange else { return drop(self.core.take_learned_pairs()) };
        let shared = |lit: Lit| (lit.var().index() < self.cnf.meanings.len()).then_some(lit);
        for clause in exchange.trade_clauses(subscription, &mut self.core, shared) {
            self.core.add_clause(&clause);
        }
        for Constraint { poly, signs } in exchange.new_bounds(subscription) {
            let bound = self.literal(&poly, signs);
            self.core.add_clause(&[bound]);
        }
    }

    fn propagate(&mut self) -> Step<Option<Vec<Lit>>> {
        self.theory.simplex.backtrack(self.core.level());
        if let Some(conflict) = self.core.propagate() {
            return Ok(Some(conflict));
        }
        let negated = |conflict: Vec<Lit>| conflict.into_iter().map(|lit| !lit).collect();
        while let Some(lit) = self.late.pop().or_else(|| self.core.next_for_theory()) {
            checkpoint()?;
            if self.wanted[lit.index()]
                && let Err(conflict) = self.theory.assert(lit, &mut self.core)
            {
                return Ok(Some(negated(conflict)));
            }
        }
        Ok(if self.core.is_settled() { self.theory.simplex.check()?.map(negated) } else { None })
    }
}
