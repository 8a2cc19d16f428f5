//! Numbers for people: exact, with radicals for degree 2, and then in decimals.

use super::enclosures::{bits_for, certain_digits, decimal_ends};
use super::numbers::{DECIMAL_PLACES, infix_text, signed_decimal};
use crate::algebra::{Enclosure, IndexedRoot, Int, Real};
use crate::analysis::Transcendental;
use crate::scheduler::{Step, checkpoint};

/// Squares of larger numbers stay under the root, as finding them would be factoring.
const LARGEST_DIVISOR: i64 = 10_000;

/// As in `2`, `1/4 = 0.25` and `(1 + sqrt(5))/2 = 1.6180339887?`.
pub(crate) fn readable_text(value: &Real) -> Step<String> {
    let exact = if let Some(IndexedRoot { poly, index }) = value.indexed_root()?
        && let [c, b, a] = poly.coefficients()
    {
        radical_text([a, b, c], index == 1)?
    } else {
        infix_text(value)?
    };
    let is_whole = value.minimal()?.as_rational().is_some_and(|rational| rational.is_integer());
    Ok(if is_whole { exact } else { format!("{exact} = {}", signed_decimal(value, DECIMAL_PLACES)?) })
}

/// Its digits; or an enclosure, if it is too near to a shorter decimal for the last digit to be known.
pub(crate) fn transcendental_digits(number: &Transcendental) -> Step<String> {
    if let Some(digits) = certain_digits(number, DECIMAL_PLACES)? {
        return Ok(digits);
    }
    let Enclosure { low, high } = number.bounds(bits_for(DECIMAL_PLACES))?;
    let [low, high] = decimal_ends(&low, &high, DECIMAL_PLACES);
    Ok(format!("between {low} and {high}"))
}

/// One of the two irrational roots of `a*t^2 + b*t + c`.
fn radical_text([a, b, c]: [&Int; 3], is_larger: bool) -> Step<String> {
    let mut radicand = &(b * b) - &(&Int::from(4) * &(a * c));
    let mut factor = Int::ONE;
    for divisor in (2..=LARGEST_DIVISOR).map(Int::from) {
        let square = &divisor * &divisor;
        while radicand.is_multiple_of(&square) {
            checkpoint()?;
            radicand = radicand.div_exact(&square);
            factor *= &divisor;
        }
    }
    let shift = if a.sign().is_gt() { -b } else { b.clone() };
    let denominator = &Int::from(2) * &a.abs();
    let common = shift.gcd(&factor).gcd(&denominator);
    let [shift, factor, denominator] = [shift, factor, denominator].map(|number| number.div_exact(&common));

    let root = if factor.is_one() { format!("sqrt({radicand})") } else { format!("{factor}*sqrt({radicand})") };
    let numerator = match (shift.is_zero(), is_larger) {
        (true, true) => root,
        (true, false) => format!("-{root}"),
        (false, true) => format!("{shift} + {root}"),
        (false, false) => format!("{shift} - {root}"),
    };
    Ok(match (denominator.is_one(), shift.is_zero()) {
        (true, _) => numerator,
        (false, true) => format!("{numerator}/{denominator}"),
        (false, false) => format!("({numerator})/{denominator}"),
    })
}
