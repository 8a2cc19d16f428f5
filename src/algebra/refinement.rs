//! Abbott's quadratic interval refinement: test a narrow interval around the secant's zero, and ask
//! for twice the bits next time if the root was in it.
//!
//! The interval holds one root, a simple one, so the sign at a place inside tells on which side the
//! root lies. An end moves only where ball arithmetic proves that sign. The secant merely suggests
//! where to look, so a bad guess costs time and never loses the root.

use super::Int;
use super::descartes::Isolation;
use crate::flint::{Ball, DyadicBounds};
use crate::scheduler::Step;

/// The least number of bits that a step tries to gain. With fewer it would do no better than bisection.
const LEAST_GAIN: u64 = 3;
/// Too little slack wastes a step, and too much slows each. It adapts, so this start is not tuned.
const FIRST_SLACK: u64 = 32;

/// A term of a polynomial in one variable, with a ball for its coefficient.
pub(super) struct BallTerm {
    pub power: usize,
    pub coefficient: Ball,
}

/// An isolating interval, and what narrowing it has taught so far.
#[derive(Clone)]
pub(super) struct Refinement {
    pub interval: Isolation,
    /// The number of bits that the next step tries to gain.
    gain: u64,
    /// The extra precision that cancellation in the polynomial has been seen to need.
    slack: u64,
}

impl Refinement {
    pub fn new(interval: Isolation) -> Self {
        Self { interval, gain: LEAST_GAIN, slack: FIRST_SLACK }
    }

    /// The number of leading bits that the two ends share, roughly and from below: the width is
    /// less than `2^-accuracy` times the size of either end.
    pub fn accuracy(&self) -> i64 {
        let Isolation { low, high, .. } = &self.interval;
        low.bits().min(high.bits()) as i64 - (high - low).bits() as i64 - 1
    }

    /// The working precision for an accuracy of `bits`. It rises when a step meets an unclear sign.
    pub fn precision_for(&self, bits: u64) -> u64 {
        bits + self.slack + 8
    }

    /// One step toward an accuracy of `bits`, which is not yet reached. The terms go from the highest power down.
    pub fn narrow(&mut self, bits: u64, terms: &[BallTerm], precision: u64) -> Step {
        let wanted = (bits as i64 - self.accuracy()) as u64 + 2;
        self.gain = self.gain.min(wanted).max(LEAST_GAIN);
        self.subdivide();

        let interval = &mut self.interval;
        let exponent = interval.exponent;
        let value_at = |place: &Int| horner(terms, &Ball::dyadic(place, exponent), precision);
        let width = &interval.high - &interval.low;
        let guess = &interval.low + &secant(&value_at(&interval.low)?, &value_at(&interval.high)?, &width);
        let reach = &width >> self.gain;
        let mut met_unclear_sign = false;
        let mut cut_at = |interval: &mut Isolation, place: Int| {
            if interval.low < place && place < interval.high {
                match value_at(&place)?.sign().filter(|sign| sign.is_ne()) {
                    Some(sign) if sign == interval.sign_below => interval.low = place,
                    Some(_) => interval.high = place,
                    None => met_unclear_sign = true,
                }
            }
            Ok(())
        };
        cut_at(interval, &guess - &reach)?;
        cut_at(interval, &guess + &reach)?;
        let was_good_guess = &interval.high - &interval.low <= &reach << 1;
        if was_good_guess {
            self.gain *= 2;
        } else {
            self.gain /= 2;
            let middle = &(&interval.low + &interval.high) >> 1;
            cut_at(interval, middle)?;
        }
        if met_unclear_sign {
            self.slack += self.slack / 2 + 16;
        }
        Ok(())
    }

    /// Writes the same interval in units that are fine enough for the next step's gain.
    fn subdivide(&mut self) {
        let interval = &mut self.interval;
        let missing = (self.gain + 2).saturating_sub((&interval.high - &interval.low).bits());
        interval.low = &interval.low << missing;
        interval.high = &interval.high << missing;
        interval.exponent -= missing as i64;
    }
}

/// Horner's rule, in one stride over each run of missing powers.
fn horner(terms: &[BallTerm], x: &Ball, precision: u64) -> Step<Ball> {
    let mut value = Ball::zero();
    let mut reached = terms[0].power;
    for term in terms {
        value.multiply_by_power(x, reached - term.power, precision)?;
        value.add(&term.coefficient, precision);
        reached = term.power;
    }
    value.multiply_by_power(x, reached, precision)?;
    Ok(value)
}

/// Where the line through two values of opposite sign, `width` apart, meets zero.
fn secant(left: &Ball, right: &Ball, width: &Int) -> Int {
    let DyadicBounds { low: a, exponent: a_exponent, .. } = left.bounds();
    let DyadicBounds { low: b, exponent: b_exponent, .. } = right.bounds();
    // At a high degree one value can dwarf the other, and aligning the two would be costly.
    let lead = (a.bits() as i64 + a_exponent) - (b.bits() as i64 + b_exponent);
    if lead.unsigned_abs() > width.bits() + 2 && !a.is_zero() && !b.is_zero() {
        return if lead > 0 { width - &Int::ONE } else { Int::ZERO };
    }
    let common = a_exponent.min(b_exponent);
    let a = &a.abs() << (a_exponent - common) as u64;
    let b = &b.abs() << (b_exponent - common) as u64;
    let total = &a + &b;
    if total.is_zero() { width >> 1 } else { (width * &a).div_floor(&total) }
}
