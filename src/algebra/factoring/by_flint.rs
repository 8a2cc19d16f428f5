//! Factoring in several variables by one call into FLINT, if that will not take too long.

use super::Factor;
use crate::algebra::Poly;
use crate::algebra::ring::Embedding;
use crate::algebra::size::area;
use crate::flint::permit_time;
use crate::scheduler::Step;

/// The time that FLINT needs for a product of two polynomials of like size. It needs far less for
/// one that is irreducible. It can need far more for one that swells when its variables are shifted.
pub(super) fn factoring_time(poly: &Poly) -> usize {
    let area = area(poly.degrees().iter().map(|entry| entry.exponent)) as f64;
    let terms = poly.terms().len() as f64;
    let words = poly.most_words() as f64;
    let density = (terms / area).min(1.0);
    let lifting = area * area.sqrt() * (100.0 + density * (500.0 + 350.0 * words + 13.0 * words * words));
    (lifting + 4000.0 * terms * words) as usize
}

pub(in crate::algebra) fn factor_by_flint(poly: &Poly) -> Step<Vec<Factor>> {
    permit_time(factoring_time(poly))?;
    let ring = Embedding::of(&[poly], None);
    let factors = ring.lift(poly).factor(poly.total_degree() as usize)?;
    Ok(factors.iter().map(|factor| factor.map(|element| ring.lower(element))).collect())
}
