//! Factoring in one variable. FLINT gets what is small. For the rest, theorems about sparse
//! polynomials are tried first, as their cost hardly depends on the degree.

use super::Factor;
use super::factor::merge;
use super::ljunggren::splits_only_reciprocally;
use super::possible_degrees::gcd;
use super::univariate_criteria::is_irreducible_by_its_coefficients;
use super::zassenhaus::factor_squarefree;
use crate::algebra::rolle::sparse_multiple;
use crate::algebra::size::HIGH_DEGREE;
use crate::algebra::{Dense, Int};
use crate::flint::LONGEST_STEP;
use crate::scheduler::{Step, bounded, spend};

/// Above this degree, many factors modulo every prime can keep FLINT busy for seconds.
const HIGHEST_DEGREE_AT_ONCE: usize = 200;
/// About 0.2 s for a search that may prove nothing, and less where FLINT would soon be done.
const LJUNGGREN_WORK: usize = 200_000_000;

/// The irreducible factors of positive degree, with their multiplicities.
pub(super) fn factor(poly: &Dense) -> Step<Vec<Factor<Dense>>> {
    if poly.degree() <= 2 || (poly.degree() < HIGH_DEGREE && poly.factoring_time() <= LONGEST_STEP) {
        return poly.factor();
    }
    factor_in_steps(poly)
}

/// The same, for a polynomial that may be too large for one call into FLINT.
pub(in crate::algebra) fn factor_in_steps(poly: &Dense) -> Step<Vec<Factor<Dense>>> {
    spend(20 * poly.degree())?;
    let lowest = poly.terms().next().map_or(0, |(power, _)| power);
    if lowest > 0 {
        let mut factors = factor(&Dense::new(poly.coefficients()[lowest..].to_vec()))?;
        factors.push(Factor { poly: Dense::new(vec![Int::ZERO, Int::ONE]), multiplicity: lowest as u32 });
        return Ok(factors);
    }
    let poly = poly.primitive()?;
    let stride = stride(&poly);
    if stride <= 1 {
        return factor_primitive(&poly);
    }
    let mut factors = Vec::new();
    for Factor { poly: inner, multiplicity } in factor(&deflated(&poly, stride))? {
        factors.extend(factors_of_inflated(inner, stride)?.into_iter().map(|poly| Factor { poly, multiplicity }));
    }
    Ok(factors)
}

/// The largest `d` such that the polynomial is one in `x^d`.
fn stride(poly: &Dense) -> usize {
    poly.terms().fold(0, |stride, (power, _)| gcd(power, stride))
}

/// The inverse of [`inflated`].
fn deflated(poly: &Dense, stride: usize) -> Dense {
    Dense::new(poly.coefficients().iter().step_by(stride).cloned().collect())
}

/// `p(x^stride)`.
fn inflated(poly: &Dense, stride: usize) -> Dense {
    let mut coefficients = vec![Int::ZERO; poly.degree() * stride + 1];
    for (power, coefficient) in poly.terms() {
        coefficients[power * stride] = coefficient.clone();
    }
    Dense::new(coefficients)
}

/// The factors of `g(x^d)`, for an irreducible `g` other than `x`. With a root r of `g`, it is
/// irreducible if `x^d - r` is over Q(r). By Capelli's theorem that is so if it is with each prime
/// that divides `d` in the place of `d`, and with 4 if that divides `d`.
fn factors_of_inflated(inner: Dense, stride: usize) -> Step<Vec<Dense>> {
    for step in (2..=stride).filter(|&step| stride.is_multiple_of(step)) {
        if step != 4 && Int::from(step as i64).as_small_prime().is_none() {
            continue;
        }
        let parts = factors_of_slightly_inflated(&inner, step)?;
        if parts.len() > 1 {
            let factors = parts.into_iter().map(|part| factors_of_inflated(part, stride / step));
            return Ok(factors.collect::<Step<Vec<_>>>()?.concat());
        }
    }
    Ok(vec![inflated(&inner, stride)])
}

/// The same for a `step` that is a prime or 4.
fn factors_of_slightly_inflated(inner: &Dense, step: usize) -> Step<Vec<Dense>> {
    let whole = inflated(inner, step);
    // It splits only if r is a p-th power in Q(r), or -4 times a fourth power. Then the norm of r,
    // which is the quotient of the outer coefficients up to sign, is a p-th power or a square.
    let constant = &inner.coefficients()[0];
    let leading = &inner.coefficients()[inner.degree()];
    let common = constant.gcd(leading);
    let degree = if step == 4 { 2 } else { step as u32 };
    let root = |coefficient: &Int| coefficient.div_exact(&common).abs().exact_root(degree);
    let (Some(constant_root), Some(leading_root)) = (root(constant), root(leading)) else {
        return Ok(vec![whole]);
    };
    if inner.degree() == 1 && step % 2 == 1 {
        // This is x^p - c^p, whose other factor is the p-th cyclotomic polynomial of x/c.
        let signed_root = if constant.sign() == leading.sign() { constant_root } else { -&constant_root };
        let linear = Dense::new(vec![signed_root, leading_root]);
        return Ok(vec![whole.long_division(&linear)?, linear]);
    }
    if step != 4 && inner.is_cyclotomic() && !whole.is_cyclotomic() {
        // The m-th cyclotomic polynomial of x^p is the mp-th, times the m-th unless p divides m.
        return Ok(vec![whole.div_exact(inner)?, inner.clone()]);
    }
    Ok(factor_primitive(&whole)?.into_iter().map(|factor| factor.poly).collect())
}

/// For a primitive polynomial whose constant term is not zero.
fn factor_primitive(poly: &Dense) -> Step<Vec<Factor<Dense>>> {
    if is_irreducible_by_its_coefficients(poly)? {
        return Ok(vec![Factor::simple(poly.clone())]);
    }
    if let Some(multiple) = sparse_multiple(poly)? {
        let allowance = LJUNGGREN_WORK.min(poly.factoring_time() / 4);
        if bounded(allowance as u64, || splits_only_reciprocally(&multiple))? == Some(true)
            && let Some(factors) = factor_by_reciprocal_part(poly)?
        {
            return Ok(factors);
        }
        let common = common_factor_across_gap(poly)?;
        if common.degree() > 0 {
            return factor_apart(poly, &common);
        }
    }
    if poly.degree() <= HIGHEST_DEGREE_AT_ONCE && poly.factoring_time() <= LONGEST_STEP {
        return poly.factor();
    }
    let repeated = poly.gcd(&poly.derivative())?;
    if repeated.degree() > 0 {
        return factor_apart(poly, &repeated);
    }
    Ok(factor_squarefree(poly)?.into_iter().map(Factor::simple).collect())
}

/// Factors a proper divisor and its cofactor.
fn factor_apart(poly: &Dense, divisor: &Dense) -> Step<Vec<Factor<Dense>>> {
    let divisor = divisor.primitive()?;
    let of_divisor = factor(&divisor)?;
    let of_cofactor = factor(&poly.div_exact(&divisor)?)?;
    let mut factors = Vec::new();
    for Factor { poly: part, multiplicity } in [of_divisor, of_cofactor].concat() {
        merge(&mut factors, Factor { poly: part.primitive()?, multiplicity });
    }
    Ok(factors)
}

/// For an f of which, in every product, one side is reciprocal; that passes to f from its multiples
/// by reciprocal polynomials. The gcd r of f and f* is reciprocal, and w = f/r is coprime to w*. So no
/// factor of w is reciprocal, nor is its product with r. So w is irreducible or 1.
pub(in crate::algebra) fn factor_by_reciprocal_part(poly: &Dense) -> Step<Option<Vec<Factor<Dense>>>> {
    let reciprocal = poly.gcd(&poly.reversed())?.primitive()?;
    if reciprocal.degree() == poly.degree() {
        return Ok(None);
    }
    let mut factors = factor(&reciprocal)?;
    factors.push(Factor::simple(poly.div_exact(&reciprocal)?));
    Ok(Some(factors))
}

/// The gcd of the parts below and above the widest gap between two terms, which divides the whole.
fn common_factor_across_gap(poly: &Dense) -> Step<Dense> {
    let powers: Vec<usize> = poly.terms().map(|(power, _)| power).collect();
    let gap = powers.windows(2).max_by_key(|pair| pair[1] - pair[0]).expect("there are two terms");
    let (below, above) = poly.coefficients().split_at(gap[1]);
    Dense::new(below.to_vec()).gcd(&Dense::new(above.to_vec()))
}
