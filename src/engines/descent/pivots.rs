//! Which equations are independent at a point, and which variables they determine.

use crate::algebra::{Rat, Var};
use crate::analysis::{Balls, Graph, Id};
use crate::flint::Ball;
use crate::scheduler::{Step, spend};

/// In floats, the slopes of an identity would be noise. In balls they are seen to hold zero.
const PRECISION: u64 = 128;
/// What is left of a row that depends on the others is below this, as the point is only near a solution.
const LEAST_PIVOT: f64 = 1e-7;

/// Each independent equation with its variable, by elimination with the largest pivot. `None` if an equation has
/// no derivative at the point.
pub(super) fn pivots(graph: &mut Graph, equations: &[Id], point: &[f64]) -> Step<Option<Vec<(Id, Var)>>> {
    let variables = graph.variables(equations);
    let Some(mut rows) = jacobian(graph, equations, &variables, point)? else { return Ok(None) };
    let mut pivots = Vec::new();
    loop {
        spend(3 * rows.len() * variables.len())?;
        let entries = (0..rows.len()).flat_map(|row| (0..variables.len()).map(move |column| (row, column)));
        let size = |&(row, column): &(usize, usize)| rows[row][column].abs();
        let Some((row, column)) =
            entries.max_by(|a, b| size(a).total_cmp(&size(b))).filter(|best| size(best) > LEAST_PIVOT)
        else {
            return Ok(Some(pivots));
        };
        pivots.push((equations[row], variables[column]));
        let pivot = rows[row].clone();
        for other in &mut rows {
            let factor = other[column] / pivot[column];
            other.iter_mut().zip(&pivot).for_each(|(entry, part)| *entry -= factor * part);
        }
    }
}

/// Relative to the variables' sizes, and with 1 as the largest size in each row that is not zero.
fn jacobian(graph: &mut Graph, equations: &[Id], variables: &[Var], point: &[f64]) -> Step<Option<Vec<Vec<f64>>>> {
    let exact = |&value: &f64| Ball::rational(&Rat::from_f64(value).unwrap_or_default(), PRECISION);
    let mut balls = Balls::new(PRECISION, point.iter().map(exact).collect());
    let mut rows = Vec::new();
    for &equation in equations {
        let Some(gradient) = graph.gradient(equation)? else { return Ok(None) };
        let mut row = vec![0.0; variables.len()];
        for (var, derivative) in gradient {
            let Some(ball) = balls.of(graph, derivative)? else { return Ok(None) };
            let slope = if ball.sign().is_some() { ball.float_bounds()[0] } else { 0.0 };
            row[variables.partition_point(|&other| other < var)] = slope * point[var.index()].abs().max(1.0);
        }
        let largest = row.iter().fold(f64::MIN_POSITIVE, |largest, slope| slope.abs().max(largest));
        rows.push(row.into_iter().map(|slope| slope / largest).collect());
    }
    Ok(Some(rows))
}
