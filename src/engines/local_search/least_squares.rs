//! Levenberg and Marquardt's method in floating point, on how far clauses are from holding.
//! It only suggests: every model is made exact, and checked, afterwards.

use crate::algebra::{Poly, Power, Sign, Signs};
use crate::formula::Constraint;
use crate::scheduler::{Step, charge, spend};

const MOST_GRADIENT_STEPS: usize = 60;
const SOLVED: f64 = 1e-22;

/// Partial derivatives, each with the number of its variable.
pub(super) type Gradient = Vec<(usize, f64)>;

/// A constraint in floating point, scaled so that its largest coefficient is 1.
pub(super) struct Approximate {
    pub exact: Constraint,
    coefficients: Vec<f64>,
}

impl Approximate {
    pub fn new(exact: Constraint) -> Self {
        let Constraint { poly, .. } = &exact;
        let varying = poly.terms().iter().filter(|term| !term.monomial.is_one());
        let largest = varying.map(|term| term.coefficient.to_f64().abs()).fold(0.0, f64::max);
        Self { coefficients: poly.terms().iter().map(|term| term.coefficient.to_f64() / largest).collect(), exact }
    }

    fn poly(&self) -> &Poly {
        &self.exact.poly
    }

    pub fn value(&self, at: &[f64]) -> f64 {
        charge(10 + 8 * self.coefficients.len());
        let terms = self.poly().terms().iter().zip(&self.coefficients);
        terms
            .map(|(term, &coefficient)| {
                term.monomial.powers().iter().fold(coefficient, |product, &Power { var, exponent: power }| {
                    product * raised(at[var.index()], power)
                })
            })
            .sum()
    }

    pub fn gradient(&self, at: &[f64]) -> Gradient {
        charge(60 + 40 * self.coefficients.len());
        let mut gradient: Gradient = self.poly().variables().map(|var| (var.index(), 0.0)).collect();
        for (term, &coefficient) in self.poly().terms().iter().zip(&self.coefficients) {
            for &Power { var, exponent: power } in term.monomial.powers() {
                let factors = term.monomial.powers().iter().map(|&Power { var: other, exponent: own }| {
                    raised(at[other.index()], own - u32::from(other == var))
                });
                let place = gradient.partition_point(|entry| entry.0 < var.index());
                gradient[place].1 += coefficient * f64::from(power) * factors.product::<f64>();
            }
        }
        gradient
    }

    /// The signed distance of the value from those that are allowed, with some room to spare.
    fn residual(&self, at: &[f64], margins: Margins) -> f64 {
        let (value, signs) = (self.value(at), self.exact.signs);
        let margin = if signs.allows(Sign::Equal) { margins.weak } else { margins.strict };
        match signs & Signs::NE {
            Signs::NONE => value,
            Signs::GT => (value - margin).min(0.0),
            Signs::LT => (value + margin).max(0.0),
            _ => value.signum() * (value.abs() - margin).min(0.0),
        }
    }
}

fn raised(base: f64, exponent: u32) -> f64 {
    match exponent {
        0 => 1.0,
        1 => base,
        2 => base * base,
        _ => base.powi(exponent as i32),
    }
}

/// By how much inequalities are to hold.
#[derive(Clone, Copy)]
pub(super) struct Margins {
    pub strict: f64,
    pub weak: f64,
}

pub(super) struct System<'a> {
    pub clauses: &'a [Vec<&'a Approximate>],
    pub margins: Margins,
}

impl<'a> System<'a> {
    /// For each clause, the constraint that is nearest to holding, with its residual.
    pub fn nearest(&self, at: &[f64]) -> impl Iterator<Item = (&'a Approximate, f64)> {
        self.clauses.iter().filter_map(move |clause| {
            clause
                .iter()
                .map(|own| (*own, own.residual(at, self.margins)))
                .min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
        })
    }

    fn error(&self, at: &[f64]) -> f64 {
        self.nearest(at).map(|(_, residual)| residual * residual).sum()
    }

    /// Moves the point downhill; whether it ends where all clauses hold.
    pub fn minimize(&self, at: &mut Vec<f64>, most_steps: usize) -> Step<bool> {
        let (mut error, mut damping, mut earlier) = (self.error(at), 0.1, f64::INFINITY);
        for step in 0..most_steps {
            if step % 20 == 0 && error > 0.9 * std::mem::replace(&mut earlier, error)
                || !(SOLVED..f64::INFINITY).contains(&error)
            {
                break;
            }
            let active = self.nearest(at).filter(|(own, residual)| *residual != 0.0 || own.exact.is_equation());
            let rows: Vec<(Gradient, f64)> = active.map(|(own, residual)| (own.gradient(at), residual)).collect();
            let moved: Vec<f64> =
                damped_step(&rows, at.len(), damping)?.iter().zip(&*at).map(|(step, x)| x - step).collect();
            match self.error(&moved) {
                lower if lower < error => (*at, error, damping) = (moved, lower, (damping / 5.0).max(1e-14)),
                _ => damping *= 6.0,
            }
        }
        Ok(error < SOLVED)
    }
}

/// Solves `(J'J + damping) step = J' residuals` by conjugate gradients.
fn damped_step(rows: &[(Gradient, f64)], dimension: usize, damping: f64) -> Step<Vec<f64>> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let add_row = |sum: &mut [f64], row: &Gradient, factor: f64| {
        row.iter().for_each(|&(place, slope)| sum[place] += factor * slope)
    };
    let (mut step, mut rest) = (vec![0.0; dimension], vec![0.0; dimension]);
    rows.iter().for_each(|(row, residual)| add_row(&mut rest, row, *residual));
    let (mut direction, mut size) = (rest.clone(), dot(&rest, &rest));
    let (enough, cost) = (size * 1e-8, 100 + 6 * dimension + 3 * rows.iter().map(|row| 3 + row.0.len()).sum::<usize>());
    for _ in 0..MOST_GRADIENT_STEPS {
        spend(cost)?;
        if size <= enough {
            break;
        }
        let mut image: Vec<f64> = direction.iter().map(|x| damping * x).collect();
        rows.iter().for_each(|(row, _)| {
            add_row(&mut image, row, row.iter().map(|&(place, slope)| slope * direction[place]).sum())
        });
        let length = size / dot(&direction, &image);
        for place in 0..dimension {
            step[place] += length * direction[place];
            rest[place] -= length * image[place];
        }
        let turn = dot(&rest, &rest) / size;
        direction.iter_mut().zip(&rest).for_each(|(x, rest)| *x = rest + turn * *x);
        size *= turn;
    }
    Ok(step)
}
