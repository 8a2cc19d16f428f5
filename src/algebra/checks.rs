//! Self-checks: each says whether a result is right, by a plain method of its own.
//!
//! Identities between polynomials are tried at one point modulo a prime. That never refutes a true
//! one, and costs little more than reading them.

use super::factor::by_flint;
use super::probe::Probe;
use super::tower::Tower;
use super::{Dense, Enclosure, Factor, Line, Point, Poly, Rat, Real, Sign, Var, push_new, times};
use crate::scheduler::{Interrupted, Step, bounded, spend};

const PROBE: Probe = Probe::BOTH[0];
/// Sturm's sequence can cost far more than the isolation that it checks.
const STURM_WORK: u64 = 3_000_000;

/// Factors are unique. So these are FLINT's if they are distinct, multiply back, and are their own
/// only factors by FLINT. That is far quicker for it than the product can be.
pub(super) fn are_factors(factors: &[Factor], poly: &Poly) -> Step<bool> {
    let mut distinct = Vec::new();
    let mut product = 1;
    for Factor { poly: factor, multiplicity: power } in factors {
        let factor = factor.normalized();
        product = PROBE.multiply(product, PROBE.pow(PROBE.value(&factor)?, (*power).into()));
        if !matches!(by_flint(&factor)?[..], [Factor { multiplicity: 1, .. }]) || !push_new(&mut distinct, factor) {
            return Ok(false);
        }
    }
    Ok(product == PROBE.value(&poly.normalized())?)
}

pub(super) fn is_product(product: &Poly, f: &Poly, g: &Poly) -> Step<bool> {
    Ok(PROBE.value(product)? == PROBE.multiply(PROBE.value(f)?, PROBE.value(g)?))
}

pub(super) fn is_gcd(gcd: &Poly, f: &Poly, g: &Poly) -> Step<bool> {
    if f.is_zero() || g.is_zero() {
        return Ok(*gcd == (f + g).normalized());
    }
    spend(20 * gcd.terms().len() * (f.bytes() + g.bytes()) / 64)?;
    let quotient =
        |poly: &Poly| if gcd.is_constant() { Some(poly.normalized()) } else { poly.normalized().divide(gcd) };
    let (Some(f), Some(g)) = (quotient(f), quotient(g)) else { return Ok(false) };
    // Coprime polynomials fail one probe about once in 10^8 times.
    Ok(Probe::BOTH[0].shows_coprime(&f, &g)? || Probe::BOTH[1].shows_coprime(&f, &g)?)
}

/// Up to sign.
pub(super) fn is_subresultant(result: &Poly, index: usize, f: &Poly, g: &Poly, var: Var) -> Step<bool> {
    let expected = subresultant_value(index, f, g, var)?;
    Ok([expected, PROBE.negate(expected)].contains(&PROBE.value(result)?))
}

pub(super) fn is_chain(chain: &[Poly], f: &Poly, g: &Poly, var: Var) -> Step<bool> {
    for (index, subresultant) in chain.iter().enumerate() {
        if !is_subresultant(subresultant, index, f, g, var)? {
            return Ok(false);
        }
    }
    Ok(chain.len() == g.degree(var) as usize)
}

/// Up to sign, but for degree 2, where the resultant is minus the initial times the discriminant.
pub(super) fn is_discriminant(discriminant: &Poly, poly: &Poly, var: Var) -> Step<bool> {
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
    for [poly, other] in [[f, g], [g, f]] {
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

/// Whether a float that is normal is within a relative error of 2^-48.
pub(super) fn is_near(float: f64, value: &Rat) -> bool {
    let Some(near) = Rat::from_f64(float).filter(|_| float.is_normal()) else { return !float.is_nan() };
    (&near - value).abs() <= &value.abs() * &Rat::dyadic(&1.into(), -48)
}

pub(super) fn is_sign_at(sign: Sign, poly: &Poly, point: &Point) -> Step<bool> {
    let is_rational = poly.variables().all(|var| point.value(var).as_rational().is_some());
    let by_balls = if is_rational { None } else { point.ball_sign(poly)? };
    Ok(sign == by_balls.map_or_else(|| point.exact_sign(poly), Ok)?)
}

pub(super) fn is_line_of_dense(line: &Line, poly: &Dense) -> Step<bool> {
    if let [b, a] = poly.coefficients() {
        let [Real::Rational(root)] = &line.roots[..] else { return Ok(false) };
        let is_root = a * root.numerator() == -&(b * root.denominator());
        return Ok(is_root && line.signs == [a.sign().reverse(), a.sign()]);
    }
    is_line(line, &Poly::from_dense(poly, Var(0)), &Tower::over([]))
}

/// For a polynomial in the free variable whose initial does not vanish, unless it is zero.
pub(super) fn is_line(line: &Line, poly: &Poly, tower: &Tower) -> Step<bool> {
    bounded(STURM_WORK, || agrees_with_sturm(line, poly, tower))?.ok_or(Interrupted)
}

/// The stated roots must be as many as the true ones, with one true root in the bounds of each.
pub(super) fn agrees_with_sturm(line: &Line, poly: &Poly, tower: &Tower) -> Step<bool> {
    let var = tower.free_variable();
    if poly.degree(var) == 0 {
        return Ok(line.roots.is_empty() && line.signs == [tower.sign(poly)?]);
    }
    let sturm = Sturm::of(poly, tower)?;
    let first = sturm.signs_at_infinity(Sign::Less)?;
    let last = sturm.signs_at_infinity(Sign::Greater)?;
    if changes(&first) != changes(&last) + line.roots.len() || line.signs.len() != line.roots.len() + 1 {
        return Ok(false);
    }
    for (index, root) in line.roots.iter().enumerate() {
        let holds = match root {
            Real::Rational(value) => {
                let below = Real::between(line.roots[..index].last(), Some(root))?;
                let signs = sturm.signs_at(&below)?;
                tower.sign_with(poly, var, value)?.is_eq()
                    && signs[0] == line.signs[index]
                    && changes(&signs) + index == changes(&first)
            }
            Real::Algebraic(_) => sturm.confirms(line, index, changes(&first) - index)?,
        };
        if !holds {
            return Ok(false);
        }
    }
    Ok(line.signs.last() == last.first())
}

fn changes(signs: &[Sign]) -> usize {
    let nonzero: Vec<Sign> = signs.iter().copied().filter(|sign| sign.is_ne()).collect();
    nonzero.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// A polynomial, its derivative, and then positive multiples of the negated remainders.
struct Sturm<'a> {
    sequence: Vec<Poly>,
    tower: &'a Tower,
}

impl<'a> Sturm<'a> {
    fn of(poly: &Poly, tower: &'a Tower) -> Step<Self> {
        let var = tower.free_variable();
        let mut sequence = vec![poly.clone(), poly.derivative(var)];
        while let [.., dividend, divisor] = &sequence[..]
            && divisor.degree(var) > 0
        {
            let initial = divisor.leading_coefficient(var);
            let positive = if tower.sign(&initial)?.is_lt() { -divisor } else { divisor.clone() };
            let remainder = tower.trim(&dividend.pseudo_remainder(&positive, var)?, var)?;
            if remainder.is_zero() {
                break;
            }
            sequence.push(remainder.div_integer(&-&remainder.content().abs()));
        }
        Ok(Self { sequence, tower })
    }

    fn signs_at(&self, x: &Rat) -> Step<Vec<Sign>> {
        self.sequence.iter().map(|poly| self.tower.sign_with(poly, self.tower.free_variable(), x)).collect()
    }

    fn signs_at_infinity(&self, side: Sign) -> Step<Vec<Sign>> {
        let var = self.tower.free_variable();
        let sign = |poly: &Poly| {
            let leading = self.tower.sign(&poly.leading_coefficient(var))?;
            Ok(if poly.degree(var) % 2 == 1 { times(leading, side) } else { leading })
        };
        self.sequence.iter().map(sign).collect()
    }

    /// Whether the bounds of a root come to hold the true root of its rank and no other. At first
    /// they need only set it apart from the other roots of its own definition.
    fn confirms(&self, line: &Line, index: usize, changes_below: usize) -> Step<bool> {
        let mut bits = 0;
        loop {
            let Enclosure { low, high } = line.roots[index].bounds(bits)?;
            let below = self.signs_at(&low)?;
            let above = self.signs_at(&high)?;
            if below[0].is_ne() && above[0].is_ne() && changes(&below) <= changes(&above) + 1 {
                let has_rank = changes(&below) == changes_below && changes(&above) + 1 == changes_below;
                return Ok(has_rank && below[0] == line.signs[index]);
            }
            bits = 2 * bits + 20;
        }
    }
}
