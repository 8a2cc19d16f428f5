//! What factoring gives.

use std::sync::Arc;

use crate::algebra::Poly;

/// A polynomial with its multiplicity.
pub(crate) type Factor<P = Poly> = crate::flint::Factor<P>;

/// Normalized, interned, irreducible factors with their multiplicities. Their product is the
/// polynomial divided by its content.
pub(crate) type Factors = Arc<[Factor]>;

/// Multiplies a factorization by one more factor, which must be normalized as the others are.
pub(super) fn merge<P: PartialEq>(factors: &mut Vec<Factor<P>>, factor: Factor<P>) {
    match factors.iter_mut().find(|known| known.poly == factor.poly) {
        Some(known) => known.multiplicity += factor.multiplicity,
        None => factors.push(factor),
    }
}
