//! Rational numbers, and quotients of polynomials where numbers will not do.

use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::algebra::{Poly, Var};
use crate::meter::{gcd_cost, product_cost, reserve, spend};
use crate::refusal::Checked;

/// A numeral or decimal, perhaps with a minus sign. `None` for any other text.
pub(super) fn parse_number(text: &str) -> Checked<Option<RBig>> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, places) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    if whole.is_empty() || !whole.bytes().chain(places.bytes()).all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    let places = places.trim_end_matches('0');
    let bits = 4 * text.len() as u64;
    spend(if places.is_empty() { product_cost(bits, bits) } else { gcd_cost(bits) })?;
    let size = if places.is_empty() {
        whole.parse::<UBig>().map(RBig::from)
    } else {
        let scale = UBig::from(10_u8).pow(places.len());
        [whole, places].concat().parse().map(|digits| RBig::from_parts(digits, scale))
    };
    Ok(size.ok().map(|size| if unsigned.len() < text.len() { -size } else { size }))
}

#[derive(Clone)]
pub(crate) enum Fraction {
    Rational(RBig),
    Polynomial(Quotient),
}

/// The denominator is not zero where the variables have their values. It may be negative.
#[derive(Clone)]
pub(crate) struct Quotient {
    pub numerator: Poly,
    pub denominator: Poly,
}

fn bits(value: &RBig) -> u64 {
    (value.numerator().bit_len() + value.denominator().bit_len()) as u64
}

/// Pays for the sum or the product of two numbers.
fn afford(left: &RBig, right: &RBig) -> Checked {
    let total = bits(left) + bits(right);
    reserve(total)?;
    spend(if left.is_int() && right.is_int() { product_cost(bits(left), bits(right)) } else { gcd_cost(total) })
}

impl Fraction {
    pub const ZERO: Self = Self::Rational(RBig::ZERO);
    pub const ONE: Self = Self::Rational(RBig::ONE);

    pub fn variable(var: Var) -> Self {
        Self::Polynomial(Quotient { numerator: Poly::variable(var), denominator: Poly::constant(IBig::ONE) })
    }

    /// Cancels the integer that divides both.
    fn reduced(numerator: Poly, denominator: Poly) -> Checked<Self> {
        spend(numerator.size() + denominator.size() + gcd_cost(denominator.bits()))?;
        if let (Some(above), Some(below)) = (numerator.as_constant(), denominator.as_constant()) {
            return Ok(Self::Rational(RBig::from_parts_signed(above, below)));
        }
        let common = IBig::from(numerator.content()?.gcd(denominator.content()?));
        let [numerator, denominator] = [numerator, denominator].map(|poly| poly.map_coefficients(|c| c / &common));
        Ok(Self::Polynomial(Quotient { numerator, denominator }))
    }

    pub fn quotient(&self) -> Quotient {
        match self {
            Self::Polynomial(quotient) => quotient.clone(),
            Self::Rational(value) => Quotient {
                numerator: Poly::constant(value.numerator().clone()),
                denominator: Poly::constant(value.denominator().clone().into()),
            },
        }
    }

    /// About the bytes that it takes.
    pub fn size(&self) -> u64 {
        match self {
            Self::Rational(value) => bits(value) / 8,
            Self::Polynomial(quotient) => quotient.numerator.size() + quotient.denominator.size(),
        }
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Rational(value) => Self::Rational(-value),
            Self::Polynomial(Quotient { numerator, denominator }) => {
                Self::Polynomial(Quotient { numerator: numerator.neg(), denominator: denominator.clone() })
            }
        }
    }

    /// The value must not be zero.
    pub fn reciprocal(&self) -> Checked<Self> {
        let Quotient { numerator, denominator } = self.quotient();
        Self::reduced(denominator, numerator)
    }

    pub fn plus(&self, other: &Self) -> Checked<Self> {
        if let (Self::Rational(left), Self::Rational(right)) = (self, other) {
            afford(left, right)?;
            return Ok(Self::Rational(left + right));
        }
        let (left, right) = (self.quotient(), other.quotient());
        if left.denominator == right.denominator {
            return Self::reduced(left.numerator.add(&right.numerator), left.denominator);
        }
        let numerator = left.numerator.times(&right.denominator)?.add(&right.numerator.times(&left.denominator)?);
        Self::reduced(numerator, left.denominator.times(&right.denominator)?)
    }

    pub fn times(&self, other: &Self) -> Checked<Self> {
        if let (Self::Rational(left), Self::Rational(right)) = (self, other) {
            afford(left, right)?;
            return Ok(Self::Rational(left * right));
        }
        let (left, right) = (self.quotient(), other.quotient());
        Self::reduced(left.numerator.times(&right.numerator)?, left.denominator.times(&right.denominator)?)
    }

    pub fn power(&self, exponent: u32) -> Checked<Self> {
        let Quotient { numerator, denominator } = self.quotient();
        Self::reduced(numerator.pow(exponent)?, denominator.pow(exponent)?)
    }
}
