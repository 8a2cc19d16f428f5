//! Branch and prune over boxes, rounded outward. It refutes quickly what bounds and signs refute,
//! finds solutions with room around them, and gives up on the rest.

mod chronicle;
mod contraction;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Attempt, Decision, Problem, SharedBound, ccd, conjunctions};
use crate::algebra::{Interval, Point, Poly, Rat, Real, Signs, Var};
use crate::cad::Heuristic;
use crate::formula::Constraint;
use crate::proof::{Derivation, Ledger, Literal};
use crate::scheduler::{Step, count, self_check};
use chronicle::Chronicle;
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
    let decide = |constraints: &[Constraint]| {
        let decision = decide(constraints)?;
        if let Some(Decision::Unsat(used)) = &decision {
            self_check("a tree refutes what intervals refute", || {
                let used: Vec<Constraint> = used.iter().map(|&number| constraints[number].clone()).collect();
                Ok(matches!(ccd::decide(&used, Heuristic::Brown, true)?, Decision::Unsat(_)))
            });
        }
        Ok(decision)
    };
    conjunctions::solve(problem, decide, |lemma, constraints| {
        Derivation::deferred(lemma, Vec::new(), move |_| refute_again(&constraints))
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
    if contractor.contract(None)?.is_some() {
        return Ok(());
    }
    let mut chronicle = Chronicle::new(&[]);
    if problem.cnf.ledger().is_some() {
        chronicle = Chronicle::new(&units);
        chronicle.catch_up(&contractor)?;
    }
    let chronicle = Arc::new(Mutex::new(chronicle));
    let signs = contractor
        .variables()
        .map(|var| Constraint { poly: Poly::variable(var), signs: contractor.ranges[var.index()].signs });
    let bounds = signs.filter(|bound| bound.signs != Signs::ANY && bound.signs != Signs::NE).map(|constraint| {
        let derivation = problem.cnf.ledger().map(|ledger| derive_bound(&constraint, ledger, &chronicle));
        SharedBound { constraint, derivation }
    });
    problem.exchange.post_bounds(bounds);
    Ok(())
}

/// The chronicle is that of contracting the unit constraints, which the ledger has.
fn derive_bound(bound: &Constraint, ledger: &Ledger, chronicle: &Arc<Mutex<Chronicle>>) -> Derivation {
    let poly = bound.poly.clone();
    let ledger = ledger.clone();
    let chronicle = chronicle.clone();
    Derivation::deferred([Literal::normalized(bound.clone())], Vec::new(), move |claim| {
        let lemma = chronicle.lock().unwrap_or_else(PoisonError::into_inner).conclude(&poly, claim.clause.clone())?;
        let units = lemma.clause().iter().filter(|literal| !claim.clause.contains(literal));
        let premises = units.map(|denied| ledger.fact(&!denied)).chain([lemma.clone()]);
        Ok(Derivation::resolve(claim.clause.clone(), premises.collect()))
    })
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

/// The widest variable of the constraints that fail at the point, if any does.
fn variable_to_split(contractor: &Contractor, constraints: &[Constraint], point: &Point) -> Step<Option<Var>> {
    let mut candidates = Vec::new();
    for constraint in constraints {
        if !constraint.holds(point)? {
            candidates.extend(constraint.poly.variables());
        }
    }
    let breadth = |var: &Var| {
        let Interval { low, high } = contractor.ranges[var.index()].interval;
        high.atan() - low.atan()
    };
    Ok(candidates.into_iter().max_by(|a, b| breadth(a).total_cmp(&breadth(b))))
}

fn halves(whole: Interval) -> [Interval; 2] {
    [Interval { low: middle(whole), ..whole }, Interval { high: middle(whole), ..whole }]
}

/// The closed halves cover the range however its middle is rounded. A refutation that needs the
/// split also names the constraints that narrowed the variable before, so those of both halves
/// together refute the whole line. A model counts only once the constraints hold at it exactly.
fn branch(contractor: &mut Contractor, constraints: &[Constraint], depth: usize) -> Step<Option<Decision>> {
    count("boxes", 1);
    let point = sample(contractor)?;
    let Some(var) = variable_to_split(contractor, constraints, &point)? else {
        return Ok(Some(Decision::Sat(point)));
    };
    let whole = contractor.ranges[var.index()].interval;
    if depth == 0 || !middle(whole).is_finite() {
        return Ok(None);
    }
    let mut used = BTreeSet::new();
    for half in halves(whole) {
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

/// Repeats a search that has refuted the constraints, and derives its lemma this time.
fn refute_again(constraints: &[Constraint]) -> Step<Derivation> {
    refute_box(&mut Contractor::new(constraints), &mut Chronicle::new(constraints), constraints, None)
}

/// A clause that denies some of the constraints and the splits so far, which end with `split`.
#[expect(clippy::mutable_key_type, reason = "a polynomial only caches its hash and degrees")]
fn refute_box(
    contractor: &mut Contractor,
    chronicle: &mut Chronicle,
    constraints: &[Constraint],
    split: Option<Split>,
) -> Step<Derivation> {
    if contractor.contract(split)?.is_some() {
        return chronicle.refute(contractor);
    }
    let var = variable_to_split(contractor, constraints, &sample(contractor)?)?.expect("there is no solution");
    let whole = contractor.ranges[var.index()].interval;
    let offset = Poly::offset(var, &Rat::from_f64(middle(whole)).expect("the search split here"));
    let mut clause = BTreeSet::new();
    let mut premises = Vec::new();
    for (half, outside) in halves(whole).into_iter().zip([Signs::LT, Signs::GT]) {
        let mark = contractor.mark();
        let refuted = refute_box(contractor, chronicle, constraints, Some(Split { var, half }))?;
        contractor.undo(mark);
        chronicle.undo(mark);
        let outside = Literal::sign(&offset, outside);
        if !refuted.clause().contains(&outside) || half == whole {
            return Ok(refuted);
        }
        clause.extend(refuted.clause().iter().filter(|literal| **literal != outside).cloned());
        premises.push(refuted);
    }
    Ok(Derivation::resolve(clause, premises))
}
