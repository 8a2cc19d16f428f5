//! Self-checks of real roots, and of the signs between them.
//!
//! By Sturm's theorem, the number of distinct roots between two points is the number of sign changes
//! that the Sturm sequence loses from one to the other. That of `x^2 - 2` is `x^2 - 2, 2x, 1`. It has
//! one change at 0 and none at 2, so one root lies between.

use crate::algebra::tower::Tower;
use crate::algebra::{Dense, Enclosure, Line, Poly, Rat, Real, Sign, Var, times};
use crate::scheduler::{Interrupted, Step, bounded};

/// Sturm's sequence can cost far more than the isolation that it checks. Past this work, about 3 ms,
/// the check is skipped.
const STURM_WORK: u64 = 3_000_000;

pub(in crate::algebra) fn is_line_of_dense(line: &Line, poly: &Dense) -> Step<bool> {
    if let [b, a] = poly.coefficients() {
        let [Real::Rational(root)] = &line.roots[..] else { return Ok(false) };
        let is_root = a * root.numerator() == -&(b * root.denominator());
        return Ok(is_root && line.signs == [a.sign().reverse(), a.sign()]);
    }
    is_line(line, &Poly::from_dense(poly, Var(0)), &Tower::over([]))
}

/// For a polynomial in the free variable whose initial does not vanish, unless it is zero.
pub(in crate::algebra) fn is_line(line: &Line, poly: &Poly, tower: &Tower) -> Step<bool> {
    bounded(STURM_WORK, || agrees_with_sturm(line, poly, tower))?.ok_or(Interrupted)
}

/// The stated roots must be as many as the true ones, with one true root in the bounds of each.
pub(in crate::algebra) fn agrees_with_sturm(line: &Line, poly: &Poly, tower: &Tower) -> Step<bool> {
    let var = tower.free_variable();
    if poly.degree(var) == 0 {
        return Ok(line.roots.is_empty() && line.signs == [tower.sign(poly)?]);
    }
    let sturm = Sturm::of(poly, tower)?;
    let far_left = sturm.signs_at_infinity(Sign::Less)?;
    let far_right = sturm.signs_at_infinity(Sign::Greater)?;
    if sign_changes(&far_left) != sign_changes(&far_right) + line.roots.len()
        || line.signs.len() != line.roots.len() + 1
    {
        return Ok(false);
    }
    for (index, root) in line.roots.iter().enumerate() {
        let holds = match root {
            Real::Rational(value) => {
                let below = Real::between(line.roots[..index].last(), Some(root))?;
                let signs = sturm.signs_at(&below)?;
                tower.sign_with(poly, var, value)?.is_eq()
                    && signs[0] == line.signs[index]
                    && sign_changes(&signs) + index == sign_changes(&far_left)
            }
            Real::Algebraic(_) => sturm.confirms(line, index, sign_changes(&far_left) - index)?,
        };
        if !holds {
            return Ok(false);
        }
    }
    Ok(line.signs.last() == far_right.first())
}

fn sign_changes(signs: &[Sign]) -> usize {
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
    /// they need only set it apart from the other roots of its defining polynomial.
    fn confirms(&self, line: &Line, index: usize, changes_below: usize) -> Step<bool> {
        let mut bits = 0;
        loop {
            let Enclosure { low, high } = line.roots[index].bounds(bits)?;
            let below = self.signs_at(&low)?;
            let above = self.signs_at(&high)?;
            if below[0].is_ne() && above[0].is_ne() && sign_changes(&below) <= sign_changes(&above) + 1 {
                let has_rank = sign_changes(&below) == changes_below && sign_changes(&above) + 1 == changes_below;
                return Ok(has_rank && below[0] == line.signs[index]);
            }
            bits = 2 * bits + 20;
        }
    }
}
