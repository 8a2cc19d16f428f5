//! Arithmetic modulo a prime of up to 62 bits.

use dashu_int::{IBig, Sign};

use super::monomial::Var;
use super::poly::Poly;
use crate::meter::{reserve, spend, spend_each};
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
        if order < 2 || order >> 62 != 0 || BASES.iter().any(|base| order.is_multiple_of(*base)) {
            return None;
        }
        let ring = Self(order);
        let twos = (order - 1).trailing_zeros();
        let passes = |base: u64| {
            let start = ring.pow(base, (order - 1) >> twos);
            let squares = std::iter::successors(Some(start), |&value| Some(ring.times(value, value)));
            start == 1 || squares.take(twos as usize).any(|value| value == order - 1)
        };
        BASES.into_iter().all(passes).then_some(ring)
    }

    pub fn reduce(self, value: &IBig) -> u64 {
        let (sign, words) = value.as_sign_words();
        let append = |high: u64, &word| (u128::from(high) << dashu_int::Word::BITS | u128::from(word)) % self.order();
        let magnitude = words.iter().rev().fold(0, |high, word| append(high, word) as u64);
        if sign == Sign::Negative { self.minus(0, magnitude) } else { magnitude }
    }

    fn order(self) -> u128 {
        u128::from(self.0)
    }

    pub fn plus(self, left: u64, right: u64) -> u64 {
        let sum = left + right;
        if sum >= self.0 { sum - self.0 } else { sum }
    }

    pub fn minus(self, left: u64, right: u64) -> u64 {
        self.plus(left, self.0 - right)
    }

    pub fn times(self, left: u64, right: u64) -> u64 {
        (u128::from(left) * u128::from(right) % self.order()) as u64
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        let Some(top_bit) = exponent.checked_ilog2() else { return 1 };
        (0..top_bit).rev().fold(base, |power, bit| {
            let square = self.times(power, power);
            if exponent >> bit & 1 == 1 { self.times(square, base) } else { square }
        })
    }

    fn inverse(self, value: u64) -> u64 {
        self.pow(value, self.0 - 2)
    }

    /// Takes `factor` times `source` from `target`.
    fn subtract_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        for (entry, &other) in target.iter_mut().zip(source) {
            *entry = self.minus(*entry, self.times(factor, other));
        }
    }

    /// The principal subresultant coefficient, by Gaussian elimination on the matrix that defines it. The
    /// coefficients come highest first, and may start with zeros. `index` is below both formal degrees.
    pub fn psc(self, f: &[u64], g: &[u64], index: usize) -> Checked<u64> {
        let (f_rows, g_rows) = (g.len() - 1 - index, f.len() - 1 - index);
        let size = f_rows + g_rows;
        reserve((size as u64).saturating_pow(2).saturating_mul(8))?;
        spend_each(size * size, 20)?;
        let row = |coefficients: &[u64], shift: usize| {
            let mut row = [&vec![0; shift], coefficients].concat();
            row.resize(size, 0);
            row
        };
        let f_part = (0..f_rows).map(|shift| row(f, shift));
        let mut rows: Vec<Vec<u64>> = f_part.chain((0..g_rows).map(|shift| row(g, shift))).collect();
        // Rows are scaled in place of dividing by pivots, so that one inverse at the end will do.
        let (mut diagonal, mut scaling) = (1, 1);
        for column in 0..size {
            let Some(place) = (column..size).find(|&place| rows[place][column] != 0) else { return Ok(0) };
            if place != column {
                rows.swap(place, column);
                diagonal = self.minus(0, diagonal);
            }
            let pivot_row = std::mem::take(&mut rows[column]);
            let pivot = pivot_row[column];
            diagonal = self.times(diagonal, pivot);
            for row in rows[column + 1..].iter_mut().filter(|row| row[column] != 0) {
                spend_each(size - column, 15)?;
                let factor = row[column];
                row[column..].iter_mut().for_each(|entry| *entry = self.times(*entry, pivot));
                self.subtract_multiple(&mut row[column..], factor, &pivot_row[column..]);
                scaling = self.times(scaling, pivot);
            }
        }
        Ok(self.times(diagonal, self.inverse(scaling)))
    }

    /// Whether `f` and `g` are in `var` alone, and their images here show that they have no common root. A
    /// common factor would keep its degree here if `f` does, and divide both images.
    pub fn shows_coprime(self, f: &Poly, g: &Poly, var: Var) -> Checked<bool> {
        if !f.is_only_in(var) || !g.is_only_in(var) {
            return Ok(false);
        }
        let (mut previous, mut current) = (self.image(f, var)?, self.image(g, var)?);
        if previous.len() <= f.degree(var) as usize {
            return Ok(false);
        }
        spend_each(previous.len().saturating_mul(current.len()), 20)?;
        while let Some(&initial) = current.last() {
            while previous.len() >= current.len() {
                let (shift, head) = (previous.len() - current.len(), previous[previous.len() - 1]);
                spend_each(previous.len(), 10)?;
                previous.iter_mut().for_each(|entry| *entry = self.times(*entry, initial));
                self.subtract_multiple(&mut previous[shift..], head, &current);
                trim(&mut previous);
            }
            std::mem::swap(&mut previous, &mut current);
        }
        Ok(previous.len() == 1)
    }

    /// The coefficients of a polynomial in `var` alone, lowest first, up to the last that is not zero here.
    fn image(self, poly: &Poly, var: Var) -> Checked<Vec<u64>> {
        let count = poly.degree(var) as usize + 1;
        reserve(8 * count as u64)?;
        spend(count as u64 + poly.size())?;
        let mut image = vec![0; count];
        for term in poly.terms() {
            image[term.monomial.degree(var) as usize] = self.reduce(&term.coefficient);
        }
        trim(&mut image);
        Ok(image)
    }
}

fn trim(coefficients: &mut Vec<u64>) {
    while coefficients.last() == Some(&0) {
        coefficients.pop();
    }
}
