//! Rationals: FLINT's `fmpq`, with the arithmetic of half-word values done inline.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use flint3_sys as sys;

use super::integer::{product_cost, times_power_of_two, word_gcd};
use super::{Int, Sign};
use crate::scheduler::charge;

type Binary = unsafe extern "C" fn(*mut sys::fmpq, *const sys::fmpq, *const sys::fmpq);

/// In lowest terms, with a positive denominator. Laid out as an `fmpq`.
#[derive(Clone, PartialEq, Eq, Hash)]
#[repr(C)]
pub(crate) struct Rat {
    numerator: Int,
    denominator: Int,
}

/// A fraction whose parts are below 2^31 in size, so that a sum of two products is below 2^63.
struct SmallRat {
    top: i64,
    bottom: i64,
}

impl Rat {
    pub const ZERO: Self = Self { numerator: Int::ZERO, denominator: Int::ONE };
    pub const ONE: Self = Self { numerator: Int::ONE, denominator: Int::ONE };

    pub fn new(numerator: &Int, denominator: &Int) -> Self {
        assert!(!denominator.is_zero(), "division by zero");
        let gcd = numerator.gcd(denominator);
        let divisor = if denominator.sign().is_lt() { -&gcd } else { gcd };
        Self { numerator: numerator.div_exact(&divisor), denominator: denominator.div_exact(&divisor) }
    }

    /// `mantissa * 2^exponent`.
    pub fn dyadic(mantissa: &Int, exponent: i64) -> Self {
        match u64::try_from(exponent) {
            Ok(bits) => (mantissa << bits).into(),
            Err(_) => Self::new(mantissa, &(&Int::ONE << exponent.unsigned_abs())),
        }
    }

    /// The exact value of a finite float.
    pub fn from_f64(value: f64) -> Option<Self> {
        let exact = rug::Rational::from_f64(value)?;
        Some(Self { numerator: exact.numer().into(), denominator: exact.denom().into() })
    }

    /// For a positive denominator.
    #[inline]
    fn reduced(mut numerator: i64, mut denominator: i64) -> Self {
        let gcd = word_gcd(numerator.unsigned_abs(), denominator as u64) as i64;
        if gcd != 1 {
            numerator /= gcd;
            denominator /= gcd;
        }
        Self { numerator: numerator.into(), denominator: denominator.into() }
    }

    #[inline]
    fn small(&self) -> Option<SmallRat> {
        let top = self.numerator.small()?;
        let bottom = self.denominator.small()?;
        let fits = (top.unsigned_abs() | bottom as u64) <= i32::MAX as u64;
        fits.then_some(SmallRat { top, bottom })
    }

    pub(super) fn raw(&self) -> *const sys::fmpq {
        std::ptr::from_ref(self).cast()
    }

    #[inline(never)]
    fn apply(&self, other: &Self, operation: Binary) -> Self {
        charge(60 * self.words().min(other.words()) + 2 * product_cost(self.words(), other.words()));
        let mut result = Self::ZERO;
        // SAFETY: a `Rat` is a canonical `fmpq`; callers rule out division by zero.
        unsafe { operation(std::ptr::from_mut(&mut result).cast(), self.raw(), other.raw()) };
        result
    }

    pub fn numerator(&self) -> &Int {
        &self.numerator
    }

    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    fn words(&self) -> usize {
        self.numerator.words() + self.denominator.words()
    }

    /// The bits needed to write the number down.
    pub fn bits(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    #[inline]
    pub fn sign(&self) -> Sign {
        self.numerator.sign()
    }

    pub fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    pub fn pow(&self, exponent: u32) -> Self {
        Self { numerator: self.numerator.pow(exponent), denominator: self.denominator.pow(exponent) }
    }

    pub fn floor(&self) -> Int {
        self.numerator.div_floor(&self.denominator)
    }

    /// The largest integer `m` with `m * 2^exponent <= self`.
    pub fn floor_at(&self, exponent: i64) -> Int {
        match u64::try_from(exponent) {
            Ok(bits) => &self.floor() >> bits,
            Err(_) => (&self.numerator << exponent.unsigned_abs()).div_floor(&self.denominator),
        }
    }

    /// The number with the least denominator in the closed interval between two numbers.
    pub fn simplest_between(&self, other: &Self) -> Self {
        self.apply(other, sys::fmpq_simplest_between)
    }

    /// The value within a relative error of 2^-50, unless the result is not a normal float: each
    /// part loses 2^-52, and their quotient 2^-53. An infinity stands for a size above `f64::MAX`
    /// less that error, and a smaller result is off by less than `f64::MIN_POSITIVE`.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        let top = self.numerator.to_scaled_f64();
        let bottom = self.denominator.to_scaled_f64();
        let quotient = top.mantissa / bottom.mantissa;
        let exponent = top.exponent - bottom.exponent;
        if exponent == 0 { quotient } else { times_power_of_two(quotient, exponent) }
    }
}

impl Default for Rat {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<Int> for Rat {
    fn from(numerator: Int) -> Self {
        Self { numerator, denominator: Int::ONE }
    }
}

impl From<i64> for Rat {
    fn from(value: i64) -> Self {
        Int::from(value).into()
    }
}

impl Ord for Rat {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match [&self.numerator, &self.denominator, &other.numerator, &other.denominator].map(Int::small) {
            [Some(a), Some(b), Some(c), Some(d)] => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => {
                charge(30);
                // SAFETY: a `Rat` is a canonical `fmpq`.
                unsafe { sys::fmpq_cmp(self.raw(), other.raw()) }.cmp(&0)
            }
        }
    }
}

impl PartialOrd for Rat {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Rat {
    type Output = Rat;
    #[inline]
    fn add(self, other: &Rat) -> Rat {
        match (self.small(), other.small()) {
            (Some(x), Some(y)) => Rat::reduced(x.top * y.bottom + y.top * x.bottom, x.bottom * y.bottom),
            _ => self.apply(other, sys::fmpq_add),
        }
    }
}

impl Sub for &Rat {
    type Output = Rat;
    #[inline]
    fn sub(self, other: &Rat) -> Rat {
        match (self.small(), other.small()) {
            (Some(x), Some(y)) => Rat::reduced(x.top * y.bottom - y.top * x.bottom, x.bottom * y.bottom),
            _ => self.apply(other, sys::fmpq_sub),
        }
    }
}

impl Mul for &Rat {
    type Output = Rat;
    #[inline]
    fn mul(self, other: &Rat) -> Rat {
        match (self.small(), other.small()) {
            (Some(x), Some(y)) => Rat::reduced(x.top * y.top, x.bottom * y.bottom),
            _ => self.apply(other, sys::fmpq_mul),
        }
    }
}

impl Div for &Rat {
    type Output = Rat;
    #[inline]
    fn div(self, other: &Rat) -> Rat {
        assert!(!other.is_zero(), "division by zero");
        match (self.small(), other.small()) {
            (Some(x), Some(y)) => Rat::reduced(x.top * y.bottom * y.top.signum(), x.bottom * y.top.abs()),
            _ => self.apply(other, sys::fmpq_div),
        }
    }
}

impl Neg for &Rat {
    type Output = Rat;
    fn neg(self) -> Rat {
        Rat { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl AddAssign<&Rat> for Rat {
    #[inline]
    fn add_assign(&mut self, other: &Rat) {
        if !other.is_zero() {
            *self = &*self + other;
        }
    }
}

impl fmt::Display for Rat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_integer() { self.numerator.fmt(f) } else { write!(f, "{}/{}", self.numerator, self.denominator) }
    }
}

impl fmt::Debug for Rat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
