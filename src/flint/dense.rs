//! Dense polynomials in one variable over the integers.

use std::mem::MaybeUninit;

use flint3_sys as sys;

use super::integer::product_cost;
use super::{Int, Rat, Sign};
use crate::limits::{Step, charge, spend};

/// Coefficients from the constant term up, with no zero on top.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dense(Vec<Int>);

impl Dense {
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
        // SAFETY: the first `length` coefficients are initialised `fmpz` values.
        Self((0..poly.length as usize).map(|i| std::mem::take(unsafe { &mut *poly.coeffs.add(i).cast() })).collect())
    }

    fn computed(fill: impl FnOnce(*mut sys::fmpz_poly_struct)) -> Self {
        let mut poly = sys::fmpz_poly_struct { coeffs: std::ptr::null_mut(), alloc: 0, length: 0 };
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
    pub fn primitive(&self) -> Self {
        charge(self.0.len() * (20 + 10 * self.words()) + 300 * self.words());
        // SAFETY: the target is initialised and the view is only read.
        Self::computed(|result| unsafe { sys::fmpz_poly_primitive_part(result, &self.view()) })
    }

    pub fn gcd(&self, other: &Self) -> Step<Self> {
        let words = self.words().max(other.words());
        spend(1000 + self.0.len() * (other.0.len() * 10 + 100 * words))?;
        // SAFETY: the target is initialised and the views are only read.
        Ok(Self::computed(|result| unsafe { sys::fmpz_poly_gcd(result, &self.view(), &other.view()) }))
    }

    /// The quotient by a divisor.
    pub fn div_exact(&self, divisor: &Self) -> Self {
        assert!(!divisor.0.is_empty(), "division by zero");
        charge(self.0.len() * divisor.0.len() * product_cost(self.words(), divisor.words()) / 2);
        // SAFETY: the target is initialised, the views are only read, and the divisor is not zero.
        Self::computed(|result| unsafe { sys::fmpz_poly_div(result, &self.view(), &divisor.view()) })
    }

    pub fn squarefree_part(&self) -> Step<Self> {
        let repeated = self.gcd(&self.derivative())?;
        Ok(if repeated.degree() == 0 { self.clone() } else { self.div_exact(&repeated) })
    }

    /// The irreducible factors of positive degree, with their multiplicities.
    pub fn factor(&self) -> Step<Vec<(Self, u32)>> {
        let length = self.0.len();
        spend(3000 + length * length * (300 + length * 4 + 40 * self.words()))?;
        let mut factors = MaybeUninit::uninit();
        // SAFETY: `factors` is initialised first and cleared last, and holds `num` entries between.
        unsafe {
            sys::fmpz_poly_factor_init(factors.as_mut_ptr());
            let factors = factors.assume_init_mut();
            sys::fmpz_poly_factor(factors, &self.view());
            let entry = |i| (Self::take(&*factors.p.add(i)), *factors.exp.add(i) as u32);
            let result = (0..factors.num as usize).map(entry).collect();
            sys::fmpz_poly_factor_clear(factors);
            Ok(result)
        }
    }

    pub fn sign_at(&self, x: &Rat) -> Sign {
        charge(10 * self.0.len());
        let (mut value, mut scale) = (Int::ZERO, Int::ONE);
        for coefficient in self.0.iter().rev() {
            value *= x.numerator();
            value.add_product(coefficient, &scale);
            scale *= x.denominator();
        }
        value.sign()
    }

    /// Replaces the coefficients of `p(x)` by those of `p(x + 1)`.
    pub fn shift_by_one(coefficients: &mut [Int]) {
        let (length, words) = (coefficients.len(), coefficients.iter().map(Int::words).max().unwrap_or(1));
        charge(50 + length * length * (if words == 1 { 2 } else { 4 + words / 2 }));
        // SAFETY: the slice holds `length` initialised `fmpz` values.
        unsafe { sys::_fmpz_poly_taylor_shift(coefficients.as_mut_ptr().cast(), Int::ONE.raw(), length as i64) }
    }
}
