//! The search loop: propagate, learn from a conflict, or decide.
//!
//! An atom with one variable left restricts it if the atom has a value, and is evaluated when the
//! variable gets its own if not. So the trail agrees with the point. The exception is a root
//! constraint whose variable was not the last. Only lemmas have those, so a model does not need
//! them, and an explanation names only roots in the present order.

use super::Style;
use super::atoms::Atoms;
use super::explain::{Explainer, Premise};
use super::feasible::Feasible;
use crate::algebra::{Exclusion, Map, Point, Power, Rat, Var};
use crate::cad::Condition;
use crate::engines::{Exchange, Subscription};
use crate::formula::Assignment;
use crate::options::Options;
use crate::sat::{Activity, BoolVar, Cnf, Core, Lit, Meaning, Resolution, Restarts};
use crate::scheduler::{Step, count, self_check, spend};

const RESTART_UNIT: u64 = 20;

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
    /// The variables with values, in order, and the level of each variable.
    pub(super) assigned: Vec<Var>,
    pub(super) levels: Vec<u32>,
    /// True literals with one variable left, whose feasible set has not seen them yet.
    pub(super) units: Vec<Lit>,
    /// Variables to decide before any other.
    pub(super) urgent: Vec<Var>,
    pub(super) split: Option<Lit>,
    /// Values to come as near to as the constraints allow.
    pub(super) hints: Map<Var, Rat>,
    explainer: Explainer,
    restarts: Restarts,
    subscription: Subscription,
    /// The own literal for each variable of the clauses loaded, and the way back.
    own: Vec<Lit>,
    shared: Map<BoolVar, Lit>,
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
            explainer: Explainer::new(options),
            restarts: Restarts::every(RESTART_UNIT),
            subscription: Subscription::default(),
            own: Vec::new(),
            shared: Map::default(),
            clauses_loaded: 0,
        }
    }

    /// Takes in what `cnf` has gained since the last call.
    pub fn load(&mut self, cnf: &Cnf) {
        self.backtrack(0);
        let (first, mut polys) = (self.own.len(), Vec::new());
        for meaning in &cnf.meanings[first..] {
            let lit = match meaning {
                Meaning::Atom(atom) => {
                    polys.push(&atom.poly);
                    let lit = self.atoms.literal(Condition::Sign(atom.clone()), &mut self.core, &self.point);
                    self.core.set_decidable(lit.var(), self.style.decides_atoms);
                    lit
                }
                _ => self.core.new_var(true).is(true),
            };
            self.shared.insert(lit.var(), BoolVar::at(self.own.len()).is(lit.is_positive()));
            self.own.push(lit);
        }
        let order = self.style.order.order(polys);
        for (place, var) in order.iter().enumerate() {
            self.levels.resize(self.levels.len().max(var.index() + 1), 0);
            self.activity.insert(var.index());
            self.activity.bump(var.index(), 0.01 * (order.len() - place) as f64 / order.len() as f64);
        }
        for clause in &cnf.clauses[std::mem::replace(&mut self.clauses_loaded, cnf.clauses.len())..] {
            self.add_clause(clause);
        }
    }

    fn own(&self, lit: Lit) -> Lit {
        let own = self.own[lit.var().index()];
        if lit.is_positive() { own } else { !own }
    }

    fn shared(shared: &Map<BoolVar, Lit>, lit: Lit) -> Option<Lit> {
        shared.get(&lit.var()).map(|&shared| if lit.is_positive() { shared } else { !shared })
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.core.add_clause(&clause.iter().map(|&lit| self.own(lit)).collect::<Vec<_>>());
    }

    pub fn suggest(&mut self, values: impl IntoIterator<Item = (Var, Rat)>) {
        self.hints = values.into_iter().collect();
    }

    /// The model, after [`Outcome::Sat`].
    pub fn assignment(&self, cnf: &Cnf) -> Assignment {
        cnf.assignment(self.point.clone(), |var| self.core.value(self.own[var.index()]) == Some(true))
    }

    /// May be called again after any outcome, and after an interruption. It goes back to level zero,
    /// where a step that can be interrupted is either done or still waits in `units`.
    pub fn solve(&mut self, assumptions: &[Lit], exchange: Option<&Exchange>) -> Step<Outcome> {
        let assumptions: Vec<Lit> = assumptions.iter().map(|&lit| self.own(lit)).collect();
        self.restart(exchange);
        while !self.core.is_contradictory() {
            spend(50)?;
            if let Some(conflict) = self.propagate()? {
                self.learn(&conflict);
            } else if self.split.is_none() && self.urgent.is_empty() && self.restarts.take_due() {
                self.restart(exchange);
            } else {
                match self.core.next_assumption(&assumptions) {
                    Err(failed) => {
                        return Ok(Outcome::Unsat(
                            failed.iter().filter_map(|&lit| Self::shared(&self.shared, lit)).collect(),
                        ));
                    }
                    Ok(Some(assumption)) => self.core.decide(assumption),
                    Ok(None) if self.decide()? => {}
                    Ok(None) => {
                        self_check("the trail agrees with the point", || self.trail_holds());
                        return Ok(Outcome::Sat);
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
            self.atoms.collect_garbage(&mut self.core, |atom| self.shared.contains_key(&atom));
        }
        let Some(exchange) = exchange else { return drop(self.core.take_learned_pairs()) };
        for clause in
            exchange.trade_clauses(&mut self.subscription, &mut self.core, |lit| Self::shared(&self.shared, lit))
        {
            self.add_clause(&clause);
        }
        for bound in exchange.new_bounds(&mut self.subscription) {
            let lit = self.atoms.literal(Condition::Sign(bound), &mut self.core, &self.point);
            self.core.add_clause(&[lit]);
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
    fn follow_core(&mut self) {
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

    fn restrict(&mut self, lit: Lit) -> Step<Option<Vec<Lit>>> {
        let (Some(var), Some(condition)) = (self.atoms.last_variable(lit.var()), self.atoms.condition(lit.var()))
        else {
            return Ok(None);
        };
        let spans = condition.spans(!lit.is_positive(), var, &self.point)?;
        // Level zero is never undone, so an interrupted call may have emptied the set already.
        if !self.feasible.exclude(var, spans, lit, self.core.level())? && self.core.level() > 0 {
            return Ok(None);
        }
        match &self.feasible.of(var).gaps()?[..] {
            [] => return self.explain(var).map(Some),
            [only] if self.style.dynamic && only.as_point()?.is_some() => self.urgent.insert(0, var),
            _ => {}
        }
        Ok(None)
    }

    /// A valid clause, all of whose literals are false, for a variable that has no value left.
    fn explain(&mut self, var: Var) -> Step<Vec<Lit>> {
        count("theory-conflicts", 1);
        let covering = self.feasible.of(var).covering()?.expect("no value is left");
        let mut clause: Vec<Lit> = covering.iter().map(|Exclusion { reason: lit, .. }| !*lit).collect();
        let atom = |lit: &Lit| self.atoms.condition(lit.var()).expect("a reason is an atom");
        let premises: Vec<Premise> = covering
            .into_iter()
            .map(|Exclusion { span, reason: lit }| Premise::new(span, atom(lit), lit.is_positive()))
            .collect();
        let levels = &self.levels;
        let place = |other: Var| if other == var { usize::MAX } else { levels[other.index()] as usize };
        let (needed, conditions) = self.explainer.explain(&premises, var, &self.point, &place)?;
        let mut is_needed = needed.into_iter();
        clause.retain(|_| is_needed.next() == Some(true));
        for condition in conditions {
            let level = condition.poly().variables().map(|var| self.levels[var.index()]).max().unwrap_or(0);
            let lit = self.atoms.literal(condition, &mut self.core, &self.point);
            if self.core.value(lit).is_none() {
                self.core.evaluate(lit, level);
            }
            assert_eq!(self.core.value(lit), Some(true), "an explanation holds at the sample");
            clause.push(!lit);
        }
        Ok(clause)
    }

    fn learn(&mut self, conflict: &[Lit]) {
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
            self.activity.bump(var.index(), f64::from(degree.min(4)));
            self.hints.remove(&var);
        }
        self.activity.decay();
    }
}
