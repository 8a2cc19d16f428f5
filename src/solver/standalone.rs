//! A formula that carries its graph, so that it can be handed to another thread or to a caller.

use crate::algebra::Var;
use crate::formula::{Formula, Formulas};
use crate::scheduler::Step;

#[derive(Clone)]
pub(crate) struct Standalone {
    pub formulas: Formulas,
    pub root: Formula,
}

impl Standalone {
    /// With only the nodes that `root` needs.
    pub fn of(source: &Formulas, root: Formula) -> Self {
        let mut formulas = Formulas::default();
        let root = formulas.import(source, root);
        Self { formulas, root }
    }

    pub fn renamed(mut self, new_name: impl Fn(Var) -> Var) -> Step<Self> {
        let root = self.formulas.rename(self.root, new_name)?;
        Ok(Self::of(&self.formulas, root))
    }
}
