//! The clauses that a section has proved.

use super::literal::Literal;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClauseId(pub usize);

/// All in one array, since there can be millions.
pub(crate) struct Clauses {
    literals: Vec<Literal>,
    /// Clause `n` lies between borders `n` and `n + 1`.
    borders: Vec<usize>,
}

impl Clauses {
    pub fn new() -> Self {
        Self { literals: Vec::new(), borders: vec![0] }
    }

    pub fn count(&self) -> usize {
        self.borders.len() - 1
    }

    pub fn get(&self, id: ClauseId) -> &[Literal] {
        &self.literals[self.borders[id.0]..self.borders[id.0 + 1]]
    }

    pub fn push(&mut self, clause: &[Literal]) {
        self.literals.extend_from_slice(clause);
        self.borders.push(self.literals.len());
    }
}
