//! Self-checks of quotients, gcds and subresultants.
//!
//! Identities between polynomials are tried at one point modulo a prime. That never refutes a true
//! one, and costs little more than reading them.

use crate::algebra::probe::Probe;
use crate::algebra::{Poly, Var};
use crate::scheduler::{Step, spend};

const PROBE: Probe = Probe::FIRST;

pub(in crate::algebra) fn is_product(product: &Poly, f: &Poly, g: &Poly) -> Step<bool> {
    Ok(PROBE.value(product)? == PROBE.multiply(PROBE.value(f)?, PROBE.value(g)?))
}

pub(in crate::algebra) fn is_gcd(gcd: &Poly, f: &Poly, g: &Poly) -> Step<bool> {
    if f.is_zero() || g.is_zero() {
        return Ok(*gcd == (f + g).normalized());
    }
    spend(20 * gcd.terms().len() * (f.bytes() + g.bytes()) / 64)?;
    let quotient =
        |poly: &Poly| if gcd.is_constant() { Some(poly.normalized()) } else { poly.normalized().divide(gcd) };
    let (Some(f), Some(g)) = (quotient(f), quotient(g)) else { return Ok(false) };
    // Coprime polynomials fail one probe about once in 10^8 times.
    Ok(Probe::FIRST.shows_coprime(&f, &g)? || Probe::SECOND.shows_coprime(&f, &g)?)
}

/// Up to sign.
pub(in crate::algebra) fn is_subresultant(result: &Poly, index: usize, f: &Poly, g: &Poly, var: Var) -> Step<bool> {
    let expected = subresultant_value(index, f, g, var)?;
    Ok([expected, PROBE.negate(expected)].contains(&PROBE.value(result)?))
}

pub(in crate::algebra) fn is_chain(chain: &[Poly], f: &Poly, g: &Poly, var: Var) -> Step<bool> {
    for (index, subresultant) in chain.iter().enumerate() {
        if !is_subresultant(subresultant, index, f, g, var)? {
            return Ok(false);
        }
    }
    Ok(chain.len() == g.degree(var) as usize)
}

/// Up to sign, but for degree 2, where the resultant is minus the initial times the discriminant.
pub(in crate::algebra) fn is_discriminant(discriminant: &Poly, poly: &Poly, var: Var) -> Step<bool> {
    let resultant = subresultant_value(0, poly, &poly.derivative(var), var)?;
    let product = PROBE.multiply(PROBE.value(discriminant)?, PROBE.value(&poly.leading_coefficient(var))?);
    Ok(product == PROBE.negate(resultant) || (product == resultant && poly.degree(var) > 2))
}

/// `S_index` by its definition: the determinant whose rows are the multiples of `f` and `g` by
/// powers of `var`, with the lowest `index + 1` terms of each added up in the last column.
fn subresultant_value(index: usize, f: &Poly, g: &Poly, var: Var) -> Step<u64> {
    let size = (f.degree(var) + g.degree(var)) as usize - 2 * index;
    spend(size.saturating_mul(size))?;
    let x = PROBE.value_of(var);
    let mut matrix = Vec::new();
    for (poly, other) in [(f, g), (g, f)] {
        let coefficients = PROBE.coefficients(poly, var)?;
        for shift in (0..other.degree(var) as usize - index).rev() {
            let mut row = vec![0; size + index];
            row[shift..shift + coefficients.len()].copy_from_slice(&coefficients);
            let tail = row.drain(..=index).rev().fold(0, |sum, c| PROBE.add(PROBE.multiply(sum, x), c));
            row.reverse();
            row.push(tail);
            matrix.push(row);
        }
    }
    determinant(matrix)
}

/// By Gaussian elimination.
fn determinant(mut matrix: Vec<Vec<u64>>) -> Step<u64> {
    let mut determinant = 1;
    for column in 0..matrix.len() {
        let Some(place) = matrix.iter().position(|row| row[column] != 0) else { return Ok(0) };
        let pivot = matrix.remove(place);
        let signed = if place % 2 == 0 { pivot[column] } else { PROBE.negate(pivot[column]) };
        determinant = PROBE.multiply(determinant, signed);
        let inverse = PROBE.invert(pivot[column]);
        for row in matrix.iter_mut().filter(|row| row[column] != 0) {
            spend(20 + 10 * (pivot.len() - column))?;
            let factor = PROBE.negate(PROBE.multiply(row[column], inverse));
            for (entry, &above) in row.iter_mut().zip(&pivot).skip(column) {
                *entry = PROBE.add(*entry, PROBE.multiply(factor, above));
            }
        }
    }
    Ok(determinant)
}
