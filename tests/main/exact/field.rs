//! Real number fields: the rationals with one algebraic number, called `alpha`.

use std::cmp::Ordering;

use rug::Rational;

use super::polynomial::{Polynomial, sign_changes};

/// A polynomial in `alpha`, of lower degree than the minimal one.
pub type Number = Polynomial;

#[derive(Debug)]
pub struct Field {
    /// Of the minimal polynomial, the constant term first.
    coefficients: &'static [i32],
    /// No other root is within 1/8 of it.
    approximation: f64,
    /// `alpha` in SMT-LIB.
    pub spelling: &'static str,
}

pub static FIELDS: [Field; 10] = [
    Field {
        coefficients: &[-2, 0, 1],
        approximation: std::f64::consts::SQRT_2,
        spelling: "(root-obj (+ (^ x 2) (- 2)) 2)",
    },
    Field {
        coefficients: &[-2, 0, 1],
        approximation: -std::f64::consts::SQRT_2,
        spelling: "(root-of-with-ordering (coeffs (- 2) 0 1) 0)",
    },
    Field {
        coefficients: &[-1, 2, 1],
        approximation: 0.414_213_562_373_095_03,
        spelling: "(root-obj (+ (^ (+ x 1) 2) (- 2)) 2)",
    },
    Field {
        coefficients: &[-1, -1, 1],
        approximation: -0.618_033_988_749_894_9,
        spelling: "(root-of-with-interval (coeffs (- 1) (- 1) 1) (- 1.0) 0.0)",
    },
    // Spelled as a double root.
    Field {
        coefficients: &[-3, 0, 1],
        approximation: 1.732_050_807_568_877_2,
        spelling: "(root-of-with-ordering (coeffs 9 0 (- 6) 0 1) 1)",
    },
    // Spelled with a rational root beside it.
    Field {
        coefficients: &[-1, 0, 2],
        approximation: std::f64::consts::FRAC_1_SQRT_2,
        spelling: "(root-of-with-ordering (coeffs 0 1 0 (- 2)) 2)",
    },
    Field {
        coefficients: &[-2, 0, 0, 1],
        approximation: 1.259_921_049_894_873_2,
        spelling: "(root-obj (+ (^ x 3) (- 2)) 1)",
    },
    Field {
        coefficients: &[1, -3, 0, 1],
        approximation: 0.347_296_355_333_860_7,
        spelling: "(root-of-with-ordering (coeffs 1 (- 3) 0 1) 1)",
    },
    Field {
        coefficients: &[-2, 0, 0, 0, 1],
        approximation: 1.189_207_115_002_721,
        spelling: "(root-of-with-interval (coeffs (- 2) 0 0 0 1) 1.0 (/ 3.0 2.0))",
    },
    // The difference of the square roots of 3 and 2.
    Field {
        coefficients: &[1, 0, -10, 0, 1],
        approximation: 0.317_837_245_195_782_2,
        spelling: "(root-obj (+ (^ x 4) (* (- 10) (^ x 2)) 1) 3)",
    },
];

impl Field {
    pub fn minimal_polynomial(&self) -> Polynomial {
        Polynomial::new(self.coefficients.iter().copied())
    }

    fn near_alpha(&self, offset: f64) -> Rational {
        Rational::from_f64(self.approximation + offset).expect("the float is finite")
    }

    /// The number itself if it is rational, and otherwise about as near as a float.
    pub fn approximate(&self, number: &Number) -> Rational {
        number.at(&self.near_alpha(0.0))
    }

    pub fn product(&self, left: &Number, right: &Number) -> Number {
        let product = left.times(right);
        let is_reduced = product.coefficients().len() < self.coefficients.len();
        if is_reduced { product } else { product.remainder(&self.minimal_polynomial()) }
    }

    /// From m = q*n + r and m(alpha) = 0 follows 1/n = -q/r, and r has a lower degree than n.
    pub fn reciprocal(&self, number: &Number) -> Number {
        if let Some(rational) = number.as_constant() {
            return Number::constant(rational.recip());
        }
        let minimal = self.minimal_polynomial();
        self.product(&minimal.quotient(number).negated(), &self.reciprocal(&minimal.remainder(number)))
    }

    /// By Tarski's theorem, the signed remainders of m and m'*n lose as many sign changes over an
    /// interval as the signs of n at the roots of m in it add up to.
    pub fn sign(&self, number: &Number) -> Ordering {
        if let Some(rational) = number.as_constant() {
            return rational.cmp0();
        }
        let minimal = self.minimal_polynomial();
        let sequence = minimal.signed_remainders(&minimal.derivative().times(number));
        let changes_at = |x: Rational| sign_changes(&sequence, |member| member.at(&x).cmp0());
        changes_at(self.near_alpha(-0.125)).cmp(&changes_at(self.near_alpha(0.125)))
    }

    pub fn compare(&self, left: &Number, right: &Number) -> Ordering {
        self.sign(&left.minus(right))
    }

    fn sign_at(&self, polynomial: &Polynomial, x: &Number) -> Ordering {
        let mut value = Number::default();
        for coefficient in polynomial.coefficients().iter().rev() {
            value = self.product(&value, x).plus(&Number::constant(coefficient));
        }
        self.sign(&value)
    }

    /// Compares `x` with the real root that has `index` others below it, by Sturm's theorem.
    pub fn compare_with_root(&self, x: &Number, polynomial: &Polynomial, index: usize) -> Ordering {
        let gcd = polynomial.signed_remainders(&polynomial.derivative()).pop().expect("the sequence has a member");
        let squarefree = polynomial.quotient(&gcd);
        let sequence = squarefree.signed_remainders(&squarefree.derivative());
        let roots_up_to_x = sign_changes(&sequence, Polynomial::sign_at_minus_infinity)
            - sign_changes(&sequence, |member| self.sign_at(member, x));
        match roots_up_to_x.cmp(&(index + 1)) {
            Ordering::Equal if self.sign_at(&squarefree, x).is_ne() => Ordering::Greater,
            side => side,
        }
    }
}
