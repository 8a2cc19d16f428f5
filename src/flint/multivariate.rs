//! FLINT's multivariate polynomials, in a ring with just the variables that a computation needs.

use std::mem::MaybeUninit;

use flint3_sys as sys;

use super::Int;
use super::integer::product_cost;
use crate::limits::{Interrupted, Step, charge, spend};

/// Integer polynomials in lexicographic order; variable 0 is the most significant.
pub(crate) struct Ring {
    context: sys::fmpz_mpoly_ctx_struct,
    variables: usize,
}

pub(crate) struct Element<'r> {
    poly: sys::fmpz_mpoly_struct,
    ring: &'r Ring,
}

impl Ring {
    pub fn new(variables: usize) -> Self {
        charge(300);
        let variables = variables.max(1);
        let mut context = MaybeUninit::zeroed();
        // SAFETY: the call initialises the context, which owns no memory and needs no clearing.
        unsafe {
            sys::fmpz_mpoly_ctx_init(context.as_mut_ptr(), variables as i64, sys::ordering_t_ORD_LEX);
            Self { context: context.assume_init(), variables }
        }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn zero(&self) -> Element<'_> {
        let mut poly = MaybeUninit::uninit();
        // SAFETY: the call initialises the polynomial.
        unsafe {
            sys::fmpz_mpoly_init(poly.as_mut_ptr(), &self.context);
            Element { poly: poly.assume_init(), ring: self }
        }
    }
}

impl Element<'_> {
    /// Appends a non-zero term, which must be smaller than all before it.
    pub fn push(&mut self, coefficient: &Int, exponents: &[u64]) {
        assert_eq!(exponents.len(), self.ring.variables);
        charge(40 + 4 * exponents.len());
        // SAFETY: there is one exponent for each variable.
        unsafe {
            sys::fmpz_mpoly_push_term_fmpz_ui(&mut self.poly, coefficient.raw(), exponents.as_ptr(), &self.ring.context)
        }
    }

    fn coefficients(&self) -> &[Int] {
        if self.is_zero() {
            return &[];
        }
        // SAFETY: the polynomial owns `length` initialised coefficients.
        unsafe { std::slice::from_raw_parts(self.poly.coeffs.cast(), self.poly.length as usize) }
    }

    /// Visits the terms from the largest down.
    pub fn for_each_term(&self, mut visit: impl FnMut(&Int, &[u64])) {
        let mut exponents = vec![0; self.ring.variables];
        charge(self.length() * (40 + 4 * exponents.len()));
        for (coefficient, index) in self.coefficients().iter().zip(0..) {
            // SAFETY: the index is in range, and there is room for each variable's exponent.
            unsafe { sys::fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), &self.poly, index, &self.ring.context) };
            visit(coefficient, &exponents);
        }
    }

    pub fn is_zero(&self) -> bool {
        self.poly.length == 0
    }

    fn length(&self) -> usize {
        self.poly.length as usize
    }

    fn words(&self) -> usize {
        self.coefficients().get(self.length() / 2).map_or(1, Int::words)
    }

    /// The work of forming all products of terms.
    fn pairing_cost(&self, other: &Self) -> usize {
        let (a, b) = (self.words(), other.words());
        // Sparse products pass through a heap, with a word of exponents for every few variables.
        let heap = self.length().min(other.length()).max(1).ilog2() as usize * (self.ring.variables.min(40) + 2) / 3;
        let pair = heap + if a + b == 2 { 8 } else { product_cost(a, b) };
        let pairs = self.length().saturating_mul(other.length());
        // With one variable the factors are dense, and FLINT multiplies them by fast methods.
        let pairs = if self.ring.variables == 1 { pairs.min(20 * (self.length() + other.length())) } else { pairs };
        pairs.saturating_mul(pair).saturating_add(200)
    }

    pub fn multiply(&self, other: &Self) -> Step<Self> {
        spend(self.pairing_cost(other))?;
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised in one ring.
        unsafe { sys::fmpz_mpoly_mul(&mut result.poly, &self.poly, &other.poly, &self.ring.context) };
        Ok(result)
    }

    pub fn subtract(&self, other: &Self) -> Self {
        charge(60 + (self.length() + other.length()) * (8 + 4 * self.words()));
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised in one ring.
        unsafe { sys::fmpz_mpoly_sub(&mut result.poly, &self.poly, &other.poly, &self.ring.context) };
        result
    }

    pub fn negate(&self) -> Self {
        self.ring.zero().subtract(self)
    }

    /// The quotient, if the division is exact.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        assert!(!divisor.is_zero(), "division by zero");
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised in one ring, and the divisor is not zero.
        let exact = unsafe { sys::fmpz_mpoly_divides(&mut result.poly, &self.poly, &divisor.poly, &self.ring.context) };
        charge(result.pairing_cost(divisor) + 20 * self.length());
        (exact != 0).then_some(result)
    }

    pub fn gcd(&self, other: &Self) -> Step<Self> {
        spend(2000 + (self.length() + other.length()) * self.ring.variables * (150 + 30 * self.words()))?;
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised in one ring.
        let done = unsafe { sys::fmpz_mpoly_gcd(&mut result.poly, &self.poly, &other.poly, &self.ring.context) };
        if done == 0 { Err(Interrupted) } else { Ok(result) }
    }

    /// The irreducible factors that are not constant, with their multiplicities.
    pub fn factor(&self, total_degree: usize) -> Step<Vec<(Self, u32)>> {
        let per_term = (300 + 50 * total_degree) * (3 + self.words()) / 4 * self.ring.variables / 2;
        spend(10_000 + 100 * total_degree * total_degree + self.length() * per_term)?;
        let context = &self.ring.context;
        let mut factors = MaybeUninit::uninit();
        // SAFETY: `factors` is initialised first and cleared last, and holds `num` entries between.
        // Each is swapped with an initialised zero. Multiplicities are small `fmpz` values.
        unsafe {
            sys::fmpz_mpoly_factor_init(factors.as_mut_ptr(), context);
            let factors = factors.assume_init_mut();
            let done = sys::fmpz_mpoly_factor(factors, &self.poly, context);
            let entry = |i| {
                let mut factor = self.ring.zero();
                std::ptr::swap(&mut factor.poly, factors.poly.add(i));
                (factor, *factors.exp.add(i) as u32)
            };
            let result = (0..factors.num as usize).map(entry).collect();
            sys::fmpz_mpoly_factor_clear(factors, context);
            if done == 0 { Err(Interrupted) } else { Ok(result) }
        }
    }

    /// FLINT's own resultant with respect to a variable, which tests hold ours against.
    #[cfg(test)]
    pub fn resultant(&self, other: &Self, variable: usize) -> Self {
        assert!(variable < self.ring.variables);
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised in one ring, which has the variable.
        unsafe {
            sys::fmpz_mpoly_resultant(&mut result.poly, &self.poly, &other.poly, variable as i64, &self.ring.context)
        };
        result
    }
}

impl Clone for Element<'_> {
    fn clone(&self) -> Self {
        charge(40 + 10 * self.length());
        let mut copy = self.ring.zero();
        // SAFETY: both are initialised in one ring.
        unsafe { sys::fmpz_mpoly_set(&mut copy.poly, &self.poly, &self.ring.context) };
        copy
    }
}

impl Drop for Element<'_> {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised and is not used again.
        unsafe { sys::fmpz_mpoly_clear(&mut self.poly, &self.ring.context) }
    }
}
