//! Small operations on lists, for work that may be interrupted.

use crate::algebra::{Poly, push_new};
use crate::scheduler::Step;

/// Whether every item passes. It stops at the first that does not.
pub(super) fn try_all<T>(items: &[T], mut test: impl FnMut(&T) -> Step<bool>) -> Step<bool> {
    for item in items {
        if !test(item)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether some item passes. It stops at the first that does.
pub(super) fn try_any<T>(items: &[T], mut test: impl FnMut(&T) -> Step<bool>) -> Step<bool> {
    for item in items {
        if test(item)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The results for all items, one after the other.
pub(super) fn try_flat_map<T, U>(items: &[T], mut work: impl FnMut(&T) -> Step<Vec<U>>) -> Step<Vec<U>> {
    let mut results = Vec::new();
    for item in items {
        results.extend(work(item)?);
    }
    Ok(results)
}

/// Adds the irreducible factors of `poly` that the list does not have yet.
pub(super) fn push_new_factors(factors: &mut Vec<Poly>, poly: &Poly) -> Step {
    for factor in poly.distinct_factors()? {
        push_new(factors, factor);
    }
    Ok(())
}

/// By total degree, and then by the number of terms.
pub(super) fn sort_simplest_first(polys: &mut [Poly]) {
    polys.sort_by_key(|poly| (poly.total_degree(), poly.terms().len()));
}
