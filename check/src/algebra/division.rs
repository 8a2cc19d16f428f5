//! Division of polynomials, and subresultants.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem};

use super::monomial::{Monomial, Var};
use super::poly::{Poly, Term};
use crate::meter::{product_cost, reserve, spend, spend_each};
use crate::refusal::{Checked, Refusal};

/// The quotient, if `divisor` is not zero and divides `dividend` over the integers.
pub(super) fn exact_quotient(dividend: &Poly, divisor: &Poly) -> Checked<Option<Poly>> {
    let Some((head, tail)) = divisor.terms().split_first() else { return Ok(None) };
    spend(dividend.size() + divisor.size())?;
    let divisor_bits = divisor.bits();
    let divisor_size = divisor.size();
    let mut rest: BTreeMap<Monomial, IBig> =
        dividend.terms().iter().map(|term| (term.monomial.clone(), term.coefficient.clone())).collect();
    let mut quotient = Vec::new();
    while let Some((monomial, coefficient)) = rest.pop_last() {
        if coefficient.is_zero() {
            continue;
        }
        let bits = coefficient.bit_len() as u64;
        spend_each(tail.len() + 2, 200 + product_cost(bits, divisor_bits))?;
        reserve((rest.len() + quotient.len()) as u64 * (100 + bits / 8) + divisor_size)?;
        let (coefficient, remainder) = coefficient.div_rem(&head.coefficient);
        let Some(monomial) = monomial.over(&head.monomial).filter(|_| remainder.is_zero()) else { return Ok(None) };
        for term in tail {
            *rest.entry(term.monomial.times(&monomial)?).or_default() -= &term.coefficient * &coefficient;
        }
        quotient.push(Term { coefficient, monomial });
    }
    Ok(Some(Poly::from_terms(quotient)))
}

fn divide(dividend: &Poly, divisor: &Poly) -> Checked<Poly> {
    exact_quotient(dividend, divisor)?.ok_or_else(|| Refusal::new("a division in the checker was not exact"))
}

/// The `r` of lower degree than `g` in `c^(m-n+1)*f = q*g + r`, for degrees `m >= n > 0` and the initial `c` of `g`.
pub(super) fn pseudo_remainder(f: &Poly, g: &Poly, var: Var) -> Checked<Poly> {
    let initial = g.initial(var);
    let degree = g.degree(var);
    let gap = f.degree(var) - degree;
    spend_each(gap as usize, 1000)?;
    let mut rest = f.clone();
    for shift in (0..=gap).rev() {
        let head = if rest.degree(var) == degree + shift { rest.initial(var) } else { Poly::zero() };
        rest = rest.times(&initial)?.sub(&head.times(&Poly::power(var, shift))?.times(g)?);
    }
    Ok(rest)
}

/// The `q` of the same equation.
pub(super) fn pseudo_quotient(f: &Poly, g: &Poly, var: Var) -> Checked<Poly> {
    let multiple = f.times(&g.initial(var).pow(f.degree(var) - g.degree(var) + 1)?)?;
    divide(&multiple.sub(&pseudo_remainder(f, g, var)?), g)
}

/// Up to sign, the subresultants of `f` and `g` whose principal coefficients are not the zero polynomial,
/// by falling degree. So the one of degree `j` has the `j`th principal coefficient as its initial.
/// Both degrees must be positive.
///
/// This is the subresultant remainder sequence (Brown and Traub 1971; Knuth's algorithm 4.6.1C).
pub(crate) fn subresultants(f: &Poly, g: &Poly, var: Var) -> Checked<Vec<Poly>> {
    if f.degree(var) < g.degree(var) {
        return subresultants(g, f, var);
    }
    let mut previous = f.clone();
    let mut current = g.clone();
    let first_gap = previous.degree(var) - current.degree(var);
    let mut principal = current.initial(var).pow(first_gap)?;
    let mut next = pseudo_remainder(&previous, &current, var)?;
    let mut chain = Vec::new();
    while !next.is_zero() {
        let gap = current.degree(var) - next.degree(var);
        let regular = divide(&next.times(&next.initial(var).pow(gap - 1)?)?, &principal.pow(gap - 1)?)?;
        let next_principal = regular.initial(var);
        chain.push(regular);
        if next.degree(var) == 0 {
            break;
        }
        let known_factor = current.initial(var).times(&principal.pow(gap)?)?;
        previous = current;
        current = next;
        principal = next_principal;
        next = divide(&pseudo_remainder(&previous, &current, var)?, &known_factor)?;
    }
    Ok(chain)
}
