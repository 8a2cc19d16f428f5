//! What earlier errors forbid later queries to answer, and for how long. `refusals` decides which errors count.

/// A lost assertion is not here: the session keeps that with its scopes.
#[derive(Default)]
pub(super) struct ErrorEffects {
    /// The depth of the outermost scope in which something may have been misread.
    misread_at: Option<u64>,
    /// This outlives every scope.
    has_misread_global_definition: bool,
    /// A recursive definition is a constraint, and a global one outlives its scope.
    pub has_lost_global_definition: bool,
}

impl ErrorEffects {
    /// Whether an accepted formula may not be the one that was meant.
    pub fn may_have_misread(&self) -> bool {
        self.misread_at.is_some() || self.has_misread_global_definition
    }

    pub fn note_misreading(&mut self, depth: u64, is_global_definition: bool) {
        self.misread_at.get_or_insert(depth);
        self.has_misread_global_definition |= is_global_definition;
    }

    pub fn end_scopes_deeper_than(&mut self, depth: u64) {
        self.misread_at.take_if(|misread_at| *misread_at > depth);
    }

    pub fn end_all_scopes(&mut self) {
        self.misread_at = None;
    }
}
