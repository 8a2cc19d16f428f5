//! Polynomials in one variable modulo a prime, with the constant term first and no zero at the top.

use crate::algebra::prime_field::Field;
use crate::scheduler::charge;

pub(super) struct Division {
    pub quotient: Vec<u64>,
    pub remainder: Vec<u64>,
}

pub(super) struct Bezout {
    pub gcd: Vec<u64>,
    /// The first polynomial times this is the gcd, modulo the second.
    pub cofactor: Vec<u64>,
}

pub(super) fn trimmed(mut poly: Vec<u64>) -> Vec<u64> {
    while poly.pop_if(|top| *top == 0).is_some() {}
    poly
}

impl Field {
    pub(super) fn inner_product(self, a: &[u64], b: &[u64]) -> u64 {
        charge(2 * a.len().min(b.len()));
        a.iter().zip(b).fold(0, |sum, (&a, &b)| self.add(sum, self.mul(a, b)))
    }

    /// `poly -= factor * x^shift * other`, with no trimming.
    fn subtract_multiple(self, poly: &mut Vec<u64>, factor: u64, shift: usize, other: &[u64]) {
        charge(2 * other.len());
        poly.resize(poly.len().max(shift + other.len()), 0);
        for (own, &coefficient) in poly[shift..].iter_mut().zip(other) {
            *own = self.sub(*own, self.mul(factor, coefficient));
        }
    }

    pub(super) fn minus_product(self, mut poly: Vec<u64>, a: &[u64], b: &[u64]) -> Vec<u64> {
        for (shift, &factor) in a.iter().enumerate() {
            self.subtract_multiple(&mut poly, factor, shift, b);
        }
        trimmed(poly)
    }

    fn scaled(self, poly: &[u64], factor: u64) -> Vec<u64> {
        poly.iter().map(|&coefficient| self.mul(coefficient, factor)).collect()
    }

    pub(super) fn product_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Vec<u64> {
        let negated = self.scaled(a, self.sub(0, self.enter(1)));
        self.divide(self.minus_product(Vec::new(), &negated, b), modulus).remainder
    }

    pub(super) fn derivative(self, poly: &[u64]) -> Vec<u64> {
        poly.iter().zip(0..).skip(1).map(|(&coefficient, power)| self.mul(coefficient, self.enter(power))).collect()
    }

    pub(super) fn divide(self, mut poly: Vec<u64>, divisor: &[u64]) -> Division {
        charge(500);
        let inverse = self.invert(divisor[divisor.len() - 1]);
        let mut quotient = vec![0; (poly.len() + 1).saturating_sub(divisor.len())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = self.mul(poly[shift + divisor.len() - 1], inverse);
            self.subtract_multiple(&mut poly, quotient[shift], shift, divisor);
        }
        Division { quotient, remainder: trimmed(poly) }
    }

    /// The gcd is monic. The second polynomial is not zero.
    pub(super) fn bezout(self, poly: &[u64], modulus: &[u64]) -> Bezout {
        let mut larger = Bezout { gcd: modulus.to_vec(), cofactor: Vec::new() };
        let mut smaller = Bezout { gcd: poly.to_vec(), cofactor: vec![self.enter(1)] };
        while !smaller.gcd.is_empty() {
            let Division { quotient, remainder } = self.divide(larger.gcd, &smaller.gcd);
            let cofactor = self.minus_product(larger.cofactor, &quotient, &smaller.cofactor);
            larger = std::mem::replace(&mut smaller, Bezout { gcd: remainder, cofactor });
        }
        let inverse = self.invert(larger.gcd[larger.gcd.len() - 1]);
        Bezout { gcd: self.scaled(&larger.gcd, inverse), cofactor: self.scaled(&larger.cofactor, inverse) }
    }

    /// The monic polynomial of the shortest linear recurrence of a sequence, by Berlekamp and Massey's method.
    pub(super) fn recurrence(self, sequence: &[u64]) -> Vec<u64> {
        let backwards: Vec<u64> = sequence.iter().rev().copied().collect();
        let mut connection = vec![self.enter(1)];
        // The connection before the length last grew, divided by its discrepancy, and how long ago that was.
        let mut earlier = connection.clone();
        let mut age = 0;
        let mut length = 0;
        for known in 0..sequence.len() {
            age += 1;
            let discrepancy = self.inner_product(&connection, &backwards[sequence.len() - 1 - known..]);
            if discrepancy == 0 {
                continue;
            }
            let before = connection.clone();
            self.subtract_multiple(&mut connection, discrepancy, age, &earlier);
            if 2 * length <= known {
                length = known + 1 - length;
                earlier = self.scaled(&before, self.invert(discrepancy));
                age = 0;
            }
        }
        connection.resize(length + 1, 0);
        connection.reverse();
        connection
    }
}
