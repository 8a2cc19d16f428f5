//! Proofs that a polynomial in one variable is irreducible, read off its coefficients.
//!
//! In `x^n - 3x - 1` the linear term outweighs the rest, which is Perron's criterion. For `x^n - 2`
//! the Newton polygon at 2 is one side with no lattice point inside, which is Eisenstein's.

use super::possible_degrees::{PossibleDegrees, Vertex};
use crate::algebra::{Dense, Int};
use crate::flint::next_prime;
use crate::scheduler::{Step, spend};

/// The primes below 100. Larger ones seldom divide an outer coefficient, unless they are all of it.
const SMALL_PRIMES: usize = 25;

/// For a primitive polynomial whose constant term is not zero.
pub(in crate::algebra) fn is_irreducible_by_its_coefficients(poly: &Dense) -> Step<bool> {
    if has_dominant_low_term(poly) || has_dominant_low_term(&poly.reversed()) || poly.is_cyclotomic() {
        return Ok(true);
    }
    // The Newton polygon is flat for a prime that divides neither end.
    let ends = [&poly.coefficients()[0], &poly.coefficients()[poly.degree()]];
    let small_primes = std::iter::successors(Some(2), |&prime| Some(next_prime(prime))).take(SMALL_PRIMES);
    let mut degrees = PossibleDegrees::up_to(poly.degree());
    for prime in small_primes.chain(ends.into_iter().filter_map(Int::as_small_prime)) {
        spend(100)?;
        if ends.iter().any(|end| end.residue(prime) == 0) {
            degrees.keep_newton_polygon(valuations(poly, prime)?);
        }
    }
    Ok(degrees.are_trivial())
}

/// The points whose lower hull is the Newton polygon at the prime.
fn valuations(poly: &Dense, prime: u64) -> Step<Vec<Vertex>> {
    let mut points = Vec::new();
    for (power, coefficient) in poly.terms() {
        spend(10)?;
        points.push(Vertex { power: power as i64, valuation: coefficient.valuation(prime) });
    }
    Ok(points)
}

/// By Rouché's theorem, if the coefficient of `x^k` is larger than all the others together, then `k`
/// roots lie in the closed unit disc. A factor with the constant term ±1 has a root there.
///
/// If `k` is 1 and the constant term is ±1, two factors would need two such roots (Perron). If `k`
/// is 0 and the constant term is prime, one of two factors would need one.
fn has_dominant_low_term(poly: &Dense) -> bool {
    let [constant, linear, ..] = poly.coefficients() else { return false };
    let total = poly.terms().fold(Int::ZERO, |sum, (_, coefficient)| &sum + &coefficient.abs());
    let dominates = |coefficient: &Int| &coefficient.abs() << 1 > total;
    (constant.is_unit() && dominates(linear)) || (dominates(constant) && constant.as_small_prime().is_some())
}
