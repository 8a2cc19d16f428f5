//! Factoring a polynomial in any number of variables: the choice of a method.

use super::by_flint::{factor_by_flint, factoring_time};
use super::check::are_factors;
use super::collinear::Collinear;
use super::factor::merge;
use super::sparse_lifting::{factor_by_sparse_lifting, swells_when_shifted};
use super::{Factor, Factors, univariate};
use crate::algebra::cache::memoized;
use crate::algebra::size::HIGHEST_DEGREE;
use crate::algebra::{Poly, Power};
use crate::flint::{SHORT_CALL, refuse};
use crate::scheduler::{Step, self_check};

impl Poly {
    pub fn factors(&self) -> Step<Factors> {
        if self.is_constant() {
            return Ok(Factors::default());
        }
        let compute = || {
            self.permit_content()?;
            let mut factors = factor(self)?;
            factors.sort();
            self_check("FLINT finds the same factors", || are_factors(&factors, self));
            Ok(factors.iter().map(|factor| factor.map(|poly| poly.normalized().interned())).collect())
        };
        memoized(|cache| &mut cache.factors, self.clone(), compute)
    }

    pub fn distinct_factors(&self) -> Step<Vec<Self>> {
        Ok(self.factors()?.iter().map(|factor| factor.poly.clone()).collect())
    }
}

/// The irreducible factors, in any order and up to integer multiples.
fn factor(poly: &Poly) -> Step<Vec<Factor>> {
    let common = poly.monomial_content();
    let mut factors = Vec::new();
    for &Power { var, exponent } in common.powers() {
        factors.push(Factor { poly: Poly::variable(var), multiplicity: exponent });
    }
    let rest = if common.is_one() {
        poly.clone()
    } else {
        poly.map_terms(|monomial, coefficient| (monomial.div_exact(&common), coefficient.clone()))
    };
    factors.extend(factor_without_monomial(rest)?);
    Ok(factors)
}

/// For a polynomial with no monomial factor.
fn factor_without_monomial(poly: Poly) -> Step<Vec<Factor>> {
    if poly.degrees().is_empty() {
        return Ok(Vec::new());
    }
    if poly.is_plainly_irreducible() {
        return Ok(vec![Factor::simple(poly)]);
    }
    if poly.degrees().iter().any(|power| u64::from(power.exponent) > HIGHEST_DEGREE) {
        return refuse();
    }
    if let [Power { var, .. }] = *poly.degrees() {
        let factors = univariate::factor(&poly.to_dense())?;
        return Ok(factors.iter().map(|factor| factor.map(|dense| Poly::from_dense(dense, var))).collect());
    }
    if factoring_time(&poly) > SHORT_CALL || swells_when_shifted(&poly) {
        return factor_large(&poly);
    }
    if poly.is_irreducible_by_its_variables()? {
        return Ok(vec![Factor::simple(poly)]);
    }
    factor_by_flint(&poly)
}

/// Does all that can be done in steps, so that FLINT gets only products of true polynomials in
/// several variables. There is no monomial factor.
pub(in crate::algebra) fn factor_large(poly: &Poly) -> Step<Vec<Factor>> {
    if let Some(collinear) = Collinear::of(poly)? {
        return collinear.factors();
    }
    let least = poly.variable_of_least_degree();
    let others = poly.variables().filter(|&var| var != least);
    for var in std::iter::once(least).chain(others) {
        if !poly.is_in_every_factor(var)? {
            let content = Poly::gcd_of(poly.coefficients(var))?;
            if !content.is_constant() {
                return factor_apart(poly, &content);
            }
        }
        if var == least && poly.is_irreducible_if_primitive(var)? {
            return Ok(vec![Factor::simple(poly.clone())]);
        }
    }
    // Now every factor has every variable, so any derivative shows the repeated ones.
    let repeated = poly.gcd(&poly.derivative(least))?;
    if !repeated.is_constant() {
        return factor_apart(poly, &repeated);
    }
    if swells_when_shifted(poly) { factor_by_sparse_lifting(poly) } else { factor_by_flint(poly) }
}

/// Factors a proper divisor and its cofactor.
fn factor_apart(poly: &Poly, divisor: &Poly) -> Step<Vec<Factor>> {
    let mut factors = divisor.factors()?.to_vec();
    let cofactor = poly.div_exact(divisor)?;
    for factor in cofactor.factors()?.iter() {
        merge(&mut factors, factor.clone());
    }
    Ok(factors)
}
