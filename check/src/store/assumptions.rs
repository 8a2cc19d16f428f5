//! The signs that the literals assumed in one step leave to each subject.

use super::literal::{Literal, Subject};
use super::tables::{Beside, Meaning, Store};
use crate::algebra::{Normalized, Poly, Signs};
use crate::meter::spend_each;
use crate::refusal::Checked;

/// No subject is ever left without a sign, so no literal is both true and false.
pub(crate) struct Assumptions {
    /// By subject. Those past the end may have any sign.
    left: Vec<Signs>,
    /// The subjects to set free again, so that a step's cost does not grow with the section.
    restricted: Vec<Subject>,
}

impl Assumptions {
    pub fn new() -> Self {
        Self { left: vec![Literal::TRUE.signs], restricted: Vec::new() }
    }

    /// Starts anew. Gives `false` if the negation leaves something with no value, so that the clause is a tautology.
    pub fn assume_negation(&mut self, clause: &[Literal]) -> bool {
        for subject in self.restricted.drain(..) {
            self.left[subject.0 as usize] = Signs::ANY;
        }
        for &literal in clause {
            if self.is_true(literal) {
                return false;
            }
            self.assume(!literal);
        }
        true
    }

    /// The literal must not be false.
    pub fn assume(&mut self, literal: Literal) {
        debug_assert!(!self.is_false(literal));
        let index = literal.subject.0 as usize;
        if index >= self.left.len() {
            self.left.resize(index + 1, Signs::ANY);
        }
        if self.left[index] == Signs::ANY {
            self.restricted.push(literal.subject);
        }
        self.left[index] = self.left[index] & literal.signs;
    }

    pub fn is_true(&self, literal: Literal) -> bool {
        self.left_to(literal.subject).is_within(literal.signs)
    }

    pub fn is_false(&self, literal: Literal) -> bool {
        !self.left_to(literal.subject).meets(literal.signs)
    }

    /// The signs left to any polynomial.
    pub fn signs(&self, poly: &Poly, store: &Store) -> Checked<Signs> {
        spend_each(poly.terms().len() + 1, 100)?;
        let Normalized { poly, sign } = poly.normalized()?;
        let unknown = if poly.is_constant() { Signs::GT } else { Signs::ANY };
        let left = store.find(&Meaning::Poly(poly)).map_or(unknown, |subject| self.left_to(subject));
        Ok(left.times(Signs::only(sign)))
    }

    pub fn has_truth(&self, beside: Beside, truth: bool, store: &Store) -> bool {
        let atom = store.find(&Meaning::Beside(beside)).map(Literal::boolean);
        atom.is_some_and(|atom| self.is_true(if truth { atom } else { !atom }))
    }

    /// All that is assumed: each subject with the signs left to it.
    pub fn all<'a>(&self, store: &'a Store) -> impl Iterator<Item = (&'a Meaning, Signs)> {
        self.restricted.iter().map(|&subject| (store.meaning(subject), self.left_to(subject)))
    }

    fn left_to(&self, subject: Subject) -> Signs {
        self.left.get(subject.0 as usize).copied().unwrap_or(Signs::ANY)
    }
}
