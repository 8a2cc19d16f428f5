//! Exact real algebraic numbers: comparison, simple numbers between them, minimal polynomials.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::root::{Definition, Root};
use super::roots::line_of_dense;
use super::tower::{FIRST_PRECISION, Tower};
use super::{Dense, Enclosure, Int, Poly, Rat, Var};
use crate::flint::LONGEST_STEP;
use crate::scheduler::{Step, spend};

/// An `Algebraic` number may still be rational; [`Real::minimal`] finds out.
#[derive(Clone)]
pub(crate) enum Real {
    Rational(Rat),
    Algebraic(Arc<Root>),
}

/// A real root of an irreducible polynomial.
#[derive(Debug, PartialEq)]
pub(crate) struct IndexedRoot {
    pub poly: Dense,
    /// How many real roots lie below it.
    pub index: usize,
}

impl From<Rat> for Real {
    fn from(value: Rat) -> Self {
        Self::Rational(value)
    }
}

impl Real {
    pub const ZERO: Self = Self::Rational(Rat::ZERO);

    #[inline]
    pub fn as_rational(&self) -> Option<&Rat> {
        match self {
            Self::Rational(value) => Some(value),
            Self::Algebraic(_) => None,
        }
    }

    /// The value within a relative error of 2^-48, unless the result is not a normal float.
    pub fn to_f64(&self) -> Step<f64> {
        match self {
            Self::Rational(value) => Ok(value.to_f64()),
            Self::Algebraic(root) => root.to_f64(),
        }
    }

    /// Rationals on either side, or the number itself twice, that share about `bits` bits.
    pub fn bounds(&self, bits: u64) -> Step<Enclosure> {
        match self {
            Self::Rational(value) => Ok(Enclosure { low: value.clone(), high: value.clone() }),
            Self::Algebraic(root) => root.refine(bits).map(|()| root.bounds()),
        }
    }

    /// Whether the two are the same without any computing. They may be equal otherwise too.
    pub fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a == b,
            (Self::Algebraic(a), Self::Algebraic(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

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
        let (a, b) = (self.to_f64()?, other.to_f64()?);
        // Each float is off by less than 4e-15 of its size, or 1e-307. An infinity fails the test.
        if (a - b).abs() > 1e-13 * (a.abs() + b.abs()) + 1e-290 {
            return Ok(a.total_cmp(&b));
        }
        let mut bits = 50;
        loop {
            spend(500)?;
            let (a, b) = (self.bounds(bits)?, other.bounds(bits)?);
            // At least one of the two lies strictly inside its bounds.
            if a.high <= b.low || b.high <= a.low {
                return Ok(if a.high <= b.low { Ordering::Less } else { Ordering::Greater });
            }
            if bits == 50 && self.equals_nearby(other, (&a.low).max(&b.low), (&a.high).min(&b.high))? {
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
            (Self::Algebraic(a), Self::Algebraic(b)) => {
                if let (Definition::Integer { poly: f, .. }, Definition::Integer { poly: g, .. }) =
                    (&a.definition, &b.definition)
                {
                    // A root of the gcd in the overlap is both numbers, and is simple. The ends are
                    // ends of the two intervals, so they are not roots.
                    let gcd = if f == g { Dense::clone(f) } else { f.gcd(g)? };
                    return gcd.changes_sign(low, high);
                }
                // The older number is the newer one if it is a root of its definition inside its interval.
                let (older, newer) = if a.serial < b.serial { (a, b) } else { (b, a) };
                let tower = Tower::over(newer.base().iter().chain([older]));
                let definition =
                    newer.poly().rename(|var| tower.variable_of(newer.base().get(var.index()).unwrap_or(older)));
                let (older, Enclosure { low: start, high: end }) = (Self::Algebraic(older.clone()), newer.bounds());
                Ok(tower.sign(&definition)?.is_eq()
                    && older.compare(&start.into())?.is_gt()
                    && older.compare(&end.into())?.is_lt())
            }
        }
    }

    /// Binary search among items in increasing order of `key`.
    pub fn locate<T>(items: &[T], key: impl Fn(&T) -> &Self, value: &Self) -> Step<Result<usize, usize>> {
        let (mut low, mut high) = (0, items.len());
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
        let mut bits = 50;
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

    /// The same number, with any factor of an integer definition that it does not need removed.
    /// That only makes later work cheaper, so it is left out where it is costly itself.
    pub(super) fn as_coordinate(&self) -> Step<Self> {
        let Self::Algebraic(root) = self else { return Ok(self.clone()) };
        match &root.definition {
            Definition::Integer { poly, .. } if poly.factoring_time() <= LONGEST_STEP => self.minimal(),
            _ => Ok(self.clone()),
        }
    }

    /// The same number as a rational, or as a root of an irreducible integer polynomial.
    pub fn minimal(&self) -> Step<Self> {
        let Self::Algebraic(root) = self else { return Ok(self.clone()) };
        if let Some(known) = root.minimal.get() {
            return Ok(known.clone());
        }
        let minimal = match &root.definition {
            Definition::Integer { irreducible: true, .. } => return Ok(self.clone()),
            Definition::Integer { poly, .. } => factor_with_root(poly, root)?,
            Definition::Relative { .. } => self.root_of(&eliminate_base(root)?)?,
        };
        Ok(root.minimal.get_or_init(|| minimal).clone())
    }

    /// This number among the roots of a polynomial that vanishes at it.
    fn root_of(&self, poly: &Poly) -> Step<Self> {
        let mut candidates = Vec::new();
        for factor in poly.distinct_factors()? {
            let factor = Arc::new(factor.to_dense());
            for root in line_of_dense(&factor)?.roots {
                candidates.push(match root {
                    Self::Algebraic(root) => irreducible_root(factor.clone(), &root)?,
                    rational => rational,
                });
            }
        }
        let mut bits = 50;
        while candidates.len() > 1 {
            let Enclosure { low, high } = self.bounds(bits)?;
            let bounds = candidates.iter().map(|candidate| candidate.bounds(bits)).collect::<Step<Vec<_>>>()?;
            let mut overlaps = bounds.iter().map(|Enclosure { low: start, high: end }| *start <= high && low <= *end);
            candidates.retain(|_| overlaps.next() == Some(true));
            bits *= 2;
        }
        Ok(candidates.pop().expect("the polynomial vanishes at the number"))
    }

    /// `None` for a rational number.
    pub fn indexed_root(&self) -> Step<Option<IndexedRoot>> {
        let Self::Algebraic(root) = self.minimal()? else { return Ok(None) };
        let poly = root.poly().normalized().to_dense();
        let index = Self::locate(&line_of_dense(&poly)?.roots, |root| root, &Self::Algebraic(root))?;
        Ok(Some(IndexedRoot { poly, index: index.expect("a number is a root of its polynomial") }))
    }

    /// The distinct real roots of a polynomial, in increasing order.
    pub fn roots_of(poly: &Dense) -> Step<Vec<Self>> {
        Ok(line_of_dense(poly)?.roots)
    }
}

/// The least multiple of the largest power of two up to 1 that lies strictly between the two.
fn shortest_above(low: &Rat, high: Option<&Rat>) -> Rat {
    let above = |exponent: i64| Rat::dyadic(&(&low.floor_at(exponent) + &Int::ONE), exponent);
    let Some(high) = high.filter(|&high| above(0) >= *high) else { return above(0) };
    let width = high - low;
    let (mut fits, mut fails) = (width.numerator().bits() as i64 - width.denominator().bits() as i64 - 2, 0);
    while fails - fits > 1 {
        let middle = (fits + fails) / 2;
        *(if above(middle) < *high { &mut fits } else { &mut fails }) = middle;
    }
    above(fits)
}

/// The root of an irreducible polynomial in the interval of `root`.
fn irreducible_root(poly: Arc<Dense>, root: &Root) -> Step<Real> {
    if let [b, a] = poly.coefficients() {
        return Ok(Rat::new(&-b, a).into());
    }
    let mut interval = root.interval();
    interval.sign_below = poly.sign_in_steps(&Rat::dyadic(&interval.low, interval.exponent))?;
    Ok(Real::Algebraic(Root::new(Definition::Integer { poly, irreducible: true }, interval)))
}

fn factor_with_root(poly: &Dense, root: &Root) -> Step<Real> {
    let Enclosure { low, high } = root.bounds();
    let factors = Poly::from_dense(poly, Var(0)).factors()?;
    // The root is simple and alone in its interval, so just one factor changes its sign there.
    for factor in factors.iter().map(|factor| factor.poly.to_dense()) {
        if factor.changes_sign(&low, &high)? {
            return irreducible_root(Arc::new(factor), root);
        }
    }
    unreachable!("one factor has the root")
}

/// An integer polynomial that vanishes at the root, by resultants with its base. The root is
/// simple, so it moves analytically with the base, and contents can be dropped without losing it.
/// That in turn keeps every resultant from being zero.
fn eliminate_base(root: &Root) -> Step<Poly> {
    let tower = Tower::over(root.base());
    let mut poly = root.poly();
    for (index, definition) in tower.triangular_set().iter().enumerate().rev() {
        if poly.degree(Var::at(index)) > 0 {
            poly = poly.primitive_part(tower.free_variable())?;
        }
        if poly.degree(Var::at(index)) > 0 {
            poly = poly.resultant(definition, Var::at(index))?.normalized();
        }
    }
    Ok(poly)
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rational(value) => value.fmt(f),
            Self::Algebraic(root) => write!(f, "~{}", root.bounds().low.to_f64()),
        }
    }
}
