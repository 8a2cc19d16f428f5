//! Closed intervals of floats, and what can be said of them without rounding. `interval_arithmetic`
//! has the operations that round.

use std::ops::Neg;

use super::Signs;

/// Empty if `low` is above `high`. A lower end is never plus infinity, nor an upper end minus infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const EMPTY: Self = Self { low: 1.0, high: -1.0 };

    pub fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// The least interval that holds both.
    pub fn hull(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self { low: self.low.min(other.low), high: self.high.max(other.high) },
        }
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn is_bounded(self) -> bool {
        self.width().is_finite()
    }

    /// The largest absolute value.
    pub fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }

    /// A number of the interval: its middle, or for an unbounded one a number not far from its end.
    pub fn center(self) -> f64 {
        match (self.low.is_finite(), self.high.is_finite()) {
            (true, true) => self.low.midpoint(self.high),
            (false, false) => 0.0,
            (true, false) if self.low < 0.0 => 0.0,
            (true, false) => (2.0 * self.low + 1.0).min(f64::MAX),
            (false, true) => -(-self).center(),
        }
    }

    /// The closure of the numbers with the given signs.
    pub fn with_signs(signs: Signs) -> Self {
        let side = |beyond: Signs, end: f64| if beyond.is_within(signs) { end } else { 0.0 };
        Self { low: side(Signs::LT, f64::NEG_INFINITY), high: side(Signs::GT, f64::INFINITY) }
    }

    pub fn signs(self) -> Signs {
        let when = |holds: bool, signs: Signs| if holds { signs } else { Signs::NONE };
        when(self.low < 0.0, Signs::LT)
            | when(self.low <= 0.0 && 0.0 <= self.high, Signs::EQ)
            | when(self.high > 0.0, Signs::GT)
    }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}
