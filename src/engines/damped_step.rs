//! One step of Levenberg and Marquardt's method, for sparse rows.

use crate::scheduler::{Step, spend};

/// Conjugate gradients stop after so many steps, or when the squared residual has shrunk by this factor.
/// A rough direction will do, as the next step corrects it.
const MOST_GRADIENT_STEPS: usize = 60;
const GRADIENT_TOLERANCE: f64 = 1e-8;

/// Partial derivatives, each with the number of its variable.
pub(super) type Gradient = Vec<(usize, f64)>;

/// A constraint linearised at a point: one row of the Jacobian, and its right side.
pub(super) struct Row {
    pub gradient: Gradient,
    pub residual: f64,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_multiple(sum: &mut [f64], factor: f64, gradient: &Gradient) {
    for &(place, slope) in gradient {
        sum[place] += factor * slope;
    }
}

/// Solves `(J'J + damping) step = J' residuals` by conjugate gradients.
pub(super) fn damped_step(rows: &[Row], dimension: usize, damping: f64) -> Step<Vec<f64>> {
    let mut step = vec![0.0; dimension];
    let mut rest = vec![0.0; dimension];
    for row in rows {
        add_multiple(&mut rest, row.residual, &row.gradient);
    }
    let mut direction = rest.clone();
    let mut size = dot(&rest, &rest);
    let enough = size * GRADIENT_TOLERANCE;
    let cost = 100 + 6 * dimension + 3 * rows.iter().map(|row| 3 + row.gradient.len()).sum::<usize>();
    for _ in 0..MOST_GRADIENT_STEPS {
        spend(cost)?;
        if size <= enough {
            break;
        }
        let mut image: Vec<f64> = direction.iter().map(|x| damping * x).collect();
        for Row { gradient, .. } in rows {
            let along = gradient.iter().map(|&(place, slope)| slope * direction[place]).sum();
            add_multiple(&mut image, along, gradient);
        }
        let length = size / dot(&direction, &image);
        for place in 0..dimension {
            step[place] += length * direction[place];
            rest[place] -= length * image[place];
        }
        let turn = dot(&rest, &rest) / size;
        for (x, rest) in direction.iter_mut().zip(&rest) {
            *x = rest + turn * *x;
        }
        size *= turn;
    }
    Ok(step)
}
