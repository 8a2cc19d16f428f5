//! The self-check of a number's approximation by a float.

use crate::algebra::Rat;

/// Whether a float that is normal is within a relative error of 2^-48. Any other must only be a number.
pub(in crate::algebra) fn is_near(float: f64, value: &Rat) -> bool {
    if !float.is_normal() {
        return !float.is_nan();
    }
    let near = Rat::from_f64(float).expect("a normal float is finite");
    (&near - value).abs() <= &value.abs() * &Rat::dyadic(&1.into(), -48)
}
