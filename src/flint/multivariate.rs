//! FLINT's multivariate polynomials, in a ring with just the variables that a computation needs.

use std::mem::MaybeUninit;
use std::sync::LazyLock;

use flint3_sys as sys;

use super::calls::{LONGEST_STEP, permit_time};
use super::integer::product_cost;
use super::{Factor, Int};
use crate::scheduler::{Interrupted, Step, announce_allocation, charge, checkpoint, spend};

/// Integer polynomials in lexicographic order; variable 0 is the most significant.
pub(crate) struct Ring {
    context: sys::fmpz_mpoly_ctx_struct,
    variables: usize,
}

/// A polynomial of a [`Ring`].
pub(crate) struct Element<'r> {
    poly: sys::fmpz_mpoly_struct,
    ring: &'r Ring,
}

/// The leading coefficient in variable 0, and its irreducible factors with their multiplicities.
pub(crate) struct Initial<'r> {
    pub whole: Element<'r>,
    pub content: Int,
    pub factors: Vec<Factor<Element<'r>>>,
}

impl Ring {
    pub fn new(variables: usize) -> Self {
        // A context's tables take longer to fill than most products take.
        static SMALL: LazyLock<[Ring; 32]> = LazyLock::new(|| std::array::from_fn(Ring::with_new_context));
        charge(300);
        let Some(ring) = SMALL.get(variables) else { return Self::with_new_context(variables) };
        // SAFETY: a ring owns no memory, so a copy of its bytes is a ring.
        unsafe { std::ptr::read(ring) }
    }

    fn with_new_context(variables: usize) -> Self {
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

    /// The length of the middle coefficient, which stands for all in estimates of work.
    fn typical_words(&self) -> usize {
        self.coefficients().get(self.length() / 2).map_or(1, Int::words)
    }

    /// The work of forming all products of terms.
    fn pairing_cost(&self, other: &Self) -> usize {
        // Sparse products pass through a heap, with a word of exponents for every few variables.
        let heap = self.length().min(other.length()).max(1).ilog2() as usize * (self.ring.variables.min(40) + 2) / 3;
        let product = match (self.typical_words(), other.typical_words()) {
            (1, 1) => 8,
            (a, b) => product_cost(a, b),
        };
        let pairs = self.length().saturating_mul(other.length());
        // With one variable the factors are dense, and FLINT multiplies them by fast methods.
        let pairs = if self.ring.variables == 1 { pairs.min(20 * (self.length() + other.length())) } else { pairs };
        pairs.saturating_mul(heap + product).saturating_add(200)
    }

    pub fn is_one(&self) -> bool {
        // SAFETY: reads an initialised polynomial.
        unsafe { sys::fmpz_mpoly_is_one(&self.poly, &self.ring.context) != 0 }
    }

    fn most_words(&self) -> usize {
        self.coefficients().iter().map(Int::words).max().unwrap_or(1)
    }

    fn degrees(&self) -> Vec<i64> {
        let mut degrees = vec![0; self.ring.variables];
        // SAFETY: there is room for each variable's degree.
        unsafe { sys::fmpz_mpoly_degrees_si(degrees.as_mut_ptr(), &self.poly, &self.ring.context) };
        degrees
    }

    /// The time to pass so many terms, each times all of `other`, through a heap.
    fn heap_time(&self, terms: usize, other: &Self) -> usize {
        let pair = product_cost(self.most_words(), other.most_words()) + self.ring.variables;
        terms.saturating_mul(other.length()).saturating_mul(pair)
    }

    fn product_time(&self, other: &Self) -> usize {
        let by_heap = self.heap_time(self.length(), other);
        if by_heap <= LONGEST_STEP {
            return by_heap;
        }
        // FLINT packs the factors into two integers if that leaves few gaps.
        let lengths = self.degrees().into_iter().zip(other.degrees()).map(|(a, b)| (a + b + 1) as usize);
        let places = lengths.fold(1, usize::saturating_mul);
        let is_dense = places < self.length() * other.length() / 128;
        if is_dense { by_heap.min(150 * places * (self.most_words() + other.most_words())) } else { by_heap }
    }

    /// The terms that `keep` accepts, by their position and their exponents.
    fn select(&self, mut keep: impl FnMut(usize, &[u64]) -> bool) -> Self {
        let mut part = self.ring.zero();
        let mut position = 0;
        self.for_each_term(|coefficient, exponents| {
            if keep(position, exponents) {
                part.push(coefficient, exponents);
            }
            position += 1;
        });
        part
    }

    pub fn multiply(&self, other: &Self) -> Step<Self> {
        self.multiply_in_steps(other, LONGEST_STEP)
    }

    /// Halves the longer factor until each product takes `step` at most.
    pub fn multiply_in_steps(&self, other: &Self, step: usize) -> Step<Self> {
        let time = self.product_time(other);
        if time > step {
            let (short, long) = if self.length() < other.length() { (self, other) } else { (other, self) };
            let middle = long.length() / 2;
            if middle > 0 {
                let upper = long.select(|position, _| position < middle).multiply_in_steps(short, step)?;
                let lower = long.select(|position, _| position >= middle).multiply_in_steps(short, step)?;
                return upper.add(&lower).announced();
            }
            permit_time(time)?;
        }
        spend(self.pairing_cost(other))?;
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised in one ring.
        unsafe { sys::fmpz_mpoly_mul(&mut result.poly, &self.poly, &other.poly, &self.ring.context) };
        result.announced()
    }

    /// Every large polynomial starts as a product. Outside FLINT a term takes about 120 bytes, where
    /// it took 16, and the next sums make two more copies, all without a poll.
    fn announced(self) -> Step<Self> {
        announce_allocation(self.length().saturating_mul(3 * 120))?;
        Ok(self)
    }

    fn add(&self, other: &Self) -> Self {
        charge(60 + (self.length() + other.length()) * (8 + 4 * self.typical_words()));
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised in one ring.
        unsafe { sys::fmpz_mpoly_add(&mut result.poly, &self.poly, &other.poly, &self.ring.context) };
        result
    }

    pub fn subtract(&self, other: &Self) -> Self {
        charge(60 + (self.length() + other.length()) * (8 + 4 * self.typical_words()));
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

    /// The quotient by a divisor.
    pub fn div_exact(&self, divisor: &Self) -> Step<Self> {
        self.divide_in_steps(divisor, 0, 2 * LONGEST_STEP)
    }

    /// Long division in `variable`, where one call may take more than `step`. In each polynomial,
    /// all terms have the same exponents in the variables before it.
    pub fn divide_in_steps(&self, divisor: &Self, variable: usize, step: usize) -> Step<Self> {
        checkpoint()?;
        if variable == self.ring.variables || self.quotient_time(divisor, step) <= step {
            return Ok(self.divide(divisor).expect("the division is exact"));
        }
        let initial = divisor.leading_part(variable);
        let mut quotient = self.ring.zero();
        let mut rest = self.clone();
        while !rest.is_zero() {
            let part = rest.leading_part(variable).divide_in_steps(&initial, variable + 1, step)?;
            rest = rest.subtract(&part.multiply(divisor)?);
            quotient = quotient.add(&part);
        }
        Ok(quotient)
    }

    /// Taking the quotient to be no longer than the dividend. Only a time above `step` is sharpened.
    fn quotient_time(&self, divisor: &Self, step: usize) -> usize {
        let rough = self.heap_time(self.length(), divisor);
        if rough <= step {
            return rough;
        }
        let lengths = self.degrees().into_iter().zip(divisor.degrees()).map(|(a, b)| (a - b + 1).max(0) as usize);
        self.heap_time(lengths.fold(1, usize::saturating_mul).min(self.length()), divisor) / 2
    }

    /// The terms with the same exponent of `variable` as the first.
    fn leading_part(&self, variable: usize) -> Self {
        let mut first = None;
        self.select(|_, exponents| exponents[variable] == *first.get_or_insert(exponents[variable]))
    }

    /// One call, whose length the caller must have judged.
    pub fn gcd(&self, other: &Self) -> Step<Self> {
        spend(2000 + (self.length() + other.length()) * self.ring.variables * (150 + 30 * self.typical_words()))?;
        let mut result = self.ring.zero();
        // SAFETY: all three are initialised in one ring.
        let done = unsafe { sys::fmpz_mpoly_gcd(&mut result.poly, &self.poly, &other.poly, &self.ring.context) };
        if done == 0 { Err(Interrupted) } else { Ok(result) }
    }

    /// The irreducible factors that are not constant, with their multiplicities. This is one call,
    /// whose length the caller must have judged.
    pub fn factor(&self, total_degree: usize) -> Step<Vec<Factor<Self>>> {
        let per_term = (300 + 50 * total_degree) * (3 + self.typical_words()) / 4 * self.ring.variables / 2;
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
                Factor { poly: factor, multiplicity: *factors.exp.add(i) as u32 }
            };
            let result = (0..factors.num as usize).map(entry).collect();
            sys::fmpz_mpoly_factor_clear(factors, context);
            if done == 0 { Err(Interrupted) } else { Ok(result) }
        }
    }

    /// The irreducible factors by Zippel's sparse lifting, unless that fails; one call, as above.
    ///
    /// The polynomial must be squarefree, with a positive first coefficient and no factor that lacks
    /// variable 0. It must have each of the ring's variables, and those must be three or more.
    pub fn factor_sparse(&self, initial: &Initial) -> Option<Vec<Self>> {
        let degrees = self.degrees();
        assert!(degrees.len() >= 3 && degrees.iter().all(|&degree| degree > 0));
        let context = &self.ring.context;
        let mut known = MaybeUninit::uninit();
        let mut factors = MaybeUninit::uninit();
        let mut pruning = MaybeUninit::uninit();
        let mut random = MaybeUninit::uninit();
        // SAFETY: each of the four is initialised first and cleared last. All polynomials are in one
        // ring. After a success `factors` holds `length` entries, each swapped with an initialised zero.
        unsafe {
            sys::fmpz_mpoly_factor_init(known.as_mut_ptr(), context);
            sys::fmpz_mpolyv_init(factors.as_mut_ptr(), context);
            sys::zassenhaus_prune_init(pruning.as_mut_ptr());
            sys::flint_rand_init(random.as_mut_ptr());
            let known = known.assume_init_mut();
            let factors = factors.assume_init_mut();
            sys::fmpz_set(known.constant.as_mut_ptr(), initial.content.raw());
            for Factor { poly: factor, multiplicity } in &initial.factors {
                sys::fmpz_mpoly_factor_append_ui(known, &factor.poly, (*multiplicity).into(), context);
            }
            sys::zassenhaus_prune_set_degree(pruning.as_mut_ptr(), degrees[0]);
            let outcome = sys::fmpz_mpoly_factor_irred_zippel(
                factors,
                &self.poly,
                known,
                1,
                &initial.whole.poly,
                context,
                random.as_mut_ptr(),
                pruning.as_mut_ptr(),
            );
            let entry = |i| {
                let mut factor = self.ring.zero();
                std::ptr::swap(&mut factor.poly, factors.coeffs.add(i));
                factor
            };
            let result = (outcome > 0).then(|| (0..factors.length as usize).map(entry).collect());
            sys::flint_rand_clear(random.as_mut_ptr());
            sys::zassenhaus_prune_clear(pruning.as_mut_ptr());
            sys::fmpz_mpolyv_clear(factors, context);
            sys::fmpz_mpoly_factor_clear(known, context);
            result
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
