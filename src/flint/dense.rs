//! Dense polynomials in one variable over the integers.

use std::mem::MaybeUninit;

use flint3_sys as sys;

use super::calls::{LONGEST_STEP, gcd_time, integer_gcd_time, permit_bits, permit_time, permit_words};
use super::integer::product_cost;
use super::{Ball, Factor, Int, Rat, Sign};
use crate::scheduler::{Step, charge, checkpoint, spend};

/// Any prime will do that seldom divides a resultant.
const WITNESS_PRIME: u64 = 1_048_573;
/// A value of more bits than this is first tried in balls, which are cheaper unless it is near zero.
const LONG_VALUE: u64 = 50_000;

/// Coefficients from the constant term up, with no zero on top.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dense(Vec<Int>);

impl Dense {
    pub(super) const EMPTY: sys::fmpz_poly_struct =
        sys::fmpz_poly_struct { coeffs: std::ptr::null_mut(), alloc: 0, length: 0 };

    pub fn new(mut coefficients: Vec<Int>) -> Self {
        while coefficients.last().is_some_and(Int::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn coefficients(&self) -> &[Int] {
        &self.0
    }

    /// Zero for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The coefficients that are not zero, each after its power, from the lowest up.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &Int)> + Clone {
        charge(self.0.len());
        self.0.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero())
    }

    /// The length in words of the longest coefficient.
    fn words(&self) -> usize {
        self.0.iter().map(Int::words).max().unwrap_or(1)
    }

    /// A read-only `fmpz_poly` that borrows the coefficients.
    pub(super) fn view(&self) -> sys::fmpz_poly_struct {
        let length = self.0.len() as i64;
        sys::fmpz_poly_struct { coeffs: self.0.as_ptr().cast_mut().cast(), alloc: length, length }
    }

    /// # Safety
    /// `poly` must be initialised. Its coefficients are left zero.
    unsafe fn take(poly: &sys::fmpz_poly_struct) -> Self {
        let take_coefficient = |power| {
            // SAFETY: the first `length` coefficients are initialised `fmpz` values.
            let coefficient: &mut Int = unsafe { &mut *poly.coeffs.add(power).cast() };
            std::mem::take(coefficient)
        };
        Self((0..poly.length as usize).map(take_coefficient).collect())
    }

    /// The polynomial that `fill` writes into an empty `fmpz_poly`.
    pub(super) fn computed(fill: impl FnOnce(&mut sys::fmpz_poly_struct)) -> Self {
        let mut poly = Self::EMPTY;
        fill(&mut poly);
        // SAFETY: an empty `fmpz_poly` is initialised, and FLINT keeps it so.
        unsafe {
            let result = Self::take(&poly);
            sys::fmpz_poly_clear(&mut poly);
            result
        }
    }

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().zip(0..).skip(1).map(|(c, power)| c * &Int::from(power)).collect())
    }

    /// Coprime coefficients and a positive leading one.
    pub fn primitive(&self) -> Step<Self> {
        charge(self.0.len() * (20 + 10 * self.words()) + 300 * self.words());
        let shortest = self.terms().map(|(_, coefficient)| coefficient.words()).min();
        permit_time(integer_gcd_time(shortest.unwrap_or(0)))?;
        // SAFETY: the target is initialised and the view is only read.
        Ok(Self::computed(|result| unsafe { sys::fmpz_poly_primitive_part(result, &self.view()) }))
    }

    /// `x^degree * p(1/x)`.
    pub fn reversed(&self) -> Self {
        charge(2 * self.0.len());
        Self::new(self.0.iter().rev().cloned().collect())
    }

    pub fn times(&self, other: &Self) -> Step<Self> {
        let size = (self.0.len() + other.0.len()) * (self.words() + other.words());
        spend(100 + 10 * size)?;
        permit_time(150 * size)?;
        // SAFETY: the target is initialised and the views are only read.
        Ok(Self::computed(|result| unsafe { sys::fmpz_poly_mul(result, &self.view(), &other.view()) }))
    }

    pub fn is_cyclotomic(&self) -> bool {
        charge(100 * self.0.len());
        // SAFETY: the view is only read.
        unsafe { sys::fmpz_poly_is_cyclotomic(&self.view()) != 0 }
    }

    /// Up to an integer factor.
    pub fn gcd(&self, other: &Self) -> Step<Self> {
        let words = self.words().max(other.words());
        spend(1000 + self.0.len() * ((other.0.len() * 10).min(4000) + 100 * words))?;
        let shorter_length = self.0.len().min(other.0.len());
        let time = gcd_time(self.degree().max(other.degree()), shorter_length, self.words().min(other.words()));
        if time > LONGEST_STEP {
            if self.is_coprime_modulo(other, WITNESS_PRIME)? {
                return Ok(Self(vec![Int::ONE]));
            }
            permit_time(time)?;
        }
        // SAFETY: the target is initialised and the views are only read.
        Ok(Self::computed(|result| unsafe { sys::fmpz_poly_gcd(result, &self.view(), &other.view()) }))
    }

    /// The quotient by a divisor.
    pub fn div_exact(&self, divisor: &Self) -> Step<Self> {
        assert!(!divisor.0.is_empty(), "division by zero");
        let length = self.0.len().saturating_sub(divisor.degree());
        let product = product_cost(self.words(), divisor.words());
        // Long division is the worse of FLINT's two ways from about 100 terms on.
        let time = length * divisor.0.len().min(100) * product / 2;
        if time > LONGEST_STEP {
            return self.long_division(divisor);
        }
        spend(time)?;
        // SAFETY: the target is initialised, the views are only read, and the divisor is not zero.
        Ok(Self::computed(|result| unsafe { sys::fmpz_poly_div(result, &self.view(), &divisor.view()) }))
    }

    /// The quotient by a divisor, a term at a time.
    pub fn long_division(&self, divisor: &Self) -> Step<Self> {
        let degree = divisor.degree();
        let tail: Vec<_> = divisor.terms().filter(|&(power, _)| power < degree).collect();
        // Each entry from `degree` on becomes a coefficient of the quotient.
        let mut rest = self.0.clone();
        for top in (degree..rest.len()).rev() {
            rest[top] = rest[top].div_exact(&divisor.0[degree]);
            let negated = -&rest[top];
            for &(power, coefficient) in &tail {
                spend(3)?;
                rest[top - degree + power].add_product(&negated, coefficient);
            }
        }
        Ok(Self(rest.split_off(degree.min(rest.len()))))
    }

    pub fn squarefree_part(&self) -> Step<Self> {
        let repeated = self.gcd(&self.derivative())?;
        if repeated.degree() == 0 { Ok(self.clone()) } else { self.div_exact(&repeated) }
    }

    /// The time of [`Self::factor`], unless there are very many factors modulo every prime.
    pub fn factoring_time(&self) -> usize {
        match self.degree() {
            ..=2 => integer_gcd_time(self.words()),
            degree => degree * (300 * degree + 20_000 * self.words()),
        }
    }

    /// The irreducible factors of positive degree, with their multiplicities, in one call.
    pub fn factor(&self) -> Step<Vec<Factor<Self>>> {
        let length = self.0.len();
        permit_time(self.factoring_time())?;
        spend(3000 + length * length * (300 + length.min(200) * 4 + 40 * self.words()))?;
        let mut factors = MaybeUninit::uninit();
        // SAFETY: `factors` is initialised first and cleared last, and holds `num` entries between.
        unsafe {
            sys::fmpz_poly_factor_init(factors.as_mut_ptr());
            let factors = factors.assume_init_mut();
            sys::fmpz_poly_factor(factors, &self.view());
            let entry = |i| Factor { poly: Self::take(&*factors.p.add(i)), multiplicity: *factors.exp.add(i) as u32 };
            let result = (0..factors.num as usize).map(entry).collect();
            sys::fmpz_poly_factor_clear(factors);
            Ok(result)
        }
    }

    pub fn sign_at(&self, x: &Rat) -> Sign {
        self.exact_sign_at(x, || Ok(())).expect("nothing polls")
    }

    /// The same, for a number that may be long.
    pub fn sign_in_steps(&self, x: &Rat) -> Step<Sign> {
        let exact_bits = self.degree() as u64 * x.bits();
        let mut precision = 128 + x.bits();
        while exact_bits > LONG_VALUE.max(8 * precision) {
            permit_bits(precision)?;
            if let Some(sign) = self.ball_at(x, precision)?.sign() {
                return Ok(sign);
            }
            precision *= 4;
        }
        permit_bits(exact_bits)?;
        self.exact_sign_at(x, checkpoint)
    }

    /// Horner's rule, on `n^i * d^(degree - i)` for `x^i`, where `x` is `n / d` and `d` is positive.
    fn exact_sign_at(&self, x: &Rat, poll: impl Fn() -> Step) -> Step<Sign> {
        charge(9 * self.0.len());
        let mut value = Int::ZERO;
        let mut scale = Int::ONE;
        let mut reached = self.degree();
        for (power, coefficient) in self.terms().rev() {
            poll()?;
            let gap = (reached - power) as u32;
            value *= &x.numerator().pow(gap);
            scale *= &x.denominator().pow(gap);
            value.add_product(coefficient, &scale);
            reached = power;
        }
        // Of the power of `x` that is left, only the sign matters.
        value *= &Int::from(x.sign() as i64).pow(reached as u32);
        Ok(value.sign())
    }

    fn ball_at(&self, x: &Rat, precision: u64) -> Step<Ball> {
        let x = Ball::rational(x, precision);
        let mut value = Ball::zero();
        let mut reached = self.degree();
        for (power, coefficient) in self.terms().rev() {
            value.multiply_by_power(&x, reached - power, precision)?;
            value.add(&Ball::dyadic(coefficient, 0), precision);
            reached = power;
        }
        value.multiply_by_power(&x, reached, precision)?;
        Ok(value)
    }

    /// Whether the signs at the two numbers differ.
    pub fn changes_sign(&self, low: &Rat, high: &Rat) -> Step<bool> {
        Ok(self.sign_in_steps(low)? != self.sign_in_steps(high)?)
    }

    /// Replaces the coefficients of `p(x)` by those of `p(x + 1)`.
    pub fn shift_by_one(coefficients: &mut [Int]) -> Step {
        let length = coefficients.len();
        let words = coefficients.iter().map(Int::words).max().unwrap_or(1);
        // Each coefficient grows by up to `length` bits.
        let grown = words + length / 64;
        permit_words(length * grown)?;
        if length * length * (8 + grown) / 4 > LONGEST_STEP {
            return Self::shift_by_rows(coefficients);
        }
        spend(50 + length * length * (if grown == 1 { 2 } else { 4 + grown / 2 }))?;
        // SAFETY: the slice holds `length` initialised `fmpz` values.
        unsafe { sys::_fmpz_poly_taylor_shift(coefficients.as_mut_ptr().cast(), Int::ONE.raw(), length as i64) };
        Ok(())
    }

    /// The same by repeated synthetic division, which can stop after each row.
    pub(super) fn shift_by_rows(coefficients: &mut [Int]) -> Step {
        for start in (0..coefficients.len().saturating_sub(1)).rev() {
            for place in start..coefficients.len() - 1 {
                charge(8 + coefficients[place + 1].words());
                let [target, source] = &mut coefficients[place..place + 2] else { unreachable!("there are two") };
                let sum = target.raw_mut();
                // SAFETY: both values are initialised, and FLINT allows aliasing.
                unsafe { sys::fmpz_add(sum, sum, source.raw()) };
            }
            spend(10)?;
        }
        Ok(())
    }
}
