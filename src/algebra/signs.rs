//! Sets of signs, and their arithmetic.
//!
//! A result holds every sign that can occur, and perhaps more, as the operands are taken to be
//! independent. So a sign that is missing is proved impossible. For example, `x^2 + 1` gets just the
//! positive sign, while `x^2 - 2x + 2`, which is always positive too, gets all three.

use std::ops::{BitAnd, BitOr, Not};

use super::{Monomial, Poly, Power, Sign, Var};
use crate::scheduler::charge;

/// A set of signs: the relation `p ~ 0` that holds for exactly those. The bits, from the lowest, stand
/// for negative, zero and positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const LT: Self = Self(1);
    pub const EQ: Self = Self(2);
    pub const LE: Self = Self(3);
    pub const GT: Self = Self(4);
    pub const NE: Self = Self(5);
    pub const GE: Self = Self(6);
    pub const ANY: Self = Self(7);

    pub fn only(sign: Sign) -> Self {
        Self(1 << (sign as i8 + 1))
    }

    #[inline]
    pub fn allows(self, sign: Sign) -> bool {
        self.0 & Self::only(sign).0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self & other == self
    }

    /// The relation for the polynomial multiplied by a number of this sign, which is not zero.
    pub fn scaled(self, sign: Sign) -> Self {
        if sign.is_lt() { self.mirrored() } else { self }
    }

    /// With negative and positive swapped.
    fn mirrored(self) -> Self {
        Self((self.0 & Self::EQ.0) | ((self.0 & Self::LT.0) << 2) | (self.0 >> 2))
    }

    pub fn iter(self) -> impl Iterator<Item = Sign> {
        [Sign::Less, Sign::Equal, Sign::Greater].into_iter().filter(move |&sign| self.allows(sign))
    }

    /// The signs that a product can have.
    pub fn times(self, other: Self) -> Self {
        self.iter().fold(Self::NONE, |all, sign| all | if sign.is_eq() { Self::EQ } else { other.scaled(sign) })
    }

    /// The signs that a power can have. The exponent is positive.
    pub fn pow(self, exponent: u32) -> Self {
        if exponent.is_multiple_of(2) { self.times(self) & Self::GE } else { self }
    }

    /// The signs that a sum can have.
    pub fn plus(self, other: Self) -> Self {
        let nonzero = (self | other) & Self::NE;
        if nonzero == Self::NE { Self::ANY } else { nonzero | (self & other & Self::EQ) }
    }

    /// The relation as people write it. It must exclude some sign and allow some.
    pub fn symbol(self) -> &'static str {
        ["", "<", "=", "<=", ">", "!=", ">=", ""][usize::from(self.0)]
    }
}

impl Not for Signs {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ Self::ANY.0)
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

impl Monomial {
    pub fn possible_signs(&self, signs_of: impl Fn(Var) -> Signs) -> Signs {
        let mut product = Signs::GT;
        for &Power { var, exponent } in self.powers() {
            product = product.times(signs_of(var).pow(exponent));
        }
        product
    }
}

impl Poly {
    /// The signs that the polynomial can have, judged term by term.
    pub fn possible_signs(&self, signs_of: impl Fn(Var) -> Signs) -> Signs {
        let mut sum = Signs::EQ;
        for term in self.terms() {
            charge(30);
            sum = sum.plus(term.monomial.possible_signs(&signs_of).scaled(term.coefficient.sign()));
            if sum == Signs::ANY {
                break;
            }
        }
        sum
    }
}
