//! Integer variables (Jovanović 2017). They get only integer values. Where the feasible set has none, the lemma
//! `x <= k or x >= k + 1` takes a part of it away, until a conflict over the reals is left.

use super::search::Mcsat;
use crate::algebra::{Poly, Signs, Var};
use crate::cad::Condition;
use crate::formula::{Constraint, sides_of};
use crate::proof::split_lemma;
use crate::sat::{Cnf, Lit, Rounding};
use crate::scheduler::{Step, count};

impl Mcsat {
    /// Some variable of the constraint must be without a value, as the literal is not evaluated.
    fn open_literal(&mut self, constraint: Constraint) -> Lit {
        self.atoms.literal(Condition::Sign(constraint), &mut self.core, &self.point)
    }

    /// Lets each literal of the clauses from `first_clause` on imply its rounded form. For level zero.
    pub(super) fn load_roundings(&mut self, cnf: &Cnf, first_clause: usize) {
        for rounding in cnf.roundings(first_clause) {
            let Rounding { lit, rounded, .. } = &rounding;
            let mut clause = vec![!self.core_literal(*lit)];
            if rounded.constraint.signs != Signs::NONE {
                clause.push(self.open_literal(rounded.constraint.clone()));
            }
            let derivation = self.core.justify(&clause, |clause| rounding.derive(clause));
            self.core.add_clause(&clause, derivation);
        }
    }

    /// For a variable whose feasible set has no integer. Adds the lemma against the first part of that set, or if
    /// it is known, decides one of its sides. Neither is true yet, or that part would not be feasible.
    pub(super) fn branch(&mut self, var: Var) -> Step {
        let floor = self.feasible.of(var).gaps()?[0].sample()?.floor()?;
        let split = Poly::offset(var, &floor.into());
        let sides = sides_of(&split).map(|side| self.open_literal(side));
        if self.known_splits.insert(split.clone()) {
            count("branches", 1);
            let derivation = self.core.justify(&sides, |_| split_lemma(&split));
            self.core.add_clause(&sides, derivation);
            self.follow_core();
        } else {
            let open = sides.into_iter().find(|&side| self.core.value(side).is_none());
            self.core.decide(open.expect("the lemma is neither true nor false"));
        }
        self.urgent.push(var);
        Ok(())
    }
}
