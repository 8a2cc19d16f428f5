//! Self-checks of interval arithmetic. Each operation takes its extremes at the ends of its
//! operands or at zero, so the exact results there are held against the interval.

use super::{Int, Interval, Rat, Sign};
use crate::flint::Ball;
use crate::scheduler::Step;

/// Over twice a float's, so that a power is seldom too close to an end to be compared with it.
const PRECISION: u64 = 128;

fn exact(value: f64) -> Rat {
    Rat::from_f64(value).expect("the float is finite")
}

fn has(interval: Interval, value: f64) -> bool {
    interval.low <= value && value <= interval.high
}

/// The finite ends, or the largest floats for infinite ones.
fn ends(interval: Interval) -> impl Iterator<Item = f64> + Clone {
    let count = if interval.is_empty() { 0 } else { 1 + usize::from(interval.low < interval.high) };
    [interval.low, interval.high].into_iter().take(count).map(|end| end.clamp(f64::MIN, f64::MAX))
}

fn ends_and_zero(interval: Interval) -> impl Iterator<Item = f64> {
    ends(interval).chain(has(interval, 0.0).then_some(0.0))
}

pub(super) fn holds(interval: Interval, value: &Rat) -> bool {
    let is_above = Rat::from_f64(interval.low).map_or(interval.low == f64::NEG_INFINITY, |low| low <= *value);
    let is_below = Rat::from_f64(interval.high).map_or(interval.high == f64::INFINITY, |high| *value <= high);
    is_above && is_below
}

pub(super) fn holds_integer(interval: Interval, value: &Int) -> bool {
    match value.small().and_then(|value| i32::try_from(value).ok()) {
        Some(short) => has(interval, short.into()),
        None => holds(interval, &value.clone().into()),
    }
}

/// Rounding keeps order, so the exact value is needed only where the rounded one is an end.
fn holds_rounded(interval: Interval, rounded: f64, value: impl FnOnce() -> Rat) -> bool {
    let is_above = interval.low < rounded || interval.low == f64::NEG_INFINITY;
    let is_below = rounded < interval.high || interval.high == f64::INFINITY;
    (is_above && is_below) || holds(interval, &value())
}

pub(super) fn holds_sums(sums: Interval, left: Interval, right: Interval) -> bool {
    let holds_sum = |a: f64, b: f64| {
        let is_exact = a == 0.0 || b == 0.0 || a == -b;
        if is_exact { has(sums, a + b) } else { holds_rounded(sums, a + b, || &exact(a) + &exact(b)) }
    };
    ends(left).all(|a| ends(right).all(|b| holds_sum(a, b)))
}

pub(super) fn holds_products(products: Interval, left: Interval, right: Interval) -> bool {
    let holds_product = |a: f64, b: f64| {
        let is_exact = a == 0.0 || b == 0.0;
        if is_exact { has(products, 0.0) } else { holds_rounded(products, a * b, || &exact(a) * &exact(b)) }
    };
    ends(left).all(|a| ends(right).all(|b| holds_product(a, b)))
}

pub(super) fn holds_sizes(sizes: Interval, operand: Interval) -> bool {
    ends_and_zero(operand).all(|x| has(sizes, x.abs()))
}

pub(super) fn holds_reciprocals(reciprocals: Interval, operand: Interval) -> bool {
    let beside_zero = [0f64.next_down(), 0f64.next_up()].into_iter().filter(|&x| has(operand, x));
    let mut members = ends(operand).chain(beside_zero).filter(|&x| x != 0.0);
    members.all(|x| holds_rounded(reciprocals, 1.0 / x, || &Rat::ONE / &exact(x)))
}

/// How a number compares with each end of an interval, where ball arithmetic can tell.
struct Position {
    to_low: Option<Sign>,
    to_high: Option<Sign>,
}

fn compare_power(base: f64, exponent: u32, interval: Interval) -> Step<Position> {
    let mut power = Ball::dyadic(&Int::ONE, 0);
    power.multiply_by_power(&Ball::of_f64(base), exponent as usize, PRECISION)?;
    let compare = |end: f64| {
        if !end.is_finite() {
            return 0f64.partial_cmp(&end);
        }
        let mut difference = Ball::of_f64(-end);
        difference.add(&power, PRECISION);
        difference.sign()
    };
    Ok(Position { to_low: compare(interval.low), to_high: compare(interval.high) })
}

pub(super) fn holds_powers(powers: Interval, base: Interval, exponent: u32) -> Step<bool> {
    if exponent == 2 {
        return Ok(ends_and_zero(base).all(|x| holds_products(powers, Interval::point(x), Interval::point(x))));
    }
    for x in ends_and_zero(base) {
        let Position { to_low, to_high } = compare_power(x, exponent, powers)?;
        if to_low == Some(Sign::Less) || to_high == Some(Sign::Greater) {
            return Ok(false);
        }
    }
    Ok(!powers.low.is_nan() && !powers.high.is_nan())
}

/// Looks for a root that was left out: just outside the result, and where roots are expected.
pub(super) fn holds_roots(roots: Interval, powers: Interval, exponent: u32, within: Interval) -> Step<bool> {
    let expected = ends(powers).map(|x| x.abs().powf(1.0 / f64::from(exponent))).flat_map(|x| [x, -x]);
    let candidates = ends_and_zero(within).chain([roots.low.next_down(), roots.high.next_up()]).chain(expected);
    for x in candidates.filter(|&x| x.is_finite() && has(within, x) && !has(roots, x)) {
        let Position { to_low, to_high } = compare_power(x, exponent, powers)?;
        if to_low.is_some_and(Sign::is_ge) && to_high.is_some_and(Sign::is_le) {
            return Ok(false);
        }
    }
    Ok(true)
}
