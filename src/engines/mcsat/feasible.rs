//! For each variable, the values that true literals rule out, with a log to undo them by.

use crate::algebra::{Excluded, Span, Var};
use crate::sat::Lit;
use crate::scheduler::{Step, charge};

/// What was ruled out for `var` before a narrowing at `level`.
struct Undo {
    level: u32,
    var: Var,
    old: Excluded<Lit>,
}

#[derive(Default)]
pub(super) struct Feasible {
    excluded: Vec<Excluded<Lit>>,
    unrestricted: Excluded<Lit>,
    undo: Vec<Undo>,
}

impl Feasible {
    pub fn of(&self, var: Var) -> &Excluded<Lit> {
        self.excluded.get(var.index()).unwrap_or(&self.unrestricted)
    }

    /// Whether anything new was ruled out.
    pub fn exclude(&mut self, var: Var, spans: Vec<Span>, reason: Lit, level: u32) -> Step<bool> {
        if spans.is_empty() {
            return Ok(false);
        }
        charge(150);
        let mut narrowed = self.of(var).clone();
        let changed = narrowed.add_all(spans, &reason)?;
        if changed {
            self.excluded.resize_with(self.excluded.len().max(var.index() + 1), Excluded::default);
            let old = std::mem::replace(&mut self.excluded[var.index()], narrowed);
            if level > 0 {
                self.undo.push(Undo { level, var, old });
            }
        }
        Ok(changed)
    }

    pub fn backtrack(&mut self, level: u32) {
        while let Some(Undo { var, old, .. }) = self.undo.pop_if(|undo| undo.level > level) {
            self.excluded[var.index()] = old;
        }
    }
}
