//! Ball arithmetic: FLINT's `arb`, a midpoint with a radius that always encloses the true value.

use std::mem::MaybeUninit;

use flint3_sys as sys;

use super::integer::product_cost;
use super::{Int, Rat, Sign};
use crate::scheduler::{Step, charge, checkpoint};

pub(crate) struct Ball(pub(super) sys::arb_struct);

/// The interval from `low * 2^exponent` to `high * 2^exponent`.
pub(crate) struct DyadicBounds {
    pub low: Int,
    pub high: Int,
    pub exponent: i64,
}

fn charge_product(precision: u64) {
    let words = precision as usize / 64 + 1;
    charge(20 + product_cost(words, words));
}

impl Ball {
    pub fn zero() -> Self {
        let mut ball = MaybeUninit::uninit();
        // SAFETY: `arb_init` initialises the whole structure, which holds no pointer to itself.
        unsafe {
            sys::arb_init(ball.as_mut_ptr());
            Self(ball.assume_init())
        }
    }

    /// Exactly `mantissa * 2^exponent`.
    pub fn dyadic(mantissa: &Int, exponent: i64) -> Self {
        charge(20 + mantissa.words());
        let mut ball = Self::zero();
        // SAFETY: all three values are initialised.
        unsafe { sys::arb_set_fmpz_2exp(&mut ball.0, mantissa.raw(), Int::from(exponent).raw()) };
        ball
    }

    /// Exactly a finite float.
    pub fn of_f64(value: f64) -> Self {
        assert!(value.is_finite());
        let mut ball = Self::zero();
        // SAFETY: the ball is initialised.
        unsafe { sys::arb_set_d(&mut ball.0, value) };
        ball
    }

    pub fn rational(value: &Rat, precision: u64) -> Self {
        charge_product(precision);
        let mut ball = Self::zero();
        // SAFETY: the ball is initialised, and a `Rat` is a canonical `fmpq`.
        unsafe { sys::arb_set_fmpq(&mut ball.0, value.raw(), precision as i64) };
        ball
    }

    /// A ball that holds both.
    pub fn union(&self, other: &Self, precision: u64) -> Self {
        charge(150);
        let mut ball = Self::zero();
        // SAFETY: all three values are initialised.
        unsafe { sys::arb_union(&mut ball.0, &self.0, &other.0, precision as i64) };
        ball
    }

    pub fn add(&mut self, other: &Self, precision: u64) {
        charge(25 + precision as usize / 64);
        let this = &raw mut self.0;
        // SAFETY: both values are initialised, and FLINT allows aliasing.
        unsafe { sys::arb_add(this, this, &other.0, precision as i64) }
    }

    pub fn multiply(&mut self, other: &Self, precision: u64) {
        charge_product(precision);
        let this = &raw mut self.0;
        // SAFETY: both values are initialised, and FLINT allows aliasing.
        unsafe { sys::arb_mul(this, this, &other.0, precision as i64) }
    }

    /// Multiplies by a power of `base`, with one product or two for each bit of the exponent.
    pub fn multiply_by_power(&mut self, base: &Self, exponent: usize, precision: u64) -> Step {
        if exponent == 1 {
            self.multiply(base, precision);
        }
        if exponent <= 1 {
            return checkpoint();
        }
        let mut power = base.clone();
        for bit in (0..exponent.ilog2()).rev() {
            power.multiply(&power.clone(), precision);
            if exponent >> bit & 1 == 1 {
                power.multiply(base, precision);
            }
            checkpoint()?;
        }
        self.multiply(&power, precision);
        Ok(())
    }

    /// The sign of every number in the ball, if they share one.
    pub fn sign(&self) -> Option<Sign> {
        // SAFETY: reads an initialised value.
        unsafe {
            match sys::arb_sgn_nonzero(&self.0) {
                0 => (sys::arb_is_zero(&self.0) != 0).then_some(Sign::Equal),
                sign => Some(sign.cmp(&0)),
            }
        }
    }

    /// An interval that holds the ball, which must be finite.
    pub fn bounds(&self) -> DyadicBounds {
        charge(100);
        let mut low = Int::ZERO;
        let mut high = Int::ZERO;
        let mut exponent = Int::ZERO;
        // SAFETY: all four values are initialised, and sums and products of finite balls are finite.
        unsafe { sys::arb_get_interval_fmpz_2exp(low.raw_mut(), high.raw_mut(), exponent.raw_mut(), &self.0) };
        DyadicBounds { low, high, exponent: exponent.small().expect("an exponent fits a word") }
    }
}

impl Clone for Ball {
    fn clone(&self) -> Self {
        let mut copy = Self::zero();
        // SAFETY: both values are initialised.
        unsafe { sys::arb_set(&mut copy.0, &self.0) };
        copy
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and is not used again.
        unsafe { sys::arb_clear(&mut self.0) }
    }
}
