//! The search loop: propagate, learn from a conflict, or decide.
//!
//! An atom with one variable left restricts it if the atom has a value, and is evaluated when the
//! variable gets its own if not. So the trail agrees with the point. The exception is a root
//! constraint whose variable was not the last. Only lemmas have those, so a model does not need
//! them, and an explanation names only roots in the present order.

use super::atoms::Atoms;
use super::explain::{Explainer, Explanation};
use super::feasible::Feasible;
use super::premise::Premise;
use super::style::Style;
use crate::algebra::{Exclusion, Int, Map, Point, Poly, Power, Rat, Set, Var};
use crate::cad::Condition;
use crate::engines::{Exchange, SharedBound, Subscription};
use crate::formula::{Assignment, Integers};
use crate::options::Options;
use crate::proof::Derivation;
use crate::sat::{Activity, BoolVar, Cnf, Core, Lit, Meaning, Resolution, Restarts};
use crate::scheduler::{Step, count, self_check, spend};

/// The conflicts in the shortest run. Few, as each is costly, and a restart lets a better order of the
/// variables take effect; but each restart computes the feasible sets anew.
const RESTART_UNIT: u64 = 20;
/// The activity that the first variable of the heuristic's order starts with. It is far below one
/// bump, so that it only breaks ties once there are conflicts.
const FIRST_ACTIVITY: f64 = 0.01;
/// A conflict bumps a variable by its degree, up to this, so that one high power does not settle the order.
const LARGEST_BUMP: u32 = 4;

pub(crate) enum Outcome {
    Sat,
    /// With the assumptions that it rests on.
    Unsat(Vec<Lit>),
}

pub(crate) struct Mcsat {
    pub(super) style: Style,
    pub(super) looks_ahead: bool,
    pub(super) core: Core,
    pub(super) atoms: Atoms,
    pub(super) feasible: Feasible,
    pub(super) point: Point,
    pub(super) activity: Activity,
    /// The variables with values, in order.
    pub(super) assigned: Vec<Var>,
    /// For each variable, the level at which it last got a value.
    pub(super) levels: Vec<u32>,
    /// True literals with one variable left, whose feasible set has not seen them yet.
    pub(super) units: Vec<Lit>,
    /// Variables to decide before any other.
    pub(super) urgent: Vec<Var>,
    /// A literal of the last learned clause, if that implies none and one must be decided.
    pub(super) split: Option<Lit>,
    /// Values to come as near to as the constraints allow.
    pub(super) hints: Map<Var, Rat>,
    pub(super) integers: Integers,
    /// The polynomials whose lemma, that they are at most 0 or at least 1, has been added.
    pub(super) known_splits: Set<Poly>,
    explainer: Explainer,
    restarts: Restarts,
    subscription: Subscription,
    /// All so far, for the log.
    conflicts: u64,
    /// The core's literal for each variable of the clauses loaded.
    to_core: Vec<Lit>,
    /// The way back, for those of the core's variables that the clauses have.
    to_cnf: Map<BoolVar, Lit>,
    clauses_loaded: usize,
}

impl Mcsat {
    pub fn new(style: Style, options: &Options) -> Self {
        Self {
            style,
            looks_ahead: options.looks_ahead,
            core: Core::default(),
            atoms: Atoms::default(),
            feasible: Feasible::default(),
            point: Point::default(),
            activity: Activity::default(),
            assigned: Vec::new(),
            levels: Vec::new(),
            units: Vec::new(),
            urgent: Vec::new(),
            split: None,
            hints: Map::default(),
            integers: Integers::default(),
            known_splits: Set::default(),
            explainer: Explainer::new(options),
            restarts: Restarts::every(RESTART_UNIT),
            subscription: Subscription::default(),
            conflicts: 0,
            to_core: Vec::new(),
            to_cnf: Map::default(),
            clauses_loaded: 0,
        }
    }

    /// Takes in what `cnf` has gained since the last call.
    pub fn load(&mut self, cnf: &Cnf) {
        self.backtrack(0);
        if let Some(ledger) = cnf.ledger().filter(|_| !self.core.is_traced()) {
            self.core.start_tracing();
            self.explainer.start_tracing(&ledger.definitions);
        }
        let mut polys = Vec::new();
        for meaning in &cnf.meanings[self.to_core.len()..] {
            let lit = match meaning {
                Meaning::Atom(atom) => {
                    polys.push(&atom.poly);
                    let lit = self.atoms.literal(Condition::Sign(atom.clone()), &mut self.core, &self.point);
                    self.core.set_decidable(lit.var(), self.style.decides_atoms);
                    lit
                }
                _ => {
                    let var = self.core.new_var(true);
                    self.core.name(var, || cnf.name(BoolVar::at(self.to_core.len())));
                    var.is(true)
                }
            };
            self.to_cnf.insert(lit.var(), BoolVar::at(self.to_core.len()).is(lit.is_positive()));
            self.to_core.push(lit);
        }
        let mut order = self.style.order.order(polys);
        // A real can be solved for at any values of the integers, but seldom the other way round.
        order.sort_by_key(|&var| !cnf.integers.contains(var));
        for (place, var) in order.iter().enumerate() {
            self.levels.resize(self.levels.len().max(var.index() + 1), 0);
            self.activity.insert(var.index());
            self.activity.bump(var.index(), FIRST_ACTIVITY * (order.len() - place) as f64 / order.len() as f64);
        }
        for (number, clause) in cnf.clauses.iter().enumerate().skip(self.clauses_loaded) {
            self.add_clause(clause, cnf.derivation(number));
        }
        self.integers = cnf.integers.clone();
        self.load_roundings(cnf, self.clauses_loaded);
        self.clauses_loaded = cnf.clauses.len();
    }

    pub(super) fn core_literal(&self, lit: Lit) -> Lit {
        let positive = self.to_core[lit.var().index()];
        if lit.is_positive() { positive } else { !positive }
    }

    fn cnf_literal(to_cnf: &Map<BoolVar, Lit>, lit: Lit) -> Option<Lit> {
        let positive = *to_cnf.get(&lit.var())?;
        Some(if lit.is_positive() { positive } else { !positive })
    }

    fn add_clause(&mut self, clause: &[Lit], derivation: Option<Derivation>) {
        self.core.add_clause(&clause.iter().map(|&lit| self.core_literal(lit)).collect::<Vec<_>>(), derivation);
    }

    pub fn suggest(&mut self, values: impl IntoIterator<Item = (Var, Rat)>) {
        self.hints = values.into_iter().collect();
    }

    /// The model, after [`Outcome::Sat`].
    pub fn assignment(&self, cnf: &Cnf) -> Assignment {
        cnf.assignment(self.point.clone(), |var| self.core.value(self.to_core[var.index()]) == Some(true))
    }

    /// May be called again after any outcome, and after an interruption. It goes back to level zero,
    /// where a step that can be interrupted is either done or still waits in `units`.
    pub fn solve(&mut self, assumptions: &[Lit], exchange: Option<&Exchange>) -> Step<Outcome> {
        let assumptions: Vec<Lit> = assumptions.iter().map(|&lit| self.core_literal(lit)).collect();
        self.restart(exchange);
        while !self.core.is_contradictory() {
            spend(50)?;
            if let Some(conflict) = self.propagate()? {
                self.learn(&conflict);
            } else if self.split.is_none() && self.urgent.is_empty() && self.restarts.take_due() {
                log::debug!("restart after {} conflicts", self.conflicts);
                self.restart(exchange);
            } else {
                match self.core.next_assumption(&assumptions) {
                    Err(failed) => {
                        let failed = failed.iter().filter_map(|&lit| Self::cnf_literal(&self.to_cnf, lit));
                        return Ok(Outcome::Unsat(failed.collect()));
                    }
                    Ok(Some(assumption)) => self.core.decide(assumption),
                    Ok(None) => {
                        if !self.decide()? {
                            self_check("the trail agrees with the point", || self.trail_holds());
                            return Ok(Outcome::Sat);
                        }
                    }
                }
            }
        }
        Ok(Outcome::Unsat(Vec::new()))
    }

    fn restart(&mut self, exchange: Option<&Exchange>) {
        self.backtrack(0);
        // An interruption can leave a split waiting at level zero, and its atom may be recycled now.
        self.split = None;
        let is_heavy = self.atoms.is_heavy();
        if is_heavy {
            self.core.shed_clauses();
        }
        if is_heavy || self.core.reduce_if_due() {
            self.atoms.collect_garbage(&mut self.core, |atom| self.to_cnf.contains_key(&atom));
        }
        if let Some(exchange) = exchange {
            self.trade(exchange);
        } else {
            // Nobody reads them, and they must not pile up.
            self.core.take_learned_pairs();
        }
    }

    fn trade(&mut self, exchange: &Exchange) {
        let shared = |lit| Self::cnf_literal(&self.to_cnf, lit);
        for clause in exchange.trade_clauses(&mut self.subscription, &mut self.core, shared) {
            self.add_clause(&clause.lits, clause.derivation);
        }
        for SharedBound { constraint, derivation } in exchange.new_bounds(&mut self.subscription) {
            let lit = self.atoms.literal(Condition::Sign(constraint), &mut self.core, &self.point);
            self.core.add_clause(&[lit], derivation);
        }
        if self.style.dynamic {
            self.hints.extend(exchange.new_values(&mut self.subscription));
        }
    }

    fn backtrack(&mut self, level: u32) {
        if self.core.level() > level {
            self.core.backtrack(level);
            self.follow_core();
        }
    }

    /// Undoes what belongs to the levels that the core has left. A level is left for a higher one
    /// only when no unit waits, so those that wait now belong to the levels undone.
    pub(super) fn follow_core(&mut self) {
        let level = self.core.level();
        while let Some(var) = self.assigned.pop_if(|var| self.levels[var.index()] > level) {
            self.point.unset(var);
            self.atoms.on_change(var, false);
            self.activity.insert(var.index());
        }
        self.feasible.backtrack(level);
        self.units.clear();
        self.urgent.clear();
        self.split = None;
    }

    fn propagate(&mut self) -> Step<Option<Vec<Lit>>> {
        if let Some(conflict) = self.core.propagate() {
            return Ok(Some(conflict));
        }
        while let Some(lit) = self.core.next_for_theory() {
            if self.atoms.last_variable(lit.var()).is_some() {
                self.units.push(lit);
            }
        }
        // Cheap constraints first, so that a conflict among them is the one explained.
        let atoms = &self.atoms;
        let degree = |lit: &Lit| {
            atoms.condition(lit.var()).zip(atoms.last_variable(lit.var())).map(|(atom, var)| atom.poly().degree(var))
        };
        self.units.sort_by_cached_key(|lit| std::cmp::Reverse(degree(lit)));
        // A unit is removed only when it is done with, so that an interruption loses nothing.
        while let Some(&lit) = self.units.last() {
            if let Some(conflict) = self.restrict(lit)? {
                return Ok(Some(conflict));
            }
            self.units.pop();
        }
        Ok(None)
    }

    /// Rules out the values of its last variable that make `lit` false. Returns a conflict if none is left.
    fn restrict(&mut self, lit: Lit) -> Step<Option<Vec<Lit>>> {
        let Some(var) = self.atoms.last_variable(lit.var()) else { return Ok(None) };
        let Some(condition) = self.atoms.condition(lit.var()) else { return Ok(None) };
        let spans = condition.spans(!lit.is_positive(), var, &self.point)?;
        let has_narrowed = self.feasible.exclude(var, spans, lit, self.core.level())?;
        // Level zero is never undone, so an interrupted call may have emptied the set already.
        if !has_narrowed && self.core.level() > 0 {
            return Ok(None);
        }
        match &self.feasible.of(var).gaps()?[..] {
            [] => return self.explain(var).map(Some),
            [only] if self.style.dynamic && only.as_point()?.is_some() => self.urgent.insert(0, var),
            _ if self.style.dynamic && self.has_no_choice_of_integers(var)? => self.urgent.insert(0, var),
            _ => {}
        }
        Ok(None)
    }

    fn has_no_choice_of_integers(&self, var: Var) -> Step<bool> {
        let is_integer = self.integers.contains(var);
        Ok(is_integer && self.feasible.of(var).count_integers_left()?.is_some_and(|count| count <= Int::ONE))
    }

    /// A valid clause, all of whose literals are false, for a variable that has no value left.
    fn explain(&mut self, var: Var) -> Step<Vec<Lit>> {
        count("theory-conflicts", 1);
        let covering = self.feasible.of(var).covering()?.expect("no value is left");
        let reasons: Vec<Lit> = covering.iter().map(|exclusion| exclusion.reason).collect();
        let atom = |lit: &Lit| self.atoms.condition(lit.var()).expect("a reason is an atom");
        let premises: Vec<Premise> = covering
            .into_iter()
            .map(|Exclusion { span, reason: lit }| Premise::new(span, atom(lit), lit.is_positive()))
            .collect();
        let levels = &self.levels;
        let place = |other: Var| if other == var { usize::MAX } else { levels[other.index()] as usize };
        let Explanation { needed, conditions, basis } = self.explainer.explain(&premises, var, &self.point, &place)?;
        let mut clause = Vec::new();
        for (reason, is_needed) in reasons.into_iter().zip(needed) {
            if is_needed {
                clause.push(!reason);
            }
        }
        for condition in conditions {
            let level = condition.poly().variables().map(|var| self.levels[var.index()]).max().unwrap_or(0);
            let lit = self.atoms.literal(condition, &mut self.core, &self.point);
            if self.core.value(lit).is_none() {
                self.core.evaluate(lit, level);
            }
            assert_eq!(self.core.value(lit), Some(true), "an explanation holds at the sample");
            clause.push(!lit);
        }
        self.core.justify_conflict(&clause, |clause| basis.expect("the explainer is traced").derive(clause));
        Ok(clause)
    }

    fn learn(&mut self, conflict: &[Lit]) {
        self.conflicts += 1;
        self.restarts.on_conflict();
        let resolution = self.core.resolve(conflict);
        let undone = self.assigned.iter().copied().find(|var| self.levels[var.index()] > self.core.level());
        self.follow_core();
        if let Resolution::Split(lit) = resolution {
            self.split = Some(lit);
            self.urgent.extend(undone);
        }
        if self.style.dynamic {
            self.bump_variables();
        }
    }

    fn bump_variables(&mut self) {
        let mut degrees: Map<Var, u32> = Map::default();
        for condition in self.core.involved().iter().filter_map(|&atom| self.atoms.condition(atom)) {
            for &Power { var, exponent: degree } in condition.poly().degrees() {
                degrees.entry(var).and_modify(|known| *known = degree.max(*known)).or_insert(degree);
            }
        }
        for (var, degree) in degrees {
            self.activity.bump(var.index(), f64::from(degree.min(LARGEST_BUMP)));
            self.hints.remove(&var);
        }
        self.activity.decay();
    }

    /// Whether each sign constraint on the trail holds at the point, which must be complete.
    fn trail_holds(&self) -> Step<bool> {
        for lit in self.core.trail() {
            if let Some(Condition::Sign(constraint)) = self.atoms.condition(lit.var())
                && constraint.holds(&self.point)? != lit.is_positive()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
