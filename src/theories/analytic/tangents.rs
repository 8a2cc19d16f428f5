//! A line that parts a false value from the function's graph, near the candidate's argument.
//!
//! By Taylor's theorem, within `h` of `c` the function is `f(c) + f'(c) (x - c)` and at most `f'' h^2 / 2` more. The
//! radius `h` is as large as still excludes the value, and all numbers are rounded to few bits, away from the graph.

use super::offers::{Application, Offers};
use crate::algebra::{Int, Rat, Sign};
use crate::analysis::Unary;
use crate::flint::Ball;
use crate::scheduler::Step;

const PRECISIONS: [u64; 3] = [64, 256, 1024];

pub(super) fn power_of_two(exponent: i64) -> Rat {
    Rat::dyadic(&Int::ONE, exponent)
}

/// Within 1 of the binary logarithm of a number that is not zero.
pub(super) fn order_of(value: &Rat) -> i64 {
    value.numerator().bits() as i64 - value.denominator().bits() as i64
}

pub(super) fn rounded_down(value: &Rat, exponent: i64) -> Rat {
    Rat::dyadic(&value.floor_at(exponent), exponent)
}

pub(super) fn bounds_of(function: Unary, x: &Ball, precision: u64) -> Step<Option<[Rat; 2]>> {
    Ok(function.ball(x, precision)?.and_then(|ball| ball.rational_bounds(precision)))
}

/// On which side of the graph the candidate is, the order of its distance, and a precision that shows them.
fn miss(function: Unary, application: &Application) -> Step<Option<(Sign, i64, u64)>> {
    for precision in PRECISIONS.map(|precision| precision + application.at.floor().bits()) {
        let Some([low, high]) = bounds_of(function, &Ball::rational(&application.at, precision), precision)? else {
            break;
        };
        let margin = &(&high - &low) * &Rat::from(1 << 10);
        for (side, gap) in [(Sign::Greater, &application.value - &high), (Sign::Less, &low - &application.value)] {
            if gap > margin {
                return Ok(Some((side, order_of(&gap) - 1, precision)));
            }
        }
    }
    Ok(None)
}

/// For `exp`, `sin` or `cos`. The second derivative of each is the function itself, or its negative.
pub(super) fn offer(offers: &mut Offers, function: Unary, application: &Application) -> Step {
    let Some((side, gap, precision)) = miss(function, application)? else { return Ok(()) };
    let at = Ball::rational(&application.at, precision);
    let Some([_, height]) = bounds_of(function, &at, precision)? else { return Ok(()) };
    let curvature = if function == Unary::Exp { order_of(&height) + 2 } else { 0 };
    let reach = (gap - curvature).div_euclid(2).min(0);
    let radius = power_of_two(reach);
    let center = rounded_down(&(&application.at + &power_of_two(reach - 2)), reach - 1);
    let at_center = Ball::rational(&center, precision + center.bits());
    let (derivative, sign) = match function {
        Unary::Sin => (Unary::Cos, 1),
        Unary::Cos => (Unary::Sin, -1),
        _ => (function, 1),
    };
    let values = bounds_of(function, &at_center, precision)?;
    let slopes = bounds_of(derivative, &at_center, precision)?;
    let nearby = bounds_of(function, &at_center.widened(&Ball::rational(&radius, precision)), precision)?;
    let (Some(values), Some(slopes), Some(nearby)) = (values, slopes, nearby) else { return Ok(()) };

    // From here on, everything is mirrored if need be, so that the bound is an upper one.
    let highest = |ends: &[Rat; 2], sign: i64| if sign * side as i64 > 0 { ends[1].clone() } else { -&ends[0] };
    let unit = gap - 4;
    let slope = rounded_down(&highest(&slopes, sign), unit);
    let slope_error = &power_of_two(unit) + &(&slopes[1] - &slopes[0]);
    let bend = highest(&nearby, if function == Unary::Exp { 1 } else { -1 }).max(Rat::ZERO);
    let remainder = &(&bend * &power_of_two(2 * reach - 1)) + &(&slope_error * &radius);
    let offset = -&rounded_down(&-&(&highest(&values, 1) + &remainder), unit);
    let distance = application.x - &center;
    let is_near = distance.le(&radius) & distance.ge(&-&radius);
    offers.offer(is_near.implies((application.y * side as i64).le(distance * &slope + &offset))).map(drop)
}
