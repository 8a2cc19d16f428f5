//! Optimisation with integer variables: fix them, optimise the reals, and ask for a model that does better.
//!
//! If there is none, that optimum is the whole problem's. Between such questions, probes gallop and then bisect, so that
//! a far optimum takes few rounds. The objective is unbounded if it is so over the reals that are left, or along a
//! ray of models. An optimum that only infinitely many integers approach is never found, and the search goes on.

use super::optimization::{Optimum, Report, Target, compared, optimize};
use super::rays::Rays;
use super::strategy;
use crate::algebra::{Map, Rat, Real, Signs, Var};
use crate::formula::{Assignment, Formula, Formulas, Integers};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step, bounded, count};

/// A probe only saves rounds, so a hard one is dropped after about 200 ms.
const PROBE_WORK: u64 = 200_000_000;

pub(super) struct MixedProblem<'a> {
    pub formulas: &'a mut Formulas,
    pub root: Formula,
    pub integers: &'a Integers,
    pub target: Target,
    pub options: &'a Options,
    pub report: Report<'a>,
}

/// Where the next probe goes.
enum Probe {
    /// This far beyond the best value.
    Gallop(Rat),
    /// Half way to this value, which no probe has reached.
    Bisect(Rat),
}

impl MixedProblem<'_> {
    /// Improves a model until the target can go no further.
    pub fn optimize(&mut self, model: &mut Assignment) -> Step<Optimum> {
        let better = Signs::only(self.target.better);
        let mut probe = Probe::Gallop(Rat::from(2 * self.target.better as i64));
        loop {
            count("improvements", 1);
            let optimum = self.optimize_reals(model)?;
            (self.report)(model)?;
            let next = match &optimum {
                Optimum::Unbounded | Optimum::Enclosed(_) => return Ok(optimum),
                Optimum::Attained(value) => self.model_with(value, better)?,
                Optimum::Approached(value) => self.model_with(value, better | Signs::EQ)?,
            };
            let Some(next) = next else { return Ok(optimum) };
            let mut earlier = std::mem::replace(model, next);
            if let Some(further) = self.probe(model, &mut probe)? {
                earlier = std::mem::replace(model, further);
            }
            let mut rays =
                Rays { formulas: self.formulas, root: self.root, integers: self.integers, target: self.target };
            if matches!(probe, Probe::Gallop(_)) && rays.is_unbounded_along(&earlier, model)? {
                return Ok(Optimum::Unbounded);
            }
        }
    }

    /// A model in which the objective minus `value` has one of `signs`.
    fn model_with(&mut self, value: &Real, signs: Signs) -> Step<Option<Assignment>> {
        let wanted = compared(self.formulas, self.target.var, value, signs)?;
        let both = self.formulas.and([self.root, wanted]);
        Ok(strategy::decide_over(self.formulas, both, self.integers, self.options)?.ok_or(Interrupted)?.into_model())
    }

    /// A model that is much better, if one is found soon.
    fn probe(&mut self, model: &Assignment, probe: &mut Probe) -> Step<Option<Assignment>> {
        let value = model.point.value(self.target.var);
        let near = value.as_rational().cloned().map_or_else(|| value.floor().map(Rat::from), Ok)?;
        let goal = match &*probe {
            Probe::Gallop(stride) => &near + stride,
            Probe::Bisect(limit) => &(&near + limit) / &Rat::from(2),
        };
        if Real::from(goal.clone()).compare(value)? != self.target.better {
            *probe = Probe::Gallop(Rat::from(2 * self.target.better as i64));
            return Ok(None);
        }
        let signs = Signs::only(self.target.better) | Signs::EQ;
        let found = bounded(PROBE_WORK, || self.model_with(&goal.clone().into(), signs))?.flatten();
        match (&found, &*probe) {
            (None, _) => *probe = Probe::Bisect(goal),
            (Some(_), Probe::Gallop(stride)) => *probe = Probe::Gallop(stride + stride),
            (Some(_), Probe::Bisect(_)) => {}
        }
        Ok(found)
    }

    /// The optimum among the models with the same integers.
    fn optimize_reals(&mut self, model: &mut Assignment) -> Step<Optimum> {
        if self.integers.contains(self.target.var) {
            return Ok(Optimum::Attained(model.point.value(self.target.var).clone()));
        }
        let mut fixed: Map<Var, Rat> = Map::default();
        for var in self.integers.iter() {
            fixed.insert(var, model.point.value(var).floor()?.into());
        }
        let over_reals = self.formulas.map_polys(self.root, |poly| Ok(poly.specialize(|var| fixed.get(&var))))?;
        // These models lack the integers, and are not reported.
        let optimum = optimize(self.formulas, over_reals, self.target, model, self.options, &|_| Ok(()))?;
        for (var, value) in fixed {
            model.point.set_rational(var, value)?;
        }
        Ok(optimum)
    }
}
