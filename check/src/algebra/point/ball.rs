//! Intervals in fixed point. Each operation gives one that holds all its exact results.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, DivEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::meter::{product_cost, reserve, spend};
use crate::refusal::Checked;

/// The numbers within `radius` of `middle`, in units of `2^-scale`. The caller keeps the scale.
#[derive(Clone, Debug, Default)]
pub(super) struct Ball {
    pub middle: IBig,
    radius: UBig,
}

/// The greatest integer that is at most `value * 2^scale`.
pub(super) fn floor_scaled(value: &RBig, scale: usize) -> IBig {
    (value.numerator() << scale).div_euclid(value.denominator().as_ibig())
}

/// `units * 2^-scale`.
pub(super) fn dyadic(units: IBig, scale: usize) -> RBig {
    let twos = units.trailing_zeros().unwrap_or(scale).min(scale);
    RBig::from_parts(units >> twos, UBig::ONE << (scale - twos))
}

impl Ball {
    pub fn exact(middle: IBig) -> Self {
        Self { middle, radius: UBig::ZERO }
    }

    pub fn around(low: &RBig, high: &RBig, scale: usize) -> Self {
        let middle = floor_scaled(low, scale);
        let radius = (floor_scaled(high, scale) + IBig::ONE - &middle).unsigned_abs();
        Self { middle, radius }
    }

    /// All its numbers lie strictly within `2^size_bits` units of zero.
    pub fn size_bits(&self) -> u64 {
        ((&self.middle).unsigned_abs() + &self.radius).bit_len() as u64
    }

    /// The sign of all its numbers, if they have just one.
    pub fn sign(&self) -> Option<Ordering> {
        let is_clear = self.radius.is_zero() || (&self.middle).unsigned_abs() > self.radius;
        is_clear.then(|| self.middle.cmp(&IBig::ZERO))
    }

    pub fn bits(&self) -> u64 {
        self.middle.bit_len().max(self.radius.bit_len()) as u64
    }

    pub fn add(&mut self, other: &Self) {
        self.middle += &other.middle;
        self.radius += &other.radius;
    }

    pub fn shift_left(&mut self, bits: usize) {
        self.middle <<= bits;
        self.radius <<= bits;
    }

    pub fn times_integer(&self, factor: &IBig) -> Self {
        Self { middle: &self.middle * factor, radius: &self.radius * factor.unsigned_abs() }
    }

    pub fn times(&self, other: &Self, scale: usize) -> Checked<Self> {
        // Radii are mostly short.
        let cost_of_radius = |of: &Self, by: &Self| product_cost(of.radius.bit_len() as u64, by.bits());
        spend(
            150 + product_cost(self.bits(), other.bits()) + cost_of_radius(self, other) + cost_of_radius(other, self),
        )?;
        reserve(self.bits() + other.bits())?;
        let reach = (&self.middle).unsigned_abs() + &self.radius;
        let error = reach * &other.radius + (&other.middle).unsigned_abs() * &self.radius;
        // Each of the two shifts loses less than one unit.
        Ok(Self { middle: (&self.middle * &other.middle) >> scale, radius: (error >> scale) + 2_u8 })
    }
}
