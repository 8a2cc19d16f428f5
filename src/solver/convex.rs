//! The optimum of a convex quadratic objective, as one model of the conditions of Karush, Kuhn and Tucker.
//!
//! Let `f` be convex, each `g >= 0` concave, and each `h = 0` linear. At a model, let the gradient of `f` be a sum of
//! multiples of theirs, with no negative multiplier for a `g`, and none but zero for a `g` that is positive. Then the
//! convex function `f - sum m g - sum m h` is least there, and equals `f`. At any other model it is at most `f`.
//! So the first is optimal. Any other constraints only remove models, and get no multiplier.
//!
//! With linear constraints the conditions are linear too, in any number of variables.

use super::optimization::{Optimum, Target};
use super::strategy;
use crate::algebra::{Int, Poly, Rat, Sign, Signs, Var};
use crate::engines::Verdict;
use crate::formula::{Assignment, Constraint, Formula, Formulas};
use crate::options::Options;
use crate::scheduler::{Step, bounded, count, spend};

/// The conditions may have no solution, as an optimum need not exist. Cells take over after about a second, and
/// sooner if the conditions are not linear.
const LINEAR_WORK: u64 = 1_000_000_000;
const NONLINEAR_WORK: u64 = 200_000_000;
/// The Hessian is a dense matrix.
const MOST_VARIABLES: usize = 300;

/// Whether it has degree 2 at most, and a Hessian without a negative eigenvalue.
fn is_convex(poly: &Poly) -> Step<bool> {
    let variables: Vec<Var> = poly.variables().collect();
    if poly.total_degree() != 2 || variables.len() > MOST_VARIABLES {
        return Ok(poly.total_degree() < 2);
    }
    let row = |&a: &Var| {
        let slope = poly.derivative(a);
        variables.iter().map(|&b| Rat::from(slope.derivative(b).constant_term())).collect()
    };
    let mut hessian: Vec<Vec<Rat>> = variables.iter().map(row).collect();
    // Each step completes one square.
    while let Some(mut last) = hessian.pop() {
        spend(100 * last.len() * last.len())?;
        let pivot = last.pop().expect("the matrix is square");
        if pivot.sign().is_lt() || (pivot.is_zero() && !last.iter().all(Rat::is_zero)) {
            return Ok(false);
        }
        for row in &mut hessian {
            let entry = row.pop().expect("the matrix is square");
            if !entry.is_zero() {
                let factor = &entry / &pivot;
                row.iter_mut().zip(&last).for_each(|(own, other)| *own = &*own - &(&factor * other));
            }
        }
    }
    Ok(true)
}

/// If the conditions apply and are soon solved. `model` then attains it.
pub(super) fn optimum(
    formulas: &mut Formulas,
    root: Formula,
    target: Target,
    model: &mut Assignment,
    options: &Options,
) -> Step<Option<Optimum>> {
    let Some(conditions) = conditions(formulas, root, target)? else { return Ok(None) };
    let is_linear = formulas.polys(conditions).iter().all(Poly::is_linear);
    let both = formulas.and([root, conditions]);
    let allowance = if is_linear { LINEAR_WORK } else { NONLINEAR_WORK };
    let Some(Some(Verdict::Sat(optimal))) = bounded(allowance, || strategy::decide(formulas, both, options))? else {
        return Ok(None);
    };
    assert!(formulas.holds(both, &optimal)?, "a model satisfies its formula");
    count("convex-optima", 1);
    model.take_from(&optimal, formulas, root)?;
    Ok(Some(Optimum::Attained(model.point.value(target.var).clone())))
}

/// `None` unless an equation defines the objective, as a convex function for a minimum or a concave one for a maximum.
fn conditions(formulas: &mut Formulas, root: Formula, Target { var, better }: Target) -> Step<Option<Formula>> {
    let (with_objective, constraints): (Vec<Constraint>, Vec<Constraint>) =
        formulas.stated_constraints(root).into_iter().partition(|stated| stated.poly.degree(var) > 0);
    let defines = |stated: &&Constraint| {
        stated.is_equation() && stated.poly.degree(var) == 1 && stated.poly.leading_coefficient(var).is_constant()
    };
    let Some(Constraint { poly: definition, .. }) = with_objective.iter().find(defines) else { return Ok(None) };
    // A positive multiple of what is to be least.
    let sign = definition.leading_coefficient(var).leading_sign() as i64 * better as i64;
    let mut lagrangian = definition.coefficient(var, 0).scale(&Int::from(sign));
    if !is_convex(&lagrangian)? {
        return Ok(None);
    }
    let variables = formulas.variables(root);
    let mut parts = Vec::new();
    for (Constraint { poly, signs }, number) in constraints.into_iter().zip(formulas.unused_variable(root).0..) {
        let multiplier = Poly::variable(Var(number));
        let excess = if signs.allows(Sign::Greater) { -&poly } else { poly };
        if signs == Signs::EQ && excess.is_linear() {
            lagrangian = &lagrangian + &multiplier.times(&excess)?;
        } else if (signs == Signs::LE || signs == Signs::GE) && is_convex(&excess)? {
            lagrangian = &lagrangian + &multiplier.times(&excess)?;
            let is_slack_or_tight = [formulas.atom(&multiplier, Signs::EQ), formulas.atom(&excess, Signs::EQ)];
            parts.extend([formulas.atom(&multiplier, Signs::GE), formulas.or(is_slack_or_tight)]);
        }
    }
    for var in variables {
        spend(20 * lagrangian.terms().len())?;
        parts.push(formulas.atom(&lagrangian.derivative(var), Signs::EQ));
    }
    Ok(Some(formulas.and(parts)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::poly;
    use crate::formula::testing::pick;
    use crate::scheduler::Random;
    use crate::solver::optimization::optimize;

    #[test]
    fn convexity_is_judged_at_singular_hessians() {
        for convex in ["a + 1", "aa - 2ab + bb", "aa + bb + cc + 2ab + 2bc + 2ac - c", "aa + b"] {
            assert_eq!(is_convex(&poly(convex)), Ok(true), "{convex}");
        }
        for other in ["ab", "aa + ab", "aa + 3ab + bb", "aa + bb + cc + 2ab + 2bc - 2ac", "aaaa", "-aa"] {
            assert_eq!(is_convex(&poly(other)), Ok(false), "{other}");
        }
    }

    #[test]
    fn the_conditions_give_the_optimum_that_cells_give() {
        let objectives =
            ["c - aa - bb", "2c + aa - 2ab + bb - a", "c - a + b", "c - aa - b", "c - ab", "3c + aa + 2bb - b"];
        let polys = ["a - 1", "a + b - 1", "b + 2", "aa + bb - 4", "aa - b", "ab - 1", "a - 2b", "c - 3"];
        let relations = [Signs::LE, Signs::GE, Signs::LE, Signs::GE, Signs::EQ, Signs::LT, Signs::NE];
        let mut found = 0;
        for seed in 0..500 {
            let mut random = Random::with_seed(seed);
            let mut formulas = Formulas::default();
            let mut parts = vec![formulas.atom(&poly(pick(&mut random, &objectives)), Signs::EQ)];
            parts
                .extend([0, 1].map(|_| formulas.atom(&poly(pick(&mut random, &polys)), pick(&mut random, &relations))));
            let root = formulas.and(parts);
            let target = Target { var: Var(2), better: pick(&mut random, &[Sign::Less, Sign::Greater]) };
            let options = Options::default();
            let Some(Verdict::Sat(mut model)) = strategy::decide(&formulas, root, &options).unwrap() else { continue };
            if let Some(Optimum::Attained(value)) =
                optimum(&mut formulas, root, target, &mut model.clone(), &options).unwrap()
            {
                let by_cells = optimize(&mut formulas, root, target, &mut model, &options, &|_| Ok(())).unwrap();
                assert!(
                    matches!(by_cells, Optimum::Attained(other) if other.compare(&value).unwrap().is_eq()),
                    "seed {seed}"
                );
                found += 1;
            }
        }
        assert!(found > 40, "{found}");
    }
}
