//! The assertions and objectives, in nested scopes.

use std::sync::Arc;

use crate::algebra::Sign;
use crate::formula::TermId;

/// The serial number of the scope that is never closed.
pub(super) const OUTERMOST_SCOPE: u64 = 0;

#[derive(Clone)]
pub(crate) struct Assertion {
    pub term: TermId,
    /// The name under which it may appear in a core.
    pub label: Option<Arc<str>>,
    /// Whether it is the axiom of a recursive definition.
    pub(super) is_definition: bool,
    /// It is greater than that of every earlier assertion, popped or not.
    pub(super) serial: u64,
    /// The serial number of its scope.
    pub(super) scope: u64,
}

#[derive(Clone)]
pub(crate) struct Objective {
    pub text: String,
    pub better: Sign,
    pub term: TermId,
    /// Whether it sums the weights of violated soft constraints. Its text then names their group.
    pub is_penalty: bool,
    /// The term under strict domains, where a soft constraint without a value is violated.
    pub(super) strict_term: TermId,
    /// It stands for the term to optimise.
    pub(super) symbol: TermId,
}

/// How long things were when a scope was opened.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub terms: usize,
    /// A count that the caller keeps.
    pub names: usize,
    assertions: usize,
    has_rejected_assertion: bool,
}

/// So many scopes that were opened at once. Only the innermost can have assertions.
struct Scopes {
    mark: Mark,
    /// As they were then: a penalty grows with each soft constraint.
    objectives: Vec<Objective>,
    count: u64,
    /// Of the innermost.
    serial: u64,
}

#[derive(Default)]
pub(super) struct AssertionStack {
    pub assertions: Arc<Vec<Assertion>>,
    pub objectives: Vec<Objective>,
    /// An assertion is missing, so no model can be trusted.
    pub has_rejected_assertion: bool,
    scopes: Vec<Scopes>,
    last_serial: u64,
}

impl AssertionStack {
    fn next_serial(&mut self) -> u64 {
        self.last_serial += 1;
        self.last_serial
    }

    pub fn assert(&mut self, term: TermId, label: Option<Arc<str>>, is_definition: bool) {
        let serial = self.next_serial();
        let scope = self.scopes.last().map_or(OUTERMOST_SCOPE, |scopes| scopes.serial);
        Arc::make_mut(&mut self.assertions).push(Assertion { term, label, is_definition, serial, scope });
    }

    pub fn depth(&self) -> u64 {
        self.scopes.iter().fold(0, |depth, scopes| depth.saturating_add(scopes.count))
    }

    /// Opens `count` scopes. Their mark keeps `terms` and `names` for the caller.
    pub fn push(&mut self, count: u64, terms: usize, names: usize) {
        let mark = Mark {
            terms,
            names,
            assertions: self.assertions.len(),
            has_rejected_assertion: self.has_rejected_assertion,
        };
        let serial = self.next_serial();
        if count > 0 {
            self.scopes.push(Scopes { mark, objectives: self.objectives.clone(), count, serial });
        }
    }

    /// Closes up to `count` scopes, and returns the mark of the outermost of them.
    pub fn pop(&mut self, mut count: u64) -> Option<Mark> {
        let mut outermost = None;
        while count > 0
            && let Some(scopes) = self.scopes.pop()
        {
            let closed = count.min(scopes.count);
            count -= closed;
            outermost = Some(scopes.mark);
            self.objectives.clone_from(&scopes.objectives);
            // Another of them is now the innermost, and must not pass for the one that was closed.
            let serial = self.next_serial();
            if closed < scopes.count {
                self.scopes.push(Scopes { count: scopes.count - closed, serial, ..scopes });
            }
        }
        let mark = outermost?;
        Arc::make_mut(&mut self.assertions).truncate(mark.assertions);
        self.has_rejected_assertion = mark.has_rejected_assertion;
        Some(mark)
    }
}
