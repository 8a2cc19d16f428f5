//! Optimisation with integer variables: fix them, optimise the reals, and ask for a model that does better.
//!
//! If there is none, that optimum is the whole problem's. Between such questions, probes gallop and then bisect, so that
//! a far optimum takes few rounds. The objective is unbounded if it is so over the reals that are left, or along a
//! ray of models. An optimum that only infinitely many integers approach is never found, and the search goes on.

use super::optimization::{Optimum, Report, Target, compared, optimize};
use super::strategy;
use crate::algebra::{Int, Map, Poly, Rat, Real, Sign, Signs, Var};
use crate::engines::Verdict;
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

/// A variable's value along a ray: a polynomial in the distance, over a positive number.
struct Course {
    numerator: Poly,
    denominator: Poly,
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
            if matches!(probe, Probe::Gallop(_)) && self.is_unbounded_along(&earlier, model)? {
                return Ok(Optimum::Unbounded);
            }
        }
    }

    /// A model in which the objective minus `value` has one of `signs`.
    fn model_with(&mut self, value: &Real, signs: Signs) -> Step<Option<Assignment>> {
        let wanted = compared(self.formulas, self.target.var, value, signs)?;
        let both = self.formulas.and([self.root, wanted]);
        Ok(match strategy::decide_over(self.formulas, both, self.integers, self.options)?.ok_or(Interrupted)? {
            Verdict::Sat(model) => Some(model),
            Verdict::Unsat(_) => None,
        })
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

    /// Whether the points `to + t * (to - from)` are models for all large `t`, and ever better. With a whole `t`
    /// their integers are whole. An objective that an equation defines follows that, and not the straight line.
    fn is_unbounded_along(&mut self, from: &Assignment, to: &Assignment) -> Step<bool> {
        let objective = self.target.var;
        let distance = self.formulas.unused_variable(self.root).max(Var(objective.0 + 1));
        let mut courses: Map<Var, Course> = Map::default();
        for var in self.formulas.variables(self.root).into_iter().chain([objective]) {
            let [Some(start), Some(end)] = [from, to].map(|model| model.point.value(var).as_rational()) else {
                return Ok(false);
            };
            courses.insert(var, Course::straight(end, &(end - start), distance));
        }
        if let Some(equation) = self.definition_of_objective() {
            courses.remove(&objective);
            let equation = along(&equation, &courses)?;
            let initial = equation.coefficient(objective, 1);
            let sign = Int::from(initial.leading_sign() as i64);
            let numerator = equation.coefficient(objective, 0).scale(&-&sign);
            courses.insert(objective, Course { numerator, denominator: initial.scale(&sign) });
        }
        let growth = &courses[&objective].numerator;
        if growth.is_constant() || growth.leading_sign() != self.target.better {
            return Ok(false);
        }
        let far_out = self.formulas.map_atoms(self.root, |_, atom| {
            let sign: Sign = along(&atom.poly, &courses)?.leading_sign();
            Ok(Some(Formula::of(atom.signs.allows(sign))))
        })?;
        self.formulas.holds(far_out, to)
    }

    /// An equation that gives the objective a value of its sort, whatever the other variables are.
    fn definition_of_objective(&self) -> Option<Poly> {
        let var = self.target.var;
        let defines = |poly: &Poly| match self.integers.contains(var) {
            true => self.integers.has_integer_solution(poly, var),
            false => poly.degree(var) == 1 && poly.leading_coefficient(var).is_constant(),
        };
        let stated = self.formulas.stated_constraints(self.root).into_iter();
        stated.filter(|stated| stated.is_equation()).map(|equation| equation.poly).find(defines)
    }
}

impl Course {
    fn straight(start: &Rat, slope: &Rat, distance: Var) -> Self {
        let rise = Poly::variable(distance).scale(&(slope.numerator() * start.denominator()));
        Self {
            numerator: &rise + &Poly::constant(start.numerator() * slope.denominator()),
            denominator: Poly::constant(start.denominator() * slope.denominator()),
        }
    }
}

/// A positive multiple of the polynomial with the courses put in.
fn along(poly: &Poly, courses: &Map<Var, Course>) -> Step<Poly> {
    let mut image = poly.clone();
    for var in poly.variables() {
        if let Some(Course { numerator, denominator }) = courses.get(&var) {
            image = image.substitute(var, numerator, denominator)?;
        }
    }
    Ok(image)
}
