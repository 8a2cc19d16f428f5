//! The self-check of a sign that was found in floats.

use crate::algebra::{Point, Poly, Sign};
use crate::scheduler::Step;

pub(in crate::algebra) fn is_sign_at(sign: Sign, poly: &Poly, point: &Point) -> Step<bool> {
    let is_rational = poly.variables().all(|var| point.value(var).as_rational().is_some());
    if !is_rational && let Some(by_balls) = point.ball_sign(poly)? {
        return Ok(sign == by_balls);
    }
    Ok(sign == point.exact_sign(poly)?)
}
