//! Real algebraic numbers, each a root of a polynomial over the earlier ones, and exact signs at them.
//!
//! The `n`th number is the variable `Var(n)`. "At the tower" means with each variable at its number. A sign is read off
//! an interval that does not hold zero. If it keeps holding zero, a gcd with the definition of the greatest variable
//! tells whether the value is zero, or else an interval too narrow for any other value does. Definitions need not be
//! irreducible, so nothing is ever factored.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::ball::Ball;
use super::descartes::Bracket;
use super::narrowing::narrow;
use super::root::{Root, substitute};
use super::separation::{Height, separation_bits};
use crate::algebra::division::{exact_quotient, pseudo_remainder, subresultants};
use crate::algebra::modular::Field;
use crate::algebra::{Poly, Power, Var, by_squaring};
use crate::meter::{attempt, can_afford, gcd_cost, product_cost, reserve, spend};
use crate::refusal::{Checked, require};

/// The bits after the point with which intervals start.
pub(super) const FIRST_PRECISION: usize = 64;
/// How deep the work on one number may reach through earlier ones. It keeps the stack small.
const MOST_NESTED: usize = 100;
/// Gcds over three numbers or more take seconds once their degrees multiply to this. Precision is then tried first, up
/// to so many bits, which take about a second. Below that a gcd is better, as it shortens a definition for good.
const COSTLY_DEGREE: usize = 128;
const MOST_SEPARATION_BITS: u64 = 1 << 19;
/// Where precision could take over, a gcd gets an eighth of the work that is left.
const GCD_HALVINGS: u32 = 3;
/// To refine a number takes about so many products at the final precision.
const PRODUCTS_PER_COEFFICIENT: usize = 8;

/// The one root of its definition in its bracket, or else the rational number that both ends of the bracket are.
pub(super) struct Number {
    /// The coefficients, lowest first, in earlier variables. The last is not zero at the tower.
    pub definition: Rc<[Poly]>,
    pub bracket: Bracket,
    /// Of its first definition, if that was over the integers.
    height: Option<Height>,
    /// The bracket has been narrowed to about `2^-precision`.
    precision: usize,
    /// The further bits that the coefficients needed for that.
    guard: usize,
}

#[derive(Default)]
pub(super) struct Tower {
    numbers: Vec<Number>,
    nesting: usize,
    /// Each halves the share of later gcds, so that all of them together waste at most a quarter of the work.
    abandoned_gcds: u32,
}

impl Tower {
    pub fn push(&mut self, definition: Rc<[Poly]>, bracket: Bracket) -> Var {
        let height = Height::of(&definition);
        self.numbers.push(Number { definition, bracket, height, precision: 0, guard: FIRST_PRECISION / 2 });
        Var(self.numbers.len() as u32 - 1)
    }

    pub fn number(&self, var: Var) -> &Number {
        &self.numbers[var.0 as usize]
    }

    fn number_mut(&mut self, var: Var) -> &mut Number {
        &mut self.numbers[var.0 as usize]
    }

    fn definition(&self, var: Var) -> Checked<Poly> {
        let mut terms = Vec::new();
        for (coefficient, exponent) in self.number(var).definition.iter().zip(0..) {
            terms.extend_from_slice(coefficient.times(&Poly::power(var, exponent))?.terms());
        }
        Ok(Poly::from_terms(terms))
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        require(self.nesting < MOST_NESTED, "too many algebraic numbers rest on each other")?;
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    pub fn refine(&mut self, var: Var, precision: usize) -> Checked {
        while self.number(var).precision < precision {
            self.nested(|tower| tower.try_to_refine(var, precision))?;
        }
        Ok(())
    }

    fn try_to_refine(&mut self, var: Var, precision: usize) -> Checked {
        let definition = self.number(var).definition.clone();
        let guard = self.number(var).guard;
        // With bits to spare, not every number that is put on top sends a demand down the whole tower.
        let mut goal = if self.nesting > 1 { 2 * precision } else { precision };
        for earlier in definition.iter().flat_map(Poly::variables) {
            self.refine(earlier, precision + guard)?;
            goal = goal.min(self.number(earlier).precision - guard);
        }
        let coefficients = self.enclose(&definition, goal + guard)?;
        let number = self.number_mut(var);
        if narrow(&mut number.bracket, &coefficients, goal + guard, goal)? {
            number.precision = goal;
        } else {
            number.guard *= 2;
        }
        Ok(())
    }

    /// Balls that hold the values of the polynomials at the tower.
    pub fn enclose(&mut self, polys: &[Poly], scale: usize) -> Checked<Vec<Ball>> {
        let terms = || polys.iter().flat_map(Poly::terms);
        reserve((terms().count() + polys.len()) as u64 * scale as u64)?;
        let mut powers: BTreeMap<Power, Ball> =
            terms().flat_map(|term| term.monomial.powers()).map(|&power| (power, Ball::default())).collect();
        let mut bytes = 0;
        for (&Power { var, exponent }, ball) in &mut powers {
            self.refine(var, scale)?;
            let Bracket { low, high, .. } = &self.number(var).bracket;
            spend(4 * product_cost(scale as u64, low.denominator().bit_len() as u64))?;
            *ball = by_squaring(&Ball::around(low, high, scale), exponent, |left, right| left.times(right, scale))?;
            bytes += ball.bits() / 4;
            reserve(bytes)?;
        }
        let mut sums = vec![Ball::default(); polys.len()];
        for (poly, sum) in polys.iter().zip(&mut sums) {
            for term in poly.terms() {
                let mut factors = term.monomial.powers().iter().map(|power| &powers[power]);
                let first = factors.next().cloned().unwrap_or_else(|| Ball::exact(IBig::ONE << scale));
                let product = factors.try_fold(first, |product, factor| product.times(factor, scale))?;
                spend(100 + 2 * product_cost(product.bits(), term.coefficient.bit_len() as u64))?;
                sum.add(&product.times_integer(&term.coefficient));
            }
        }
        Ok(sums)
    }

    pub fn sign(&mut self, poly: &Poly) -> Checked<Ordering> {
        let Some(var) = poly.greatest_variable() else {
            return Ok(poly.as_constant().unwrap_or_default().cmp(&0.into()));
        };
        // A value that is not zero seldom needs more bits than this, and they cost less than a gcd.
        let definition_bits = self.number(var).definition.iter().map(Poly::bits).max().unwrap_or(0);
        let patience = 2 * poly.bits().max(definition_bits) as usize;
        let mut precision = FIRST_PRECISION;
        loop {
            if let Some(sign) = self.value(poly, precision)?.sign() {
                return Ok(sign);
            }
            if precision == FIRST_PRECISION && exact_quotient(poly, &self.definition(var)?)?.is_some() {
                return Ok(Ordering::Equal);
            }
            if precision >= patience {
                return self.sign_near_zero(poly, 2 * precision);
            }
            precision *= 2;
        }
    }

    fn value(&mut self, poly: &Poly, precision: usize) -> Checked<Ball> {
        Ok(self.enclose(std::slice::from_ref(poly), precision)?.remove(0))
    }

    /// By a gcd or by precision. The cost of a gcd is hard to foresee, so one that takes too long is abandoned.
    fn sign_near_zero(&mut self, poly: &Poly, precision: usize) -> Checked<Ordering> {
        let separation = self.separation(poly);
        let is_zero = match separation {
            Some(bits) if bits <= MOST_SEPARATION_BITS && self.has_costly_gcds(poly) => None,
            Some(bits) if can_afford(self.cost_of_precision(poly, bits)) => self.attempt_gcd(poly)?,
            _ => Some(self.nested(|tower| tower.is_zero(poly))?),
        };
        if is_zero == Some(true) { Ok(Ordering::Equal) } else { self.sign_by_precision(poly, precision, separation) }
    }

    fn has_costly_gcds(&self, poly: &Poly) -> bool {
        let degrees = poly.variables().into_iter().map(|var| self.number(var).definition.len() - 1);
        let degrees: Vec<usize> = degrees.filter(|&degree| degree > 1).collect();
        degrees.len() >= 3 && degrees.into_iter().fold(1, usize::saturating_mul) >= COSTLY_DEGREE
    }

    /// [`Self::is_zero`], unless it is abandoned.
    fn attempt_gcd(&mut self, poly: &Poly) -> Checked<Option<bool>> {
        let is_zero = attempt(GCD_HALVINGS + self.abandoned_gcds, || self.nested(|tower| tower.is_zero(poly)))?;
        self.abandoned_gcds += u32::from(is_zero.is_none());
        Ok(is_zero)
    }

    /// The value at the tower is zero, or at least 2 to the minus this away from it.
    pub fn separation(&self, poly: &Poly) -> Option<u64> {
        separation_bits(poly, |var| self.number(var).height)
    }

    /// Without a [`Self::separation`], a zero takes all the work that is left.
    pub fn sign_by_precision(
        &mut self,
        poly: &Poly,
        mut precision: usize,
        separation: Option<u64>,
    ) -> Checked<Ordering> {
        loop {
            let ball = self.value(poly, precision)?;
            if let Some(sign) = ball.sign() {
                return Ok(sign);
            }
            if separation.is_some_and(|bits| ball.size_bits().saturating_add(bits) <= precision as u64) {
                return Ok(Ordering::Equal);
            }
            precision *= 2;
        }
    }

    /// Roughly the work to know the value to so many bits.
    fn cost_of_precision(&self, poly: &Poly, bits: u64) -> u64 {
        let precision = bits.checked_next_power_of_two().unwrap_or(bits);
        let numbers = poly.variables().into_iter().map(|var| self.number(var));
        let rough: Vec<&Number> = numbers.filter(|number| (number.precision as u64) < bits).collect();
        let coefficients: usize = rough.iter().map(|number| number.definition.len()).sum();
        let products = PRODUCTS_PER_COEFFICIENT * coefficients + 2 * poly.terms().len();
        let for_products = product_cost(precision, precision).saturating_mul(products as u64);
        for_products.saturating_add(gcd_cost(precision).saturating_mul(3 * rough.len() as u64))
    }

    /// The gcd divides the definition, so it has no root in the bracket but perhaps the number, which is then a simple
    /// one. So it changes sign across the bracket just if `poly` is zero. It is then a shorter definition.
    fn is_zero(&mut self, poly: &Poly) -> Checked<bool> {
        let reduced = self.reduce(poly, None)?;
        let Some(var) = reduced.greatest_variable() else { return Ok(reduced.is_zero()) };
        let reductum = self.reductum(&reduced, var)?;
        if reductum.degree(var) == 0 {
            return Ok(reductum.is_zero());
        }
        let gcd = self.gcd(&self.definition(var)?, &reductum, var)?;
        let Bracket { low, high, .. } = self.number(var).bracket.clone();
        let sign_at_low = self.sign_with(&gcd, var, &low)?;
        if sign_at_low == self.sign_with(&gcd, var, &high)? {
            return Ok(false);
        }
        let definition: Rc<[Poly]> = gcd.coefficients(var)?.into();
        let number = self.number_mut(var);
        if let Some(value) = rational_root(&definition)? {
            number.bracket = Bracket { low: value.clone(), high: value, sign_at_low };
            number.precision = usize::MAX;
        }
        number.bracket.sign_at_low = sign_at_low;
        number.definition = definition;
        Ok(true)
    }

    /// The sign at the tower, but with `var` at `value`.
    pub fn sign_with(&mut self, poly: &Poly, var: Var, value: &RBig) -> Checked<Ordering> {
        let value_of = |other| Ok(if other == var { Root::Rational(value.clone()) } else { Root::Tower(other) });
        self.sign(&substitute(poly, value_of)?)
    }

    /// Without the leading terms in `var` that are zero at the tower. `var` must be its greatest variable, if it has
    /// it.
    pub fn reductum(&mut self, poly: &Poly, var: Var) -> Checked<Poly> {
        let mut reductum = poly.clone();
        while !reductum.is_zero() && self.sign(&reductum.initial(var))?.is_eq() {
            spend(reductum.size())?;
            reductum = reductum.tail(var);
        }
        Ok(reductum)
    }

    /// Lowers the degrees of all variables, or of those `below` one, under the degrees of their definitions. At the
    /// tower, that multiplies the polynomial by a number other than 0.
    pub fn reduce(&self, poly: &Poly, mut below: Option<Var>) -> Checked<Poly> {
        let mut reduced = poly.normalized()?.poly;
        while let Some(var) = reduced.variables().into_iter().rfind(|&var| below.is_none_or(|limit| var < limit)) {
            spend(reduced.size())?;
            if reduced.degree(var) as usize >= self.number(var).definition.len() - 1 {
                reduced = pseudo_remainder(&reduced, &self.definition(var)?, var)?.normalized()?.poly;
            }
            below = Some(var);
        }
        Ok(reduced)
    }

    /// A gcd in `var`, with the earlier variables at the tower. Both initials must not be zero there, and `g` must have
    /// the lower degree, but not 0. It is the first subresultant whose principal coefficient is not zero, or else `g`.
    pub fn gcd(&mut self, f: &Poly, g: &Poly, var: Var) -> Checked<Poly> {
        if Field::MERSENNE.shows_coprime(f, g, var)? {
            return Ok(Poly::constant(1.into()));
        }
        for subresultant in subresultants(f, g, var)?.iter().rev() {
            if self.sign(&subresultant.initial(var))?.is_ne() {
                let is_coprime = subresultant.degree(var) == 0;
                return if is_coprime { Ok(Poly::constant(1.into())) } else { self.reduce(subresultant, Some(var)) };
            }
        }
        self.reduce(g, Some(var))
    }
}

/// The root, if these are the two coefficients of a linear polynomial over the integers.
pub(super) fn rational_root(coefficients: &[Poly]) -> Checked<Option<RBig>> {
    let [constant, slope] = coefficients else { return Ok(None) };
    spend(gcd_cost(constant.bits().min(slope.bits())))?;
    let parts = constant.as_constant().zip(slope.as_constant());
    Ok(parts.map(|(constant, slope)| RBig::from_parts_signed(-constant, slope)))
}
