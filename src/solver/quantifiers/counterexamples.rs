//! `exists parameters. forall ...`, guided by counterexamples: take parameters that satisfy all instances so far,
//! and look for a point where a universal fails. Without such parameters the formula is false, and without such a
//! point they are a model.
//!
//! An instance is valid for any terms. Where a constraint is tight at the counterexample and linear in a bound
//! variable, its solution is taken in place of a number. That excludes a whole region of parameters at once.

use super::universals::{Universal, Universals};
use crate::algebra::{Int, Map, Poly, Rat, Var};
use crate::engines::{Attempt, Verdict};
use crate::formula::{Assignment, Formula, Formulas, Integers, Node};
use crate::options::Options;
use crate::scheduler::{Step, count};
use crate::solver::standalone::Standalone;
use crate::solver::strategy;

/// An irrational counterexample is rounded to so many bits, and may then be none.
const ROUNDING_BITS: u64 = 24;

pub(super) fn solve(mut universals: Universals, integers: &Integers, options: &Options) -> Attempt {
    let claims: Vec<Formula> = (0..universals.all.len()).map(|_| universals.fresh_choice()).collect();
    let Some(root) = universals.root_with(&claims)? else { return Ok(None) };
    let Universals { mut formulas, all, .. } = universals;
    let mut parts = vec![root];
    loop {
        count("candidates", 1);
        let known = formulas.and(parts.iter().copied());
        let model = match strategy::decide_over(&formulas, known, integers, options)? {
            Some(Verdict::Sat(model)) => model,
            unsat_or_open => return Ok(unsat_or_open),
        };
        let mut is_model = true;
        for (universal, &claim) in all.iter().zip(&claims) {
            if !formulas.holds(claim, &model)? {
                continue;
            }
            let Some(question) = at_parameters(&formulas, universal, &model)? else { return Ok(None) };
            let counterexample = match strategy::decide(&question.formulas, question.root, options)? {
                Some(Verdict::Sat(counterexample)) => counterexample,
                Some(Verdict::Unsat(_)) => continue,
                None => return Ok(None),
            };
            let failure = instance(&mut formulas, universal, &model, &counterexample)?;
            if !formulas.holds(failure, &model)? {
                return Ok(None);
            }
            parts.push(formulas.or([!claim, !failure]));
            is_model = false;
        }
        if is_model {
            return Ok(Some(Verdict::Sat(model)));
        }
    }
}

/// What a counterexample must satisfy. `None` if a parameter is irrational.
fn at_parameters(formulas: &Formulas, universal: &Universal, model: &Assignment) -> Step<Option<Standalone>> {
    let Standalone { mut formulas, root } = Standalone::of(formulas, universal.failure);
    let value = |var: Var| model.point.value(var).as_rational().filter(|_| !universal.bound.contains(&var));
    let root = formulas.rewrite(&[root], |formulas, node| {
        Ok(match formulas.node(node).clone() {
            Node::Flag(flag) => Formula::of(model.true_flags.contains(&flag)),
            Node::Atom(atom) => formulas.atom(&atom.poly.specialize_in_steps(value)?, atom.signs),
            _ => node,
        })
    })?[0];
    let is_closed = formulas.variables(root).iter().all(|var| universal.bound.contains(var));
    Ok(is_closed.then_some(Standalone { formulas, root }))
}

/// The failure, at terms in the parameters that have the counterexample's values in the model.
fn instance(
    formulas: &mut Formulas,
    universal: &Universal,
    model: &Assignment,
    counterexample: &Assignment,
) -> Step<Formula> {
    let mut values: Map<Var, Rat> = Map::default();
    for var in formulas.variables(universal.failure) {
        let source = if universal.bound.contains(&var) { counterexample } else { model };
        values.insert(var, source.point.value(var).bounds(ROUNDING_BITS)?.low);
    }
    let bound_count = |poly: &Poly| poly.variables().filter(|var| universal.bound.contains(var)).count();
    let mut tight = Vec::new();
    for poly in formulas.polys(universal.failure) {
        if poly.specialize_in_steps(|var| values.get(&var))?.is_zero() {
            tight.push(poly);
        }
    }
    // Those with one variable say which are at their bounds, and the others then give the rest.
    tight.sort_by_key(|poly| std::cmp::Reverse(bound_count(poly)));
    let mut failure = universal.failure;
    while let Some(equation) = tight.pop() {
        let is_solvable = |&var: &Var| {
            universal.bound.contains(&var)
                && equation.degree(var) == 1
                && equation.leading_coefficient(var).is_constant()
        };
        let Some(var) = equation.variables().find(is_solvable) else { continue };
        let sign = Int::from(equation.leading_coefficient(var).leading_sign() as i64);
        let numerator = equation.coefficient(var, 0).scale(&-&sign);
        let denominator = equation.leading_coefficient(var).scale(&sign);
        let substituted = |poly: &Poly| poly.substitute(var, &numerator, &denominator);
        failure = formulas.map_polys(failure, substituted)?;
        tight = tight.iter().map(|poly| Ok(substituted(poly)?.normalized())).collect::<Step<_>>()?;
    }
    let bound_value = |var: Var| values.get(&var).filter(|_| universal.bound.contains(&var));
    formulas.map_polys(failure, |poly| poly.specialize_in_steps(bound_value))
}
