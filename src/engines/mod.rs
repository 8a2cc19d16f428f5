//! The engines. Each takes a [`Problem`] and gives a verdict, gives up, or is interrupted.

pub(crate) mod ccd;
mod conjunctions;
mod exchange;
pub(crate) mod intervals;
pub(crate) mod linear;
pub(crate) mod local_search;
pub(crate) mod mcsat;
#[cfg(test)]
mod tests;

use crate::formula::{Assignment, Formula, Formulas};
use crate::options::Options;
use crate::sat::Cnf;
use crate::scheduler::{Step, self_check};

pub(crate) use conjunctions::Decision;
pub(crate) use exchange::{Exchange, Subscription};

pub(crate) enum Verdict {
    Sat(Assignment),
    Unsat,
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
    pub fn new(formulas: &Formulas, root: Formula, options: &Options) -> Step<Self> {
        let mut own = Formulas::default();
        let root = own.import(formulas, root);
        Ok(Self {
            cnf: Cnf::of(&own, root)?,
            formulas: own,
            root,
            options: options.clone(),
            exchange: Exchange::default(),
        })
    }

    /// The verdict for a model that an engine has found.
    fn satisfied_by(&self, model: Assignment) -> Verdict {
        self_check("an engine's model satisfies its problem", || self.formulas.holds(self.root, &model));
        Verdict::Sat(model)
    }
}
