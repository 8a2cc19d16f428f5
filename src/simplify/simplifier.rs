//! The state that all steps work on: a formula, and the records of what has been eliminated from it.
//!
//! Between steps, `root` is satisfiable just if `input` is, and the records turn each model of `root`
//! into one of `input`. That holds at first, as the two are one formula. A step must keep it so, by
//! pushing a record for each value that its result no longer determines.
//!
//! For example, a step that turns `p and x > 0` into `x > 0` records that the flag `p` is true.

use super::justifier::Justifier;
use crate::algebra::Var;
use crate::formula::{Flag, Formula, Formulas, Integers};
use crate::proof::{Ground, Ledger};
use crate::scheduler::Step;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Keeps polynomials sparse and their degrees low, as linearisation and local search want.
    Gentle,
    /// Removes what variables it can, and factors, as the algebraic engines want.
    Eager,
}

/// How to give a value to something that was eliminated.
#[derive(Clone)]
pub(super) enum Eliminated {
    /// Any value that satisfies the requirement will do, and there is one.
    Variable {
        var: Var,
        requirement: Formula,
    },
    Flag {
        flag: Flag,
        value: Formula,
    },
}

#[derive(Clone)]
pub(crate) struct Simplifier {
    pub formulas: Formulas,
    pub root: Formula,
    pub(super) input: Formula,
    pub(super) integers: Integers,
    /// The reconstruction stack, oldest record first.
    pub(super) eliminated: Vec<Eliminated>,
    /// It is there if `unsat` is to be proved.
    pub(super) justifier: Option<Justifier>,
}

impl Simplifier {
    pub fn new(source: &Formulas, root: Formula) -> Self {
        let mut formulas = Formulas::default();
        let root = formulas.import(source, root);
        Self { formulas, root, input: root, integers: Integers::default(), eliminated: Vec::new(), justifier: None }
    }

    /// Only the points at which these variables are integers count as models.
    pub fn over(self, integers: &Integers) -> Self {
        Self { integers: integers.clone(), ..self }
    }

    /// With a ledger that has the conjuncts of the input, it comes to have those of the result.
    pub fn with_ledger(self, ledger: Option<&Ledger>) -> Self {
        Self { justifier: ledger.map(Justifier::new), ..self }
    }

    /// Rewrites the root. `replace` gives the image of a node, and changes only leaves. `ground` says why, if asked.
    pub(super) fn rewrite(
        &mut self,
        replace: impl FnMut(&mut Formulas, Formula) -> Step<Formula>,
        mut ground: impl FnMut(&mut Justifier, &Formulas, Formula) -> Step<Ground>,
    ) -> Step {
        let changes = self.formulas.changes(&[self.root], replace)?;
        if let Some(justifier) = &mut self.justifier {
            let formulas = &self.formulas;
            justifier.follow(formulas, &[self.root], &changes, |justifier, leaf| ground(justifier, formulas, leaf))?;
        }
        self.root = changes.image(self.root);
        Ok(())
    }

    pub fn is_untouched(&self) -> bool {
        self.root == self.input
    }
}
