//! Isolation of real roots by Descartes' rule of signs, for coefficients that are known only as balls.
//!
//! The map `x = (a*y + b) / (c*y + d)` takes the positive `y` to the interval from `b/d` to `a/c`. The roots of `f`
//! there are the positive roots of `(c*y + d)^n * f(x)`. With multiplicity, they are no more than the changes of sign
//! in its coefficients, and have the same parity. Intervals with more than one change are split. Where they are split
//! bears only on speed.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::ball::Ball;
use crate::meter::{reserve, spend_each};
use crate::refusal::Checked;

/// An open interval with just one root, which is simple. Neither end is a root.
#[derive(Clone, Debug)]
pub(super) struct Bracket {
    pub low: RBig,
    pub high: RBig,
    pub sign_at_low: Ordering,
}

pub(super) enum Isolation {
    /// All real roots, in increasing order.
    Done(Vec<Bracket>),
    /// The balls allow a root at this number. Unless the coefficients are exact, a multiple root ends so too.
    UnclearAt(RBig),
    /// The leading ball holds zero.
    UnclearDegree,
}

/// A fraction, which is infinite if its denominator is 0.
#[derive(Clone)]
struct End {
    numerator: IBig,
    denominator: IBig,
}

impl End {
    fn new(numerator: i8, denominator: i8) -> Self {
        Self { numerator: numerator.into(), denominator: denominator.into() }
    }

    fn is_finite(&self) -> bool {
        !self.denominator.is_zero()
    }

    fn value(self) -> RBig {
        RBig::from_parts_signed(self.numerator, self.denominator)
    }
}

/// An interval, and its polynomial in `y`, lowest power first. The first and last balls do not hold zero.
struct Stretch {
    low: End,
    high: End,
    coefficients: Vec<Ball>,
}

/// The coefficients come lowest first. If they are exact, the polynomial must have no multiple root.
pub(super) fn isolate(coefficients: Vec<Ball>) -> Checked<Isolation> {
    if coefficients.last().and_then(strict_sign).is_none() {
        return Ok(Isolation::UnclearDegree);
    }
    if strict_sign(&coefficients[0]).is_none() {
        return Ok(Isolation::UnclearAt(RBig::ZERO));
    }
    let alternated = |(power, ball): (usize, &Ball)| ball.times_integer(&IBig::NEG_ONE.pow(power % 2));
    let mirrored = coefficients.iter().enumerate().map(alternated).rev().collect();
    let negative = Stretch { low: End::new(-1, 0), high: End::new(0, 1), coefficients: mirrored };
    let positive = Stretch { low: End::new(0, 1), high: End::new(1, 0), coefficients };
    let mut pending = vec![positive, negative];
    let mut brackets = Vec::new();
    while let Some(mut stretch) = pending.pop() {
        let changes = stretch.most_sign_changes();
        if changes == 0 {
            continue;
        }
        if changes == 1 && stretch.low.is_finite() && stretch.high.is_finite() {
            let sign_at_low = stretch.coefficients[0].middle.cmp(&IBig::ZERO);
            brackets.push(Bracket { low: stretch.low.value(), high: stretch.high.value(), sign_at_low });
            continue;
        }
        stretch.rescale(stretch.split_exponent(changes), pending.len())?;
        let [lower, upper] = stretch.split();
        if strict_sign(&upper.coefficients[0]).is_none() {
            return Ok(Isolation::UnclearAt(upper.low.value()));
        }
        pending.extend([upper, lower].into_iter().filter(|part| part.most_sign_changes() > 0));
    }
    Ok(Isolation::Done(brackets))
}

fn strict_sign(ball: &Ball) -> Option<Ordering> {
    ball.sign().filter(|sign| sign.is_ne())
}

impl Stretch {
    /// A bound, which is exact if it is 0 or 1: a coefficient of unknown sign counts for two changes.
    fn most_sign_changes(&self) -> usize {
        let unknown = self.coefficients.iter().filter(|ball| ball.sign().is_none()).count();
        let signs: Vec<Ordering> = self.coefficients.iter().filter_map(strict_sign).collect();
        2 * unknown + signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }

    /// The logarithm of a `y` amid the positive roots, or between a lone one and the infinite end.
    fn split_exponent(&self, changes: usize) -> i64 {
        let upper = root_magnitude(self.coefficients.iter().rev());
        let lower = -root_magnitude(self.coefficients.iter());
        match changes {
            1 if self.low.is_finite() => upper + 3,
            1 => lower - 3,
            _ => (lower + upper) / 2,
        }
    }

    /// Puts `2^exponent * y` for `y`, and pays for the split that follows.
    fn rescale(&mut self, exponent: i64, others_pending: usize) -> Checked {
        let shift = exponent.unsigned_abs() as usize;
        let count = self.coefficients.len();
        let longest = self.coefficients.iter().map(Ball::bits).max().unwrap_or(0);
        let bits = longest.saturating_add((shift as u64 + 1).saturating_mul(count as u64));
        reserve((bits / 4).saturating_mul(count as u64).saturating_mul(others_pending as u64 + 2))?;
        spend_each(count.saturating_mul(count + 20), 15 + bits / 128)?;
        let end = if exponent > 0 { &mut self.high } else { &mut self.low };
        end.numerator <<= shift;
        end.denominator <<= shift;
        for (power, ball) in self.coefficients.iter_mut().enumerate() {
            ball.shift_left(shift * if exponent > 0 { power } else { count - 1 - power });
        }
        Ok(())
    }

    /// The parts below and above `y = 1`, by putting `y / (y + 1)` and `y + 1` for `y`.
    fn split(self) -> [Self; 2] {
        let numerator = &self.low.numerator + &self.high.numerator;
        let middle = End { numerator, denominator: &self.low.denominator + &self.high.denominator };
        let mut below = shifted_by_one(self.coefficients.iter().rev().cloned().collect());
        below.reverse();
        let lower = Self { low: self.low, high: middle.clone(), coefficients: below };
        let upper = Self { low: middle, high: self.high, coefficients: shifted_by_one(self.coefficients) };
        [lower, upper]
    }
}

/// The logarithm of a bound on the positive roots, less up to 3, from the coefficients, highest first.
fn root_magnitude<'a>(mut coefficients: impl Iterator<Item = &'a Ball>) -> i64 {
    let Some(first) = coefficients.next() else { return 0 };
    let opposite = strict_sign(first).map(Ordering::reverse);
    let opposed = coefficients.zip(1..).filter(|(ball, _)| strict_sign(ball) == opposite);
    opposed.map(|(ball, gap)| (ball.bits() as i64 - first.bits() as i64) / gap).max().unwrap_or(0)
}

/// The Taylor shift, by Horner's scheme.
fn shifted_by_one(mut coefficients: Vec<Ball>) -> Vec<Ball> {
    for done in 1..coefficients.len() {
        for place in (done..coefficients.len()).rev() {
            let (below, above) = coefficients.split_at_mut(place);
            below[place - 1].add(&above[0]);
        }
    }
    coefficients
}
