//! From a solution in floats to exact values.
//!
//! As many variables as the equations leave free get short rational values. Each of the others gets a term that
//! solves its equation, or else is a coordinate of a zero that is proved to exist. An equation that depends on
//! the others is left out, and for evaluation to prove.

use std::f64::consts::PI;

use super::isolation::isolate;
use super::pivots::pivots;
use super::{Descent, Landing};
use crate::algebra::{Map, Rat, Signs, Var};
use crate::analysis::{Constant, Graph, Id, System, Zero};
use crate::scheduler::{Step, count};

/// It is given an expression without variables for each variable, and takes them or not.
pub(crate) type Judge<'a, T> = &'a mut dyn FnMut(&Graph, &[Id]) -> Step<Option<T>>;

/// Near a double root, floats are right to about half their digits.
const NEAR_SPECIAL: f64 = 1e-5;
/// A special value is a multiple of 1 or of pi, over a denominator up to this.
const LARGEST_SPECIAL_DENOMINATOR: i64 = 12;
/// For a free variable that the margin gives no room.
const LEAST_ROOM: f64 = 1e-13;

/// The simplest rational within this distance.
fn simplest_near(value: f64, distance: f64) -> Option<Rat> {
    let [low, high] = [value - distance, value + distance].map(Rat::from_f64);
    let [low, high] = [low?, high?];
    Some(if low.sign() != high.sign() { Rat::ZERO } else { low.simplest_between(&high) })
}

fn special_value(graph: &mut Graph, value: f64) -> Option<Id> {
    let is_special = |ratio: &Rat| ratio.denominator().small().is_some_and(|part| part <= LARGEST_SPECIAL_DENOMINATOR);
    match [1.0, PI].map(|unit| simplest_near(value / unit, NEAR_SPECIAL).filter(is_special)) {
        [Some(ratio), _] => Some(graph.number(ratio)),
        [_, ratio] => ratio.map(|ratio| graph.times_pi(ratio)),
    }
}

/// For a landing that is a solution. It tries the simplest values first.
pub(crate) fn complete<T>(descent: &Descent, landing: &Landing, judge: Judge<T>) -> Step<Option<T>> {
    count("completions", 1);
    let Some(general) = equations_at(descent, landing)? else { return Ok(None) };
    let mut special = general.clone();
    let mut images = Map::default();
    for var in special.graph.variables(&special.conjuncts) {
        let variable = special.graph.variable(var);
        images.extend(special_value(&mut special.graph, landing.point[var.index()]).map(|value| (variable, value)));
    }
    let has_special_values = !images.is_empty();
    special.replace(images)?;
    for system in has_special_values.then_some(special).into_iter().chain([general]) {
        let Some((square, free)) = square_part(system.simplified()?, &landing.point)? else { continue };
        for room in [landing.margin / 8.0, landing.margin / 4096.0] {
            let mut fixed = square.clone();
            let mut images = Map::default();
            for &var in &free {
                let distance = descent.scales[var.index()].max(LEAST_ROOM) * room.max(LEAST_ROOM);
                let Some(value) = simplest_near(landing.point[var.index()], distance) else { return Ok(None) };
                images.insert(fixed.graph.variable(var), fixed.graph.number(value));
            }
            fixed.replace(images)?;
            if let Some(found) = solve_square(fixed.simplified()?, &landing.point, judge)? {
                return Ok(Some(found));
            }
            if free.is_empty() || room < LEAST_ROOM {
                break;
            }
        }
    }
    Ok(None)
}

/// The landing's equations, with its choices made and its integers put in.
fn equations_at(descent: &Descent, landing: &Landing) -> Step<Option<System>> {
    let mut system = descent.system.clone();
    let graph = &mut system.graph;
    let mut images: Map<Id, Id> =
        landing.conditions.iter().map(|&(condition, truth)| (condition, graph.truth(truth))).collect();
    for (place, &value) in landing.point.iter().enumerate().filter(|(place, _)| system.integers[*place]) {
        let Some(whole) = Rat::from_f64(value.round()) else { return Ok(None) };
        images.insert(graph.variable(Var::at(place)), graph.number(whole));
    }
    // An equation may be a condition too, so it is compared with zero only after those are gone.
    system.conjuncts = landing.equations.clone();
    system.replace(images)?;
    for conjunct in &mut system.conjuncts {
        *conjunct = system.graph.compare(*conjunct, Signs::EQ);
    }
    system.with_conjuncts(&system.conjuncts).map(Some)
}

/// With only independent equations; and the variables that those leave free.
fn square_part(mut system: System, point: &[f64]) -> Step<Option<(System, Vec<Var>)>> {
    if system.is_false() {
        return Ok(None);
    }
    let equations: Vec<Id> = system.comparisons().map(|pair| pair.0).collect();
    let Some(pivots) = pivots(&mut system.graph, &equations, point)? else { return Ok(None) };
    system.conjuncts = pivots.iter().map(|&(equation, _)| system.graph.compare(equation, Signs::EQ)).collect();
    let mut free = system.graph.variables(&system.values);
    free.retain(|var| pivots.iter().all(|pivot| pivot.1 != *var));
    Ok(Some((system, free)))
}

/// A term is the better value, but evaluation may fail to prove that it solves its equation.
fn solve_square<T>(system: System, point: &[f64], judge: Judge<T>) -> Step<Option<T>> {
    let mut solved = system.clone();
    while let Some(solution) = first_isolated(&mut solved, point)? {
        solved.replace(Map::from_iter([solution]))?;
        solved = solved.simplified()?;
    }
    let has_terms = solved.conjuncts.len() < system.conjuncts.len();
    for system in has_terms.then_some(solved).into_iter().chain([system]) {
        if let Some(closed) = with_zero(system, point)?
            && let Some(found) = judge(&closed.graph, &closed.values)?
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// A variable and its value. Their equation is dropped.
fn first_isolated(system: &mut System, point: &[f64]) -> Step<Option<(Id, Id)>> {
    for (place, (equation, _)) in system.comparisons().collect::<Vec<_>>().into_iter().enumerate() {
        if let Some(solution) = isolate(&mut system.graph, equation, point)? {
            system.conjuncts.remove(place);
            return Ok(Some(solution));
        }
    }
    Ok(None)
}

/// With the variables that are left replaced by the coordinates of a zero.
fn with_zero(mut system: System, point: &[f64]) -> Step<Option<System>> {
    let equations: Vec<Id> = system.comparisons().map(|pair| pair.0).collect();
    let variables = system.graph.variables(&system.values);
    if system.is_false() || variables.len() != equations.len() {
        return Ok(None);
    }
    if variables.is_empty() {
        return Ok(Some(system));
    }
    let graph = &mut system.graph;
    let unknowns: Vec<Id> = variables.iter().map(|&var| graph.variable(var)).collect();
    let start: Vec<f64> = variables.iter().map(|var| point[var.index()]).collect();
    let Some(zero) = Zero::near(graph, &equations, &unknowns, &start)? else { return Ok(None) };
    let coordinate = |(place, unknown)| (unknown, graph.constant(Constant::Coordinate(zero.clone(), place)));
    let images = unknowns.into_iter().enumerate().map(coordinate).collect();
    system.replace(images)?;
    Ok(Some(system))
}
