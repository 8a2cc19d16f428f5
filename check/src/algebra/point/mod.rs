//! Points with real algebraic coordinates: the signs of polynomials there, and their roots in one more variable.

mod ball;
mod descartes;
mod narrowing;
mod root;
mod separation;
#[cfg(test)]
mod tests;
mod tower;

use std::cmp::Ordering;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use self::ball::{dyadic, floor_scaled};
use self::descartes::{Isolation, isolate};
pub(crate) use self::root::Root;
use self::root::substitute;
use self::tower::{FIRST_PRECISION, Tower, rational_root};
use super::division::pseudo_quotient;
use super::{Poly, Var};
use crate::hashing::Map;
use crate::meter::{gcd_cost, spend};
use crate::refusal::{Checked, Refusal};

/// Stands for the variable whose roots are sought. It comes after all those of the tower.
const UNKNOWN: Var = Var(u32::MAX);
/// From this degree on, a gcd over the tower costs more than many further bits. A rule of thumb.
const COSTLY_DEGREE: u32 = 7;

#[derive(Default)]
pub(crate) struct Point {
    coordinates: Map<Var, Root>,
    tower: Tower,
}

impl Point {
    pub fn has(&self, var: Var) -> bool {
        self.coordinates.contains_key(&var)
    }

    /// Gives `var` a value, or a new one. Roots that were found before keep theirs.
    pub fn set(&mut self, var: Var, value: Root) {
        self.coordinates.insert(var, value);
    }

    pub fn sign(&mut self, poly: &Poly) -> Checked<Ordering> {
        let poly = substitute(poly, |var| self.coordinate(var))?;
        self.tower.sign(&poly)
    }

    /// The sign if `var` had this value.
    pub fn sign_with(&mut self, poly: &Poly, var: Var, value: &Root) -> Checked<Ordering> {
        let poly = substitute(poly, |other| if other == var { Ok(value.clone()) } else { self.coordinate(other) })?;
        self.tower.sign(&poly)
    }

    fn coordinate(&self, var: Var) -> Checked<Root> {
        let value = self.coordinates.get(&var).ok_or_else(|| Refusal::new("a variable has no value"))?;
        let (low, high) = self.ends(value);
        Ok(if low == high { Root::Rational(low.clone()) } else { value.clone() })
    }

    /// The number is strictly between the two, unless they are equal.
    fn ends<'a>(&'a self, root: &'a Root) -> (&'a RBig, &'a RBig) {
        match root {
            Root::Rational(value) => (value, value),
            Root::Tower(var) => (&self.tower.number(*var).bracket.low, &self.tower.number(*var).bracket.high),
        }
    }

    /// The distinct real roots in `var`, in increasing order, with the other variables at the point. There are none
    /// if the polynomial is then zero on the whole line.
    pub fn roots(&mut self, poly: &Poly, var: Var) -> Checked<Vec<Root>> {
        let poly =
            substitute(poly, |other| if other == var { Ok(Root::Tower(UNKNOWN)) } else { self.coordinate(other) })?;
        let mut rest = self.tower.reductum(&poly, UNKNOWN)?.normalized()?.poly;
        let mut is_square_free = false;
        let mut rationals = Vec::new();
        let mut precision = FIRST_PRECISION;
        let mut roots = loop {
            // Balls show a multiple root by being too rough at any precision. Exact coefficients would never end.
            let is_exact = rest.is_only_in(UNKNOWN);
            let patience =
                FIRST_PRECISION + if rest.degree(UNKNOWN) < COSTLY_DEGREE { 0 } else { rest.bits() as usize };
            if !is_square_free && (is_exact || precision > patience) {
                rest = self.square_free_part(&rest)?;
                is_square_free = true;
            }
            let definition: Rc<[Poly]> = rest.coefficients(UNKNOWN)?.into();
            if definition.len() == 1 {
                break Vec::new();
            }
            if let Some(root) = rational_root(&definition)? {
                break vec![Root::Rational(root)];
            }
            let scale = if is_exact { 0 } else { precision };
            match isolate(self.tower.enclose(&definition, scale)?)? {
                Isolation::Done(brackets) => {
                    let numbers = brackets.into_iter().map(|bracket| self.tower.push(definition.clone(), bracket));
                    break numbers.map(Root::Tower).collect();
                }
                Isolation::UnclearAt(value) if self.tower.sign_with(&rest, UNKNOWN, &value)?.is_eq() => {
                    let factor = Poly::univariate(UNKNOWN, &[-value.numerator(), value.denominator().clone().into()]);
                    rest = pseudo_quotient(&rest, &factor, UNKNOWN)?.normalized()?.poly;
                    rationals.push(Root::Rational(value));
                }
                Isolation::UnclearAt(_) | Isolation::UnclearDegree => precision *= 2,
            }
        };
        for rational in rationals {
            if let Err(place) = self.locate(&rational, &roots)? {
                roots.insert(place, rational);
            }
        }
        Ok(roots)
    }

    /// A polynomial with the same roots, all simple. The initial must not be zero at the tower.
    fn square_free_part(&mut self, poly: &Poly) -> Checked<Poly> {
        if poly.degree(UNKNOWN) < 2 {
            return Ok(poly.clone());
        }
        let reduced = self.tower.reduce(poly, Some(UNKNOWN))?;
        let gcd = self.tower.gcd(&reduced, &reduced.derivative(UNKNOWN), UNKNOWN)?;
        if gcd.is_constant() {
            return Ok(poly.clone());
        }
        self.tower.reduce(&pseudo_quotient(&reduced, &gcd, UNKNOWN)?, Some(UNKNOWN))
    }

    pub fn compare(&mut self, left: &Root, right: &Root) -> Checked<Ordering> {
        spend(200)?;
        let (left_low, left_high) = self.ends(left);
        let (right_low, right_high) = self.ends(right);
        if left_low == left_high && right_low == right_high {
            return Ok(left_low.cmp(right_low));
        }
        if left_high <= right_low {
            return Ok(Ordering::Less);
        }
        if right_high <= left_low {
            return Ok(Ordering::Greater);
        }
        let difference = Poly::variable(Var(0)).sub(&Poly::variable(Var(1)));
        self.tower.sign(&substitute(&difference, |var| Ok(if var == Var(0) { left } else { right }.clone()))?)
    }

    /// The place of `value` among increasing roots, as from a binary search.
    pub fn locate(&mut self, value: &Root, roots: &[Root]) -> Checked<Result<usize, usize>> {
        let mut start = 0;
        let mut end = roots.len();
        while start < end {
            let middle = start.midpoint(end);
            match self.compare(value, &roots[middle])? {
                Ordering::Less => end = middle,
                Ordering::Equal => return Ok(Ok(middle)),
                Ordering::Greater => start = middle + 1,
            }
        }
        Ok(Err(start))
    }

    /// A short rational strictly between two numbers, of which the first must be the less. `None` is no bound.
    pub fn between(&mut self, lower: Option<&Root>, upper: Option<&Root>) -> Checked<RBig> {
        let mut precision = FIRST_PRECISION;
        loop {
            let low = lower.map(|root| self.ends(root).1);
            let high = upper.map(|root| self.ends(root).0);
            if low.zip(high).is_none_or(|(low, high)| low < high) {
                return short_rational(low, high);
            }
            spend(gcd_cost(precision as u64))?;
            for root in lower.into_iter().chain(upper) {
                if let Root::Tower(var) = root {
                    self.tower.refine(*var, precision)?;
                }
            }
            precision *= 2;
        }
    }
}

/// A fraction in an open interval that is not empty: near zero, and over a small power of 2.
fn short_rational(low: Option<&RBig>, high: Option<&RBig>) -> Checked<RBig> {
    let is_inside = |value: &RBig| low.is_none_or(|low| low < value) && high.is_none_or(|high| value < high);
    let mut candidate = RBig::ZERO;
    let mut scale = 0;
    while !is_inside(&candidate) {
        spend(500 + gcd_cost(scale as u64))?;
        let units = match (low, high) {
            (Some(low), _) if *low >= RBig::ZERO => floor_scaled(low, scale) + IBig::ONE,
            (_, Some(high)) => -floor_scaled(&-high, scale) - IBig::ONE,
            _ => IBig::ZERO,
        };
        candidate = dyadic(units, scale);
        scale += 1 + scale / 8;
    }
    Ok(candidate)
}
