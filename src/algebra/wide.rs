//! Factoring sparse products in many variables.
//!
//! FLINT must share out the initial among the factors before it can lift them. Its usual way shifts
//! the variables, which makes the initial dense: 400 terms in 12 variables then take many seconds.
//! Wang's way takes milliseconds. It needs the initial's own factors, and a point at which the value
//! of each has a prime of its own. This file provides both.

use super::factor::{by_flint, factoring_time};
use super::ring::Embedding;
use super::{Factor, Int, Map, Monomial, Poly, Power, Var};
use crate::flint::{Initial, next_prime, permit_time};
use crate::scheduler::{Step, spend};

/// Whether a shift of the variables would turn a polynomial of some length into a far longer one.
pub(super) fn is_wide(poly: &Poly) -> bool {
    let places = poly.degrees().iter().map(|entry| entry.exponent as usize + 1).fold(1, usize::saturating_mul);
    let terms = poly.terms().len();
    poly.degrees().len() > 3 && terms >= 16 && places > (50 * terms).max(100_000)
}

/// Multiplies some variables, each by a prime of its own. FLINT picks small coordinates, whose
/// primes repeat; in the stretched polynomial they stand for large ones.
struct Stretch(Map<Var, Int>);

impl Stretch {
    fn of(variables: impl Iterator<Item = Var>) -> Self {
        let primes = std::iter::successors(Some(next_prime(1 << 16)), |&prime| Some(next_prime(prime)));
        Self(variables.zip(primes.map(|prime| Int::from(prime as i64))).collect())
    }

    fn weight(&self, monomial: &Monomial) -> Int {
        let powers =
            monomial.powers().iter().filter_map(|Power { var, exponent: power }| Some(self.0.get(var)?.pow(*power)));
        powers.fold(Int::ONE, |product, power| &product * &power)
    }

    fn apply(&self, poly: &Poly) -> Poly {
        poly.map_terms(|monomial, coefficient| (monomial.clone(), coefficient * &self.weight(monomial)))
    }

    fn undo(&self, poly: &Poly) -> Poly {
        poly.map_terms(|monomial, coefficient| (monomial.clone(), coefficient.div_exact(&self.weight(monomial))))
    }
}

/// For a squarefree polynomial in three variables or more, whose every factor has the main one.
pub(super) fn by_sparse_lifting(poly: &Poly) -> Step<Vec<Factor>> {
    let poly = poly.normalized();
    let initial = poly.initial();
    let known = initial.factors()?;
    spend(1000 * poly.terms().len() * poly.degrees().len())?;
    let stretch = Stretch::of(initial.variables());
    let stretched = stretch.apply(&poly);
    // Without a content, its factors are exactly the stretched factors, by Gauss' lemma.
    if !stretched.content().is_one() {
        return by_flint(&poly);
    }
    permit_time(factoring_time(&poly))?;
    let ring = Embedding::of(&[&poly], None);
    let initial = Initial {
        whole: ring.lift(&stretch.apply(&initial)),
        content: initial.content(),
        factors: known
            .iter()
            .map(|Factor { poly: factor, multiplicity: power }| (ring.lift(&stretch.apply(factor)), *power))
            .collect(),
    };
    match ring.lift(&stretched).factor_sparse(&initial) {
        Some(factors) => Ok(factors
            .iter()
            .map(|factor| Factor { poly: stretch.undo(&ring.lower(factor)), multiplicity: 1 })
            .collect()),
        None => by_flint(&poly),
    }
}
