//! Closed intervals of floats, rounded outward so that they always hold the true value.
//!
//! A rounded sum, product or quotient is the float nearest to the exact one, so its neighbours lie
//! on either side of that. This holds after an overflow and an underflow too. A lower end is never
//! plus infinity, nor an upper end minus infinity, so no operation gives NaN.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Int, Poly, Power, Rat, Signs, Var, interval_checks as checks};
use crate::scheduler::{charge, self_check};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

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

fn power_by(base: f64, exponent: u32, product: fn(f64, f64) -> f64) -> f64 {
    if exponent == 1 {
        return base;
    }
    let half = power_by(base, exponent / 2, product);
    if exponent.is_multiple_of(2) { product(half, half) } else { product(product(half, half), base) }
}

impl Interval {
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn of_integer(value: &Int) -> Self {
        let interval = if value.bits() <= 53 { Self::point(value.to_f64()) } else { Self::around(value.to_f64()) };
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

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// The closure of the numbers with the given signs.
    pub fn with_signs(signs: Signs) -> Self {
        let side = |beyond: Signs, end: f64| if beyond.is_within(signs) { end } else { 0.0 };
        Self { low: side(Signs::LT, f64::NEG_INFINITY), high: side(Signs::GT, f64::INFINITY) }
    }

    pub fn signs(self) -> Signs {
        let when = |holds: bool, signs: Signs| if holds { signs } else { Signs::NONE };
        when(self.low < 0.0, Signs::LT)
            | when(self.low <= 0.0 && 0.0 <= self.high, Signs::EQ)
            | when(self.high > 0.0, Signs::GT)
    }

    pub fn abs(self) -> Self {
        let sizes = Self { low: self.low.max(-self.high).max(0.0), high: self.high.max(-self.low) };
        self_check("an interval holds the absolute values", || Ok(checks::holds_sizes(sizes, self)));
        sizes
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
        let (down, up) = (|x| power_by(x, exponent, product_down), |x| power_by(x, exponent, product_up));
        if exponent.is_multiple_of(2) {
            return Self { low: down(self.abs().low), high: up(self.abs().high) };
        }
        let low = if self.low >= 0.0 { down(self.low) } else { -up(-self.low) };
        Self { low, high: if self.high >= 0.0 { up(self.high) } else { -down(-self.high) } }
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
        // `powf` comes with no guarantee, so each end is checked by taking its power.
        let guess = |x: f64| x.powf(1.0 / f64::from(exponent));
        let down =
            |x: f64| Some(guess(x) * (1.0 - 1e-12)).filter(|&r| power_by(r, exponent, product_up) <= x).unwrap_or(0.0);
        let up = |x: f64| {
            Some(guess(x) * (1.0 + 1e-12))
                .filter(|&r| power_by(r, exponent, product_down) >= x)
                .unwrap_or(f64::INFINITY)
        };
        let half = |side: Self| (side.high >= 0.0).then(|| Self { low: down(side.low.max(0.0)), high: up(side.high) });
        let negative = half(if exponent.is_multiple_of(2) { self } else { -self }).map(Neg::neg);
        let parts =
            [negative, half(self)].into_iter().flatten().map(|part| part.meet(within)).filter(|part| !part.is_empty());
        let roots = parts.reduce(|a, b| Self { low: a.low, high: b.high }).unwrap_or(Self { low: 1.0, high: -1.0 });
        self_check("an interval holds the roots", || checks::holds_roots(roots, self, exponent, within));
        roots
    }

    /// The values of a polynomial over a box, term by term.
    pub fn of_poly(poly: &Poly, range: impl Fn(Var) -> Self) -> Self {
        charge(40 * poly.terms().len());
        poly.terms().iter().fold(Self::point(0.0), |sum, term| {
            let powers = term.monomial.powers().iter().map(|&Power { var, exponent: power }| range(var).pow(power));
            sum + powers.fold(Self::of_integer(&term.coefficient), Mul::mul)
        })
    }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Add for Interval {
    type Output = Self;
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
    fn mul(self, other: Self) -> Self {
        let corners = [(self.low, other.low), (self.low, other.high), (self.high, other.low), (self.high, other.high)];
        let products = Self {
            low: corners.iter().map(|&(a, b)| product_down(a, b)).fold(f64::INFINITY, f64::min),
            high: corners.iter().map(|&(a, b)| product_up(a, b)).fold(f64::NEG_INFINITY, f64::max),
        };
        self_check("an interval holds the products", || Ok(checks::holds_products(products, self, other)));
        products
    }
}
