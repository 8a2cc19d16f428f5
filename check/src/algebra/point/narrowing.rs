//! Narrows a bracket, by Abbott's quadratic interval refinement.
//!
//! An end moves only to a number inside where the polynomial's sign is certain, so the root stays inside. The secant
//! only suggests where to look.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::ball::{Ball, dyadic, floor_scaled};
use super::descartes::Bracket;
use crate::meter::{gcd_cost, spend};
use crate::refusal::Checked;

/// A number in units of `2^-scale`, and roughly the polynomial's value there.
struct Probe {
    at: IBig,
    value: Ball,
}

struct Narrowing<'a> {
    coefficients: &'a [Ball],
    scale: usize,
    sign_at_low: Ordering,
    /// All that lies strictly between these two is inside the bracket. One that has moved is on its side of the root.
    low: Probe,
    high: Probe,
}

/// Tries for a width of about `2^-precision`. It fails if the coefficients, which come lowest first and at the
/// greater `scale`, are too rough for that.
pub(super) fn narrow(bracket: &mut Bracket, coefficients: &[Ball], scale: usize, precision: usize) -> Checked<bool> {
    spend(2 * gcd_cost(scale as u64))?;
    let start = floor_scaled(&bracket.low, scale);
    let end = floor_scaled(&bracket.high, scale);
    let low = probe(coefficients, start.clone(), scale)?;
    let high = probe(coefficients, end.clone(), scale)?;
    let mut narrowing = Narrowing { coefficients, scale, sign_at_low: bracket.sign_at_low, low, high };
    let is_narrow = narrowing.reach(IBig::ONE << (scale - precision))?;
    if narrowing.low.at != start {
        bracket.low = dyadic(narrowing.low.at, scale);
    }
    if narrowing.high.at != end {
        bracket.high = dyadic(narrowing.high.at, scale);
    }
    Ok(is_narrow)
}

fn probe(coefficients: &[Ball], at: IBig, scale: usize) -> Checked<Probe> {
    let argument = Ball::exact(at);
    let mut value = Ball::default();
    for coefficient in coefficients.iter().rev() {
        value = value.times(&argument, scale)?;
        value.add(coefficient);
    }
    Ok(Probe { at: argument.middle, value })
}

impl Narrowing<'_> {
    fn reach(&mut self, goal: IBig) -> Checked<bool> {
        // The bits that the next secant is hoped to gain: as many as are known.
        let mut gain = self.scale.saturating_sub(self.width().bit_len()).max(4);
        while self.width() > goal {
            let width = self.width();
            let margin = (&width >> gain).max(&goal >> 1);
            self.cut_around(self.secant(), &margin)?;
            if self.width() <= margin << 1 {
                gain = self.scale.min(2 * gain);
                continue;
            }
            gain = 3.max(gain / 2);
            // Of two cuts, at most one can hit the root.
            self.cut_around((&self.low.at + &self.high.at) >> 1, &(self.width() >> 3))?;
            if self.width() > (width * 3_u8) >> 2 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn width(&self) -> IBig {
        &self.high.at - &self.low.at
    }

    fn secant(&self) -> IBig {
        let fall = (&self.low.value.middle).abs();
        let rise = (&self.high.value.middle).abs();
        &self.low.at + self.width() * &fall / (fall + rise + IBig::ONE)
    }

    fn cut_around(&mut self, guess: IBig, margin: &IBig) -> Checked {
        self.cut(&guess - margin)?;
        self.cut(guess + margin)
    }

    fn cut(&mut self, at: IBig) -> Checked {
        if at <= self.low.at || at >= self.high.at {
            return Ok(());
        }
        let probe = probe(self.coefficients, at, self.scale)?;
        if probe.value.sign() == Some(self.sign_at_low) {
            self.low = probe;
        } else if probe.value.sign() == Some(self.sign_at_low.reverse()) {
            self.high = probe;
        }
        Ok(())
    }
}
