//! Rationals with an infinitesimal part, so that a strict bound is a weak one.

use std::ops::Sub;

use crate::algebra::{Int, Rat};

/// `real + delta * d`, for a positive `d` that is small enough.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Delta {
    pub real: Rat,
    pub delta: Rat,
}

impl Delta {
    pub fn new(real: &Rat, delta: i64) -> Self {
        Self { real: real.clone(), delta: delta.into() }
    }

    pub fn add_multiple(&mut self, factor: &Rat, other: &Self) {
        if !other.real.is_zero() {
            self.real += &(factor * &other.real);
        }
        if !other.delta.is_zero() {
            self.delta += &(factor * &other.delta);
        }
    }

    pub fn scaled(&self, factor: &Rat) -> Self {
        let mut product = Self::default();
        product.add_multiple(factor, self);
        product
    }

    pub fn is_integer(&self) -> bool {
        self.real.is_integer() && self.delta.is_zero()
    }

    pub fn floor(&self) -> Int {
        let is_just_below = self.real.is_integer() && self.delta.sign().is_lt();
        if is_just_below { self.real.numerator() - &Int::ONE } else { self.real.floor() }
    }

    pub fn ceiling(&self) -> Int {
        if self.is_integer() { self.floor() } else { &self.floor() + &Int::ONE }
    }

    pub fn at(&self, small: &Rat) -> Rat {
        if self.delta.is_zero() { self.real.clone() } else { &self.real + &(&self.delta * small) }
    }
}

impl Sub for &Delta {
    type Output = Delta;
    fn sub(self, other: Self) -> Delta {
        Delta { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }
}
