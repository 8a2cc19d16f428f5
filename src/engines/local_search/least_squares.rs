//! Levenberg and Marquardt's method in floating point, on how far clauses are from holding.
//! It only suggests: every model is made exact, and checked, afterwards.

use crate::algebra::{Poly, Power, Sign, Signs, Term};
use crate::engines::damped_step::{Gradient, Row, damped_step};
use crate::formula::Constraint;
use crate::scheduler::{Step, charge};

/// A sum of squares below this counts as zero. Each residual is then below 1e-11, not far above rounding.
const SOLVED: f64 = 1e-22;
/// A descent has stalled if so many steps leave more than this part of the error.
const STALL_STEPS: usize = 20;
const STALL_RATIO: f64 = 0.9;
/// Damping falls after a step that helps, and rises after one that does not. The factors differ, so
/// that it does not swing between the same two values.
const FIRST_DAMPING: f64 = 0.1;
const LEAST_DAMPING: f64 = 1e-14;
const DAMPING_FALL: f64 = 5.0;
const DAMPING_RISE: f64 = 6.0;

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
        let value_of = |(term, &coefficient): (&Term, &f64)| {
            let powers = term.monomial.powers().iter();
            powers.fold(coefficient, |product, power| product * raised(at[power.var.index()], power.exponent))
        };
        self.poly().terms().iter().zip(&self.coefficients).map(value_of).sum()
    }

    pub fn gradient(&self, at: &[f64]) -> Gradient {
        charge(60 + 40 * self.coefficients.len());
        let mut gradient: Gradient = self.poly().variables().map(|var| (var.index(), 0.0)).collect();
        for (term, &coefficient) in self.poly().terms().iter().zip(&self.coefficients) {
            let powers = term.monomial.powers();
            for &Power { var, exponent } in powers {
                let lowered =
                    |power: &Power| raised(at[power.var.index()], power.exponent - u32::from(power.var == var));
                let place = gradient.partition_point(|&(place, _)| place < var.index());
                gradient[place].1 += coefficient * f64::from(exponent) * powers.iter().map(lowered).product::<f64>();
            }
        }
        gradient
    }

    /// The signed distance of the value from those that are allowed, with some room to spare.
    fn residual(&self, at: &[f64], margins: Margins) -> f64 {
        let value = self.value(at);
        let signs = self.exact.signs;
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
            let residuals = clause.iter().map(|&constraint| (constraint, constraint.residual(at, self.margins)));
            residuals.min_by(|(_, a), (_, b)| a.abs().total_cmp(&b.abs()))
        })
    }

    fn error(&self, at: &[f64]) -> f64 {
        self.nearest(at).map(|(_, residual)| residual * residual).sum()
    }

    /// The equations, and the inequalities that do not hold yet.
    fn active_rows(&self, at: &[f64]) -> Vec<Row> {
        let active =
            self.nearest(at).filter(|(constraint, residual)| *residual != 0.0 || constraint.exact.is_equation());
        active.map(|(constraint, residual)| Row { gradient: constraint.gradient(at), residual }).collect()
    }

    /// Moves the point downhill; whether it ends where all clauses hold.
    pub fn minimize(&self, at: &mut Vec<f64>, most_steps: usize) -> Step<bool> {
        let mut error = self.error(at);
        let mut earlier_error = f64::INFINITY;
        let mut damping = FIRST_DAMPING;
        for number in 0..most_steps {
            if number % STALL_STEPS == 0 {
                if error > STALL_RATIO * earlier_error {
                    break;
                }
                earlier_error = error;
            }
            if error < SOLVED || !error.is_finite() {
                break;
            }
            let step = damped_step(&self.active_rows(at), at.len(), damping)?;
            let moved: Vec<f64> = at.iter().zip(step).map(|(x, step)| x - step).collect();
            let moved_error = self.error(&moved);
            if moved_error < error {
                *at = moved;
                error = moved_error;
                damping = (damping / DAMPING_FALL).max(LEAST_DAMPING);
            } else {
                damping *= DAMPING_RISE;
            }
        }
        Ok(error < SOLVED)
    }
}
