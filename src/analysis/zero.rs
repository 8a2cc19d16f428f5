//! A solution of `n` equations in `n` variables, proved to exist: Krawczyk's test, in the form of a contraction.
//!
//! Let `Y` be any matrix, and `g(x) = x - Y f(x)`. On a box around `c` of radius `r`, let each row of `I - Y f'` have
//! a sum of sizes below 1/2. Then `g` halves distances there, and `Y` is invertible. If also `|Y f(c)| <= r/2`, then
//! `g` maps the box into itself. By Banach's theorem it has one fixed point there, which is a zero of `f`. From any
//! point `x` of the box, that zero is at most `2 |Y f(x)|` away, and this gives it to any precision.

use std::sync::{Arc, Mutex, PoisonError};

use super::balls::Balls;
use super::graph::Graph;
use super::id::Id;
use super::ranges::interval_of_ball;
use crate::algebra::{Interval, Map, Rat, Var};
use crate::flint::Ball;
use crate::scheduler::{Interrupted, Step, spend};

const PRECISION: u64 = 192;
const MOST_NEWTON_STEPS: usize = 12;
/// The box's radius, beside the largest coordinate. It is far above what is rounded, and far below any curvature.
const RELATIVE_RADIUS: f64 = 1e-25;

type Matrix = Vec<Vec<f64>>;

pub(crate) struct Zero {
    pub(super) graph: Graph,
    /// Their variables are numbered as the coordinates are.
    pub(super) equations: Vec<Id>,
    inverse: Matrix,
    center: Vec<Rat>,
    radius: f64,
    /// The best that is known so far.
    refinement: Mutex<Refinement>,
}

/// A point of the box, and how far it can be from the zero.
#[derive(Clone)]
struct Refinement {
    point: Vec<Rat>,
    distance: Rat,
}

/// By Gauss and Jordan. `None` if a pivot is zero.
fn inverse(mut matrix: Matrix) -> Step<Option<Matrix>> {
    let size = matrix.len();
    for (place, row) in matrix.iter_mut().enumerate() {
        row.extend((0..size).map(|column| f64::from(column == place)));
    }
    for column in 0..size {
        spend(2 * size * size)?;
        let largest = (column..size).max_by(|&a, &b| matrix[a][column].abs().total_cmp(&matrix[b][column].abs()));
        matrix.swap(column, largest.expect("a row is left"));
        let pivot: Vec<f64> = matrix[column].iter().map(|entry| entry / matrix[column][column]).collect();
        for row in &mut matrix {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= factor * other);
        }
        matrix[column] = pivot;
    }
    let is_finite = matrix.iter().flatten().all(|entry| entry.is_finite());
    Ok(is_finite.then(|| matrix.into_iter().map(|mut row| row.split_off(size)).collect()))
}

fn balls_at(point: &[Rat], precision: u64) -> Vec<Ball> {
    point.iter().map(|value| Ball::rational(value, precision)).collect()
}

/// The Jacobian over some balls, on which the equations are then smooth.
fn jacobian(zero: &Zero, gradients: &[Vec<(Var, Id)>], at: Vec<Ball>) -> Step<Option<Vec<Vec<Interval>>>> {
    let mut balls = Balls::new(PRECISION, at);
    let mut rows = Vec::new();
    for (&equation, gradient) in zero.equations.iter().zip(gradients) {
        if balls.of(&zero.graph, equation)?.is_none() {
            return Ok(None);
        }
        let mut row = vec![Interval::point(0.0); gradients.len()];
        for &(var, derivative) in gradient {
            let Some(ball) = balls.of(&zero.graph, derivative)? else { return Ok(None) };
            row[var.index()] = interval_of_ball(ball);
        }
        rows.push(row);
    }
    Ok(Some(rows))
}

impl Zero {
    /// Looks for one near `start`. The `unknowns` are the variable nodes of the equations, and as many.
    pub fn near(source: &Graph, equations: &[Id], unknowns: &[Id], start: &[f64]) -> Step<Option<Arc<Self>>> {
        let mut graph = Graph::default();
        let numbered = |(place, &unknown)| (unknown, graph.variable(Var::at(place)));
        let mut images: Map<Id, Id> = unknowns.iter().enumerate().map(numbered).collect();
        let equations = graph.import(source, equations, &mut images)?;
        let gradients: Option<Vec<_>> =
            equations.iter().map(|&equation| graph.gradient(equation)).collect::<Step<_>>()?;
        let center: Option<Vec<Rat>> = start.iter().map(|&value| Rat::from_f64(value)).collect();
        let (Some(gradients), Some(center)) = (gradients, center) else { return Ok(None) };
        let radius = RELATIVE_RADIUS * start.iter().fold(1.0, |largest, value| value.abs().max(largest));
        let distance = Rat::from_f64(radius).expect("the start is finite");
        let refinement = Mutex::new(Refinement { point: Vec::new(), distance: distance.clone() });
        let mut zero = Self { graph, equations, inverse: Vec::new(), center, radius, refinement };
        for _ in 0..MOST_NEWTON_STEPS {
            let Some(rows) = jacobian(&zero, &gradients, balls_at(&zero.center, PRECISION))? else { break };
            let rows = rows.into_iter().map(|row| row.into_iter().map(Interval::center).collect()).collect();
            let Some(inverse) = inverse(rows)? else { break };
            zero.inverse = inverse;
            let Some((next, reach)) = zero.step(&zero.center, PRECISION)? else { break };
            if reach <= distance {
                zero.refinement = Mutex::new(Refinement { point: zero.center.clone(), distance: reach });
                return Ok(zero.contracts(&gradients)?.then(|| Arc::new(zero)));
            }
            zero.center = next;
        }
        Ok(None)
    }

    fn enclosing_box(&self) -> Vec<Ball> {
        balls_at(&self.center, PRECISION).iter().map(|ball| ball.widened(&Ball::of_f64(self.radius))).collect()
    }

    /// Whether `g` halves distances on the box.
    fn contracts(&self, gradients: &[Vec<(Var, Id)>]) -> Step<bool> {
        let Some(rows) = jacobian(self, gradients, self.enclosing_box())? else { return Ok(false) };
        for (place, weights) in self.inverse.iter().enumerate() {
            spend(40 * rows.len() * rows.len())?;
            let entry = |column: usize| {
                let products = weights.iter().zip(&rows).map(|(&weight, row)| Interval::point(weight) * row[column]);
                products.fold(Interval::point(f64::from(column == place)), |rest, product| rest - product)
            };
            let norm = (0..rows.len()).fold(Interval::point(0.0), |sum, column| sum + entry(column).abs());
            if norm.high >= 0.5 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A point near `g(x)`, and a bound on `2 |Y f(x)|`.
    fn step(&self, point: &[Rat], precision: u64) -> Step<Option<(Vec<Rat>, Rat)>> {
        let mut balls = Balls::new(precision, balls_at(point, precision));
        let mut residuals = Vec::new();
        for &equation in &self.equations {
            let Some(residual) = balls.of(&self.graph, equation)? else { return Ok(None) };
            residuals.push(residual.clone());
        }
        let mut next = Vec::new();
        let mut longest = Rat::ZERO;
        for (value, weights) in point.iter().zip(&self.inverse) {
            let mut step = Ball::zero();
            for (&weight, residual) in weights.iter().zip(&residuals) {
                let mut product = Ball::of_f64(-weight);
                product.multiply(residual, precision);
                step.add(&product, precision);
            }
            let Some([low, high]) = step.rational_bounds(precision) else { return Ok(None) };
            longest = longest.max(low.abs()).max(high.abs());
            let exponent = -(precision as i64);
            next.push(Rat::dyadic(&(value + &low).floor_at(exponent), exponent));
        }
        Ok(Some((next, &longest + &longest)))
    }

    /// A ball around one coordinate, of a radius near `2^-precision` or less.
    pub(super) fn coordinate(&self, place: usize, precision: u64) -> Step<Ball> {
        let lock = || self.refinement.lock().unwrap_or_else(PoisonError::into_inner);
        let Refinement { mut point, mut distance } = lock().clone();
        let wanted = Rat::dyadic(&1.into(), -(precision as i64));
        let mut working_precision = precision + PRECISION;
        let radius = Rat::from_f64(self.radius).expect("the radius is finite");
        let mut candidate = point.clone();
        while distance > wanted {
            let is_in_box = candidate.iter().zip(&self.center).all(|(value, center)| (value - center).abs() <= radius);
            let step = if is_in_box { self.step(&candidate, working_precision)? } else { None };
            let (next, reach) = step.ok_or(Interrupted)?;
            // Rounding is all that can keep a step from helping.
            if reach >= distance {
                working_precision += 64;
            }
            point = std::mem::replace(&mut candidate, next);
            distance = reach;
        }
        let center = Ball::rational(&point[place], precision + PRECISION);
        let ball = center.widened(&Ball::rational(&distance, 64));
        *lock() = Refinement { point, distance };
        Ok(ball)
    }
}
