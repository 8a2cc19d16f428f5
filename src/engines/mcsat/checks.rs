//! The plain methods behind the search's self-checks. They evaluate, and solve along one line.

use std::collections::BTreeSet;

use super::premise::Premise;
use crate::algebra::{Excluded, Int, Point, Rat, Real, Var};
use crate::cad::Condition;
use crate::scheduler::Step;

/// How far the sample is moved along each axis, in quarters: a short and a long way to each side.
const MOVES: [i64; 4] = [-4, -1, 1, 4];

pub(super) fn all_hold(conditions: &[Condition], point: &Point) -> Step<bool> {
    for condition in conditions {
        if !condition.holds(point)? {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) fn leave_no_value(premises: &[&Premise], var: Var, point: &Point) -> Step<bool> {
    let mut excluded = Excluded::default();
    for premise in premises {
        excluded.add_all(premise.atom.spans(!premise.truth, var, point)?, &())?;
    }
    Ok(excluded.gaps()?.is_empty())
}

/// Whether the conditions hold at the sample, and the premises leave `var` no value there, nor at
/// a few points around it where the conditions still hold.
pub(super) fn is_explanation(conditions: &[Condition], premises: &[&Premise], var: Var, sample: &Point) -> Step<bool> {
    let mut point = sample.clone();
    if !all_hold(conditions, &point)? || !leave_no_value(premises, var, &point)? {
        return Ok(false);
    }
    let mut others: BTreeSet<Var> = premises.iter().flat_map(|premise| premise.atom.poly().variables()).collect();
    others.remove(&var);
    for other in others {
        let near = sample.value(other).bounds(10)?.low;
        for quarters in MOVES {
            let moved = &near + &Rat::dyadic(&Int::from(quarters), -2);
            point.set(other, &Real::from(moved))?;
            if all_hold(conditions, &point)? && !leave_no_value(premises, var, &point)? {
                return Ok(false);
            }
        }
        point.set(other, sample.value(other))?;
    }
    Ok(true)
}
