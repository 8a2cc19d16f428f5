//! Numbers that are not known to be algebraic, as text: a term, an enclosure, or digits.

use super::numbers::{RealFormat, real_text};
use super::term_text::closed_term_text;
use crate::algebra::{Enclosure, Int, Rat};
use crate::analysis::{Calculator, Transcendental};
use crate::formula::Terms;
use crate::scheduler::Step;

/// What the terms are written with. In a script that has its own meaning for one, a term would be misread.
pub(super) const NAMES_IN_TERMS: [&str; 10] =
    ["real.pi", "exp", "log", "sin", "cos", "arcsin", "arctan", "arctan2", "sqrt", "^"];
/// An enclosure has at least so many places, which is more than a float has.
const LEAST_PLACES: u32 = 20;
/// A number this near to one with few digits may be that one, and its last digit then stays unknown.
const MOST_EXTRA_BITS: u64 = 1 << 13;

/// Enough for so many decimal places.
pub(crate) fn bits_for(places: u32) -> u64 {
    4 * u64::from(places) + 8
}

fn scale(places: u32) -> Rat {
    Int::from(10).pow(places).into()
}

/// Of `size / 10^places`, for a size that is not negative.
fn digits(size: &Int, places: u32) -> String {
    let digits = format!("{:0>width$}", size.to_string(), width = places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    format!("{whole}.{fraction:0<1}")
}

/// The ends as decimals with at most so many places, rounded outward.
pub(crate) fn decimal_ends(low: &Rat, high: &Rat, places: u32) -> [String; 2] {
    let scale = scale(places);
    [(low * &scale).floor(), -&(&-high * &scale).floor()].map(|end| {
        let text = digits(&end.abs(), places);
        let text = text.trim_end_matches('0');
        format!("{}{text}{}", if end.sign().is_lt() { "-" } else { "" }, if text.ends_with('.') { "0" } else { "" })
    })
}

fn in_smtlib(decimal: &str) -> String {
    decimal.strip_prefix('-').map_or_else(|| decimal.into(), |size| format!("(- {size})"))
}

pub(crate) fn enclosure_text(low: &Rat, high: &Rat, places: u32) -> String {
    let [low, high] = decimal_ends(low, high, places);
    format!("(enclosure {} {})", in_smtlib(&low), in_smtlib(&high))
}

/// So many places that rounding adds less than a hundredth to the width.
pub(crate) fn places_between(low: &Rat, high: &Rat) -> u32 {
    let width = high - low;
    if width.is_zero() {
        low.denominator().bits() as u32
    } else {
        (&Rat::from(200) / &width).floor().to_string().len() as u32
    }
}

/// The digits up to so many places, all right, and a `?`. `None` if the last of them stays unknown.
pub(super) fn certain_digits(number: &Transcendental, places: u32) -> Step<Option<String>> {
    let scale = scale(places);
    let mut extra = 32;
    while extra <= MOST_EXTRA_BITS {
        let Enclosure { low, high } = number.bounds(bits_for(places) + extra)?;
        let [size, other] = [&low, &high].map(|end| (&end.abs() * &scale).floor());
        if size == other {
            let sign = if high.sign().is_lt() { "-" } else { "" };
            return Ok(Some(format!("{sign}{}?", digits(&size, places))));
        }
        extra *= 4;
    }
    Ok(None)
}

pub(crate) fn transcendental_text(
    number: &Transcendental,
    format: RealFormat,
    places: u32,
    allows_term: bool,
) -> Step<String> {
    let mut calculator = Calculator::default();
    let id = number.in_calculator(&mut calculator)?;
    if let Some(rational) = calculator.as_rational(id)? {
        return real_text(&rational.into(), format, places);
    }
    if format == RealFormat::Decimal {
        if let Some(text) = certain_digits(number, places)? {
            return Ok(in_smtlib(&text));
        }
    } else if let Some((graph, root)) = number.as_expression().filter(|_| allows_term) {
        let mut terms = Terms::default();
        let root = terms.of_expressions(graph, &[root], &[])?[0];
        return Ok(closed_term_text(&terms, root));
    }
    let places = places.max(LEAST_PLACES);
    let Enclosure { low, high } = number.bounds(bits_for(places))?;
    Ok(enclosure_text(&low, &high, places))
}
