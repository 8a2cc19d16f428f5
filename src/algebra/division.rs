//! Contents, exact division, greatest common divisors and pseudo-division.

use super::checks;
use super::probe::Probe;
use super::ring::Embedding;
use super::size::area;
use super::subresultants::{Polynomials, pseudo_divide};
use super::{Int, Monomial, Poly, Power, Rat, Var};
use crate::flint::{LONGEST_STEP, gcd_time, permit_time};
use crate::scheduler::{Step, bounded, charge, self_check};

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
        while let Some(monomial) = monomials.next().filter(|_| !common.is_one()) {
            common = common.gcd(monomial);
        }
        common
    }

    /// The quotient, if `divisor` divides the polynomial.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        if self.is_zero() {
            return Some(self.clone());
        }
        if divisor.degrees().iter().any(|&Power { var, exponent: degree }| self.degree(var) < degree) {
            return None;
        }
        if divisor.degrees().iter().any(|&Power { var, exponent: degree }| self.degree(var) - degree > LONG_QUOTIENT) {
            // A divisor's value at an integer point divides the polynomial's.
            let values: Vec<Rat> = (0..self.degrees().len() as i64).map(|index| (101 + 2 * index).into()).collect();
            let value_of = |var| self.variables().position(|other| other == var).map(|index| &values[index]);
            let [whole, part] = [self, divisor].map(|poly| poly.specialize(value_of).constant_term());
            if !whole.is_multiple_of(&part) {
                return None;
            }
        }
        let ring = Embedding::of(&[self], None);
        let quotient = ring.lower(&ring.lift(self).divide(&ring.lift(divisor))?);
        self_check("a quotient multiplies back", || checks::is_product(self, divisor, &quotient));
        Some(quotient)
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
            self.variables().try_for_each(|var| self.permit_degree(var).and_then(|()| other.permit_degree(var)))?;
            if Probe::BOTH[0].shows_coprime(self, other)? {
                return Ok(Self::one());
            }
            if self == other {
                return self.unchecked_gcd(&Self::zero());
            }
            permit_time(time)?;
        }
        let ring = Embedding::of(&[self, other], None);
        Ok(ring.lower(&ring.lift(self).gcd(&ring.lift(other))?).normalized())
    }

    /// The time that FLINT needs for a gcd that is not 1.
    fn gcd_time(&self, other: &Self) -> usize {
        let shared = || self.degrees().iter().map(|&Power { var, exponent: degree }| [degree, other.degree(var)]);
        let highest = shared().filter(|[_, b]| *b > 0).map(|[a, b]| a.max(b)).max().unwrap_or(0);
        let area = area(shared().map(|[a, b]| a.min(b)));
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
        let (mut remainder, mut quotient) = (ring.lift_coefficients(self, var), Vec::new());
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
        let reduced = bounded(REDUCTION_WORK + 200 * self.bytes() as u64, || self.reduce(triangular_set))?;
        Ok(reduced
            .filter(|reduced| reduced.bytes() <= REDUCTION_SLACK + 2 * self.bytes())
            .unwrap_or_else(|| self.normalized()))
    }
}
