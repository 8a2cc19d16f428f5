//! Polynomials in one variable over the rationals, by the schoolbook.

use std::cmp::Ordering;

use rug::Rational;

use super::tree::{Tree, list, numeral, tree};

/// The constant term comes first, and the last coefficient is not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(Vec<Rational>);

impl Polynomial {
    pub fn new<T: Into<Rational>>(coefficients: impl IntoIterator<Item = T>) -> Self {
        let mut coefficients: Vec<Rational> = coefficients.into_iter().map(Into::into).collect();
        while coefficients.last().is_some_and(Rational::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::new([value])
    }

    pub fn variable() -> Self {
        Self::new([0, 1])
    }

    pub fn coefficients(&self) -> &[Rational] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        (self.0.len() <= 1).then(|| self.coefficient(0))
    }

    fn coefficient(&self, power: usize) -> Rational {
        self.0.get(power).cloned().unwrap_or_default()
    }

    pub fn term_in(&self, name: &str) -> Tree {
        if let Some(constant) = self.as_constant() {
            return numeral(&constant);
        }
        let monomial = |(power, coefficient)| match power {
            0 => numeral(coefficient),
            _ => tree!("(* {}{})", numeral(coefficient), format!(" {name}").repeat(power)),
        };
        list("+", self.0.iter().enumerate().map(monomial))
    }

    pub fn plus(&self, other: &Self) -> Self {
        let length = self.0.len().max(other.0.len());
        Self::new((0..length).map(|power| self.coefficient(power) + other.coefficient(power)))
    }

    pub fn negated(&self) -> Self {
        Self::new(self.0.iter().map(|coefficient| -coefficient.clone()))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![Rational::new(); self.0.len() + other.0.len()];
        for (i, left) in self.0.iter().enumerate() {
            for (j, right) in other.0.iter().enumerate() {
                product[i + j] += left.clone() * right;
            }
        }
        Self::new(product)
    }

    pub fn quotient(&self, divisor: &Self) -> Self {
        let degree = divisor.0.len() - 1;
        let mut rest = self.0.clone();
        let mut quotient = vec![Rational::new(); rest.len().saturating_sub(degree)];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = rest[shift + degree].clone() / &divisor.0[degree];
            for (power, coefficient) in divisor.0.iter().enumerate() {
                rest[shift + power] -= quotient[shift].clone() * coefficient;
            }
        }
        Self::new(quotient)
    }

    pub fn remainder(&self, divisor: &Self) -> Self {
        if self.0.len() < divisor.0.len() { self.clone() } else { self.minus(&self.quotient(divisor).times(divisor)) }
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(power, coefficient)| coefficient.clone() * power))
    }

    pub fn at(&self, x: &Rational) -> Rational {
        self.0.iter().rev().fold(Rational::new(), |value, coefficient| value * x + coefficient)
    }

    pub fn sign_at_minus_infinity(&self) -> Ordering {
        let leading = self.0.last().map_or(Ordering::Equal, Rational::cmp0);
        if self.0.len().is_multiple_of(2) { leading.reverse() } else { leading }
    }

    /// Euclid's sequence with each remainder negated, as in Sturm's theorem. It ends with a gcd.
    pub fn signed_remainders(&self, second: &Self) -> Vec<Self> {
        let mut sequence = vec![self.clone()];
        let mut next = second.clone();
        while !next.is_zero() {
            let remainder = sequence[sequence.len() - 1].remainder(&next);
            sequence.push(next);
            next = remainder.negated();
        }
        sequence
    }
}

pub fn sign_changes(sequence: &[Polynomial], sign: impl Fn(&Polynomial) -> Ordering) -> usize {
    let signs: Vec<Ordering> = sequence.iter().map(sign).filter(|sign| sign.is_ne()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}
