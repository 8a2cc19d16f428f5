//! Contents, exact division, greatest common divisors and pseudo-division.

use super::checks;
use super::probe::Probe;
use super::ring::Embedding;
use super::size::area;
use super::subresultants::{Polynomials, pseudo_divide};
use super::{Int, Monomial, Poly, Rat, Var};
use crate::flint::{LONGEST_STEP, gcd_time, permit_time};
use crate::scheduler::{Step, bounded, charge, self_check};

/// The work, about 2 ms, that an optional reduction may take, besides a share for each byte of its
/// input. More would find more reductions, and waste more on those that swell.
const REDUCTION_WORK: u64 = 2_000_000;
/// By how many bytes, beyond doubling, a reduced polynomial may grow and still count as small.
const REDUCTION_SLACK: usize = 4000;
/// With a quotient of a higher degree, a division that fails can swell for long before it does.
const LONG_QUOTIENT: u32 = 500;

impl Poly {
    /// The gcd of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> Int {
        let mut gcd = Int::ZERO;
        for term in self.terms() {
            charge(10);
            gcd = gcd.gcd(&term.coefficient);
            if gcd.is_one() {
                break;
            }
        }
        if self.leading_sign().is_lt() { -&gcd } else { gcd }
    }

    pub fn div_integer(&self, divisor: &Int) -> Self {
        if divisor.is_one() || self.is_zero() {
            return self.clone();
        }
        self.map_terms(|monomial, coefficient| (monomial.clone(), coefficient.div_exact(divisor)))
    }

    /// The multiple with coprime coefficients and a positive leading one.
    pub fn normalized(&self) -> Self {
        self.div_integer(&self.content())
    }

    /// The largest monomial that divides every term.
    pub fn monomial_content(&self) -> Monomial {
        let mut monomials = self.terms().iter().rev().map(|term| &term.monomial);
        let mut common = monomials.next().cloned().unwrap_or_default();
        for monomial in monomials {
            if common.is_one() {
                break;
            }
            common = common.gcd(monomial);
        }
        common
    }

    /// The quotient, if `divisor` divides the polynomial.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        if self.is_zero() {
            return Some(self.clone());
        }
        if divisor.degrees().iter().any(|power| self.degree(power.var) < power.exponent) {
            return None;
        }
        let is_long = divisor.degrees().iter().any(|power| self.degree(power.var) - power.exponent > LONG_QUOTIENT);
        if is_long && !self.is_multiple_at_a_point(divisor) {
            return None;
        }
        let ring = Embedding::of(&[self], None);
        let quotient = ring.lower(&ring.lift(self).divide(&ring.lift(divisor))?);
        self_check("a quotient multiplies back", || checks::is_product(self, divisor, &quotient));
        Some(quotient)
    }

    /// A necessary condition: a divisor's value at an integer point divides the polynomial's.
    fn is_multiple_at_a_point(&self, divisor: &Self) -> bool {
        let values: Vec<Rat> = (0..self.degrees().len() as i64).map(|index| (101 + 2 * index).into()).collect();
        let value_of = |var| self.variables().position(|other| other == var).map(|index| &values[index]);
        let value = self.specialize(value_of).constant_term();
        let divisor_value = divisor.specialize(value_of).constant_term();
        value.is_multiple_of(&divisor_value)
    }

    /// The quotient by a divisor, in steps that poll.
    pub fn div_exact(&self, divisor: &Self) -> Step<Self> {
        let ring = Embedding::of(&[self, divisor], None);
        let quotient = ring.lower(&ring.lift(self).div_exact(&ring.lift(divisor))?);
        self_check("a quotient multiplies back", || checks::is_product(self, divisor, &quotient));
        Ok(quotient)
    }

    /// Normalized, so that the gcd of coprime polynomials is 1.
    pub fn gcd(&self, other: &Self) -> Step<Self> {
        let gcd = self.unchecked_gcd(other)?;
        self_check("a gcd leaves coprime quotients", || checks::is_gcd(&gcd, self, other));
        Ok(gcd)
    }

    fn unchecked_gcd(&self, other: &Self) -> Step<Self> {
        if self.is_zero() || other.is_zero() {
            let sum = self + other;
            sum.permit_content()?;
            return Ok(sum.normalized());
        }
        // Only monomials divide a single term.
        if self.terms().len() == 1 || other.terms().len() == 1 {
            return Ok(Self::term(Int::ONE, self.monomial_content().gcd(&other.monomial_content())));
        }
        let time = self.gcd_time(other);
        if time > LONGEST_STEP {
            for var in self.variables() {
                self.permit_degree(var)?;
                other.permit_degree(var)?;
            }
            if Probe::FIRST.shows_coprime(self, other)? {
                return Ok(Self::one());
            }
            if self == other {
                return self.unchecked_gcd(&Self::zero());
            }
            permit_time(time)?;
        }
        let ring = Embedding::of(&[self, other], None);
        let gcd = ring.lift(self).gcd(&ring.lift(other))?;
        Ok(ring.lower(&gcd).normalized())
    }

    /// The time that FLINT needs for a gcd that is not 1.
    fn gcd_time(&self, other: &Self) -> usize {
        let shared = self.variables().filter(|&var| other.degree(var) > 0);
        let highest = shared.map(|var| self.degree(var).max(other.degree(var))).max().unwrap_or(0);
        let area = area(self.degrees().iter().map(|power| power.exponent.min(other.degree(power.var))));
        let terms = self.terms().len().min(other.terms().len());
        let words = self.most_words().min(other.most_words());
        gcd_time(highest as usize, terms, words).saturating_add(area.saturating_mul(area.isqrt()) / 2)
    }

    /// The gcd of some polynomials, cheapest first.
    pub fn gcd_of(mut polys: Vec<Self>) -> Step<Self> {
        polys.sort_by_key(|poly| poly.terms().len());
        let mut gcd = Self::zero();
        for poly in &polys {
            gcd = gcd.gcd(poly)?;
            if gcd.is_constant() && !gcd.is_zero() {
                break;
            }
        }
        Ok(gcd)
    }

    /// Without the factors that are free of `var`.
    pub fn primitive_part(&self, var: Var) -> Step<Self> {
        self.permit_degree(var)?;
        let content = Self::gcd_of(self.coefficients(var))?;
        let part = if content.is_constant() { self.clone() } else { self.div_exact(&content)? };
        part.permit_content()?;
        Ok(part.normalized())
    }

    /// `r` with `i^k * self = q * divisor + r`, where `i` is the divisor's leading coefficient in
    /// `var`, and `k` is no larger than it need be.
    pub fn pseudo_remainder(&self, divisor: &Self, var: Var) -> Step<Self> {
        if self.degree(var) < divisor.degree(var) {
            return Ok(self.clone());
        }
        self.permit_degree(var)?;
        let ring = Embedding::of(&[self, divisor], Some(var));
        let mut remainder = ring.lift_coefficients(self, var);
        pseudo_divide(&Polynomials, &mut remainder, &ring.lift_coefficients(divisor, var), None)?;
        Ok(ring.lower_coefficients(&remainder, var))
    }

    /// The `q` of [`Self::pseudo_remainder`].
    pub fn pseudo_quotient(&self, divisor: &Self, var: Var) -> Step<Self> {
        self.permit_degree(var)?;
        let ring = Embedding::of(&[self, divisor], Some(var));
        let mut remainder = ring.lift_coefficients(self, var);
        let mut quotient = Vec::new();
        pseudo_divide(&Polynomials, &mut remainder, &ring.lift_coefficients(divisor, var), Some(&mut quotient))?;
        quotient.reverse();
        Ok(ring.lower_coefficients(&quotient, var))
    }

    /// The pseudo-remainder by a triangular set, given largest main variable first, normalized.
    /// Where the set vanishes and its initials do not, the result has the same zeros, but perhaps
    /// not the same sign.
    pub fn reduce<'a>(&self, triangular_set: impl IntoIterator<Item = &'a Self>) -> Step<Self> {
        let mut reduced = self.normalized();
        for equation in triangular_set {
            if let Some(var) = equation.main_variable()
                && reduced.degree(var) >= equation.main_degree()
            {
                let remainder = reduced.pseudo_remainder(equation, var)?;
                remainder.permit_content()?;
                reduced = remainder.normalized();
            }
        }
        Ok(reduced)
    }

    /// Reduction multiplies by initials, and where those are large it is better left out.
    pub fn reduce_if_small<'a>(&self, triangular_set: impl IntoIterator<Item = &'a Self>) -> Step<Self> {
        let allowance = REDUCTION_WORK + 200 * self.bytes() as u64;
        if let Some(reduced) = bounded(allowance, || self.reduce(triangular_set))?
            && reduced.bytes() <= REDUCTION_SLACK + 2 * self.bytes()
        {
            return Ok(reduced);
        }
        Ok(self.normalized())
    }
}
