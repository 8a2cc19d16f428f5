//! Sets of signs, and the signs that sums and products can have.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr, Not};

/// A subset of negative, zero and positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0b000);
    pub const LT: Self = Self(0b001);
    pub const EQ: Self = Self(0b010);
    pub const LE: Self = Self(0b011);
    pub const GT: Self = Self(0b100);
    pub const NE: Self = Self(0b101);
    pub const GE: Self = Self(0b110);
    pub const ANY: Self = Self(0b111);

    pub fn only(sign: Ordering) -> Self {
        match sign {
            Ordering::Less => Self::LT,
            Ordering::Equal => Self::EQ,
            Ordering::Greater => Self::GT,
        }
    }

    pub fn allows(self, sign: Ordering) -> bool {
        self.meets(Self::only(sign))
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub fn is_within(self, other: Self) -> bool {
        !self.meets(!other)
    }

    /// The signs of `-a`, for `a` with one of these.
    pub fn flipped(self) -> Self {
        self.times(Self::LT)
    }

    /// The signs that a product can have.
    pub fn times(self, other: Self) -> Self {
        self.combine(other, |left, right| Self::only((left as i8 * right as i8).cmp(&0)))
    }

    /// The signs that a sum can have.
    pub fn plus(self, other: Self) -> Self {
        self.combine(other, |left, right| {
            let are_opposite = left.is_ne() && left == right.reverse();
            if are_opposite { Self::ANY } else { Self::only(left.then(right)) }
        })
    }

    /// The signs that a power can have, for a positive exponent.
    pub fn power(self, exponent: u32) -> Self {
        if exponent.is_multiple_of(2) && self.meets(Self::LT) { (self & Self::EQ) | Self::GT } else { self }
    }

    fn members(self) -> impl Iterator<Item = Ordering> {
        [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().filter(move |&sign| self.allows(sign))
    }

    fn combine(self, other: Self, outcomes: impl Fn(Ordering, Ordering) -> Self) -> Self {
        let mut all = Self::NONE;
        for left in self.members() {
            for right in other.members() {
                all = all | outcomes(left, right);
            }
        }
        all
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
    }
}
