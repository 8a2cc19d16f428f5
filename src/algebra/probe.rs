//! Polynomials seen at one arbitrary point modulo one prime, which is quick whatever their size.
//! Equal polynomials look equal there, and different ones almost never do.

use super::{Dense, Poly, Term, Var};
use crate::scheduler::{Random, Step, spend};

#[derive(Clone, Copy)]
pub(super) struct Probe {
    prime: u64,
}

impl Probe {
    // The primes are arbitrary, but have 31 bits, so that products fit a word.
    pub const FIRST: Self = Self { prime: 1_987_654_421 };
    pub const SECOND: Self = Self { prime: 1_765_432_129 };

    /// The point's coordinate, the same in every run.
    pub fn value_of(self, var: Var) -> u64 {
        Random::with_seed(self.prime << 32 | u64::from(var.0)).u64(2..self.prime)
    }

    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b) % self.prime
    }

    pub fn negate(self, a: u64) -> u64 {
        (self.prime - a) % self.prime
    }

    pub fn multiply(self, a: u64, b: u64) -> u64 {
        a * b % self.prime
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        match exponent {
            0 => 1,
            1 => base,
            _ => {
                let even = self.pow(self.multiply(base, base), exponent / 2);
                if exponent.is_multiple_of(2) { even } else { self.multiply(even, base) }
            }
        }
    }

    pub fn invert(self, a: u64) -> u64 {
        self.pow(a, self.prime - 2)
    }

    fn term(self, Term { monomial, coefficient }: &Term, except: Option<Var>) -> Step<u64> {
        spend(20 + 2 * coefficient.words() + 30 * monomial.powers().len())?;
        let powers = monomial.powers().iter().filter(|power| Some(power.var) != except);
        let values = powers.map(|power| self.pow(self.value_of(power.var), power.exponent.into()));
        Ok(values.fold(coefficient.residue(self.prime), |a, b| self.multiply(a, b)))
    }

    pub fn value(self, poly: &Poly) -> Step<u64> {
        let mut sum = 0;
        for term in poly.terms() {
            sum = self.add(sum, self.term(term, None)?);
        }
        Ok(sum)
    }

    /// The value of the coefficient of each power of `var`, from the constant term up.
    pub fn coefficients(self, poly: &Poly, var: Var) -> Step<Vec<u64>> {
        let mut values = vec![0; poly.degree(var) as usize + 1];
        for term in poly.terms() {
            let value = &mut values[term.monomial.degree(var) as usize];
            *value = self.add(*value, self.term(term, Some(var))?);
        }
        Ok(values)
    }

    /// The polynomial in `var` alone that is left at the point.
    fn image(self, poly: &Poly, var: Var) -> Step<Dense> {
        let values = self.coefficients(poly, var)?;
        Ok(Dense::new(values.into_iter().map(|value| (value as i64).into()).collect()))
    }

    /// `true` is a proof, and `false` may be bad luck.
    ///
    /// A common factor has a variable of both. Where the leading coefficient of `f` in it does not
    /// vanish, that of the factor does not, and the images have a common factor too.
    pub fn shows_coprime(self, f: &Poly, g: &Poly) -> Step<bool> {
        for var in f.variables().filter(|&var| g.degree(var) > 0) {
            let image = self.image(f, var)?;
            let keeps_degree = image.degree() == f.degree(var) as usize;
            if !keeps_degree || !image.is_coprime_modulo(&self.image(g, var)?, self.prime)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
