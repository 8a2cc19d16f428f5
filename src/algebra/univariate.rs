//! Factoring in one variable. FLINT gets what is small. For the rest, theorems about sparse
//! polynomials are tried first, as their cost hardly depends on the degree.

use super::degrees::{PossibleDegrees, Vertex, gcd};
use super::ljunggren::splits_only_reciprocally;
use super::rolle::sparse_multiple;
use super::zassenhaus::factor_squarefree;
use super::{Dense, Int};
use crate::flint::{LONGEST_STEP, next_prime};
use crate::scheduler::{Step, bounded, spend};

/// Below this degree FLINT needs a few milliseconds, unless the coefficients are long.
pub(super) const HIGH_DEGREE: usize = 100;
/// Above this degree, many factors modulo every prime can keep FLINT busy for seconds.
const HIGHEST_DEGREE_AT_ONCE: usize = 200;
const LJUNGGREN_WORK: usize = 200_000_000;

/// The irreducible factors of positive degree, with their multiplicities.
pub(super) fn factor(poly: &Dense) -> Step<Vec<(Dense, u32)>> {
    if poly.degree() <= 2 || (poly.degree() < HIGH_DEGREE && poly.factoring_time() <= LONGEST_STEP) {
        return poly.factor();
    }
    factor_in_steps(poly)
}

pub(super) fn factor_in_steps(poly: &Dense) -> Step<Vec<(Dense, u32)>> {
    spend(20 * poly.degree())?;
    let lowest = poly.terms().next().map_or(0, |term| term.0);
    if lowest > 0 {
        let mut factors = factor(&Dense::new(poly.coefficients()[lowest..].to_vec()))?;
        factors.push((Dense::new(vec![Int::ZERO, Int::ONE]), lowest as u32));
        return Ok(factors);
    }
    let poly = poly.primitive()?;
    let stride = stride(&poly);
    if stride <= 1 {
        return factor_as_it_stands(&poly);
    }
    let mut factors = Vec::new();
    for (inner, multiplicity) in factor(&deflated(&poly, stride))? {
        factors.extend(factors_of_inflated(inner, stride)?.into_iter().map(|factor| (factor, multiplicity)));
    }
    Ok(factors)
}

/// The largest `d` such that the polynomial is one in `x^d`.
fn stride(poly: &Dense) -> usize {
    poly.terms().fold(0, |stride, (power, _)| gcd(power, stride))
}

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
    let ends = [&inner.coefficients()[0], &inner.coefficients()[inner.degree()]];
    let common = ends[0].gcd(ends[1]);
    let degree = if step == 4 { 2 } else { step as u32 };
    let [Some(constant), Some(leading)] = ends.map(|end| end.div_exact(&common).abs().exact_root(degree)) else {
        return Ok(vec![whole]);
    };
    if inner.degree() == 1 && step % 2 == 1 {
        // This is x^p - c^p, whose other factor is the p-th cyclotomic polynomial of x/c.
        let constant = if ends[0].sign() == ends[1].sign() { constant } else { -&constant };
        let linear = Dense::new(vec![constant, leading]);
        return Ok(vec![whole.long_division(&linear)?, linear]);
    }
    if step != 4 && inner.is_cyclotomic() && !whole.is_cyclotomic() {
        // The m-th cyclotomic polynomial of x^p is the mp-th, times the m-th unless p divides m.
        return Ok(vec![whole.div_exact(inner)?, inner.clone()]);
    }
    Ok(factor_as_it_stands(&whole)?.into_iter().map(|(factor, _)| factor).collect())
}

/// For a primitive polynomial whose constant term is not zero.
fn factor_as_it_stands(poly: &Dense) -> Step<Vec<(Dense, u32)>> {
    if is_irreducible_by_its_coefficients(poly)? {
        return Ok(vec![(poly.clone(), 1)]);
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
    Ok(factor_squarefree(poly)?.into_iter().map(|factor| (factor, 1)).collect())
}

/// Factors a proper divisor and its cofactor.
fn factor_apart(poly: &Dense, divisor: &Dense) -> Step<Vec<(Dense, u32)>> {
    let divisor = divisor.primitive()?;
    let mut factors: Vec<(Dense, u32)> = Vec::new();
    for (part, multiplicity) in [factor(&divisor)?, factor(&poly.div_exact(&divisor)?)?].concat() {
        let part = part.primitive()?;
        match factors.iter_mut().find(|known| known.0 == part) {
            Some(known) => known.1 += multiplicity,
            None => factors.push((part, multiplicity)),
        }
    }
    Ok(factors)
}

/// For an f of which, in every product, one side is reciprocal; that passes to f from its multiples
/// by reciprocal polynomials. The gcd r of f and f* is reciprocal, and w = f/r is coprime to w*. So no
/// factor of w is reciprocal, nor is its product with r. So w is irreducible or 1.
pub(super) fn factor_by_reciprocal_part(poly: &Dense) -> Step<Option<Vec<(Dense, u32)>>> {
    let reciprocal = poly.gcd(&poly.reversed())?.primitive()?;
    if reciprocal.degree() == poly.degree() {
        return Ok(None);
    }
    let mut factors = factor(&reciprocal)?;
    factors.push((poly.div_exact(&reciprocal)?, 1));
    Ok(Some(factors))
}

/// The gcd of the parts below and above the widest gap between two terms, which divides the whole.
fn common_factor_across_gap(poly: &Dense) -> Step<Dense> {
    let powers: Vec<usize> = poly.terms().map(|term| term.0).collect();
    let gap = powers.windows(2).max_by_key(|pair| pair[1] - pair[0]).expect("there are two terms");
    let (below, above) = poly.coefficients().split_at(gap[1]);
    Dense::new(below.to_vec()).gcd(&Dense::new(above.to_vec()))
}

/// For a primitive polynomial whose constant term is not zero.
pub(super) fn is_irreducible_by_its_coefficients(poly: &Dense) -> Step<bool> {
    if has_dominant_low_term(poly) || has_dominant_low_term(&poly.reversed()) || poly.is_cyclotomic() {
        return Ok(true);
    }
    // The Newton polygon is flat for a prime that divides neither end.
    let ends = [&poly.coefficients()[0], &poly.coefficients()[poly.degree()]];
    let small_primes = std::iter::successors(Some(2), |&prime| Some(next_prime(prime))).take(25);
    let mut degrees = PossibleDegrees::up_to(poly.degree());
    for prime in small_primes.chain(ends.into_iter().filter_map(Int::as_small_prime)) {
        spend(100)?;
        if ends.iter().any(|end| end.residue(prime) == 0) {
            let vertex = |(power, c): (usize, &Int)| {
                spend(10).map(|()| Vertex { power: power as i64, valuation: c.valuation(prime) })
            };
            degrees.keep_newton_polygon(poly.terms().map(vertex).collect::<Step<Vec<_>>>()?);
        }
    }
    Ok(degrees.are_trivial())
}

/// By Rouché's theorem, if the coefficient of `x^k` is larger than all the others together, then `k`
/// roots lie in the closed unit disc. A factor with the constant term ±1 has a root there.
///
/// If `k` is 1 and the constant term is ±1, two factors would need two such roots (Perron). If `k`
/// is 0 and the constant term is prime, one of two factors would need one.
fn has_dominant_low_term(poly: &Dense) -> bool {
    let [constant, linear, ..] = poly.coefficients() else { return false };
    let total = poly.terms().fold(Int::ZERO, |sum, (_, coefficient)| &sum + &coefficient.abs());
    let dominates = |coefficient: &Int| &coefficient.abs() << 1 > total;
    (constant.is_unit() && dominates(linear)) || (dominates(constant) && constant.as_small_prime().is_some())
}
