//! The value of a polynomial in ball arithmetic.

use super::{Poly, Power};
use crate::flint::Ball;
use crate::scheduler::{Step, checkpoint};

/// The precision that is tried first: well beyond a float's, and within two words. Not tuned further.
pub(super) const FIRST_PRECISION: u64 = 96;
/// A table costs one product for each power, and repeated squaring several for each term. So a
/// variable gets a table only up to this degree for each term. The ratio is a rough estimate.
const TABULATED_POWERS_PER_TERM: usize = 8;

/// A ball that holds every value of `poly` with variable `i` in `balls[i]`.
pub(super) fn evaluate(poly: &Poly, balls: &[Ball], precision: u64) -> Step<Ball> {
    let tables = power_tables(poly, balls, precision)?;
    let mut sum = Ball::zero();
    for term in poly.terms() {
        checkpoint()?;
        let mut product = Ball::dyadic(&term.coefficient, 0);
        for &Power { var, exponent } in term.monomial.powers() {
            let exponent = exponent as usize;
            match exponent.checked_sub(2).and_then(|place| tables[var.index()].get(place)) {
                Some(power) => product.multiply(power, precision),
                None => product.multiply_by_power(&balls[var.index()], exponent, precision)?,
            }
        }
        sum.add(&product, precision);
    }
    Ok(sum)
}

/// The powers of each variable from its square up, unless few of them can occur.
fn power_tables(poly: &Poly, balls: &[Ball], precision: u64) -> Step<Vec<Vec<Ball>>> {
    let mut tables = vec![Vec::new(); balls.len()];
    for &Power { var, exponent: degree } in poly.degrees() {
        if degree as usize > TABULATED_POWERS_PER_TERM * poly.terms().len() {
            continue;
        }
        let mut power = balls[var.index()].clone();
        for _ in 1..degree {
            checkpoint()?;
            power.multiply(&balls[var.index()], precision);
            tables[var.index()].push(power.clone());
        }
    }
    Ok(tables)
}
