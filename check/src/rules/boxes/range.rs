//! Exact interval arithmetic with open and closed ends. Each operation gives the least range that holds the exact set.

use std::cmp::{Ordering, max_by, min_by};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_ratio::RBig;

use crate::algebra::Signs;
use crate::meter::{gcd_cost, spend};
use crate::refusal::Checked;

/// An interval, perhaps without 0. It is not empty.
#[derive(Clone, Debug)]
pub(super) struct Range {
    lower: End,
    upper: End,
    /// Whether 0 is a member. If not, an end at 0 is open.
    has_zero: bool,
}

#[derive(Clone, Debug)]
struct End {
    value: Value,
    /// Never so at infinity.
    is_closed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    MinusInfinity,
    Finite(RBig),
    PlusInfinity,
}

impl Range {
    pub const ALL: Self = Self { lower: End::MINUS_INFINITY, upper: End::PLUS_INFINITY, has_zero: true };

    pub fn point(value: RBig) -> Self {
        Self::beside(value, Signs::EQ)
    }

    /// The least range with all `t` for which `t - threshold` has one of these signs, of which there must be some.
    pub fn beside(threshold: RBig, signs: Signs) -> Self {
        let end = End { value: Value::Finite(threshold), is_closed: signs.meets(Signs::EQ) };
        let lacks_zero = end.sign().is_eq() && !end.is_closed;
        let lower = if signs.meets(Signs::LT) { End::MINUS_INFINITY } else { end.clone() };
        let upper = if signs.meets(Signs::GT) { End::PLUS_INFINITY } else { end };
        Self::new(lower, upper, !lacks_zero)
    }

    fn new(mut lower: End, mut upper: End, may_have_zero: bool) -> Self {
        lower.is_closed &= may_have_zero || lower.sign().is_ne();
        upper.is_closed &= may_have_zero || upper.sign().is_ne();
        let reaches_down = lower.sign().is_lt() || lower.is_closed_zero();
        let reaches_up = upper.sign().is_gt() || upper.is_closed_zero();
        Self { lower, upper, has_zero: may_have_zero && reaches_down && reaches_up }
    }

    pub fn signs(&self) -> Signs {
        let signs_if = |condition, signs| if condition { signs } else { Signs::NONE };
        signs_if(self.lower.sign().is_lt(), Signs::LT)
            | signs_if(self.has_zero, Signs::EQ)
            | signs_if(self.upper.sign().is_gt(), Signs::GT)
    }

    /// It is `None` if it is empty.
    pub fn intersection(&self, other: &Self) -> Checked<Option<Self>> {
        spend(gcd_cost(self.bits() + other.bits()))?;
        let lower = max_by(&self.lower, &other.lower, |a, b| a.cmp_as_lower(b));
        let upper = min_by(&self.upper, &other.upper, |a, b| a.cmp_as_upper(b));
        let common = Self::new(lower.clone(), upper.clone(), self.has_zero && other.has_zero);
        Ok((common.lower.value < common.upper.value || common.is_point()).then_some(common))
    }

    /// Single points go first. One of them would move another range's gap away from 0, where it is forgotten,
    /// though a later one may move it back. A sum of two longer ranges has no gap.
    pub fn sum(mut summands: Vec<Self>) -> Checked<Self> {
        summands.sort_by_key(|summand| !summand.is_point());
        summands.iter().try_fold(Self::point(RBig::ZERO), |sum, summand| sum.plus(summand))
    }

    fn plus(&self, other: &Self) -> Checked<Self> {
        spend(gcd_cost(self.bits() + other.bits()))?;
        let has_zero = self.intersection(&other.neg())?.is_some();
        Ok(Self::new(self.lower.plus(&other.lower), self.upper.plus(&other.upper), has_zero))
    }

    /// A product is monotone in each factor, so its extremes are products of ends.
    pub fn times(&self, other: &Self) -> Checked<Self> {
        spend(gcd_cost(self.bits() + other.bits()).saturating_mul(4))?;
        let mut lower = End::PLUS_INFINITY;
        let mut upper = End::MINUS_INFINITY;
        for left in [&self.lower, &self.upper] {
            for right in [&other.lower, &other.upper] {
                let corner = left.times(right);
                lower = min_by(lower, corner.clone(), End::cmp_as_lower);
                upper = max_by(upper, corner, End::cmp_as_upper);
            }
        }
        Ok(Self::new(lower, upper, self.has_zero || other.has_zero))
    }

    /// An odd power is increasing, and an even one is increasing in the absolute value. The exponent is positive.
    pub fn power(&self, exponent: u32) -> Checked<Self> {
        spend(gcd_cost(self.bits().saturating_mul(exponent.into())))?;
        let base = if exponent.is_multiple_of(2) { self.abs() } else { self.clone() };
        Ok(Self::new(base.lower.power(exponent), base.upper.power(exponent), self.has_zero))
    }

    fn abs(&self) -> Self {
        if self.lower.sign().is_ge() {
            return self.clone();
        }
        if self.upper.sign().is_le() {
            return self.neg();
        }
        let upper = max_by(self.lower.neg(), self.upper.clone(), End::cmp_as_upper);
        Self::new(End { value: Value::Finite(RBig::ZERO), is_closed: true }, upper, self.has_zero)
    }

    fn neg(&self) -> Self {
        Self { lower: self.upper.neg(), upper: self.lower.neg(), has_zero: self.has_zero }
    }

    fn is_point(&self) -> bool {
        self.lower.is_closed && self.upper.is_closed && self.lower.value == self.upper.value
    }

    fn bits(&self) -> u64 {
        self.lower.bits().max(self.upper.bits())
    }
}

impl End {
    const MINUS_INFINITY: Self = Self { value: Value::MinusInfinity, is_closed: false };
    const PLUS_INFINITY: Self = Self { value: Value::PlusInfinity, is_closed: false };

    fn sign(&self) -> Ordering {
        match &self.value {
            Value::MinusInfinity => Ordering::Less,
            Value::Finite(value) => value.numerator().cmp(&IBig::ZERO),
            Value::PlusInfinity => Ordering::Greater,
        }
    }

    fn is_closed_zero(&self) -> bool {
        self.is_closed && self.sign().is_eq()
    }

    /// Of two lower ends at one value, the closed one reaches further down.
    fn cmp_as_lower(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value).then(other.is_closed.cmp(&self.is_closed))
    }

    fn cmp_as_upper(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value).then(self.is_closed.cmp(&other.is_closed))
    }

    fn neg(&self) -> Self {
        match &self.value {
            Value::MinusInfinity => Self::PLUS_INFINITY,
            Value::Finite(value) => Self { value: Value::Finite(-value), is_closed: self.is_closed },
            Value::PlusInfinity => Self::MINUS_INFINITY,
        }
    }

    /// Both are lower ends or both upper ones, so opposite infinities do not meet.
    fn plus(&self, other: &Self) -> Self {
        let value = match (&self.value, &other.value) {
            (Value::Finite(left), Value::Finite(right)) => Value::Finite(left + right),
            (Value::Finite(_), infinity) | (infinity, _) => infinity.clone(),
        };
        Self { value, is_closed: self.is_closed && other.is_closed }
    }

    /// Zero times infinity is zero: what lies near that corner is between its neighbours.
    fn times(&self, other: &Self) -> Self {
        let value = match (&self.value, &other.value) {
            (Value::Finite(left), Value::Finite(right)) => Value::Finite(left * right),
            _ if self.sign().is_eq() || other.sign().is_eq() => Value::Finite(RBig::ZERO),
            _ if self.sign() == other.sign() => Value::PlusInfinity,
            _ => Value::MinusInfinity,
        };
        let is_closed = (self.is_closed && other.is_closed) || self.is_closed_zero() || other.is_closed_zero();
        Self { value, is_closed }
    }

    /// If the end is negative, the exponent must be odd.
    fn power(&self, exponent: u32) -> Self {
        match &self.value {
            Value::Finite(value) => Self { value: Value::Finite(value.pow(exponent as isize)), ..*self },
            _ => self.clone(),
        }
    }

    /// About the bits by which each factor of this size lengthens a product. For 0, 1 and -1 there are none.
    fn bits(&self) -> u64 {
        let Value::Finite(value) = &self.value else { return 0 };
        let numerator_bits = value.numerator().unsigned_abs().bit_len().saturating_sub(1);
        (numerator_bits + value.denominator().bit_len() - 1) as u64
    }
}
