//! Polynomials with rational coefficients.

use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::monomial::Var;
use super::poly::{Poly, Term};
use super::powering::by_squaring;
use crate::meter::{gcd_cost, product_cost, reserve, spend, spend_each};
use crate::refusal::{Checked, require};

/// A polynomial over a positive integer, in lowest terms, so that equal operands have equal parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Operand {
    numerator: Poly,
    denominator: UBig,
}

impl Operand {
    pub fn new(numerator: Poly, denominator: UBig) -> Checked<Self> {
        require(!denominator.is_zero(), "a denominator is zero")?;
        if denominator.is_one() {
            return Ok(Self { numerator, denominator });
        }
        spend(numerator.size())?;
        let common = gcd(&numerator.content()?, &denominator)?;
        if common.is_one() {
            return Ok(Self { numerator, denominator });
        }
        spend_each(numerator.terms().len(), product_cost(numerator.bits(), bits(&common)))?;
        let numerator = numerator.map_coefficients(|coefficient| coefficient / common.as_ibig());
        Ok(Self { numerator, denominator: denominator / common })
    }

    pub fn number(value: &RBig) -> Self {
        Self { numerator: Poly::constant(value.numerator().clone()), denominator: value.denominator().clone() }
    }

    pub fn integer(value: impl Into<IBig>) -> Self {
        Self { numerator: Poly::constant(value.into()), denominator: UBig::ONE }
    }

    pub fn variable(var: Var) -> Self {
        Self { numerator: Poly::variable(var), denominator: UBig::ONE }
    }

    pub fn as_number(&self) -> Option<RBig> {
        Some(RBig::from_parts(self.numerator.as_constant()?, self.denominator.clone()))
    }

    /// It has the operand's sign.
    pub fn numerator(&self) -> &Poly {
        &self.numerator
    }

    pub fn has_integer_coefficients(&self) -> bool {
        self.denominator.is_one()
    }

    pub fn term_count(&self) -> usize {
        self.numerator.terms().len()
    }

    /// The length of its longest integer.
    fn bits(&self) -> u64 {
        self.numerator.bits().max(bits(&self.denominator))
    }

    /// About the bytes that it takes, and the work of one pass over it.
    pub fn size(&self) -> u64 {
        self.numerator.size() + bits(&self.denominator) / 8
    }

    /// Its reciprocal, if it is a constant other than 0.
    pub fn reciprocal(&self) -> Option<Self> {
        let constant = self.numerator.as_constant().filter(|constant| !constant.is_zero())?;
        let (sign, magnitude) = constant.into_parts();
        let numerator = Poly::constant(IBig::from_parts(sign, self.denominator.clone()));
        Some(Self { numerator, denominator: magnitude })
    }

    pub fn neg(&self) -> Self {
        Self { numerator: self.numerator.neg(), denominator: self.denominator.clone() }
    }

    pub fn sub(&self, other: &Self) -> Checked<Self> {
        if other.numerator.is_zero() { Ok(self.clone()) } else { Self::sum(&[self.clone(), other.neg()]) }
    }

    /// All terms are collected at once, since adding one by one would take quadratic time.
    pub fn sum(summands: &[Self]) -> Checked<Self> {
        let mut denominator = UBig::ONE;
        for summand in summands.iter().filter(|summand| !summand.denominator.is_one()) {
            denominator *= &summand.denominator / gcd(&denominator, &summand.denominator)?;
        }
        let size = summands.iter().map(|summand| summand.size() + summand.term_count() as u64 * bits(&denominator) / 8);
        let size = size.sum();
        reserve(size)?;
        spend(size)?;
        let mut terms = Vec::with_capacity(summands.iter().map(Self::term_count).sum());
        for summand in summands {
            if summand.denominator == denominator {
                terms.extend_from_slice(summand.numerator.terms());
                continue;
            }
            spend_each(summand.term_count() + 1, product_cost(summand.bits(), bits(&denominator)))?;
            let scale = IBig::from(&denominator / &summand.denominator);
            let scaled =
                |term: &Term| Term { coefficient: &term.coefficient * &scale, monomial: term.monomial.clone() };
            terms.extend(summand.numerator.terms().iter().map(scaled));
        }
        Self::new(Poly::from_terms(terms), denominator)
    }

    pub fn times(&self, other: &Self) -> Checked<Self> {
        spend(product_cost(bits(&self.denominator), bits(&other.denominator)))?;
        Self::new(self.numerator.times(&other.numerator)?, &self.denominator * &other.denominator)
    }

    /// `times` says how to multiply.
    pub fn power(&self, exponent: u32, times: impl FnMut(&Self, &Self) -> Checked<Self>) -> Checked<Self> {
        if self.term_count() == 1 {
            // An absurd coefficient can be refused before the work starts.
            spend(gcd_cost((self.bits() - 1).saturating_mul(exponent.into())))?;
        }
        if exponent == 0 { Ok(Self::number(&RBig::ONE)) } else { by_squaring(self, exponent, times) }
    }
}

fn bits(number: &UBig) -> u64 {
    number.bit_len() as u64
}

/// The numbers must not both be zero.
fn gcd(left: &UBig, right: &UBig) -> Checked<UBig> {
    spend(product_cost(bits(left), bits(right)))?;
    spend(gcd_cost(bits(left).min(bits(right))))?;
    Ok(left.gcd(right))
}
