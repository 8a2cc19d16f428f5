//! Branch and prune over boxes, rounded outward. It refutes quickly what bounds and signs refute,
//! finds solutions with room around them, and gives up on the rest.

mod contraction;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use super::{Attempt, Decision, Problem, ccd, conjunctions};
use crate::algebra::{Interval, Point, Poly, Rat, Real, Signs, Var};
use crate::cad::Heuristic;
use crate::formula::Constraint;
use crate::scheduler::{Step, count, self_check};
use contraction::{Contractor, Split};

/// How deep the splits may go, for each variable and in all. Deeper boxes refute more, but near a
/// solution without room around it no depth is enough, and the engine should give up.
const SPLITS_PER_VARIABLE: usize = 16;
const MOST_SPLITS: usize = 400;
/// An interval is wide if it spans more than about this factor. It is then split near its small end, as
/// halving would take long to get there, and an unbounded interval has no middle.
const WIDE: f64 = 16.0;

pub(crate) fn solve(problem: &Problem) -> Attempt {
    post_bounds(problem)?;
    conjunctions::solve(problem, |constraints| {
        let decision = decide(constraints)?;
        if let Some(Decision::Unsat(used)) = &decision {
            self_check("a tree refutes what intervals refute", || {
                let used: Vec<Constraint> = used.iter().map(|&number| constraints[number].clone()).collect();
                Ok(matches!(ccd::decide(&used, ccd::Method::Tree, Heuristic::Brown, true)?, Decision::Unsat(_)))
            });
        }
        Ok(decision)
    })
}

fn decide(constraints: &[Constraint]) -> Step<Option<Decision>> {
    let mut contractor = Contractor::new(constraints);
    if let Some(used) = contractor.contract(None)? {
        return Ok(Some(Decision::Unsat(used)));
    }
    let depth = MOST_SPLITS.min(SPLITS_PER_VARIABLE * contractor.variables().count());
    branch(&mut contractor, constraints, depth)
}

/// Tells the other engines the signs that follow from the unit constraints.
fn post_bounds(problem: &Problem) -> Step {
    let units: Vec<Constraint> = problem.cnf.units().collect();
    let mut contractor = Contractor::new(&units);
    if contractor.contract(None)?.is_none() {
        let signs = contractor
            .variables()
            .map(|var| Constraint { poly: Poly::variable(var), signs: contractor.ranges[var.index()].signs });
        problem.exchange.post_bounds(signs.filter(|bound| bound.signs != Signs::ANY && bound.signs != Signs::NE));
    }
    Ok(())
}

/// Zero if it is inside, or else the middle, on a logarithmic scale where the interval is wide.
fn middle(Interval { low, high }: Interval) -> f64 {
    if low < 0.0 && 0.0 < high {
        0.0
    } else if high <= 0.0 && low < 0.0 {
        -middle(Interval { low: -high, high: -low })
    } else if high > WIDE * (1.0 + low) {
        1.0 + WIDE.sqrt() * low
    } else {
        low / 2.0 + high / 2.0
    }
}

/// A simple point of the box, in the middle half of each bounded interval.
fn sample(contractor: &Contractor) -> Step<Point> {
    let mut point = Point::default();
    for var in contractor.variables() {
        let interval = contractor.ranges[var.index()].interval;
        let margin = if interval.width().is_finite() { interval.width() / 4.0 } else { 0.0 };
        let inner = Interval { low: interval.low + margin, high: interval.high - margin };
        let low = Rat::from_f64(inner.low).map(Real::from);
        let high = Rat::from_f64(inner.high).map(Real::from);
        if let Some(only) = &low
            && inner.low >= inner.high
        {
            point.set(var, only)?;
        } else {
            point.set_rational(var, Real::between(low.as_ref(), high.as_ref())?)?;
        }
    }
    Ok(point)
}

/// The closed halves cover the range however its middle is rounded. A refutation that needs the
/// split also names the constraints that narrowed the variable before, so those of both halves
/// together refute the whole line. A model counts only once the constraints hold at it exactly.
fn branch(contractor: &mut Contractor, constraints: &[Constraint], depth: usize) -> Step<Option<Decision>> {
    count("boxes", 1);
    let point = sample(contractor)?;
    let mut candidates = Vec::new();
    for constraint in constraints {
        if !constraint.holds(&point)? {
            candidates.extend(constraint.poly.variables());
        }
    }
    let breadth = |var: &Var| {
        let Interval { low, high } = contractor.ranges[var.index()].interval;
        high.atan() - low.atan()
    };
    let Some(var) = candidates.into_iter().max_by(|a, b| breadth(a).total_cmp(&breadth(b))) else {
        return Ok(Some(Decision::Sat(point)));
    };
    let whole = contractor.ranges[var.index()].interval;
    if depth == 0 || !middle(whole).is_finite() {
        return Ok(None);
    }
    let mut used = BTreeSet::new();
    for half in [Interval { low: middle(whole), ..whole }, Interval { high: middle(whole), ..whole }] {
        let mark = contractor.mark();
        match contractor.contract(Some(Split { var, half }))? {
            Some(refuters) => used.extend(refuters),
            None => match branch(contractor, constraints, depth - 1)? {
                Some(Decision::Unsat(refuters)) => used.extend(refuters),
                other => return Ok(other),
            },
        }
        contractor.undo(mark);
    }
    Ok(Some(Decision::Unsat(used)))
}
