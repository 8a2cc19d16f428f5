//! Which terms of a script are used more than once. Only speed and memory depend on it.

use crate::script::{Query, TermId};

#[derive(Default)]
pub(crate) struct Sharing {
    /// By term, as an assertion or an argument. Terms do not change, so later queries only add to the counts.
    uses: Vec<u8>,
}

impl Sharing {
    pub fn count_uses(&mut self, query: Query) {
        self.uses.resize(query.terms.len(), 0);
        let mut pending = query.assertions.to_vec();
        while let Some(term) = pending.pop() {
            let uses = &mut self.uses[term.index()];
            if *uses == 0 {
                pending.extend_from_slice(query.terms.arguments(term));
            }
            *uses = uses.saturating_add(1);
        }
    }

    pub fn is_shared(&self, term: TermId) -> bool {
        self.uses[term.index()] > 1
    }
}
