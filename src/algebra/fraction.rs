//! Quotients of polynomials: the value of a real term.

use super::{Int, Poly, Rat, Term, Var};
use crate::scheduler::{Interrupted, Step, count};

/// Past these sizes a term is refused, not computed. They guard against input such as nested powers,
/// and are meant to lie far beyond what any engine could use.
const MOST_COEFFICIENT_BITS: u64 = 1 << 26;
const HIGHEST_DEGREE: u32 = 1 << 16;

/// The denominator has a positive leading coefficient.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fraction {
    pub numerator: Poly,
    pub denominator: Poly,
}

impl Fraction {
    pub fn of_poly(numerator: Poly) -> Self {
        thread_local!(static ONE: Poly = Poly::one());
        Self { numerator, denominator: ONE.with(Poly::clone) }
    }

    pub fn variable(var: Var) -> Self {
        Self::of_poly(Poly::variable(var))
    }

    pub fn number(value: &Rat) -> Self {
        let whole = Self::of_poly(Poly::constant(value.numerator().clone()));
        if value.is_integer() {
            whole
        } else {
            Self { denominator: Poly::constant(value.denominator().clone()), ..whole }
        }
    }

    pub fn as_number(&self) -> Option<Rat> {
        let constant = self.numerator.is_constant() && self.is_polynomial();
        constant.then(|| Rat::new(&self.numerator.constant_term(), &self.denominator.constant_term()))
    }

    pub fn is_polynomial(&self) -> bool {
        self.denominator.is_constant()
    }

    fn is_whole(&self) -> bool {
        self.is_polynomial() && self.denominator.terms()[0].coefficient.is_one()
    }

    pub fn size(&self) -> usize {
        self.numerator.terms().len() + self.denominator.terms().len() - 1
    }

    /// Where the denominator is not zero, none of its divisors is: cancelling keeps the value, and
    /// the new denominator is not zero either. Elsewhere a fraction means nothing, and its user keeps
    /// the guard that says so.
    fn reduced(numerator: Poly, denominator: Poly) -> Step<Self> {
        // Every constraint is divided by its content, and a gcd of integers cannot be stopped.
        numerator.permit_content()?;
        denominator.permit_content()?;
        let common = if denominator.is_constant() { None } else { Some(numerator.gcd(&denominator)?) };
        let cancel = |poly: Poly| common.as_ref().and_then(|common| poly.divide(common)).unwrap_or(poly);
        let numerator = cancel(numerator);
        let denominator = cancel(denominator);
        let content = denominator.content();
        let gcd = if content.is_unit() { Int::ONE } else { content.gcd(&numerator.content()) };
        let divisor = if content.sign().is_lt() { -&gcd } else { gcd };
        Ok(Self { numerator: numerator.div_integer(&divisor), denominator: denominator.div_integer(&divisor) })
    }

    pub fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    /// The numerator must not be the zero polynomial.
    pub fn reciprocal(&self) -> Self {
        let swapped = Self { numerator: self.denominator.clone(), denominator: self.numerator.clone() };
        if self.numerator.leading_sign().is_gt() {
            return swapped;
        }
        Self { numerator: -&swapped.numerator, denominator: -&swapped.denominator }
    }

    pub fn sum(parts: &[&Self]) -> Step<Self> {
        let (polynomials, quotients): (Vec<&Self>, Vec<&Self>) = parts.iter().partition(|part| part.is_polynomial());
        let mut sum = Self::sum_of_polynomials(&polynomials)?;
        for part in quotients {
            let numerator = &sum.numerator.times(&part.denominator)? + &part.numerator.times(&sum.denominator)?;
            sum = Self::reduced(numerator, sum.denominator.times(&part.denominator)?)?;
        }
        Ok(sum)
    }

    /// In one go, over the least common denominator.
    fn sum_of_polynomials(parts: &[&Self]) -> Step<Self> {
        let common = parts.iter().fold(Int::ONE, |common, part| common.lcm(&part.denominator.constant_term()));
        let mut terms = Vec::new();
        for part in parts {
            let scale = common.div_exact(&part.denominator.constant_term());
            let scaled =
                |term: &Term| Term { monomial: term.monomial.clone(), coefficient: &term.coefficient * &scale };
            terms.extend(part.numerator.terms().iter().map(scaled));
        }
        Self::reduced(Poly::from_terms(terms), Poly::constant(common))
    }

    pub fn times(&self, other: &Self) -> Step<Self> {
        let numerator = checked_product(&self.numerator, &other.numerator)?;
        if self.is_whole() && other.is_whole() {
            return Ok(Self::of_poly(numerator));
        }
        Self::reduced(numerator, checked_product(&self.denominator, &other.denominator)?)
    }
}

fn checked_product(a: &Poly, b: &Poly) -> Step<Poly> {
    if a.height() + b.height() > MOST_COEFFICIENT_BITS || a.total_degree() + b.total_degree() > HIGHEST_DEGREE {
        count("refused-for-size", 1);
        return Err(Interrupted);
    }
    a.times(b)
}

/// A power by repeated squaring, for anything that can be multiplied.
pub(crate) fn power<T: Clone>(one: T, base: &T, exponent: u32, mut times: impl FnMut(&T, &T) -> Step<T>) -> Step<T> {
    let mut result = one;
    for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
        result = times(&result, &result)?;
        if exponent >> bit & 1 == 1 {
            result = times(&result, base)?;
        }
    }
    Ok(result)
}
