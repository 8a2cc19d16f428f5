//! The literals over integers that imply tighter ones.

use super::{Cnf, Lit};
use crate::algebra::{Poly, Set, Signs};
use crate::formula::Rounded;
use crate::proof::{Derivation, Literal, rounding_lemma};

/// At integer points, `lit` implies the rounded constraint.
pub(crate) struct Rounding {
    pub lit: Lit,
    pub rounded: Rounded,
    /// That of the literal.
    poly: Poly,
}

impl Rounding {
    /// For the clause of the implication.
    pub fn derive(&self, clause: Vec<Literal>) -> Derivation {
        rounding_lemma(clause, self.poly.clone(), self.rounded.split.clone())
    }
}

impl Cnf {
    /// For the literals of the clauses from `first_clause` on. None has a constraint that always holds.
    pub fn roundings(&self, first_clause: usize) -> Vec<Rounding> {
        if self.integers.is_empty() {
            return Vec::new();
        }
        let mut seen = Set::default();
        let literals = self.clauses[first_clause..].iter().flatten().filter(|&&lit| seen.insert(lit));
        let rounding = |&lit: &Lit| {
            let stated = self.constraint(lit)?;
            let rounded = self.integers.rounded(&stated).filter(|rounded| rounded.constraint.signs != Signs::ANY)?;
            Some(Rounding { lit, rounded, poly: stated.poly })
        };
        literals.filter_map(rounding).collect()
    }
}
