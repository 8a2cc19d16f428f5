//! Integers: FLINT's `fmpz`, with the arithmetic of one-word values done inline.
//!
//! Such a value is below 2^62 in size, so sums, differences and quotients of two fit an `i64`, and
//! products are checked. FLINT never allocates for a value that small, so each has just one form.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Shl, Shr, Sub};

use flint3_sys as sys;
use gmp_mpfr_sys::gmp::mpz_t;

use super::Sign;
use crate::scheduler::charge;

unsafe extern "C" {
    fn fmpz_get_mpz(target: *mut mpz_t, source: *const sys::fmpz);
    fn fmpz_set_mpz(target: *mut sys::fmpz, source: *const mpz_t);
    fn _fmpz_clear_mpz(value: sys::fmpz);
}

/// The largest magnitude that an `fmpz` holds without allocating.
const SMALL_MAX: u64 = (1 << 62) - 1;

type Binary = unsafe extern "C" fn(*mut sys::fmpz, *const sys::fmpz, *const sys::fmpz);
type WithWord = unsafe extern "C" fn(*mut sys::fmpz, *const sys::fmpz, sys::ulong);

#[derive(Default)]
#[repr(transparent)]
pub(crate) struct Int(sys::fmpz);

/// The work to multiply numbers of so many words: schoolbook when small, then subquadratic.
pub(crate) fn product_cost(a: usize, b: usize) -> usize {
    let short = a.min(b);
    let long = a.max(b);
    let per_word = if short < 32 { short } else { (32 * short).isqrt().min(400) };
    25 + long * per_word
}

/// `mantissa * 2^exponent`, for numbers beyond the range of `f64`.
pub(super) struct ScaledFloat {
    pub mantissa: f64,
    pub exponent: i64,
}

impl Int {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub(super) fn raw(&self) -> *const sys::fmpz {
        &self.0
    }

    pub(super) fn raw_mut(&mut self) -> *mut sys::fmpz {
        &mut self.0
    }

    /// The value, if it is held in the word itself. Otherwise the top two bits are `01`.
    #[inline]
    pub fn small(&self) -> Option<i64> {
        (self.0 >> 62 != 1).then_some(self.0)
    }

    #[inline]
    fn big(&self) -> Option<&mpz_t> {
        // SAFETY: a large `fmpz` is a tagged pointer to an `mpz_t` that it owns.
        (self.0 >> 62 == 1).then(|| unsafe { &*((self.0 << 2) as *const mpz_t) })
    }

    #[inline]
    pub fn words(&self) -> usize {
        self.big().map_or(1, |big| big.size.unsigned_abs() as usize)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.0 == 1
    }

    pub fn is_unit(&self) -> bool {
        self.0 == 1 || self.0 == -1
    }

    #[inline]
    pub fn sign(&self) -> Sign {
        self.big().map_or(self.0.cmp(&0), |big| big.size.cmp(&0))
    }

    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// The length of the magnitude in bits.
    pub fn bits(&self) -> u64 {
        match self.small() {
            Some(value) => u64::from(64 - value.unsigned_abs().leading_zeros()),
            // SAFETY: reads an initialised value.
            None => unsafe { sys::fmpz_bits(self.raw()) },
        }
    }

    #[inline(never)]
    fn apply(&self, other: &Self, operation: Binary, cost: usize) -> Self {
        charge(cost);
        let mut result = Self::ZERO;
        // SAFETY: all three values are initialised; callers rule out division by zero.
        unsafe { operation(result.raw_mut(), self.raw(), other.raw()) };
        result
    }

    fn apply_word(&self, word: u64, operation: WithWord) -> Self {
        let mut result = Self::ZERO;
        // SAFETY: both values are initialised.
        unsafe { operation(result.raw_mut(), self.raw(), word) };
        charge(20 + result.words());
        result
    }

    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Some(a), Some(b)) = (self.small(), other.small()) {
            return Self(word_gcd(a.unsigned_abs(), b.unsigned_abs()) as i64);
        }
        let cost = 200 * self.words().min(other.words()) + 4 * product_cost(self.words(), other.words());
        self.apply(other, sys::fmpz_gcd, cost)
    }

    pub fn lcm(&self, other: &Self) -> Self {
        if other.is_one() { self.clone() } else { self * &other.div_exact(&self.gcd(other)) }
    }

    /// The quotient by a divisor.
    #[inline]
    pub fn div_exact(&self, divisor: &Self) -> Self {
        match (self.small(), divisor.small()) {
            (_, Some(1)) => self.clone(),
            (Some(a), Some(b)) => Self(a / b),
            _ => self.apply(divisor, sys::fmpz_divexact, product_cost(self.words(), divisor.words())),
        }
    }

    pub fn div_floor(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero(), "division by zero");
        self.apply(divisor, sys::fmpz_fdiv_q, product_cost(self.words(), divisor.words()))
    }

    pub fn pow(&self, exponent: u32) -> Self {
        if let Some(power) = self.small().and_then(|base| base.checked_pow(exponent)) {
            return power.into();
        }
        let power = self.apply_word(exponent.into(), sys::fmpz_pow_ui);
        // The last squaring is most of the work, and matters only when it is long.
        if power.words() > 64 {
            charge(product_cost(power.words() / 2, power.words() / 2));
        }
        power
    }

    /// The square root of a number that is not negative, rounded down.
    pub fn sqrt(&self) -> Self {
        assert!(self.sign().is_ge(), "square root of a negative number");
        charge(2 * product_cost(self.words(), self.words()));
        let mut root = Self::ZERO;
        // SAFETY: both values are initialised, and the operand is not negative.
        unsafe { sys::fmpz_sqrt(root.raw_mut(), self.raw()) };
        root
    }

    /// The integer with this power, if there is one; the positive one if there are two.
    pub fn exact_root(&self, degree: u32) -> Option<Self> {
        if degree == 0 || (self.sign().is_lt() && degree.is_multiple_of(2)) {
            return None;
        }
        charge(4 * product_cost(self.words(), self.words()));
        let mut root = Self::ZERO;
        // SAFETY: both values are initialised, and the root is real.
        unsafe { sys::fmpz_root(root.raw_mut(), self.raw(), degree.into()) };
        (root.pow(degree) == *self).then_some(root)
    }

    /// Only zero is a multiple of zero.
    pub fn is_multiple_of(&self, divisor: &Self) -> bool {
        charge(product_cost(self.words(), divisor.words()));
        // SAFETY: reads two initialised values.
        unsafe { sys::fmpz_divisible(self.raw(), divisor.raw()) != 0 }
    }

    /// How often a prime divides the number, which is not zero.
    pub fn valuation(&self, prime: u64) -> i64 {
        assert!(prime > 1 && !self.is_zero());
        charge(30 + 4 * self.words());
        let mut rest = Self::ZERO;
        // SAFETY: all three values are initialised, and the factor is above 1.
        unsafe { sys::fmpz_remove(rest.raw_mut(), self.raw(), Self::from(prime as i64).raw()) }
    }

    /// The magnitude, if that is a prime below 2^62.
    pub fn as_small_prime(&self) -> Option<u64> {
        charge(300);
        let size = self.small()?.unsigned_abs();
        // SAFETY: a function of one word.
        let is_prime = unsafe { sys::n_is_prime(size) } != 0;
        is_prime.then_some(size)
    }

    /// The residue of least magnitude.
    pub fn modulo(&self, modulus: &Self) -> Self {
        assert!(!modulus.is_zero(), "division by zero");
        self.apply(modulus, sys::fmpz_smod, product_cost(self.words(), modulus.words()))
    }

    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        assert!(!modulus.is_zero(), "division by zero");
        charge(10 * product_cost(modulus.words(), modulus.words()));
        let mut inverse = Self::ZERO;
        // SAFETY: all three values are initialised, and the modulus is not zero.
        let exists = unsafe { sys::fmpz_invmod(inverse.raw_mut(), self.raw(), modulus.raw()) };
        (exists != 0).then_some(inverse)
    }

    /// `self += a * b`.
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Some(sum), Some(a), Some(b)) = (self.small(), a.small(), b.small())
            && let Some(total) = a.checked_mul(b).and_then(|product| product.checked_add(sum))
        {
            *self = total.into();
        } else {
            charge(product_cost(a.words(), b.words()));
            // SAFETY: all three values are initialised.
            unsafe { sys::fmpz_addmul(self.raw_mut(), a.raw(), b.raw()) }
        }
    }

    pub fn residue(&self, modulus: u64) -> u64 {
        // SAFETY: reads an initialised value.
        unsafe { sys::fmpz_fdiv_ui(self.raw(), modulus) }
    }

    /// The value within a relative error of 2^-52.
    pub(super) fn to_scaled_f64(&self) -> ScaledFloat {
        if let Some(value) = self.small() {
            return ScaledFloat { mantissa: value as f64, exponent: 0 };
        }
        let mut exponent = 0;
        // SAFETY: reads an initialised value and writes one word.
        let mantissa = unsafe { sys::fmpz_get_d_2exp(&mut exponent, self.raw()) };
        ScaledFloat { mantissa, exponent }
    }

    /// The value within a relative error of 2^-52, or an infinity from 2^1024 on.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        if let Some(value) = self.small() {
            return value as f64;
        }
        let ScaledFloat { mantissa, exponent } = self.to_scaled_f64();
        times_power_of_two(mantissa, exponent)
    }

    pub fn to_rug(&self) -> rug::Integer {
        let mut result = rug::Integer::new();
        // SAFETY: both values are initialised.
        unsafe { fmpz_get_mpz(result.as_raw_mut(), self.raw()) };
        result
    }

    /// Reads decimal digits, with an optional sign.
    pub fn parse(digits: &str) -> Option<Self> {
        match digits.parse::<i64>() {
            Ok(value) => Some(value.into()),
            // GMP's reader would skip blanks and underscores.
            Err(_) if digits.contains(|c: char| c == '_' || c.is_whitespace()) => None,
            Err(_) => digits.parse::<rug::Integer>().ok().map(|value| Self::from(&value)),
        }
    }
}

/// `value * 2^exponent`, for a value that is zero or between 2^-64 and 2^64 in size. Only a result
/// that is not a normal float is rounded.
pub(super) fn times_power_of_two(value: f64, exponent: i64) -> f64 {
    // The power itself may be out of range where the product is not, so it is applied in halves.
    let exponent = exponent.clamp(-1800, 1800);
    let power_of_two = |exponent: i64| f64::from_bits(((1023 + exponent) as u64) << 52);
    value * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}

/// One step of Euclid's algorithm, which evens out the sizes, and then the binary algorithm.
#[inline]
pub(super) fn word_gcd(a: u64, b: u64) -> u64 {
    let mut small = a.min(b);
    let large = a.max(b);
    if small <= 1 {
        return if small == 0 { large } else { 1 };
    }
    let mut other = large % small;
    if other == 0 {
        return small;
    }
    let shift = (small | other).trailing_zeros();
    small >>= small.trailing_zeros();
    while other != 0 {
        other >>= other.trailing_zeros();
        (small, other) = (small.min(other), small.abs_diff(other));
    }
    small << shift
}

pub(crate) fn next_prime(after: u64) -> u64 {
    // SAFETY: a function of one word.
    unsafe { sys::n_nextprime(after, 1) }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Self {
        if value.unsigned_abs() <= SMALL_MAX {
            return Self(value);
        }
        let mut result = Self::ZERO;
        // SAFETY: the target is initialised.
        unsafe { sys::fmpz_set_si(result.raw_mut(), value) };
        result
    }
}

impl From<&rug::Integer> for Int {
    fn from(value: &rug::Integer) -> Self {
        let mut result = Self::ZERO;
        // SAFETY: both values are initialised.
        unsafe { fmpz_set_mpz(result.raw_mut(), value.as_raw()) };
        result
    }
}

impl Clone for Int {
    #[inline]
    fn clone(&self) -> Self {
        if self.small().is_some() {
            return Self(self.0);
        }
        charge(15 + self.words());
        let mut copy = Self::ZERO;
        // SAFETY: both values are initialised.
        unsafe { sys::fmpz_set(copy.raw_mut(), self.raw()) };
        copy
    }
}

impl Drop for Int {
    #[inline]
    fn drop(&mut self) {
        if self.small().is_none() {
            // SAFETY: the value is large, and is not used again.
            unsafe { _fmpz_clear_mpz(self.0) }
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            // SAFETY: reads two initialised values.
            _ => unsafe { sys::fmpz_cmp(self.raw(), other.raw()) }.cmp(&0),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Int {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || (self.small().is_none() && self.cmp(other).is_eq())
    }
}

impl Eq for Int {}

impl Hash for Int {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.small().map_or_else(|| self.residue(SMALL_MAX), |value| value as u64));
    }
}

impl Add for &Int {
    type Output = Int;
    #[inline]
    fn add(self, other: &Int) -> Int {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => (a + b).into(),
            _ => self.apply(other, sys::fmpz_add, 20 + self.words().max(other.words())),
        }
    }
}

impl Sub for &Int {
    type Output = Int;
    #[inline]
    fn sub(self, other: &Int) -> Int {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => (a - b).into(),
            _ => self.apply(other, sys::fmpz_sub, 20 + self.words().max(other.words())),
        }
    }
}

impl Mul for &Int {
    type Output = Int;
    #[inline]
    fn mul(self, other: &Int) -> Int {
        match self.small().zip(other.small()).and_then(|(a, b)| a.checked_mul(b)) {
            Some(product) => product.into(),
            None => self.apply(other, sys::fmpz_mul, product_cost(self.words(), other.words())),
        }
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        self.add_product(other, &Int::ONE);
    }
}

impl MulAssign<&Int> for Int {
    #[inline]
    fn mul_assign(&mut self, other: &Int) {
        if !other.is_one() {
            *self = &*self * other;
        }
    }
}

impl Shl<u64> for &Int {
    type Output = Int;
    fn shl(self, bits: u64) -> Int {
        match self.small() {
            Some(value) if self.bits() + bits < 62 => Int(value << bits),
            _ => self.apply_word(bits, sys::fmpz_mul_2exp),
        }
    }
}

/// Rounds down.
impl Shr<u64> for &Int {
    type Output = Int;
    fn shr(self, bits: u64) -> Int {
        match self.small() {
            Some(value) => Int(value >> bits.min(63)),
            None => self.apply_word(bits, sys::fmpz_fdiv_q_2exp),
        }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.small() {
            Some(value) => value.fmt(f),
            None => self.to_rug().fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
