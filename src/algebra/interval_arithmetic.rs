//! Arithmetic on intervals, rounded outward so that they always hold the true value.
//!
//! A rounded sum, product or quotient is the float nearest to the exact one, so its neighbours lie
//! on either side of that. This holds after an overflow and an underflow too. A lower end is never
//! plus infinity, nor an upper end minus infinity, so no operation gives NaN.
//!
//! For example, the floats 0.1 and 0.2 have a sum that is no float. It lies between the two neighbours
//! of the rounded sum, and those are the ends of the result.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Int, Interval, Poly, Power, Rat, Var, interval_checks as checks};
use crate::scheduler::{charge, self_check};

/// A root from `powf` is moved outward by this share before it is checked. That is far more than its
/// usual error, so the check seldom fails, and far too little to weaken a bound.
const ROOT_MARGIN: f64 = 1e-12;

/// A lower bound of `a + b`. A zero operand or result means that nothing was rounded.
fn sum_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if a == 0.0 || b == 0.0 || sum == 0.0 { sum } else { sum.next_down() }
}

/// A lower bound of `a * b` that keeps the product's sign, with zero times infinity as zero.
fn product_down(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 {
        return 0.0;
    }
    let bound = (a * b).next_down();
    if (a > 0.0) == (b > 0.0) { bound.max(0.0) } else { bound }
}

fn product_up(a: f64, b: f64) -> f64 {
    -product_down(-a, b)
}

/// A power by repeated squaring, for a base that is not negative, with each product rounded one way.
fn power_by(base: f64, exponent: u32, product: fn(f64, f64) -> f64) -> f64 {
    if exponent == 1 {
        return base;
    }
    let half = power_by(base, exponent / 2, product);
    if exponent.is_multiple_of(2) { product(half, half) } else { product(product(half, half), base) }
}

/// `powf` comes with no guarantee, so this and [`root_up`] check their result by taking its power.
fn root_down(x: f64, exponent: u32) -> f64 {
    let guess = x.powf(1.0 / f64::from(exponent)) * (1.0 - ROOT_MARGIN);
    if power_by(guess, exponent, product_up) <= x { guess } else { 0.0 }
}

fn root_up(x: f64, exponent: u32) -> f64 {
    let guess = x.powf(1.0 / f64::from(exponent)) * (1.0 + ROOT_MARGIN);
    if power_by(guess, exponent, product_down) >= x { guess } else { f64::INFINITY }
}

impl Interval {
    pub fn of_integer(value: &Int) -> Self {
        let is_exact = value.bits() <= u64::from(f64::MANTISSA_DIGITS);
        let interval = if is_exact { Self::point(value.to_f64()) } else { Self::around(value.to_f64()) };
        self_check("an integer lies in its interval", || Ok(checks::holds_integer(interval, value)));
        interval
    }

    pub fn of_rational(value: &Rat) -> Self {
        if value.is_integer() {
            return Self::of_integer(value.numerator());
        }
        let interval = Self::around(value.to_f64());
        self_check("a rational lies in its interval", || Ok(checks::holds(interval, value)));
        interval
    }

    /// Around an approximation with a relative error below 2^-48, or one that left the range in
    /// the way that [`Rat::to_f64`] allows. The margin is twice that, which covers its own rounding.
    fn around(value: f64) -> Self {
        let value = value.clamp(f64::MIN, f64::MAX);
        let error = value.abs() * 2f64.powi(-47) + f64::MIN_POSITIVE;
        Self { low: value - error, high: value + error }
    }

    pub fn abs(self) -> Self {
        let sizes = Self { low: self.low.max(-self.high).max(0.0), high: self.high.max(-self.low) };
        self_check("an interval holds the absolute values", || Ok(checks::holds_sizes(sizes, self)));
        sizes
    }

    fn times_by_corners(self, other: Self) -> Self {
        let corners = [(self.low, other.low), (self.low, other.high), (self.high, other.low), (self.high, other.high)];
        Self {
            low: corners.iter().map(|&(a, b)| product_down(a, b)).fold(f64::INFINITY, f64::min),
            high: corners.iter().map(|&(a, b)| product_up(a, b)).fold(f64::NEG_INFINITY, f64::max),
        }
    }

    /// The exponent must be positive.
    pub fn pow(self, exponent: u32) -> Self {
        if exponent == 1 {
            return self;
        }
        let powers = self.higher_power(exponent);
        self_check("an interval holds the powers", || checks::holds_powers(powers, self, exponent));
        powers
    }

    fn higher_power(self, exponent: u32) -> Self {
        let down = |x| power_by(x, exponent, product_down);
        let up = |x| power_by(x, exponent, product_up);
        if exponent.is_multiple_of(2) {
            return Self { low: down(self.abs().low), high: up(self.abs().high) };
        }
        let low = if self.low >= 0.0 { down(self.low) } else { -up(-self.low) };
        let high = if self.high >= 0.0 { up(self.high) } else { -down(-self.high) };
        Self { low, high }
    }

    /// The reciprocals of the numbers in the interval that are not zero.
    pub fn reciprocal(self) -> Self {
        let reciprocals = match (self.low >= 0.0, self.high <= 0.0) {
            (true, false) => {
                Self { low: (1.0 / self.high).next_down().max(0.0), high: (1.0 / self.low.abs()).next_up() }
            }
            (false, true) => -(-self).reciprocal(),
            _ => Self::ALL,
        };
        self_check("an interval holds the reciprocals", || Ok(checks::holds_reciprocals(reciprocals, self)));
        reciprocals
    }

    /// The numbers in `within` whose power may lie in this interval.
    pub fn root(self, exponent: u32, within: Self) -> Self {
        if exponent == 1 {
            return self.meet(within);
        }
        let mirrored = if exponent.is_multiple_of(2) { self } else { -self };
        let negative = mirrored.nonnegative_roots(exponent).map(Neg::neg);
        let positive = self.nonnegative_roots(exponent);
        let parts = [negative, positive].into_iter().flatten().map(|part| part.meet(within));
        let hull = parts.filter(|part| !part.is_empty()).reduce(|a, b| Self { low: a.low, high: b.high });
        let roots = hull.unwrap_or(Self::EMPTY);
        self_check("an interval holds the roots", || checks::holds_roots(roots, self, exponent, within));
        roots
    }

    fn nonnegative_roots(self, exponent: u32) -> Option<Self> {
        (self.high >= 0.0)
            .then(|| Self { low: root_down(self.low.max(0.0), exponent), high: root_up(self.high, exponent) })
    }

    /// The values of a polynomial over a box, term by term.
    pub fn of_poly(poly: &Poly, range: impl Fn(Var) -> Self) -> Self {
        charge(40 * poly.terms().len());
        let mut sum = Self::point(0.0);
        for term in poly.terms() {
            let mut product = Self::of_integer(&term.coefficient);
            for &Power { var, exponent } in term.monomial.powers() {
                product = product * range(var).pow(exponent);
            }
            sum = sum + product;
        }
        sum
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let sums = Self { low: sum_down(self.low, other.low), high: -sum_down(-self.high, -other.high) };
        self_check("an interval holds the sums", || Ok(checks::holds_sums(sums, self, other)));
        sums
    }
}

impl Sub for Interval {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let smaller = |a: f64, b: f64| if a < b { a } else { b };
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let [a, b, c, d] = [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        let low = smaller(smaller(a, b), smaller(c, d));
        let high = larger(larger(a, b), larger(c, d));
        // Rounding keeps order, so the extreme products are the rounded extremes. Only zeros and infinities need care.
        let is_ordinary = (a + b + c + d).is_finite() && low != 0.0 && high != 0.0;
        let products = if is_ordinary {
            Self { low: low.next_down(), high: high.next_up() }
        } else {
            self.times_by_corners(other)
        };
        self_check("an interval holds the products", || Ok(checks::holds_products(products, self, other)));
        products
    }
}
