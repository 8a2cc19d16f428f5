//! The optimum of a convex objective, as one model of the conditions of Karush, Kuhn and Tucker.
//!
//! On an orthant that holds all models, let `f` and each `g <= 0` be convex, and each `h = 0` linear. At a model, let
//! the gradient of `f + sum m g + sum m h` be zero, with no negative multiplier for a `g`, and none but zero for a `g`
//! that is negative. Then that convex function is least there, and equals `f`. At any other model it is at most `f`.
//! So the first is optimal. Any other constraints only remove models, and get no multiplier.
//!
//! A numeric optimum suggests which constraints are tight. With a quadratic objective and linear constraints the
//! conditions are linear too, in any number of variables.

use super::convexity::is_convex;
use super::optimization::{Optimum, Target};
use super::program::{Program, solve_conditions};
use crate::algebra::{Poly, Signs, Var};
use crate::engines::local_search::Activity;
use crate::formula::{Assignment, Constraint, Formula, Formulas};
use crate::options::Options;
use crate::scheduler::{Step, count, spend};
use crate::triangular::Orthant;

/// `None` if the conditions do not apply, or have no solution. Else `model` attains it.
pub(super) fn optimum(
    formulas: &mut Formulas,
    root: Formula,
    target: Target,
    model: &mut Assignment,
    options: &Options,
) -> Step<Option<Optimum>> {
    let mut optimal = optimal_model(formulas, root, target, model, options)?;
    if optimal.is_none() {
        optimal = optimal_model_by_squares(formulas, root, target, options)?;
    }
    let Some(optimal) = optimal else { return Ok(None) };
    count("convex-optima", 1);
    model.take_from(&optimal, formulas, root)?;
    Ok(Some(Optimum::Attained(model.point.value(target.var).clone())))
}

/// A variable that occurs only in even powers is replaced by its square, which makes a sphere flat. The target takes the
/// same values.
fn optimal_model_by_squares(
    formulas: &mut Formulas,
    root: Formula,
    target: Target,
    options: &Options,
) -> Step<Option<Assignment>> {
    let polys = formulas.polys(root);
    let mut lowered = root;
    let mut squares = formulas.variables(root);
    let is_even = |var: Var| polys.iter().flat_map(Poly::terms).all(|term| term.monomial.degree(var) % 2 == 0);
    squares.retain(|&var| var != target.var && is_even(var));
    if squares.is_empty() {
        return Ok(None);
    }
    for &var in &squares {
        let halved = |poly: &Poly| {
            Ok(Poly::from_coefficients(&Vec::from_iter(poly.coefficients(var).into_iter().step_by(2)), var))
        };
        let parts = [formulas.map_polys(lowered, halved)?, formulas.atom(&Poly::variable(var), Signs::GE)];
        lowered = formulas.and(parts);
    }
    let Some(mut model) = optimal_model(formulas, lowered, target, &Assignment::default(), options)? else {
        return Ok(None);
    };
    let spare = formulas.unused_variable(root);
    for var in squares {
        let line = model.point.line(&(&Poly::variable(spare).pow(2)? - &Poly::variable(var)), spare)?;
        model.point.set(var, line.roots.last().expect("a square is not negative"))?;
    }
    Ok(Some(model))
}

fn optimal_model(
    formulas: &mut Formulas,
    root: Formula,
    target: Target,
    start: &Assignment,
    options: &Options,
) -> Step<Option<Assignment>> {
    let mut program = Program::of(formulas, root, target)?;
    let orthant = Orthant::of(&program.constraints);
    if !is_convex(&program.objective, &orthant)? {
        return Ok(None);
    }
    for constraint in std::mem::take(&mut program.constraints) {
        if constraint.poly.is_linear() || (!constraint.is_equation() && is_convex(&constraint.poly, &orthant)?) {
            program.constraints.push(constraint);
        }
    }
    let guessed = program.guesses(start, 0, options.seed)?.pop().map(|guess| guess.activities);
    for activities in guessed.into_iter().chain([vec![Activity::Unclear; program.constraints.len()]]) {
        let conditions =
            conditions(formulas, &program, &activities, formulas.unused_variable(root).max(Var(target.var.0 + 1)))?;
        let both = formulas.and([root, conditions]);
        if let Some(optimal) = solve_conditions(formulas, both, target, options)? {
            assert!(formulas.holds(both, &optimal)?, "a model satisfies its formula");
            return Ok(Some(optimal));
        }
    }
    Ok(None)
}

fn conditions(
    formulas: &mut Formulas,
    program: &Program,
    activities: &[Activity],
    first_multiplier: Var,
) -> Step<Formula> {
    let mut lagrangian = program.objective.clone();
    let mut parts = Vec::new();
    for ((Constraint { poly, signs }, &activity), number) in
        program.constraints.iter().zip(activities).zip(first_multiplier.0..)
    {
        if activity == Activity::Slack {
            continue;
        }
        let multiplier = Poly::variable(Var(number));
        lagrangian = &lagrangian + &multiplier.times(poly)?;
        if *signs != Signs::EQ {
            let is_tight = formulas.atom(poly, Signs::EQ);
            let is_idle =
                if activity == Activity::Tight { Formula::FALSE } else { formulas.atom(&multiplier, Signs::EQ) };
            parts.extend([formulas.atom(&multiplier, Signs::GE), formulas.or([is_idle, is_tight])]);
        }
    }
    for &var in &program.variables {
        spend(20 * lagrangian.terms().len())?;
        parts.push(formulas.atom(&lagrangian.derivative(var), Signs::EQ));
    }
    Ok(formulas.and(parts))
}
