//! Reads an SMT-LIB script, as far as a query.

mod terms;

pub(crate) use terms::{Algebraic, Op, Sort, TermId, Terms};

use crate::refusal::{Checked, Refusal};

#[derive(Default)]
pub(crate) struct Script {
    terms: Terms,
}

/// What one `check-sat` or `check-sat-assuming` asks.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub terms: &'a Terms,
    /// Those on the stack, oldest first, and then the assumptions.
    pub assertions: &'a [TermId],
}

impl Query<'_> {
    /// The `Op::Constant` that is declared with this name, given without bars, and is in scope.
    pub fn constant(&self, _name: &str) -> Option<TermId> {
        None
    }
}

impl Script {
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds to the text. It may be cut anywhere.
    pub fn feed(&mut self, _bytes: &[u8]) {}

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// Reads on to this query, counted from 1, which must come after the last one that was asked for.
    pub fn advance_to(&mut self, _query: u64) -> Checked<Query<'_>> {
        Err(Refusal::new("scripts cannot be read yet"))
    }

    /// Those of the whole text so far, whatever is wrong with its other commands.
    pub fn count_queries(&self) -> u64 {
        0
    }
}
