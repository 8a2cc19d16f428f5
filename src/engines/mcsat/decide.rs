//! Choosing what to decide next, and the value of a real variable.

use super::search::Mcsat;
use crate::algebra::{Excluded, Rat, Real, Var};
use crate::sat::{BoolVar, Lit};
use crate::scheduler::{Step, charge};

/// A variable keeps its last value only if that is shorter than this. An old value keeps cached signs
/// and roots, but a long one makes all arithmetic above it slow.
const LONGEST_KEPT_BITS: u64 = 128;

enum Variable {
    Real(Var),
    Boolean(BoolVar),
}

enum Choice {
    Value(Real),
    /// No value satisfies every clause that this variable would settle.
    Literal(Lit),
    /// The variable is an integer, and only fractions are feasible.
    Branch,
}

impl Mcsat {
    /// Whether there was anything left to decide.
    pub(super) fn decide(&mut self) -> Step<bool> {
        if let Some(lit) = self.split.take()
            && !self.looks_ahead
            && self.core.value(lit).is_none()
        {
            self.core.decide(lit);
            return Ok(true);
        }
        match self.next_variable() {
            None => return Ok(false),
            Some(Variable::Boolean(var)) => self.core.decide(self.core.saved_phase(var)),
            Some(Variable::Real(var)) => match self.choose(var)? {
                Choice::Value(value) => self.assign(var, &value)?,
                Choice::Branch => self.branch(var)?,
                Choice::Literal(lit) => {
                    self.urgent.push(var);
                    self.core.decide(lit);
                }
            },
        }
        Ok(true)
    }

    /// An urgent real comes first. Then Booleans come before reals, unless activity orders them all.
    fn next_variable(&mut self) -> Option<Variable> {
        let point = &self.point;
        while self.urgent.last().is_some_and(|&var| point.get(var).is_some()) {
            self.urgent.pop();
        }
        let real = self.activity.best(|index| point.get(Var::at(index)).is_none()).map(Var::at);
        let boolean = self.core.most_active();
        if let Some(&urgent) = self.urgent.last() {
            return Some(Variable::Real(urgent));
        }
        let Some(boolean) = boolean else { return real.map(Variable::Real) };
        if let Some(real) = real
            && self.style.dynamic
            && self.activity.score(real.index()) >= self.core.activity.score(boolean.index())
        {
            return Some(Variable::Real(real));
        }
        Some(Variable::Boolean(boolean))
    }

    fn assign(&mut self, var: Var, value: &Real) -> Step {
        self.point.set(var, value)?;
        let atoms = self.atoms.having(var).iter().copied();
        charge(100 + 6 * self.atoms.having(var).len());
        let settled: Vec<_> = atoms
            .filter(|&atom| self.atoms.last_variable(atom).is_some() && self.core.assigned(atom).is_none())
            .collect();
        self.core.new_level();
        self.levels[var.index()] = self.core.level();
        self.assigned.push(var);
        self.atoms.on_change(var, true);
        for atom in settled {
            self.core.evaluate(atom.is(self.atoms.evaluate(atom, &self.point)?), self.core.level());
        }
        let units = self.atoms.having(var).iter().filter(|&&atom| self.atoms.last_variable(atom).is_some());
        self.units.extend(units.filter_map(|&atom| self.core.assigned(atom)));
        Ok(())
    }

    /// Tries a value against the clauses that it would settle, and lets each one that fails narrow
    /// the choice. Most clauses so cost an evaluation, and no roots.
    ///
    /// Any feasible value and any open literal are sound choices. This one also makes progress after
    /// a split: the clause just learned is among those tried, so the old value does not come back.
    fn choose(&mut self, var: Var) -> Step<Choice> {
        // An empty feasible set is a conflict, so only an integer can be left without a value.
        let Some(mut value) = self.pick(var, self.feasible.of(var))? else { return Ok(Choice::Branch) };
        let mut clauses = if self.looks_ahead { self.clauses_settled_by(var) } else { Vec::new() };
        let mut narrowed = None;
        while let Some(clause) = self.take_falsified(&mut clauses, var, &value)? {
            let mut satisfying = Excluded::default();
            for lit in &clause {
                let condition = self.atoms.condition(lit.var()).expect("the literal is an atom");
                satisfying.add_all(condition.spans(lit.is_positive(), var, &self.point)?, &())?;
            }
            let narrowed = narrowed.get_or_insert_with(|| self.feasible.of(var).clone());
            narrowed.add_all(satisfying.gaps()?, &clause[0])?;
            match self.pick(var, narrowed)? {
                Some(next) => value = next,
                None => return Ok(Choice::Literal(clause[0])),
            }
        }
        Ok(Choice::Value(value))
    }

    /// The open literals of each unsatisfied clause in which they all wait for `var` alone.
    fn clauses_settled_by(&self, var: Var) -> Vec<Vec<Lit>> {
        let waits = |lit: &Lit| self.core.value(*lit).is_none() && self.atoms.last_variable(lit.var()) == Some(var);
        let mut clauses = Vec::new();
        for lit in self.atoms.having(var).iter().flat_map(|atom| [atom.is(true), atom.is(false)]).filter(waits) {
            for clause in self.core.clauses_watching(lit).filter(|clause| clause[0] == lit && waits(&clause[1])) {
                charge(10 * clause.len());
                if clause[2..].iter().all(|other| self.core.value(*other) == Some(false) || waits(other)) {
                    clauses.push(clause.iter().copied().filter(waits).collect());
                }
            }
        }
        clauses
    }

    /// Removes and returns the first clause that is false if `var` has `value`.
    fn take_falsified(&mut self, clauses: &mut Vec<Vec<Lit>>, var: Var, value: &Real) -> Step<Option<Vec<Lit>>> {
        if clauses.is_empty() {
            return Ok(None);
        }
        // Evaluation reads a variable's last value, assigned or not.
        self.point.set(var, value)?;
        self.point.unset(var);
        'clauses: for index in 0..clauses.len() {
            for lit in &clauses[index] {
                if self.atoms.evaluate(lit.var(), &self.point)? == lit.is_positive() {
                    continue 'clauses;
                }
            }
            return Ok(Some(clauses.swap_remove(index)));
        }
        Ok(None)
    }

    /// The value nearest to the hint, or the last one, or the simplest.
    fn pick(&self, var: Var, excluded: &Excluded<Lit>) -> Step<Option<Real>> {
        let is_integer = self.integers.contains(var);
        let nearest_integer =
            |target: &Rat| Ok(excluded.nearest_integer_left(target)?.map(|value| Rat::from(value).into()));
        if let Some(hint) = self.hints.get(&var) {
            return if is_integer { nearest_integer(hint) } else { excluded.nearest_left(hint) };
        }
        let last = self.point.value(var);
        let is_simple = last.as_rational().is_some_and(|value| value.bits() < LONGEST_KEPT_BITS);
        if is_simple && !excluded.contains(last)? {
            return Ok(Some(last.clone()));
        }
        if is_integer {
            return nearest_integer(&Rat::ZERO);
        }
        let simplest = excluded.simplest_left()?;
        let must_be_irrational = simplest.as_ref().is_some_and(|value| value.as_rational().is_none());
        if must_be_irrational && !is_simple && !excluded.contains(last)? {
            // The same irrational number keeps its caches.
            return Ok(Some(last.clone()));
        }
        Ok(simplest)
    }
}
