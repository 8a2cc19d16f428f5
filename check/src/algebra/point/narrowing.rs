//! Narrows a bracket, by Abbott's quadratic interval refinement.
//!
//! An end moves only to a number inside where the polynomial's sign is certain, so the root stays inside. The secant
//! only suggests where to look.

use dashu_int::IBig;
use dashu_int::ops::Abs;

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
    bracket: &'a mut Bracket,
    coefficients: &'a [Ball],
    scale: usize,
    /// All that lies strictly between these two is inside the bracket.
    low: Probe,
    high: Probe,
}

/// Tries for a width of about `2^-precision`. It fails if the coefficients, which come lowest first and at the
/// greater `scale`, are too rough for that.
pub(super) fn narrow(bracket: &mut Bracket, coefficients: &[Ball], scale: usize, precision: usize) -> Checked<bool> {
    let low = probe(coefficients, floor_scaled(&bracket.low, scale), scale)?;
    let high = probe(coefficients, floor_scaled(&bracket.high, scale), scale)?;
    let mut narrowing = Narrowing { bracket, coefficients, scale, low, high };
    let goal = IBig::ONE << (scale - precision);
    // The bits that the next secant is hoped to gain.
    let mut gain = precision / 8;
    while narrowing.width() > goal {
        let width = narrowing.width();
        let margin = (&width >> gain).max(&goal >> 1);
        narrowing.cut_around(narrowing.secant(), &margin)?;
        if narrowing.width() <= margin << 1 {
            gain = scale.min(2 * gain);
            continue;
        }
        gain = 3.max(gain / 2);
        // Of two cuts, at most one can hit the root.
        narrowing.cut_around((&narrowing.low.at + &narrowing.high.at) >> 1, &(narrowing.width() >> 3))?;
        if narrowing.width() > (width * 3_u8) >> 2 {
            return Ok(false);
        }
    }
    Ok(true)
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
    fn width(&self) -> IBig {
        &self.high.at - &self.low.at
    }

    fn secant(&self) -> IBig {
        let (fall, rise) = ((&self.low.value.middle).abs(), (&self.high.value.middle).abs());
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
        spend(gcd_cost(self.scale as u64))?;
        let probe = probe(self.coefficients, at, self.scale)?;
        if probe.value.sign() == Some(self.bracket.sign_at_low) {
            self.bracket.low = dyadic(probe.at.clone(), self.scale);
            self.low = probe;
        } else if probe.value.sign() == Some(self.bracket.sign_at_low.reverse()) {
            self.bracket.high = dyadic(probe.at.clone(), self.scale);
            self.high = probe;
        }
        Ok(())
    }
}
