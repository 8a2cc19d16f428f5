//! Factoring into irreducible polynomials, skipping what is plainly irreducible.

use std::sync::Arc;

use super::Poly;
use super::cache::memoized;
use super::ring::Embedding;
use crate::limits::{Step, self_check};

/// Normalized, interned, irreducible factors with their multiplicities. Their product is the
/// polynomial divided by its content.
pub(crate) type Factors = Arc<[(Poly, u32)]>;

impl Poly {
    pub fn factors(&self) -> Step<Factors> {
        if self.is_constant() {
            return Ok(Factors::default());
        }
        memoized(
            |cache| &mut cache.factors,
            self.clone(),
            || Ok(factor(self)?.into_iter().map(|(factor, power)| (factor.normalized().interned(), power)).collect()),
        )
    }

    pub fn distinct_factors(&self) -> Step<Vec<Self>> {
        Ok(self.factors()?.iter().map(|(factor, _)| factor.clone()).collect())
    }
}

fn factor(poly: &Poly) -> Step<Vec<(Poly, u32)>> {
    let common = poly.monomial_content();
    let mut factors: Vec<_> = common.powers().iter().map(|&(var, power)| (Poly::variable(var), power)).collect();
    let rest = if common.is_one() { poly.clone() } else { poly.map_terms(|m, c| (m.div_exact(&common), c.clone())) };
    match *rest.degrees() {
        [] => {}
        _ if rest.is_plainly_irreducible() => factors.push((rest, 1)),
        [(var, _)] => {
            factors.extend(rest.to_dense().factor()?.iter().map(|(f, power)| (Poly::from_dense(f, var), *power)))
        }
        _ if rest.has_irreducible_image()? => factors.push((rest, 1)),
        _ => factors.extend(by_flint(&rest)?),
    }
    factors.sort();
    self_check("FLINT finds the same factors", || are_factors_of(poly, &factors));
    Ok(factors)
}

pub(super) fn are_factors_of(poly: &Poly, factors: &[(Poly, u32)]) -> Step<bool> {
    let canonical = |factors: &[(Poly, u32)]| {
        let mut factors: Vec<_> = factors.iter().map(|(factor, power)| (factor.normalized(), *power)).collect();
        factors.sort();
        factors
    };
    Ok(canonical(&by_flint(poly)?) == canonical(factors))
}

pub(super) fn by_flint(poly: &Poly) -> Step<Vec<(Poly, u32)>> {
    let ring = Embedding::of(&[poly], None);
    let factors = ring.lift(poly).factor(poly.total_degree() as usize)?;
    Ok(factors.iter().map(|(factor, power)| (ring.lower(factor), *power)).collect())
}
