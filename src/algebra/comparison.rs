//! The exact order of real algebraic numbers, and simple rationals between them.
//!
//! Floats decide where they are further apart than their errors. Otherwise the bounds are refined,
//! which parts two different numbers in the end, but never two equal ones. So an exact test for
//! equality comes first: a root is the only one of its definition in its interval, and so equals
//! any root of that definition which lies there.
//!
//! For example, take the roots of `x^2 - 2` and of `x^4 - 4` in (1, 2). Their gcd `x^2 - 2` changes
//! its sign on that interval, so it has a root there, which is both numbers.

use std::cmp::Ordering;
use std::sync::Arc;

use super::balls::FIRST_PRECISION;
use super::real::{Definition, Root};
use super::root::FLOAT_ACCURACY;
use super::tower::Tower;
use super::{Dense, Enclosure, Int, Rat, Real, Var};
use crate::scheduler::{Step, spend};

/// A number's float is off by less than 4e-15 of its size, or by 1e-307. These are safely more.
const RELATIVE_MARGIN: f64 = 1e-13;
const ABSOLUTE_MARGIN: f64 = 1e-290;

impl Real {
    #[inline]
    pub fn compare(&self, other: &Self) -> Step<Ordering> {
        if let (Self::Rational(a), Self::Rational(b)) = (self, other) {
            Ok(a.cmp(b))
        } else {
            self.compare_roots(other)
        }
    }

    fn compare_roots(&self, other: &Self) -> Step<Ordering> {
        if self.is_identical(other) {
            return Ok(Ordering::Equal);
        }
        let a = self.to_f64()?;
        let b = other.to_f64()?;
        // An infinity fails the test.
        if (a - b).abs() > RELATIVE_MARGIN * (a.abs() + b.abs()) + ABSOLUTE_MARGIN {
            return Ok(a.total_cmp(&b));
        }
        let mut bits = FLOAT_ACCURACY;
        loop {
            spend(500)?;
            let a = self.bounds(bits)?;
            let b = other.bounds(bits)?;
            // At least one of the two lies strictly inside its bounds.
            if a.high <= b.low || b.high <= a.low {
                return Ok(if a.high <= b.low { Ordering::Less } else { Ordering::Greater });
            }
            let is_first_round = bits == FLOAT_ACCURACY;
            if is_first_round && self.equals_nearby(other, (&a.low).max(&b.low), (&a.high).min(&b.high))? {
                return Ok(Ordering::Equal);
            }
            bits = FIRST_PRECISION.max(2 * bits);
        }
    }

    /// The exact test for two numbers whose intervals overlap from `low` to `high`.
    fn equals_nearby(&self, other: &Self, low: &Rat, high: &Rat) -> Step<bool> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => Ok(a == b),
            (Self::Algebraic(root), Self::Rational(value)) | (Self::Rational(value), Self::Algebraic(root)) => {
                let var = Var::at(root.base().len());
                // The rational is inside the interval, where the definition has no other root.
                Ok(Tower::over(root.base()).sign_with(&root.poly(), var, value)?.is_eq())
            }
            (Self::Algebraic(a), Self::Algebraic(b)) => are_equal_roots(a, b, low, high),
        }
    }

    /// Binary search among items in increasing order of `key`: the place of `value`, or where it would go.
    pub fn locate<T>(items: &[T], key: impl Fn(&T) -> &Self, value: &Self) -> Step<Result<usize, usize>> {
        let mut low = 0;
        let mut high = items.len();
        while low < high {
            let middle = (low + high) / 2;
            match key(&items[middle]).compare(value)? {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Ok(Ok(middle)),
                Ordering::Greater => high = middle,
            }
        }
        Ok(Err(low))
    }

    /// A simple rational strictly between two numbers: zero, a small integer or a short dyadic.
    /// A missing number is infinite.
    pub fn between(low: Option<&Self>, high: Option<&Self>) -> Step<Rat> {
        let mut bits = FLOAT_ACCURACY;
        loop {
            spend(100)?;
            let low = low.map(|low| low.bounds(bits)).transpose()?.map(|bounds| bounds.high);
            let high = high.map(|high| high.bounds(bits)).transpose()?.map(|bounds| bounds.low);
            match (low, high) {
                (Some(low), Some(high)) if low >= high => bits *= 2,
                (Some(low), high) if low.sign().is_ge() => return Ok(shortest_above(&low, high.as_ref())),
                (low, Some(high)) if high.sign().is_le() => {
                    return Ok(-&shortest_above(&-&high, low.map(|low| -&low).as_ref()));
                }
                _ => return Ok(Rat::ZERO),
            }
        }
    }
}

/// For two roots whose intervals overlap from `low` to `high`.
fn are_equal_roots(a: &Arc<Root>, b: &Arc<Root>, low: &Rat, high: &Rat) -> Step<bool> {
    if let Definition::Integer { poly: f, .. } = &a.definition
        && let Definition::Integer { poly: g, .. } = &b.definition
    {
        // A root of the gcd in the overlap is both numbers, and is simple. The ends are ends of the
        // two intervals, so they are not roots.
        let gcd = if f == g { Dense::clone(f) } else { f.gcd(g)? };
        return gcd.changes_sign(low, high);
    }
    if a.serial < b.serial { older_equals_newer(a, b) } else { older_equals_newer(b, a) }
}

/// The older number is the newer one if it is a root of its definition inside its interval.
fn older_equals_newer(older: &Arc<Root>, newer: &Root) -> Step<bool> {
    let tower = Tower::over(newer.base().iter().chain([older]));
    let definition = newer.poly().rename(|var| tower.variable_of(newer.base().get(var.index()).unwrap_or(older)));
    let older = Real::Algebraic(older.clone());
    let Enclosure { low, high } = newer.bounds();
    Ok(tower.sign(&definition)?.is_eq() && older.compare(&low.into())?.is_gt() && older.compare(&high.into())?.is_lt())
}

/// The least multiple of the largest power of two up to 1 that lies strictly between the two.
fn shortest_above(low: &Rat, high: Option<&Rat>) -> Rat {
    let above = |exponent: i64| Rat::dyadic(&(&low.floor_at(exponent) + &Int::ONE), exponent);
    let Some(high) = high.filter(|&high| above(0) >= *high) else { return above(0) };
    let width = high - low;
    // Bisection on the exponent. A power of two below the width is sure to fit.
    let mut fits = width.numerator().bits() as i64 - width.denominator().bits() as i64 - 2;
    let mut fails = 0;
    while fails - fits > 1 {
        let middle = (fits + fails) / 2;
        if above(middle) < *high {
            fits = middle;
        } else {
            fails = middle;
        }
    }
    above(fits)
}
