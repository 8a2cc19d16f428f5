//! The rule `box`: within the assumed bounds, a polynomial has none of the signs left to it.
//!
//! Wherever the assumptions are true, each range below holds the value of its power, monomial or sum. So they are
//! true nowhere if a range is empty, or if that of the polynomial has none of the signs that they leave to it.

mod range;
#[cfg(test)]
mod tests;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;

use crate::algebra::{Monomial, Poly, Power, Signs};
use crate::hashing::Map;
use crate::meter::{gcd_cost, spend};
use crate::refusal::{Checked, require};
use crate::store::{Assumptions, Meaning, Store};
use range::Range;

pub(crate) fn check(poly: &Poly, store: &Store, assumptions: &Assumptions) -> Checked {
    let mut bounds = Bounds::default();
    for (meaning, signs) in assumptions.all(store) {
        if let Meaning::Poly(assumed) = meaning {
            bounds.add(assumed, signs)?;
        }
    }
    let signs_left = assumptions.signs(poly, store)?;
    let signs = bounds.poly(poly)?.map_or(Signs::NONE, |range| range.signs());
    require(!signs.meets(signs_left), "within the bounds, the polynomial can have a sign that is left to it")
}

/// Here a range of `None` is empty.
#[derive(Default)]
struct Bounds<'a> {
    ranges: Map<&'a Monomial, Option<Range>>,
}

impl<'a> Bounds<'a> {
    /// If a normalized polynomial is `a*m + b`, then `a` is positive, and `m + b/a` has the same signs.
    fn add(&mut self, poly: &'a Poly, signs: Signs) -> Checked {
        let (first, constant) = match poly.terms() {
            [first] => (first, &IBig::ZERO),
            [first, last] if last.monomial.is_one() => (first, &last.coefficient),
            _ => return Ok(()),
        };
        spend(gcd_cost(poly.bits()) + poly.size())?;
        let threshold = RBig::from_parts(-constant, (&first.coefficient).unsigned_abs());
        let range = self.cut(Range::beside(threshold, signs), &first.monomial)?;
        self.ranges.insert(&first.monomial, range);
        Ok(())
    }

    fn poly(&self, poly: &Poly) -> Checked<Option<Range>> {
        let mut summands = Vec::new();
        for term in poly.terms() {
            let Some(range) = self.monomial(&term.monomial)? else { return Ok(None) };
            summands.push(range.times(&Range::point(term.coefficient.clone().into()))?);
        }
        Range::sum(summands).map(Some)
    }

    fn monomial(&self, monomial: &Monomial) -> Checked<Option<Range>> {
        let mut product: Option<Range> = None;
        for &power in monomial.powers() {
            let Some(range) = self.power(power)? else { return Ok(None) };
            product = Some(match product {
                Some(product) => product.times(&range)?,
                None => range,
            });
        }
        self.cut(product.unwrap_or_else(|| Range::point(RBig::ONE)), monomial)
    }

    fn power(&self, Power { var, exponent }: Power) -> Checked<Option<Range>> {
        let Some(base) = self.cut(Range::ALL, &Monomial::power(var, 1))? else { return Ok(None) };
        if exponent == 1 {
            return Ok(Some(base));
        }
        let range = if exponent.is_multiple_of(2) {
            // The square's range is within the base's squared, so its powers are within the base's too.
            let Some(square) = self.cut(base.power(2)?, &Monomial::power(var, 2))? else { return Ok(None) };
            square.power(exponent / 2)?
        } else {
            base.power(exponent)?
        };
        self.cut(range, &Monomial::power(var, exponent))
    }

    /// What the monomial's own bounds leave of a range.
    fn cut(&self, range: Range, monomial: &Monomial) -> Checked<Option<Range>> {
        match self.ranges.get(monomial) {
            None => Ok(Some(range)),
            Some(None) => Ok(None),
            Some(Some(bounds)) => range.intersection(bounds),
        }
    }
}
