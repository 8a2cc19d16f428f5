//! The self-check of a factorization.

use super::Factor;
use super::by_flint::factor_by_flint;
use crate::algebra::probe::Probe;
use crate::algebra::{Poly, push_new};
use crate::scheduler::Step;

/// Factors are unique. So these are FLINT's if they are distinct, multiply back, and FLINT finds each
/// irreducible. That is far quicker for it than the product can be.
pub(in crate::algebra) fn are_factors(factors: &[Factor], poly: &Poly) -> Step<bool> {
    let probe = Probe::FIRST;
    let mut distinct = Vec::new();
    let mut product = 1;
    for factor in factors {
        let normalized = factor.poly.normalized();
        product = probe.multiply(product, probe.pow(probe.value(&normalized)?, factor.multiplicity.into()));
        let is_irreducible = matches!(factor_by_flint(&normalized)?[..], [Factor { multiplicity: 1, .. }]);
        if !is_irreducible || !push_new(&mut distinct, normalized) {
            return Ok(false);
        }
    }
    Ok(product == probe.value(&poly.normalized())?)
}
