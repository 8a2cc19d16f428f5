//! What an engine is given, and what it gives back.

use super::exchange::Exchange;
use crate::formula::{Assignment, Formula, Formulas, Integers};
use crate::options::Options;
use crate::proof::{Derivation, Ledger};
use crate::sat::Cnf;
use crate::scheduler::{Step, self_check};

pub(crate) enum Verdict {
    Sat(Assignment),
    /// With the derivation of the empty clause, if the problem has a ledger.
    Unsat(Option<Derivation>),
}

impl Verdict {
    pub fn into_model(self) -> Option<Assignment> {
        match self {
            Self::Sat(model) => Some(model),
            Self::Unsat(_) => None,
        }
    }
}

/// `None` if the engine gave up.
pub(crate) type Attempt = Step<Option<Verdict>>;

/// What the engines that work on one formula have in common.
pub(crate) struct Problem {
    pub formulas: Formulas,
    pub root: Formula,
    pub cnf: Cnf,
    pub options: Options,
    pub exchange: Exchange,
}

impl Problem {
    #[cfg(test)]
    pub fn new(formulas: &Formulas, root: Formula, options: &Options) -> Step<Self> {
        Self::proved(formulas, root, &Integers::default(), options, None)
    }

    /// With a ledger that has the root's conjuncts, engines prove their `unsat`.
    pub fn proved(
        formulas: &Formulas,
        root: Formula,
        integers: &Integers,
        options: &Options,
        ledger: Option<&Ledger>,
    ) -> Step<Self> {
        let mut copy = Formulas::default();
        let root = copy.import(formulas, root);
        let mut cnf = Cnf::proved(&copy, root, ledger)?;
        if !integers.is_empty() {
            cnf.integers = copy.variables(root).into_iter().filter(|&var| integers.contains(var)).collect();
        }
        Ok(Self { formulas: copy, root, cnf, options: options.clone(), exchange: Exchange::default() })
    }

    /// One more than the number of the last real variable.
    pub(super) fn dimension(&self) -> usize {
        let last = self.cnf.atoms().filter_map(|(_, atom)| atom.poly.main_variable()).max();
        last.map_or(0, |last| last.index() + 1)
    }

    /// The verdict for a model that an engine has found.
    pub(super) fn satisfied_by(&self, model: Assignment) -> Verdict {
        self_check("an engine's model satisfies its problem", || self.formulas.holds(self.root, &model));
        self_check("an engine's integers are whole", || self.cnf.integers.are_whole_at(&model.point));
        Verdict::Sat(model)
    }
}
