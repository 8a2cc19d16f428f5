//! Factoring into irreducible polynomials, skipping what is plainly irreducible.

use std::sync::Arc;

use super::cache::memoized;
use super::degrees::gcd;
use super::ring::Embedding;
use super::size::{HIGHEST_DEGREE, area};
use super::wide::{by_sparse_lifting, is_wide};
use super::{Dense, Int, Monomial, Poly, Power, Term, checks, univariate};
use crate::flint::{SHORT_CALL, permit_time, refuse};
use crate::scheduler::{Step, self_check, spend};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Factor {
    pub poly: Poly,
    pub multiplicity: u32,
}

/// Normalized, interned, irreducible factors with their multiplicities. Their product is the
/// polynomial divided by its content.
pub(crate) type Factors = Arc<[Factor]>;

impl Poly {
    pub fn factors(&self) -> Step<Factors> {
        if self.is_constant() {
            return Ok(Factors::default());
        }
        let compute = || {
            self.permit_content()?;
            let mut factors = factor(self)?;
            factors.sort();
            self_check("FLINT finds the same factors", || checks::are_factors(&factors, self));
            Ok(factors
                .into_iter()
                .map(|Factor { poly: factor, multiplicity: power }| Factor {
                    poly: factor.normalized().interned(),
                    multiplicity: power,
                })
                .collect())
        };
        memoized(|cache| &mut cache.factors, self.clone(), compute)
    }

    pub fn distinct_factors(&self) -> Step<Vec<Self>> {
        Ok(self.factors()?.iter().map(|Factor { poly: factor, .. }| factor.clone()).collect())
    }
}

fn factor(poly: &Poly) -> Step<Vec<Factor>> {
    let common = poly.monomial_content();
    let mut factors: Vec<_> = common
        .powers()
        .iter()
        .map(|&Power { var, exponent: power }| Factor { poly: Poly::variable(var), multiplicity: power })
        .collect();
    let rest = if common.is_one() { poly.clone() } else { poly.map_terms(|m, c| (m.div_exact(&common), c.clone())) };
    match *rest.degrees() {
        [] => {}
        _ if rest.is_plainly_irreducible() => factors.push(Factor { poly: rest, multiplicity: 1 }),
        _ if rest.degrees().iter().any(|entry| u64::from(entry.exponent) > HIGHEST_DEGREE) => return refuse(),
        [Power { var, .. }] => {
            let parts = univariate::factor(&rest.to_dense())?;
            factors.extend(
                parts.iter().map(|(part, power)| Factor { poly: Poly::from_dense(part, var), multiplicity: *power }),
            );
        }
        _ if factoring_time(&rest) > SHORT_CALL || is_wide(&rest) => factors.extend(factor_large(&rest)?),
        _ if rest.is_irreducible_by_its_variables()? => factors.push(Factor { poly: rest, multiplicity: 1 }),
        _ => factors.extend(by_flint(&rest)?),
    }
    Ok(factors)
}

/// Does all that can be done in steps, so that FLINT gets only products of true polynomials in
/// several variables. There is no monomial factor.
pub(super) fn factor_large(poly: &Poly) -> Step<Vec<Factor>> {
    if let Some(segment) = Segment::of(poly)? {
        return segment.factors();
    }
    let least = poly.variable_of_least_degree();
    for var in [least].into_iter().chain(poly.variables().filter(|&var| var != least)) {
        if !poly.is_in_every_factor(var)? {
            let content = Poly::gcd_of(poly.coefficients(var))?;
            if !content.is_constant() {
                return factor_apart(poly, &content);
            }
        }
        if var == least && poly.is_irreducible_if_primitive(var)? {
            return Ok(vec![Factor { poly: poly.clone(), multiplicity: 1 }]);
        }
    }
    // Now every factor has every variable, so any derivative shows the repeated ones.
    let repeated = poly.gcd(&poly.derivative(least))?;
    if !repeated.is_constant() {
        return factor_apart(poly, &repeated);
    }
    if is_wide(poly) { by_sparse_lifting(poly) } else { by_flint(poly) }
}

/// Factors a proper divisor and its cofactor.
fn factor_apart(poly: &Poly, divisor: &Poly) -> Step<Vec<Factor>> {
    let mut factors = divisor.factors()?.to_vec();
    for Factor { poly: factor, multiplicity: power } in poly.div_exact(divisor)?.factors()?.iter() {
        match factors.iter_mut().find(|known| known.poly == *factor) {
            Some(known) => known.multiplicity += power,
            None => factors.push(Factor { poly: factor.clone(), multiplicity: *power }),
        }
    }
    Ok(factors)
}

/// A polynomial whose exponents lie on one line, as those of a binomial or of a form in two
/// variables do. Up to a monomial it is `profile(up / down)`, where the exponents of that quotient
/// have no common divisor. So the quotient can be made a variable by an invertible change of
/// monomials, and the factors are those of the profile.
struct Segment {
    profile: Dense,
    up: Monomial,
    down: Monomial,
}

impl Segment {
    /// For a polynomial with no monomial factor, whose first and last terms are thus coprime.
    fn of(poly: &Poly) -> Step<Option<Self>> {
        let [first, .., last] = poly.terms() else { return Ok(None) };
        let powers = first.monomial.powers().iter().chain(last.monomial.powers());
        let degree = powers.fold(0, |degree, power| gcd(power.exponent as usize, degree)) as u32;
        let root = |term: &Term| {
            Monomial::from_descending(term.monomial.powers().iter().map(|p| (p.var, p.exponent / degree)))
        };
        let mut segment = Self { profile: Dense::new(Vec::new()), up: root(first), down: root(last) };
        if !segment.up.gcd(&segment.down).is_one() {
            return Ok(None);
        }
        let Power { var, exponent: step } = segment.up.powers()[0];
        let mut coefficients = vec![Int::ZERO; degree as usize + 1];
        for term in poly.terms() {
            spend(200)?;
            let power = term.monomial.degree(var) / step;
            if term.monomial != segment.monomial(power, degree) {
                return Ok(None);
            }
            coefficients[power as usize] = term.coefficient.clone();
        }
        segment.profile = Dense::new(coefficients);
        Ok(Some(segment))
    }

    /// `up^power * down^(degree - power)`.
    fn monomial(&self, power: u32, degree: u32) -> Monomial {
        let raised = |base: &Monomial, exponent: u32| {
            Monomial::from_descending(
                base.powers().iter().map(|&Power { var, exponent: step }: &Power| (var, step * exponent)),
            )
        };
        raised(&self.up, power).times(&raised(&self.down, degree - power))
    }

    fn factors(&self) -> Step<Vec<Factor>> {
        let restore = |factor: &Dense| {
            let term = |(power, coefficient): (usize, &Int)| Term {
                monomial: self.monomial(power as u32, factor.degree() as u32),
                coefficient: coefficient.clone(),
            };
            Poly::from_terms(factor.terms().map(term).collect())
        };
        Ok(univariate::factor(&self.profile)?
            .iter()
            .map(|(factor, power)| Factor { poly: restore(factor), multiplicity: *power })
            .collect())
    }
}

/// The time that FLINT needs for a product of two polynomials of like size. It needs far less for
/// one that is irreducible. It can need far more for one that [`is_wide`].
pub(super) fn factoring_time(poly: &Poly) -> usize {
    let area = area(poly.degrees().iter().map(|entry| entry.exponent)) as f64;
    let terms = poly.terms().len() as f64;
    let words = poly.most_words() as f64;
    let density = (terms / area).min(1.0);
    let lifting = area * area.sqrt() * (100.0 + density * (500.0 + 350.0 * words + 13.0 * words * words));
    (lifting + 4000.0 * terms * words) as usize
}

pub(super) fn by_flint(poly: &Poly) -> Step<Vec<Factor>> {
    permit_time(factoring_time(poly))?;
    let ring = Embedding::of(&[poly], None);
    let factors = ring.lift(poly).factor(poly.total_degree() as usize)?;
    Ok(factors.iter().map(|(factor, power)| Factor { poly: ring.lower(factor), multiplicity: *power }).collect())
}
