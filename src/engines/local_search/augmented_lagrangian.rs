//! A local minimum in floating point, by the augmented Lagrangian of Hestenes, Powell and Rockafellar, with BFGS
//! steps inside. It only suggests which constraints are tight.

use super::least_squares::Approximate;
use crate::algebra::{Poly, Signs};
use crate::formula::Constraint;
use crate::scheduler::{Step, spend};

const MOST_ROUNDS: usize = 25;
const MOST_STEPS: usize = 300;
/// As distances, relative to the size of the point: the miss at which the rounds end, and the slack that is surely one.
const TOLERANCE: f64 = 1e-8;
const CLEAR_SLACK: f64 = 1e-4;
/// A point beyond this is on its way to infinity.
const FAR: f64 = 1e12;
const FIRST_PENALTY: f64 = 10.0;
/// The penalty grows by this factor, unless a round has cut the miss by as much.
const PENALTY_GROWTH: f64 = 4.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Activity {
    Tight,
    Slack,
    /// It is nearly tight, and has nearly no multiplier.
    Unclear,
}

pub(crate) struct LocalMinimum {
    /// By the variables' numbers.
    pub point: Vec<f64>,
    /// A positive multiple of the objective's.
    pub value: f64,
    /// For each constraint.
    pub activities: Vec<Activity>,
}

struct Penalized {
    constraint: Approximate,
    multiplier: f64,
    penalty: f64,
}

impl Penalized {
    fn next_multiplier(&self, at: &[f64]) -> f64 {
        let shifted = self.multiplier + self.penalty * self.constraint.value(at);
        if self.constraint.exact.is_equation() { shifted } else { shifted.max(0.0) }
    }

    /// The multiplier's change over the penalty. As a difference, that would round to zero beside a huge multiplier.
    fn miss(&self, at: &[f64]) -> f64 {
        let value = self.constraint.value(at);
        if self.constraint.exact.is_equation() { value.abs() } else { value.max(-self.multiplier / self.penalty).abs() }
    }
}

struct Lagrangian {
    objective: Approximate,
    terms: Vec<Penalized>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn steepness(function: &Approximate, at: &[f64]) -> f64 {
    function.gradient(at).iter().map(|(_, slope)| slope * slope).sum::<f64>().sqrt().max(1e-9)
}

impl Lagrangian {
    fn value(&self, at: &[f64]) -> f64 {
        let penalty =
            |term: &Penalized| (term.next_multiplier(at).powi(2) - term.multiplier.powi(2)) / (2.0 * term.penalty);
        self.objective.value(at) + self.terms.iter().map(penalty).sum::<f64>()
    }

    fn gradient(&self, at: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; at.len()];
        let weighted = self.terms.iter().map(|term| (&term.constraint, term.next_multiplier(at)));
        for (function, weight) in weighted.filter(|pair| pair.1 != 0.0).chain([(&self.objective, 1.0)]) {
            for (place, slope) in function.gradient(at) {
                gradient[place] += weight * slope;
            }
        }
        gradient
    }

    /// The first of ever shorter steps that meets Armijo's condition.
    fn step_along(&self, at: &[f64], direction: &[f64], slope: f64) -> Option<Vec<f64>> {
        let value = self.value(at);
        let longest = ((1.0 + dot(at, at)) / dot(direction, direction)).sqrt().min(1.0);
        (0..30).map(|number| longest * 0.3f64.powi(number)).find_map(|length| {
            let moved: Vec<f64> = at.iter().zip(direction).map(|(x, step)| x + length * step).collect();
            (self.value(&moved) < value + 1e-4 * length * slope).then_some(moved)
        })
    }

    fn minimize(&self, at: &mut Vec<f64>) -> Step {
        let unit = |row| (0..at.len()).map(|column| f64::from(row == column)).collect();
        let mut inverse_hessian: Vec<Vec<f64>> = (0..at.len()).map(unit).collect();
        let mut gradient = self.gradient(at);
        for _ in 0..MOST_STEPS {
            spend(300 + 4 * at.len() * at.len())?;
            let direction: Vec<f64> = inverse_hessian.iter().map(|row| -dot(row, &gradient)).collect();
            let Some(moved) = self.step_along(at, &direction, dot(&direction, &gradient)) else { break };
            let moved_gradient = self.gradient(&moved);
            let [step, change] = [(&moved, &*at), (&moved_gradient, &gradient)]
                .map(|(new, old)| new.iter().zip(old).map(|(new, old)| new - old).collect::<Vec<f64>>());
            update(&mut inverse_hessian, &step, &change);
            *at = moved;
            gradient = moved_gradient;
            if dot(at, at) > FAR * FAR {
                break;
            }
        }
        Ok(())
    }
}

/// The formula of Broyden, Fletcher, Goldfarb and Shanno, for a step and the gradient's change over it.
fn update(inverse_hessian: &mut [Vec<f64>], step: &[f64], change: &[f64]) {
    let curvature = dot(step, change);
    if curvature <= 1e-10 * (dot(step, step) * dot(change, change)).sqrt() {
        return;
    }
    let image: Vec<f64> = inverse_hessian.iter().map(|row| dot(row, change)).collect();
    let weight = 1.0 + dot(change, &image) / curvature;
    for (i, row) in inverse_hessian.iter_mut().enumerate() {
        for (j, entry) in row.iter_mut().enumerate() {
            *entry += (weight * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / curvature;
        }
    }
}

/// Each constraint has the signs `EQ` or `LE`. `None` if the rounds do not settle.
pub(crate) fn local_minimum(
    objective: &Poly,
    constraints: &[Constraint],
    mut point: Vec<f64>,
) -> Step<Option<LocalMinimum>> {
    let term = |constraint: &Constraint| Penalized {
        constraint: Approximate::new(constraint.clone()),
        multiplier: 0.0,
        penalty: 0.0,
    };
    let objective = Approximate::new(Constraint { poly: objective.clone(), signs: Signs::ANY });
    let mut lagrangian = Lagrangian { objective, terms: constraints.iter().map(term).collect() };
    let mut penalty =
        FIRST_PENALTY * steepness(&lagrangian.objective, &point).max(1e-3) / (1.0 + dot(&point, &point).sqrt());
    let mut earlier_miss = f64::INFINITY;
    for _ in 0..MOST_ROUNDS {
        for term in &mut lagrangian.terms {
            term.penalty = penalty / steepness(&term.constraint, &point).powi(2);
        }
        lagrangian.minimize(&mut point)?;
        let size = 1.0 + dot(&point, &point).sqrt();
        if !size.is_finite() || size > FAR {
            break;
        }
        let mut miss: f64 = 0.0;
        for term in &mut lagrangian.terms {
            miss = miss.max(term.miss(&point) / steepness(&term.constraint, &point) / size);
            term.multiplier = term.next_multiplier(&point);
        }
        if miss < TOLERANCE {
            let pull = steepness(&lagrangian.objective, &point);
            let activity = |Penalized { constraint, multiplier, .. }: &Penalized| {
                let steepness = steepness(constraint, &point);
                if constraint.exact.is_equation() || multiplier * steepness > CLEAR_SLACK * pull {
                    Activity::Tight
                } else if constraint.value(&point) < -CLEAR_SLACK * steepness * size {
                    Activity::Slack
                } else {
                    Activity::Unclear
                }
            };
            let activities = lagrangian.terms.iter().map(activity).collect();
            return Ok(Some(LocalMinimum { value: lagrangian.objective.value(&point), activities, point }));
        }
        if miss * PENALTY_GROWTH > earlier_miss {
            penalty *= PENALTY_GROWTH;
        }
        earlier_miss = miss;
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::poly;
    use crate::scheduler::Random;

    /// The objective outgrows the penalties, so many starts run away.
    #[test]
    fn a_point_that_has_run_away_is_no_minimum() {
        let constraints = ["aa + bb + cc + dd + ee - 5", "aaa + bbb - 1"];
        let constraints = constraints.map(|text| Constraint { poly: poly(text), signs: Signs::EQ });
        let mut random = Random::with_seed(0);
        let mut found = 0;
        for _ in 0..200 {
            let start = (0..5).map(|_| 4.0 * random.f64() - 2.0).collect();
            if let Some(LocalMinimum { point, .. }) = local_minimum(&poly("abcde"), &constraints, start).unwrap() {
                assert!((dot(&point, &point) - 5.0).abs() < 1e-5, "{point:?}");
                found += 1;
            }
        }
        assert!(found > 20, "{found}");
    }
}
