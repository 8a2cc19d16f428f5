//! Arithmetic modulo a word-sized prime, with the univariate resultants and the interpolation that
//! the modular method needs.
//!
//! A residue `a` is held in Montgomery form, as `a * 2^64`, so that products need no division.

use std::cell::RefCell;

use super::subresultants::{Domain, LONG_LIST};
use crate::flint::next_prime;
use crate::scheduler::{Step, checkpoint, spend};

/// The primes are the first above this power of two, which leaves room for sums of two products.
pub(super) const PRIME_BITS: u64 = 61;

/// A quotient that is not taken yet, as inversions are costly.
pub(super) struct Fraction {
    pub numerator: u64,
    pub denominator: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub prime: u64,
    /// Modulo the radix, 2^64.
    prime_inverse: u64,
    radix_squared: u64,
}

impl Field {
    pub fn nth(index: usize) -> Self {
        thread_local!(static PRIMES: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) });
        let prime = PRIMES.with_borrow_mut(|primes| {
            while primes.len() <= index {
                primes.push(next_prime(primes.last().copied().unwrap_or(1 << PRIME_BITS)));
            }
            primes[index]
        });
        // The prime is its own inverse in the lowest 3 bits, and each of Newton's steps doubles that.
        let prime_inverse = (0..5).fold(prime, |x, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x))));
        let radix = (1u128 << 64) % u128::from(prime);
        Self { prime, prime_inverse, radix_squared: (radix * radix % u128::from(prime)) as u64 }
    }

    /// Divides by the radix. `wide` must be below the radix times the prime.
    #[inline]
    fn reduce(self, wide: u128) -> u64 {
        let multiple = u128::from((wide as u64).wrapping_mul(self.prime_inverse)) * u128::from(self.prime);
        self.sub((wide >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// `a * b + c * d`.
    #[inline]
    fn dot(self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d))
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    /// Into Montgomery form.
    pub fn enter(self, plain: u64) -> u64 {
        self.mul(plain, self.radix_squared)
    }

    /// Out of Montgomery form.
    pub fn leave(self, residue: u64) -> u64 {
        self.reduce(residue.into())
    }

    fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.enter(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    pub fn invert(self, a: u64) -> u64 {
        self.pow(a, self.prime - 2)
    }

    /// Euclid's algorithm without divisions, for `deg a >= deg b`. It overwrites both.
    pub fn resultant<'a>(self, mut a: &'a mut [u64], mut b: &'a mut [u64]) -> Step<Fraction> {
        let one = self.enter(1);
        let mut numerator = one;
        let mut denominator = one;
        while b.len() > 1 {
            let m = a.len() - 1;
            let n = b.len() - 1;
            for top in (n..=m).rev() {
                if top > LONG_LIST {
                    spend(3 * top)?;
                }
                let factor = self.sub(0, a[top]);
                let (low, high) = a[..top].split_at_mut(top - n);
                for c in low {
                    *c = self.mul(*c, b[n]);
                }
                for (c, &d) in high.iter_mut().zip(&*b) {
                    *c = self.dot(*c, b[n], factor, d);
                }
            }
            let Some(degree) = a[..n].iter().rposition(|&c| c != 0) else {
                return Ok(Fraction { numerator: 0, denominator: one });
            };
            // For the remainder r, res(a, b) = (-1)^(mn) * b[n]^(m - degree) * res(b, r). What is
            // left in `a` is r times b[n]^(m - n + 1), and the resultant has degree n in it.
            denominator = self.mul(denominator, self.pow(b[n], ((m - n + 1) * n - (m - degree)) as u64));
            if m * n % 2 == 1 {
                numerator = self.sub(0, numerator);
            }
            (a, b) = (b, &mut a[..=degree]);
        }
        numerator = self.mul(numerator, self.pow(b[0], a.len() as u64 - 1));
        Ok(Fraction { numerator, denominator })
    }

    /// Divides each value by its denominator, with one inversion for them all.
    pub fn divide_each(self, values: &mut [u64], denominators: &[u64]) {
        let mut product = self.enter(1);
        for (value, &denominator) in values.iter_mut().zip(denominators) {
            *value = self.mul(*value, product);
            product = self.mul(product, denominator);
        }
        let mut inverse = self.invert(product);
        for (value, &denominator) in values.iter_mut().zip(denominators).rev() {
            *value = self.mul(*value, inverse);
            inverse = self.mul(inverse, denominator);
        }
    }

    /// Turns rows of values at `start`, `start + 1`, … into rows of coefficients, by Newton's
    /// forward differences.
    pub fn interpolate(self, rows: &mut [u64], width: usize, start: u64, inverse_factorials: &[u64]) -> Step {
        let count = rows.len() / width;
        for order in 1..count {
            spend(rows.len())?;
            for place in (order * width..rows.len()).rev() {
                rows[place] = self.sub(rows[place], rows[place - width]);
            }
        }
        for (row, &scale) in rows.chunks_mut(width).zip(inverse_factorials) {
            for value in row {
                *value = self.mul(*value, scale);
            }
        }
        for order in (0..count - 1).rev() {
            spend(rows.len())?;
            let node = self.enter(start + order as u64);
            for place in order * width..rows.len() - width {
                rows[place] = self.sub(rows[place], self.mul(node, rows[place + width]));
            }
        }
        Ok(())
    }

    pub fn inverse_factorials(self, count: usize) -> Vec<u64> {
        let factorial = (1..=count as u64).fold(self.enter(1), |product, k| self.mul(product, self.enter(k)));
        let mut inverses = vec![self.invert(factorial); count + 1];
        for k in (1..=count).rev() {
            inverses[k - 1] = self.mul(inverses[k], self.enter(k as u64));
        }
        inverses
    }
}

impl Domain<u64> for Field {
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    fn is_one(&self, a: &u64) -> bool {
        *a == self.enter(1)
    }

    fn multiply(&self, a: &u64, b: &u64) -> Step<u64> {
        Ok(self.mul(*a, *b))
    }

    fn subtract(&self, a: &u64, b: &u64) -> u64 {
        self.sub(*a, *b)
    }

    fn negate(&self, a: &u64) -> u64 {
        self.sub(0, *a)
    }

    fn divide_all(&self, items: &mut [u64], divisor: &u64) -> Step {
        checkpoint()?;
        let inverse = self.invert(*divisor);
        for item in items {
            *item = self.mul(*item, inverse);
        }
        Ok(())
    }
}
