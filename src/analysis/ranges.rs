//! The primitive functions on intervals of floats. A result holds the function's values on the part of the
//! interval that lies in its domain, and is empty if none does. The ends come from Arb, never from `libm`.

use std::f64::consts::PI;

use super::node::Unary;
use crate::algebra::{Interval, Rat};
use crate::flint::Ball;
use crate::scheduler::charge;

const PRECISION: u64 = 56;
/// The float `PI` is below pi.
const HALF_TURN: Interval = Interval { low: PI, high: PI.next_up() };
const QUARTER_TURN: Interval = Interval { low: HALF_TURN.low / 2.0, high: HALF_TURN.high / 2.0 };
const UNIT: Interval = Interval { low: -1.0, high: 1.0 };
const NOT_NEGATIVE: Interval = Interval { low: 0.0, high: f64::INFINITY };
/// Up to here, floats count half turns exactly.
const MOST_HALF_TURNS: f64 = 1e15;

pub(super) fn interval_of_ball(ball: &Ball) -> Interval {
    let [low, high] = ball.float_bounds();
    Interval { low: low.min(f64::MAX), high: high.max(f64::MIN) }
}

/// A point, if a float is that number.
pub(super) fn tight_interval(value: &Rat) -> Interval {
    if value.is_integer() && value.bits() < 50 {
        return Interval::of_rational(value);
    }
    interval_of_ball(&Ball::rational(value, 2 * PRECISION))
}

fn at(function: fn(&Ball, u64) -> Ball, x: f64) -> Interval {
    interval_of_ball(&function(&Ball::of_f64(x), PRECISION))
}

/// For a function that rises, and has all its values in `values`.
fn rising(function: fn(&Ball, u64) -> Ball, x: Interval, values: Interval) -> Interval {
    if x.is_empty() {
        return x;
    }
    let at_end = |end: f64| if end.is_finite() { at(function, end) } else { values };
    let at_low = at_end(x.low);
    let at_high = if x.low == x.high { at_low } else { at_end(x.high) };
    Interval { low: at_low.low, high: at_high.high }.meet(values)
}

/// For a sine or cosine that is 1 at `peak` half turns. Between its extremes it is monotone.
fn wave(function: fn(&Ball, u64) -> Ball, x: Interval, peak: f64) -> Interval {
    if x.low == x.high {
        return at(function, x.low).meet(UNIT);
    }
    let half_turns = x * HALF_TURN.reciprocal() - Interval::point(peak);
    if half_turns.magnitude() > MOST_HALF_TURNS || half_turns.width() >= 2.0 {
        return UNIT;
    }
    let mut values = at(function, x.low).hull(at(function, x.high));
    for extreme in half_turns.low.ceil() as i64..=half_turns.high.floor() as i64 {
        values = values.hull(Interval::point(if extreme % 2 == 0 { 1.0 } else { -1.0 }));
    }
    values.meet(UNIT)
}

/// A square root is rounded correctly, so its neighbours enclose the true one.
fn square_root(x: Interval) -> Interval {
    let x = x.meet(NOT_NEGATIVE);
    if x.is_empty() || x.high == 0.0 {
        return x;
    }
    Interval { low: x.low.sqrt().next_down().max(0.0), high: x.high.sqrt().next_up() }
}

/// The angles of the points `(x, y)`, from a half plane that holds them all.
pub(super) fn angle(y: Interval, x: Interval) -> Interval {
    let atan = |a: Interval, b: Interval| Unary::Atan.range(a * b.reciprocal());
    if x.low > 0.0 {
        atan(y, x)
    } else if y.low > 0.0 {
        QUARTER_TURN - atan(x, y)
    } else if y.high < 0.0 {
        -QUARTER_TURN - atan(x, y)
    } else if y.low == 0.0 && x.high < 0.0 {
        HALF_TURN + atan(y, x)
    } else {
        let widest = if x.low == 0.0 { QUARTER_TURN.high } else { HALF_TURN.high };
        Interval { low: if y.low == 0.0 { 0.0 } else { -widest }, high: widest }
    }
}

/// The numbers in `within` whose sine may lie in `values`.
fn sine_preimage(values: Interval, within: Interval) -> Interval {
    let half_turns = within * HALF_TURN.reciprocal();
    if half_turns.magnitude() > MOST_HALF_TURNS || half_turns.width() > 8.0 {
        return within;
    }
    let principal = Unary::Asin.range(values);
    if principal.is_empty() {
        return principal;
    }
    let mut hull = Interval::EMPTY;
    for turns in half_turns.low.floor() as i64..=half_turns.high.ceil() as i64 {
        let branch = HALF_TURN * Interval::point(turns as f64) + if turns % 2 == 0 { principal } else { -principal };
        hull = hull.hull(branch.meet(within));
    }
    hull
}

impl Unary {
    /// The interval must not be empty.
    pub fn range(self, x: Interval) -> Interval {
        charge(20);
        let acute = QUARTER_TURN.hull(-QUARTER_TURN);
        match self {
            Self::Reciprocal if x == Interval::point(0.0) => Interval::EMPTY,
            Self::Reciprocal => x.reciprocal(),
            Self::Power(exponent) => x.pow(exponent),
            Self::Root(2) => square_root(x),
            Self::Root(degree) => x.root(degree, if degree % 2 == 0 { NOT_NEGATIVE } else { Interval::ALL }),
            Self::Exp => rising(Ball::exp, x, NOT_NEGATIVE),
            Self::Log if x.high <= 0.0 => Interval::EMPTY,
            Self::Log => rising(Ball::log, x.meet(NOT_NEGATIVE), Interval::ALL),
            Self::Sin => wave(Ball::sin, x, 0.5),
            Self::Cos => wave(Ball::cos, x, 0.0),
            Self::Asin => rising(Ball::asin, x.meet(UNIT), acute),
            Self::Atan => rising(Ball::atan, x, acute),
        }
    }

    /// Whether the function has all derivatives on the interval.
    pub(super) fn is_smooth_on(self, x: Interval) -> bool {
        match self {
            Self::Reciprocal => !x.contains(0.0),
            Self::Root(degree) if degree % 2 == 1 => !x.contains(0.0),
            Self::Root(_) | Self::Log => x.low > 0.0,
            Self::Asin => x.magnitude() < 1.0,
            Self::Power(_) | Self::Exp | Self::Sin | Self::Cos | Self::Atan => true,
        }
    }

    /// The first derivative on an interval where the function is smooth, and has the values `y`.
    pub(super) fn slopes(self, x: Interval, y: Interval) -> Interval {
        let one = Interval::point(1.0);
        match self {
            Self::Reciprocal => -y.pow(2),
            Self::Power(exponent) => x.pow(exponent - 1) * Interval::point(exponent.into()),
            Self::Root(degree) => (y.pow(degree - 1) * Interval::point(degree.into())).reciprocal(),
            Self::Exp => y,
            Self::Log => x.reciprocal(),
            Self::Sin => Self::Cos.range(x),
            Self::Cos => -Self::Sin.range(x),
            Self::Asin => square_root(one - x.pow(2)).reciprocal(),
            Self::Atan => (one + x.pow(2)).reciprocal(),
        }
    }

    /// Likewise the second.
    pub(super) fn curvatures(self, x: Interval, y: Interval) -> Interval {
        let number = |value: u32| Interval::point(value.into());
        match self {
            Self::Reciprocal => y.pow(3) * number(2),
            Self::Power(2) => number(2),
            Self::Power(exponent) => x.pow(exponent - 2) * number(exponent) * number(exponent - 1),
            Self::Root(degree) => -number(degree - 1) * (y.pow(2 * degree - 1) * number(degree).pow(2)).reciprocal(),
            Self::Exp => y,
            Self::Log => -x.reciprocal().pow(2),
            Self::Sin | Self::Cos => -y,
            Self::Asin => x * self.slopes(x, y).pow(3),
            Self::Atan => -x * self.slopes(x, y).pow(2) * number(2),
        }
    }

    /// The numbers in `within` at which the function may have a value in `y`. Neither may be empty.
    pub(super) fn preimage(self, y: Interval, within: Interval) -> Interval {
        let preimage = match self {
            Self::Reciprocal => Self::Reciprocal.range(y),
            Self::Power(exponent) => y.root(exponent, within),
            Self::Root(degree) => y.pow(degree),
            Self::Exp => Self::Log.range(y),
            Self::Log => Self::Exp.range(y),
            Self::Sin => sine_preimage(y, within),
            Self::Cos => match sine_preimage(y, within + QUARTER_TURN) {
                shifted if shifted.is_empty() => shifted,
                shifted => shifted - QUARTER_TURN,
            },
            Self::Asin => Self::Sin.range(y),
            Self::Atan => {
                let tangent = |angle: f64| match Interval::point(angle) {
                    point if angle.abs() < QUARTER_TURN.low => {
                        Self::Sin.range(point) * Self::Cos.range(point).reciprocal()
                    }
                    _ => Interval::ALL,
                };
                Interval { low: tangent(y.low).low, high: tangent(y.high).high }
            }
        };
        preimage.meet(within)
    }
}
