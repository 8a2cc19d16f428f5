//! The signs that the literals assumed in one step leave to each subject.

use super::literal::{Literal, SignOf, Subject};
use crate::algebra::Signs;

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

    pub fn clear(&mut self) {
        for subject in self.restricted.drain(..) {
            self.left[subject.0 as usize] = Signs::ANY;
        }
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

    /// The signs left to a polynomial.
    pub fn signs(&self, sign: SignOf) -> Signs {
        match sign {
            SignOf::Constant(sign) => Signs::only(sign),
            SignOf::Same(subject) => self.left_to(subject),
            SignOf::Opposite(subject) => self.left_to(subject).flipped(),
        }
    }

    /// All that is assumed, as one literal for each subject.
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.restricted.iter().map(|&subject| Literal { subject, signs: self.left_to(subject) })
    }

    fn left_to(&self, subject: Subject) -> Signs {
        self.left.get(subject.0 as usize).copied().unwrap_or(Signs::ANY)
    }
}
