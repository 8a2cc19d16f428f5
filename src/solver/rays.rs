//! An objective is unbounded if it improves without end along a ray of models.

use super::optimization::{Optimum, Target};
use super::strategy;
use crate::algebra::{Int, Map, Poly, Rat, Sign, Signs, Var};
use crate::engines::Verdict;
use crate::formula::{Assignment, Formula, Formulas, Integers};
use crate::options::Options;
use crate::scheduler::Step;

/// Each model is to be better than the last by this many times its size, so often.
const LEAP: i64 = 16;
const MOST_LEAPS: usize = 8;

pub(super) struct Rays<'a> {
    pub formulas: &'a mut Formulas,
    pub root: Formula,
    pub integers: &'a Integers,
    pub target: Target,
}

/// A variable's value along a ray: a polynomial in the distance, over a positive number.
struct Course {
    numerator: Poly,
    denominator: Poly,
}

/// Over the reals. It tries the rays through ever better models, from the last one and from the origin.
pub(super) fn optimum(
    formulas: &mut Formulas,
    root: Formula,
    target: Target,
    model: &mut Assignment,
    options: &Options,
) -> Step<Option<Optimum>> {
    let mut rays = Rays { formulas, root, integers: &Integers::default(), target };
    for _ in 0..MOST_LEAPS {
        let value = Rat::from(model.point.value(target.var).floor()?);
        let goal = &value + &(&(&value.abs() + &Rat::ONE) * &Rat::from(LEAP * target.better as i64));
        let is_far_better = rays.formulas.atom(&Poly::offset(target.var, &goal), Signs::only(target.better));
        let both = rays.formulas.and([root, is_far_better]);
        let Some(Verdict::Sat(next)) = strategy::decide(rays.formulas, both, options)? else { break };
        let earlier = std::mem::replace(model, next);
        if rays.is_unbounded_along(&earlier, model)? || rays.is_unbounded_along(&Assignment::default(), model)? {
            return Ok(Some(Optimum::Unbounded));
        }
    }
    Ok(None)
}

impl Rays<'_> {
    /// Whether the points `to + t * (to - from)` are models for all large `t`, and ever better. With a whole `t`
    /// their integers are whole. An objective that an equation defines follows that, and not the straight line.
    pub fn is_unbounded_along(&mut self, from: &Assignment, to: &Assignment) -> Step<bool> {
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
