//! Sums, products, derivatives and substitutions of polynomials.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use super::poly::TERM_COST;
use super::ring::Embedding;
use super::{Int, Monomial, Poly, Term, Var};
use crate::flint::{LONGEST_STEP, permit_time, product_cost};
use crate::scheduler::{Step, spend};

/// Above so many pairs of terms, FLINT's multiplication repays the conversions.
const SMALL_PRODUCT: usize = 48;
/// With more variables FLINT is passed over, as it pays for every variable in every term.
const MOST_RING_VARIABLES: usize = 64;
/// The time to build one term of a long product and to sort it in.
const SORTING_TIME: usize = 400;

impl Poly {
    /// `a * self + b * other`.
    pub fn combine(&self, a: &Int, other: &Self, b: &Int) -> Self {
        if a.is_zero() {
            return other.scale(b);
        }
        if b.is_zero() {
            return self.scale(a);
        }
        let scaled =
            |term: &Term, by: &Int| Term { monomial: term.monomial.clone(), coefficient: &term.coefficient * by };
        let mut left = self.terms();
        let mut right = other.terms();
        let mut terms = Vec::with_capacity(left.len() + right.len());
        while let ([x, left_rest @ ..], [y, right_rest @ ..]) = (left, right) {
            let order = x.monomial.cmp(&y.monomial);
            let mut term = if order.is_ge() { scaled(x, a) } else { scaled(y, b) };
            match order {
                Ordering::Greater => left = left_rest,
                Ordering::Less => right = right_rest,
                Ordering::Equal => {
                    term.coefficient.add_product(&y.coefficient, b);
                    left = left_rest;
                    right = right_rest;
                }
            }
            if !term.coefficient.is_zero() {
                terms.push(term);
            }
        }
        terms.extend(left.iter().map(|term| scaled(term, a)));
        terms.extend(right.iter().map(|term| scaled(term, b)));
        Self::from_descending(terms)
    }

    /// The map must keep the order of the monomials, and give no zero.
    pub(super) fn map_terms(&self, map: impl Fn(&Monomial, &Int) -> (Monomial, Int)) -> Self {
        let terms = self.terms().iter().map(|term| map(&term.monomial, &term.coefficient));
        Self::from_descending(terms.map(|(monomial, coefficient)| Term { monomial, coefficient }).collect())
    }

    pub fn scale(&self, factor: &Int) -> Self {
        match factor.small() {
            Some(0) => Self::zero(),
            Some(1) => self.clone(),
            _ => self.map_terms(|monomial, coefficient| (monomial.clone(), coefficient * factor)),
        }
    }

    pub fn times(&self, other: &Self) -> Step<Self> {
        self.times_in_steps(other, LONGEST_STEP)
    }

    /// Halves the longer factor until each product takes `step` at most.
    pub(super) fn times_in_steps(&self, other: &Self, step: usize) -> Step<Self> {
        let (short, long) = if self.terms().len() <= other.terms().len() { (self, other) } else { (other, self) };
        let pairs = short.terms().len() * long.terms().len();
        let is_for_flint = short.terms().len() > 1
            && pairs > SMALL_PRODUCT
            && short.degrees().len() + long.degrees().len() <= MOST_RING_VARIABLES;
        if is_for_flint {
            let ring = Embedding::of(&[self, other], None);
            let product = ring.lift(self).multiply_in_steps(&ring.lift(other), step)?;
            return Ok(ring.lower(&product));
        }
        let time = pairs.saturating_mul(SORTING_TIME + product_cost(short.most_words(), long.most_words()));
        if time > step {
            if long.terms().len() > 1 {
                let (upper, lower) = long.terms().split_at(long.terms().len() / 2);
                let product = |half: &[Term]| Self::from_descending(half.to_vec()).times_in_steps(short, step);
                return Ok(&product(upper)? + &product(lower)?);
            }
            permit_time(time)?;
        }
        spend(TERM_COST * pairs)?;
        if let [only] = short.terms() {
            // Multiplying by one monomial keeps the order.
            return Ok(long.map_terms(|monomial, c| (monomial.times(&only.monomial), c * &only.coefficient)));
        }
        Ok(self.schoolbook_product(other))
    }

    pub(super) fn schoolbook_product(&self, other: &Self) -> Self {
        let pairs = self.terms().iter().flat_map(|a| other.terms().iter().map(move |b| (a, b)));
        let product = |(a, b): (&Term, &Term)| Term {
            monomial: a.monomial.times(&b.monomial),
            coefficient: &a.coefficient * &b.coefficient,
        };
        Self::from_terms(pairs.map(product).collect())
    }

    pub fn product<'a>(factors: impl IntoIterator<Item = &'a Self>) -> Step<Self> {
        factors.into_iter().try_fold(Self::one(), |product, factor| product.times(factor))
    }

    pub fn pow(&self, exponent: u32) -> Step<Self> {
        match exponent {
            0 => Ok(Self::one()),
            1 => Ok(self.clone()),
            _ => {
                let half = self.pow(exponent / 2)?;
                let square = half.times(&half)?;
                if exponent.is_multiple_of(2) { Ok(square) } else { square.times(self) }
            }
        }
    }

    pub fn derivative(&self, var: Var) -> Self {
        let variable = Monomial::power(var, 1);
        let mut terms = Vec::new();
        for Term { monomial, coefficient } in self.terms() {
            let exponent = i64::from(monomial.degree(var));
            if exponent > 0 {
                terms.push(Term {
                    monomial: monomial.div_exact(&variable),
                    coefficient: coefficient * &exponent.into(),
                });
            }
        }
        Self::from_descending(terms)
    }

    /// `denominator^d * self(numerator / denominator)`, where `d` is the degree in `var`.
    pub fn substitute(&self, var: Var, numerator: &Self, denominator: &Self) -> Step<Self> {
        self.permit_degree(var)?;
        let mut coefficients = self.coefficients(var);
        let mut value = coefficients.pop().unwrap_or_else(Self::zero);
        let mut scale = Self::one();
        for coefficient in coefficients.iter().rev() {
            scale = scale.times(denominator)?;
            value = &value.times(numerator)? + &coefficient.times(&scale)?;
        }
        Ok(value)
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        self.combine(&Int::ONE, other, &Int::ONE)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self.combine(&Int::ONE, other, &Int::from(-1))
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.scale(&Int::from(-1))
    }
}
