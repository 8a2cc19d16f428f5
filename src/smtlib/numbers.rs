//! Numbers as they are read and printed.

use crate::algebra::{Dense, Enclosure, IndexedRoot, Int, Poly, Rat, Real, Var, application, signed_numeral};
use crate::scheduler::Step;

/// Z3's default.
pub(super) const DECIMAL_PLACES: u32 = 10;
/// The first precision tried for decimal digits. It is doubled until they are certain.
const FIRST_BITS: u64 = 64;

/// How irrational numbers are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum RealFormat {
    /// (root-of-with-ordering (coeffs (- 2) 0 1) 1)
    #[default]
    Smtcomp,
    /// (root-obj (+ (^ x 2) (- 2)) 2)
    RootObj,
    /// 1.4142135623?
    Decimal,
}

/// A power of ten with a larger exponent is no number to read, as reading is under no limits.
const LARGEST_EXPONENT: u32 = 100_000;

/// A numeral or decimal, perhaps with a minus sign and a power of ten, as in `-1.5e-3`.
pub(crate) fn parse_rational(text: &str) -> Option<Rat> {
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else { return parse_decimal(text) };
    let mantissa = parse_decimal(mantissa)?;
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= LARGEST_EXPONENT)?;
    let scale = Rat::from(Int::from(10).pow(exponent.unsigned_abs()));
    Some(if exponent < 0 { &mantissa / &scale } else { &mantissa * &scale })
}

fn parse_decimal(text: &str) -> Option<Rat> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let fraction = fraction.trim_end_matches('0');
    let size = if fraction.is_empty() {
        Int::parse(whole)?.into()
    } else {
        let numerator = Int::parse(&[whole, fraction].concat())?;
        let denominator = Int::from(10).pow(fraction.len().try_into().ok()?);
        Rat::new(&numerator, &denominator)
    };
    Some(if digits.len() < text.len() { -&size } else { size })
}

pub(crate) fn rational_text(value: &Rat) -> String {
    let size = if value.is_integer() {
        format!("{}.0", value.numerator().abs())
    } else {
        format!("(/ {}.0 {}.0)", value.numerator().abs(), value.denominator())
    };
    if value.sign().is_lt() { format!("(- {size})") } else { size }
}

/// The digits of the absolute value, cut off after `places`, with `?` if more would follow.
fn decimal_digits(value: &Real, places: u32) -> Step<String> {
    let value = value.minimal()?;
    let scale = Rat::from(Int::from(10).pow(places));
    let mut bits = FIRST_BITS;
    let scaled = loop {
        let Enclosure { low, high } = value.bounds(bits)?;
        let [low, high] = [low, high].map(|end| &end.abs() * &scale);
        if low.floor() == high.floor() {
            break low;
        }
        bits *= 2;
    };
    let digits = format!("{:0>width$}", scaled.floor().to_string(), width = places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let is_exact = scaled.is_integer() && value.as_rational().is_some();
    if is_exact {
        Ok(format!("{whole}.{:0<1}", fraction.trim_end_matches('0')))
    } else {
        Ok(format!("{whole}.{fraction:0<1}?"))
    }
}

pub(crate) fn signed_decimal(value: &Real, places: u32) -> Step<String> {
    let sign = if value.compare(&Real::ZERO)?.is_lt() { "-" } else { "" };
    Ok(format!("{sign}{}", decimal_digits(value, places)?))
}

/// SMT-COMP's notation for the real root with `index` others below it.
pub(super) fn root_text(poly: &Dense, index: usize) -> String {
    let numerals: Vec<String> = poly.coefficients().iter().map(|coefficient| signed_numeral(coefficient, "")).collect();
    format!("(root-of-with-ordering (coeffs {}) {index})", numerals.join(" "))
}

/// `-3/2`, or `root(t^2 - 2, t, 1)` for the root with one other below it.
pub(crate) fn infix_text(value: &Real) -> Step<String> {
    Ok(match value.indexed_root()? {
        Some(IndexedRoot { poly, index }) => {
            format!("root({}, t, {index})", Poly::from_dense(&poly, Var(0)).to_infix(|_| "t".into()))
        }
        None => value.minimal()?.as_rational().expect("the number is rational").to_string(),
    })
}

pub(crate) fn real_text(value: &Real, format: RealFormat, places: u32) -> Step<String> {
    if format == RealFormat::Decimal {
        let digits = decimal_digits(value, places)?;
        return Ok(if value.compare(&Real::ZERO)?.is_lt() { format!("(- {digits})") } else { digits });
    }
    let Some(IndexedRoot { poly, index }) = value.indexed_root()? else {
        return Ok(rational_text(value.minimal()?.as_rational().expect("the number is rational")));
    };
    Ok(if format == RealFormat::Smtcomp { root_text(&poly, index) } else { root_obj_text(&poly, index) })
}

/// Z3's notation, which counts roots from 1.
fn root_obj_text(poly: &Dense, index: usize) -> String {
    let mut summands = Vec::new();
    for (power, coefficient) in poly.coefficients().iter().enumerate().rev() {
        let numeral = signed_numeral(coefficient, "");
        let monomial = if power == 1 { "x".into() } else { format!("(^ x {power})") };
        match numeral.as_str() {
            "0" => {}
            _ if power == 0 => summands.push(numeral),
            "1" => summands.push(monomial),
            _ => summands.push(format!("(* {numeral} {monomial})")),
        }
    }
    format!("(root-obj {} {})", application("+", "0", summands), index + 1)
}
