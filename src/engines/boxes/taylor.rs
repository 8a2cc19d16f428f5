//! An upper bound on a function over a box, from the affine forms of its derivatives.
//!
//! Let the box have the centre `c` and the radii `r`, and let derivative `i` lie within `d_i` of `g_i + H_i . e`.
//! Integrating from the centre to the point at `e` gives
//!
//! `f <= f(c) + sum r_i g_i e_i + 1/2 sum r_i H_ij e_i e_j + sum r_i d_i`.
//!
//! The errors of the function's own form add up over all its nodes, and never cancel. Here the terms of second
//! order have cancelled as in the true Hessian, and only those of third order add up.

use crate::analysis::Form;
use crate::scheduler::charge;

/// It covers the few roundings of each term, in proportion to the terms' sizes.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// A row whose upper edge is above the function. `changes` has `r_i` times derivative `i`, for each coordinate,
/// and `at_center` is at least `f(c)`.
pub(super) fn upper_bound<const N: usize>(at_center: f64, changes: &[Form<N>; N]) -> Form<N> {
    charge(20 + 2 * N * N);
    let mut slopes = [0.0; N];
    let mut excess = 0.0;
    let mut size = 0.0;
    for (i, change) in changes.iter().enumerate() {
        let square = change.slopes[i] / 2.0;
        if square >= 0.0 {
            slopes[i] = change.center;
            excess += square;
        } else {
            // A parabola that opens downward lies below each tangent. That at its highest point in the box is best.
            let top = (-change.center / (2.0 * square)).clamp(-1.0, 1.0);
            slopes[i] = change.center + 2.0 * square * top;
            excess -= square * top * top;
        }
        excess += (0..i).map(|j| (change.slopes[j] + changes[j].slopes[i]).abs() / 2.0).sum::<f64>() + change.error;
        size += change.center.abs() + change.spread;
    }
    Form::new(at_center, slopes, excess + ROUNDING * size)
}
