//! Factoring sparse products in many variables.
//!
//! FLINT must share out the initial among the factors before it can lift them. Its usual way shifts
//! the variables, which makes the initial dense: 400 terms in 12 variables then take many seconds.
//! Wang's way takes milliseconds. It needs the initial's own factors, and a point at which the value
//! of each has a prime of its own. This file provides both.

use super::Factor;
use super::by_flint::{factor_by_flint, factoring_time};
use crate::algebra::ring::Embedding;
use crate::algebra::{Int, Map, Monomial, Poly, Var};
use crate::flint::{Initial, next_prime, permit_time};
use crate::scheduler::{Step, spend};

// What falls short of one of these bounds is left to FLINT's usual way, which needs no preparation.
// They are rough, and choose only the method.
const FEWEST_VARIABLES: usize = 4;
const FEWEST_TERMS: usize = 16;
/// The dense form must have more terms than this,
const SMALL_DENSE_FORM: usize = 100_000;
/// and more than so many for each term of the polynomial.
const SMALL_GROWTH: usize = 50;

/// Whether a shift of the variables would turn a polynomial of some length into a far longer one.
pub(super) fn swells_when_shifted(poly: &Poly) -> bool {
    let dense_terms = poly.degrees().iter().map(|entry| entry.exponent as usize + 1).fold(1, usize::saturating_mul);
    let terms = poly.terms().len();
    poly.degrees().len() >= FEWEST_VARIABLES
        && terms >= FEWEST_TERMS
        && dense_terms > (SMALL_GROWTH * terms).max(SMALL_DENSE_FORM)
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
        let mut weight = Int::ONE;
        for power in monomial.powers() {
            if let Some(prime) = self.0.get(&power.var) {
                weight = &weight * &prime.pow(power.exponent);
            }
        }
        weight
    }

    fn apply(&self, poly: &Poly) -> Poly {
        poly.map_terms(|monomial, coefficient| (monomial.clone(), coefficient * &self.weight(monomial)))
    }

    fn undo(&self, poly: &Poly) -> Poly {
        poly.map_terms(|monomial, coefficient| (monomial.clone(), coefficient.div_exact(&self.weight(monomial))))
    }
}

/// For a squarefree polynomial in three variables or more, whose every factor has the main one.
pub(in crate::algebra) fn factor_by_sparse_lifting(poly: &Poly) -> Step<Vec<Factor>> {
    let poly = poly.normalized();
    let initial = poly.initial();
    let initial_factors = initial.factors()?;
    spend(1000 * poly.terms().len() * poly.degrees().len())?;
    let stretch = Stretch::of(initial.variables());
    let stretched = stretch.apply(&poly);
    // Without a content, its factors are exactly the stretched factors, by Gauss' lemma.
    if !stretched.content().is_one() {
        return factor_by_flint(&poly);
    }
    permit_time(factoring_time(&poly))?;
    let ring = Embedding::of(&[&poly], None);
    let stretch_and_lift = |poly: &Poly| ring.lift(&stretch.apply(poly));
    let initial = Initial {
        whole: stretch_and_lift(&initial),
        content: initial.content(),
        factors: initial_factors.iter().map(|factor| factor.map(stretch_and_lift)).collect(),
    };
    let Some(factors) = ring.lift(&stretched).factor_sparse(&initial) else { return factor_by_flint(&poly) };
    Ok(factors.iter().map(|factor| Factor::simple(stretch.undo(&ring.lower(factor)))).collect())
}
