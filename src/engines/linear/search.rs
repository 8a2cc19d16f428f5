//! CDCL(T) over the simplex.

use super::simplex::Conflict;
use super::theory::Theory;
use crate::algebra::{Poly, Signs};
use crate::engines::{Exchange, SharedBound, Subscription, readable};
use crate::formula::Constraint;
use crate::proof::{Derivation, Literal, linear_lemma};
use crate::sat::{BoolVar, Cnf, Core, Lit, Restarts};
use crate::scheduler::{Step, checkpoint, spend};

/// The conflicts in the shortest run, as is usual in SAT solvers. Restarts are also when clauses are traded.
const RESTART_UNIT: u64 = 100;

pub(super) struct Search<'a> {
    pub cnf: &'a Cnf,
    pub core: Core,
    pub theory: Theory,
    /// How many have been added.
    pub lemmas: usize,
    /// How many of those are branches on integers.
    pub branches: usize,
    /// How many branches have tried a change of basis.
    pub lattice_runs: usize,
    /// The work from which on a branch may try a change of basis again.
    pub next_lattice_work: u64,
    /// The literals that some clause has. No other need be made a bound when it is true: fewer
    /// bounds lose no solution, and a model needs only a true literal in each of the problem's clauses.
    wanted: Vec<bool>,
    /// Literals that were true at level zero before they were wanted.
    late: Vec<Lit>,
    restarts: Restarts,
    /// All so far, for the log.
    conflicts: u64,
    exchange: Option<&'a Exchange>,
    subscription: Subscription,
}

impl<'a> Search<'a> {
    pub fn new(cnf: &'a Cnf, exchange: Option<&'a Exchange>) -> Step<Self> {
        let mut search = Self {
            cnf,
            core: cnf.to_core(),
            theory: Theory::over(&cnf.integers),
            lemmas: 0,
            branches: 0,
            lattice_runs: 0,
            next_lattice_work: 0,
            wanted: vec![false; 2 * cnf.meanings.len()],
            late: Vec::new(),
            restarts: Restarts::every(RESTART_UNIT),
            conflicts: 0,
            exchange,
            subscription: Subscription::default(),
        };
        for lit in cnf.clauses.iter().flatten() {
            search.wanted[lit.index()] = true;
        }
        for (var, atom) in cnf.atoms() {
            spend(0)?;
            search.theory.atom(atom, || var);
        }
        for (var, atom) in cnf.atoms().filter(|(_, atom)| atom.is_equation()) {
            checkpoint()?;
            if search.wanted[var.is(false).index()] {
                search.split_disequation(var, &atom.poly);
            }
        }
        if search.core.is_traced() {
            search.add_roundings();
        }
        Ok(search)
    }

    /// Lets each literal over integers imply its rounded form.
    fn add_roundings(&mut self) {
        for rounding in self.cnf.roundings(0) {
            let Constraint { poly, signs } = &rounding.rounded.constraint;
            let mut clause = vec![!rounding.lit];
            if *signs != Signs::NONE {
                clause.push(self.literal(poly, *signs));
            }
            self.add_lemma(&clause, |clause| rounding.derive(clause));
        }
    }

    /// A disequation is no bound, so one of the two strict inequalities must hold with it.
    fn split_disequation(&mut self, equation: BoolVar, poly: &Poly) {
        let [below, above] = [Signs::LT, Signs::GT].map(|signs| self.literal(poly, signs));
        let trichotomy = [equation.is(true), below, above];
        self.core
            .add_clause(&trichotomy, self.core.justify(&trichotomy, |clause| Derivation::resolve(clause, Vec::new())));
    }

    /// A proof takes the gate to have the value of `name`.
    pub fn new_gate(&mut self, name: impl FnOnce(&Core) -> Literal) -> Lit {
        self.wanted.extend([false; 2]);
        let name = self.core.is_traced().then(|| name(&self.core));
        let var = self.core.new_var(true);
        self.core.name(var, || name.expect("the core is traced"));
        var.is(true)
    }

    /// A literal for use in a new clause. The polynomial must not be constant.
    pub fn literal(&mut self, poly: &Poly, signs: Signs) -> Lit {
        let constraint = Constraint::new(poly, signs);
        let truth = constraint.signs.iter().count() == 1;
        let atom = if truth { constraint } else { constraint.negated() };
        let var = self.theory.atom(&atom, || self.core.new_var(true));
        self.core.name(var, || Literal::normalized(atom));
        self.wanted.resize(self.wanted.len().max(2 * var.index() + 2), false);
        let lit = var.is(truth);
        if !std::mem::replace(&mut self.wanted[lit.index()], true) {
            // The theory has passed over it, and must be shown it again.
            if self.core.value(lit) == Some(true) {
                let level = self.core.level_of(var);
                self.core.backtrack(level.saturating_sub(1));
                if level == 0 {
                    self.late.push(lit);
                }
            }
            if signs == Signs::NE {
                self.split_disequation(var, poly);
            }
        }
        lit
    }

    /// Adds a clause that holds at every point whose integers are whole.
    pub fn add_lemma(&mut self, clause: &[Lit], derive: impl FnOnce(Vec<Literal>) -> Derivation) {
        self.lemmas += 1;
        self.core.add_clause(clause, self.core.justify(clause, derive));
        self.theory.simplex.backtrack(self.core.level());
    }

    /// Looks for a solution of the linearised problem. Without one, gives the failed assumptions.
    /// New assumptions need the core at level zero. An interruption leaves the search unfit for use.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Step<Result<(), Vec<Lit>>> {
        while !self.core.is_contradictory() {
            spend(50)?;
            if let Some(conflict) = self.propagate()? {
                self.conflicts += 1;
                self.restarts.on_conflict();
                self.core.resolve(&conflict);
            } else if !self.core.is_settled() {
                continue;
            } else if self.restarts.take_due() {
                self.restart();
            } else {
                let assumption = self.core.next_assumption(assumptions);
                let most_active = self.core.most_active();
                match (assumption, most_active) {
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
        log::debug!("restart after {} conflicts", self.conflicts);
        self.core.backtrack(0);
        self.core.reduce_if_due();
        let Some(exchange) = self.exchange else {
            // Nobody reads them, and they must not pile up.
            self.core.take_learned_pairs();
            return;
        };
        let shared = |lit: Lit| (lit.var().index() < self.cnf.meanings.len()).then_some(lit);
        for clause in exchange.trade_clauses(&mut self.subscription, &mut self.core, shared) {
            self.core.add_clause(&clause.lits, clause.derivation);
        }
        for SharedBound { constraint, derivation } in exchange.new_bounds(&mut self.subscription) {
            let bound = self.literal(&constraint.poly, constraint.signs);
            self.core.add_clause(&[bound], derivation);
        }
    }

    fn propagate(&mut self) -> Step<Option<Vec<Lit>>> {
        self.theory.simplex.backtrack(self.core.level());
        if let Some(conflict) = self.core.propagate() {
            return Ok(Some(conflict));
        }
        while let Some(lit) = self.late.pop().or_else(|| self.core.next_for_theory()) {
            checkpoint()?;
            if self.wanted[lit.index()]
                && let Err(conflict) = self.theory.assert(lit, &mut self.core)
            {
                return Ok(Some(self.clause_against(conflict)));
            }
        }
        if !self.core.is_settled() {
            return Ok(None);
        }
        let conflict = self.theory.simplex.check()?;
        Ok(conflict.map(|conflict| self.clause_against(conflict)))
    }

    fn clause_against(&mut self, conflict: Conflict) -> Vec<Lit> {
        log::trace!("conflict: {}", readable::conjunction(conflict.iter().map(|&lit| self.theory.describe(lit))));
        let clause: Vec<Lit> = conflict.into_iter().map(|lit| !lit).collect();
        self.core.justify_conflict(&clause, linear_lemma);
        clause
    }
}
