//! Arithmetic modulo a prime of up to 62 bits.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};
use num_modular::{ModularCoreOps, ModularPow, ModularUnaryOps};

use super::monomial::Var;
use super::poly::Poly;
use crate::meter::spend_each;
use crate::refusal::Checked;

/// The integers modulo a prime. Elements are the numbers below it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field(u64);

impl Field {
    pub const MERSENNE: Self = Self((1 << 61) - 1);

    /// The field of this order, if it is a prime above 37. Miller and Rabin's test with these bases is exact
    /// below 2^64 (Sorenson and Webster 2017).
    pub fn of_order(order: u64) -> Option<Self> {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        if order < 2 || BASES.iter().any(|base| order.is_multiple_of(*base)) {
            return None;
        }
        let twos = (order - 1).trailing_zeros();
        let passes = |base: u64| {
            let start = base.powm((order - 1) >> twos, &order);
            let squares = std::iter::successors(Some(start), |value| Some(value.sqm(&order)));
            start == 1 || squares.take(twos as usize).any(|value| value == order - 1)
        };
        BASES.into_iter().all(passes).then_some(Self(order))
    }

    pub fn reduce(self, value: &IBig) -> u64 {
        let magnitude = value.unsigned_abs() % self.0;
        if value.sign() == Sign::Negative { magnitude.negm(&self.0) } else { magnitude }
    }

    pub fn plus(self, left: u64, right: u64) -> u64 {
        left.addm(right, &self.0)
    }

    pub fn times(self, left: u64, right: u64) -> u64 {
        left.mulm(right, &self.0)
    }

    pub fn pow(self, base: u64, exponent: usize) -> u64 {
        base.powm(exponent as u64, &self.0)
    }

    /// The principal subresultant coefficient, by row operations on the matrix that defines it. The coefficients
    /// come lowest first, and may end with zeros. `index` is below both formal degrees.
    pub fn psc(self, mut f: Vec<u64>, mut g: Vec<u64>, index: usize) -> Checked<u64> {
        let Self(prime) = self;
        // How many rows the other polynomial has.
        let rows = |poly: &[u64]| poly.len() - 1 - index;
        let initial = |poly: &[u64]| poly[poly.len() - 1];
        spend_each(f.len() + g.len(), 100 + 10 * f.len().min(g.len()) as u64)?;
        let mut determinant = 1;
        while rows(&g) > 0 {
            if initial(&g) != 0 && (initial(&f) == 0 || g.len() < f.len()) {
                determinant = self.times(determinant, self.pow(prime - 1, rows(&f) * rows(&g) % 2));
                std::mem::swap(&mut f, &mut g);
            }
            // Each row of `g` loses a multiple of the row of `f` that starts in the same column.
            if initial(&g) != 0 {
                let ratio = self.times(initial(&g), initial(&f).invm(&prime).expect("it is not zero"));
                for (entry, &other) in g.iter_mut().rev().zip(f.iter().rev()) {
                    *entry = entry.subm(self.times(ratio, other), &prime);
                }
            }
            // The first column is now zero but for its first entry, whose minor is the matrix for a shorter `g`.
            determinant = self.times(determinant, initial(&f));
            g.pop();
        }
        // Only rows of `g` are left, and they are a triangle.
        Ok(self.times(determinant, self.pow(initial(&g), rows(&f))))
    }

    /// Whether `f` and `g`, of positive degrees, are in `var` alone and have a resultant that is not zero here.
    /// Then it is not zero in the integers either, and they have no common root.
    pub fn shows_coprime(self, f: &Poly, g: &Poly, var: Var) -> Checked<bool> {
        let image = |poly: &Poly| -> Checked<Vec<u64>> {
            Ok(poly.coefficients(var)?.iter().filter_map(Poly::as_constant).map(|value| self.reduce(&value)).collect())
        };
        Ok(f.is_only_in(var) && g.is_only_in(var) && self.psc(image(f)?, image(g)?, 0)? != 0)
    }
}
