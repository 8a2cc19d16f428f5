//! An optimisation as a nonlinear program: a polynomial that is to be least on a closed set, which equations and weak
//! inequalities give.
//!
//! The set holds all models, and perhaps more. So a model that is best in the set is best among the models.

use super::optimization::Target;
use super::strategy;
use crate::algebra::{Int, Parametrization, Point, Poly, Sign, Signs, Var};
use crate::cad::Heuristic;
use crate::engines::local_search::{LocalMinimum, local_minimum};
use crate::formula::{Assignment, Constraint, Formula, Formulas};
use crate::options::Options;
use crate::scheduler::{Interrupted, Random, Step, bounded};
use crate::simplify::propagate;
use crate::triangular::System;

/// The numeric search has a dense matrix.
const MOST_NUMERIC_VARIABLES: usize = 300;
/// How far from the origin a random start may lie. Each draws one.
const SPREADS: [f64; 3] = [1.0, 3.0, 10.0];
/// Values that differ by this part are taken for equal.
const TIE: f64 = 1e-7;
/// About 30 ms. A point that is found so soon has a low degree.
const QUICK_WORK: u64 = 30_000_000;

pub(super) struct Program {
    /// It rises as the target gets worse.
    pub objective: Poly,
    /// Each has the signs `EQ` or `LE`, and is not normalized.
    pub constraints: Vec<Constraint>,
    pub variables: Vec<Var>,
    /// The equation that gives the target's value, if the target is not among the variables.
    pub definition: Option<Constraint>,
}

fn closure(Constraint { poly, signs }: Constraint) -> Option<Constraint> {
    match signs | Signs::EQ {
        Signs::ANY => None,
        Signs::GE => Some(Constraint { poly: -&poly, signs: Signs::LE }),
        signs => Some(Constraint { poly, signs }),
    }
}

impl Program {
    pub fn of(formulas: &mut Formulas, root: Formula, Target { var, better }: Target) -> Step<Self> {
        let simplified = propagate(formulas, root)?;
        let mut stated = formulas.stated_constraints(simplified);
        let defines = |stated: &&Constraint| {
            stated.is_equation() && stated.poly.degree(var) == 1 && stated.poly.leading_coefficient(var).is_constant()
        };
        let definition = stated.iter().find(defines).cloned();
        let objective = match &definition {
            Some(Constraint { poly, .. }) => {
                stated.retain(|other| other.poly.degree(var) == 0);
                poly.coefficient(var, 0)
                    .scale(&Int::from(poly.leading_coefficient(var).leading_sign() as i64 * better as i64))
            }
            None if better == Sign::Less => Poly::variable(var),
            None => -&Poly::variable(var),
        };
        let constraints: Vec<Constraint> = stated.into_iter().filter_map(closure).collect();
        let polys = constraints.iter().map(|constraint| &constraint.poly).chain([&objective]);
        let mut variables: Vec<Var> = polys.flat_map(Poly::variables).collect();
        variables.sort_unstable();
        variables.dedup();
        Ok(Self { objective, constraints, variables, definition })
    }

    /// The least of the local minima from a model and from so many random starts. With a symmetry there are several.
    pub fn guesses(&self, model: &Assignment, starts: usize, seed: u64) -> Step<Vec<LocalMinimum>> {
        let dimension = self.variables.last().map_or(0, |last| last.index() + 1);
        if dimension > MOST_NUMERIC_VARIABLES || self.objective.is_constant() {
            return Ok(Vec::new());
        }
        let at_model = (0..dimension).map(|place| model.point.value(Var::at(place)).to_f64()).collect::<Step<_>>()?;
        let mut minima = Vec::from_iter(local_minimum(&self.objective, &self.constraints, at_model)?);
        let mut random = Random::with_seed(seed);
        for _ in 0..starts {
            let spread = SPREADS[random.usize(..SPREADS.len())];
            let start = (0..dimension).map(|_| spread * (2.0 * random.f64() - 1.0)).collect();
            minima.extend(local_minimum(&self.objective, &self.constraints, start)?);
        }
        let least = minima.iter().map(|minimum| minimum.value).fold(f64::INFINITY, f64::min);
        minima.retain(|minimum| minimum.value <= least + TIE * (1.0 + least.abs()));
        Ok(minima)
    }
}

/// A model of a formula that states the conditions for an optimum, or `None` if there is none.
///
/// Other points have the optimum as a polynomial in their coordinates, and its minimal polynomial then costs far more
/// than the point did. So unless the engines are quick, it is made the parameter of all coordinates.
pub(super) fn solve_conditions(
    formulas: &mut Formulas,
    root: Formula,
    target: Target,
    options: &Options,
) -> Step<Option<Assignment>> {
    let by_engines =
        |formulas: &Formulas| Ok(strategy::decide(formulas, root, options)?.ok_or(Interrupted)?.into_model());
    if let Some(found) = bounded(QUICK_WORK, || by_engines(formulas))? {
        return Ok(found);
    }
    let simplified = propagate(formulas, root)?;
    let equations = System(formulas.stated_constraints(simplified)).equations();
    let mut variables = Heuristic::Brown.order(&equations);
    variables.sort_by_key(|&var| var != target.var);
    let is_model = |point: &Point| formulas.holds(root, &Assignment { point: point.clone(), ..Assignment::default() });
    for parametrize in [Parametrization::of_some, Parametrization::of] {
        if let Some(candidates) = parametrize(&equations, &variables)?
            && let Some(point) = candidates.find(is_model)?
        {
            return Ok(Some(Assignment { point, ..Assignment::default() }));
        }
    }
    by_engines(formulas)
}
