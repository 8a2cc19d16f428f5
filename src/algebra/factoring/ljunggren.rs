//! Ljunggren's method for sparse polynomials with small coefficients, of any degree.
//!
//! Write f* for f with its coefficients reversed, and call f reciprocal if f* = ±f. If f = g h, then
//! k = g h* has k k* = f f*. So if the only such k are ±f and ±f*, then in every way of writing f
//! as a product, one side is reciprocal. There are few k to try: the middle coefficient of k k* is
//! the sum of the squares of the coefficients of k. For `x^n - x - 1` that is 3, so k has three terms,
//! each with the coefficient ±1.

use std::collections::BTreeMap;

use crate::algebra::Dense;
use crate::scheduler::{Step, spend};

/// The largest sum of squares that is tried. The search is exponential in it, and recurses as deep.
const LARGEST_NORM: i64 = 1000;

#[derive(Clone, Copy, PartialEq)]
struct SmallTerm {
    power: usize,
    coefficient: i64,
}

/// Two coefficients of k, at one distance from its low end and from its high end.
#[derive(Clone, Copy)]
struct Pair {
    low: i64,
    high: i64,
}

/// Chooses the coefficients of k in pairs, from both ends inward.
struct Search {
    degree: usize,
    /// The terms of f, by rising power.
    terms: Vec<SmallTerm>,
    /// f f*.
    target: BTreeMap<usize, i64>,
    /// The lowest terms of k so far, and at the same powers those of k*.
    low: Vec<SmallTerm>,
    high: Vec<SmallTerm>,
}

/// Whether it is proved that of any two polynomials with this product, one is reciprocal. The
/// constant term must not be zero.
pub(in crate::algebra) fn splits_only_reciprocally(poly: &Dense) -> Step<bool> {
    let mut terms = Vec::new();
    let mut norm = 0;
    for (power, coefficient) in poly.terms() {
        let coefficient = coefficient.small().unwrap_or(i64::MAX);
        norm = coefficient.saturating_mul(coefficient).saturating_add(norm);
        if norm > LARGEST_NORM {
            return Ok(false);
        }
        terms.push(SmallTerm { power, coefficient });
    }
    let degree = poly.degree();
    let target = times_reverse(&terms, degree);
    let ends = target[&0];
    let mut search = Search { degree, terms, target, low: Vec::new(), high: Vec::new() };
    // With k goes -k, so the constant term may be taken positive.
    for first in (1..=ends.abs()).filter(|first| ends % first == 0) {
        if search.finds_another_with(0, Pair { low: first, high: ends / first }, norm)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The coefficients of k k* that are not zero, by their powers.
fn times_reverse(terms: &[SmallTerm], degree: usize) -> BTreeMap<usize, i64> {
    let mut product = BTreeMap::new();
    for a in terms {
        for b in terms {
            *product.entry(a.power + degree - b.power).or_default() += a.coefficient * b.coefficient;
        }
    }
    product.retain(|_, coefficient| *coefficient != 0);
    product
}

impl Search {
    /// Tries a pair of coefficients at this distance from the ends, with `norm` left to use.
    fn finds_another_with(&mut self, power: usize, Pair { low, high }: Pair, norm: i64) -> Step<bool> {
        let left = norm - low * low - high * high;
        if left < 0 {
            return Ok(false);
        }
        self.low.push(SmallTerm { power, coefficient: low });
        self.high.push(SmallTerm { power, coefficient: high });
        let found = self.finds_another(power + 1, left);
        self.low.pop();
        self.high.pop();
        found
    }

    /// Whether k can be completed, from the power `start` on, to a solution other than ±f and ±f*.
    fn finds_another(&mut self, start: usize, norm: i64) -> Step<bool> {
        let first = self.low[0].coefficient;
        let last = self.high[0].coefficient;
        let reach = norm.isqrt();
        for power in start..self.degree.div_ceil(2) {
            spend(20 + 2 * self.low.len().pow(2) + 10 * reach as usize)?;
            // The new pair adds `first * high + last * low` to this power of k k*.
            let missing = self.target.get(&power).unwrap_or(&0) - self.product_so_far(power);
            for low in (-reach..=reach).filter(|low| (missing - last * low) % first == 0) {
                let high = (missing - last * low) / first;
                if (low != 0 || high != 0) && self.finds_another_with(power, Pair { low, high }, norm)? {
                    return Ok(true);
                }
            }
            // The loop goes on with zeros at this power, if they fit.
            if missing != 0 {
                return Ok(false);
            }
        }
        spend(500 + 400 * self.low.len().pow(2))?;
        // An even degree leaves a middle coefficient, which must use up the rest.
        let is_used_up = if self.degree.is_multiple_of(2) { reach * reach == norm } else { norm == 0 };
        Ok(is_used_up && (self.is_another(reach) || self.is_another(-reach)))
    }

    fn product_so_far(&self, power: usize) -> i64 {
        let pairs = self.low.iter().flat_map(|a| self.high.iter().map(move |b| (a, b)));
        pairs.filter(|(a, b)| a.power + b.power == power).map(|(a, b)| a.coefficient * b.coefficient).sum()
    }

    /// Whether k, completed with this middle coefficient, is a solution but not a trivial one.
    fn is_another(&self, middle: i64) -> bool {
        let mirror = |term: &SmallTerm| SmallTerm { power: self.degree - term.power, ..*term };
        let mut terms = self.low.clone();
        terms.push(SmallTerm { power: self.degree / 2, coefficient: middle });
        terms.extend(self.high.iter().rev().map(mirror));
        terms.retain(|term| term.coefficient != 0);
        let is_trivial = [1, -1].into_iter().any(|sign| {
            let signed = terms.iter().map(|term| SmallTerm { coefficient: sign * term.coefficient, ..*term });
            signed.clone().eq(self.terms.iter().copied()) || signed.eq(self.terms.iter().rev().map(mirror))
        });
        !is_trivial && times_reverse(&terms, self.degree) == self.target
    }
}
