//! Numbers as they are read and printed.

use std::sync::Arc;

use super::sexp::{Kind, Parsed, Sexp};
use crate::algebra::{Dense, Int, Poly, Rat, Real, Var, application, signed_numeral};
use crate::formula::Op;
use crate::limits::{Step, bounded};

pub(super) const DECIMAL_PLACES: u32 = 10;
/// The most work that reading one algebraic number may take.
const ROOT_WORK: u64 = 2_000_000_000;
const HIGHEST_ROOT_DEGREE: u64 = 1 << 12;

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

/// A numeral or decimal, perhaps with a minus sign.
pub(crate) fn parse_rational(text: &str) -> Option<Rat> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let fraction = fraction.trim_end_matches('0');
    let size = match fraction {
        "" => Int::parse(whole)?.into(),
        _ => Rat::new(&Int::parse(&[whole, fraction].concat())?, &Int::from(10).pow(fraction.len().try_into().ok()?)),
    };
    Some(if digits.len() < text.len() { -&size } else { size })
}

/// `2`, `(- 2)`, `(/ 1 2)` or `(- (/ 1 2))`.
fn constant(sexp: Sexp, depth: u32) -> Parsed<Rat> {
    let operand = |index| {
        sexp.items()
            .nth(index)
            .filter(|_| depth < 4)
            .map_or_else(|| Err(sexp.fault("expected a number")), |item| constant(item, depth + 1))
    };
    match (sexp.head(), sexp.len()) {
        ("-", 2) => Ok(-&operand(1)?),
        ("/", 3) if !operand(2)?.is_zero() => Ok(&operand(1)? / &operand(2)?),
        _ => parse_rational(sexp.text()).ok_or_else(|| sexp.fault("expected a number")),
    }
}

fn integer(sexp: Sexp) -> Parsed<Int> {
    Some(constant(sexp, 0)?)
        .filter(Rat::is_integer)
        .map(|value| value.numerator().clone())
        .ok_or_else(|| sexp.fault("expected an integer"))
}

/// A sum of terms in `x`, as Z3 prints it.
fn sparse_polynomial(sum: Sexp) -> Parsed<Vec<Int>> {
    let mut coefficients = Vec::new();
    for term in if sum.head() == "+" { sum.items().skip(1).collect() } else { vec![sum] } {
        let (mut coefficient, mut power) = (Int::ONE, 0u64);
        for factor in if term.head() == "*" { term.items().skip(1).collect() } else { vec![term] } {
            match factor.head() {
                "^" => power = power.saturating_add(factor.exactly::<3>("(^ x POWER)")?[2].count()?),
                _ if factor.kind() == Kind::Word && factor.text() == "x" => power = power.saturating_add(1),
                _ => coefficient *= &integer(factor)?,
            }
        }
        if power > HIGHEST_ROOT_DEGREE {
            return Err(term.fault(format!("the degree may be {HIGHEST_ROOT_DEGREE} at most")));
        }
        coefficients.resize(coefficients.len().max(power as usize + 1), Int::ZERO);
        coefficients[power as usize] += &coefficient;
    }
    Ok(coefficients)
}

/// One of the three exact forms of an algebraic number.
pub(super) fn parse_root(sexp: Sexp) -> Parsed<Op> {
    let items: Vec<Sexp> = sexp.items().collect();
    let coefficients = match (sexp.head(), items.len()) {
        ("root-obj", 3) => sparse_polynomial(items[1])?,
        ("root-of-with-ordering", 3) | ("root-of-with-interval", 4) if items[1].head() == "coeffs" => {
            items[1].items().skip(1).map(integer).collect::<Parsed<_>>()?
        }
        _ => return Err(sexp.fault("expected a polynomial, and which of its roots is meant")),
    };
    let poly = Dense::new(coefficients);
    let range = if let [_, _, low, high] = items[..] {
        Some([constant(low, 0)?, constant(high, 0)?].map(Real::from))
    } else {
        None
    };
    let wanted = if range.is_some() { None } else { items[2].count()?.checked_sub((sexp.head() == "root-obj").into()) };
    let locate = || {
        let mut matching = Vec::new();
        for (root, index) in Real::roots_of(&poly)?.iter().zip(0u32..) {
            let inside = range
                .as_ref()
                .map_or(Ok(false), |[low, high]| Ok(low.compare(root)?.is_le() && root.compare(high)?.is_le()))?;
            if inside || wanted == Some(index.into()) {
                matching.push(index);
            }
        }
        Ok(matching)
    };
    match bounded(ROOT_WORK, locate).ok().flatten().as_deref() {
        Some(&[index]) => Ok(Op::Root(Arc::new(poly), index)),
        Some(_) => Err(sexp.fault("this does not single out one real root")),
        None => Err(sexp.fault("the polynomial is too large")),
    }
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
    let (value, scale, mut bits) = (value.minimal()?, Rat::from(Int::from(10).pow(places)), 64);
    let scaled = loop {
        let (low, high) = value.bounds(bits)?;
        let [low, high] = [low, high].map(|end| &end.abs() * &scale);
        if low.floor() == high.floor() {
            break low;
        }
        bits *= 2;
    };
    let digits = format!("{:0>width$}", scaled.floor().to_string(), width = places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let is_exact = scaled.is_integer() && value.as_rational().is_some();
    let fraction = if is_exact { fraction.trim_end_matches('0') } else { fraction };
    Ok(format!("{whole}.{fraction:0<1}{}", if is_exact { "" } else { "?" }))
}

pub(crate) fn signed_decimal(value: &Real, places: u32) -> Step<String> {
    Ok(format!("{}{}", if value.compare(&Real::ZERO)?.is_lt() { "-" } else { "" }, decimal_digits(value, places)?))
}

pub(super) fn root_text(poly: &Dense, index: usize) -> String {
    let numerals: Vec<String> = poly.coefficients().iter().map(|coefficient| signed_numeral(coefficient, "")).collect();
    format!("(root-of-with-ordering (coeffs {}) {index})", numerals.join(" "))
}

/// `-3/2`, or `root(t^2 - 2, t, 1)` for the root with one other below it.
pub(crate) fn infix_text(value: &Real) -> Step<String> {
    Ok(match value.indexed_root()? {
        Some((poly, index)) => {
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
    let Some((poly, index)) = value.indexed_root()? else {
        return Ok(rational_text(value.minimal()?.as_rational().expect("the number is rational")));
    };
    if format == RealFormat::Smtcomp {
        return Ok(root_text(&poly, index));
    }
    let numerals = poly.coefficients().iter().map(|coefficient| signed_numeral(coefficient, ""));
    let term = |(power, numeral): (usize, String)| {
        let x = if power == 1 { "x".into() } else { format!("(^ x {power})") };
        match (power, numeral.as_str()) {
            (_, "0") => None,
            (0, _) => Some(numeral),
            (_, "1") => Some(x),
            _ => Some(format!("(* {numeral} {x})")),
        }
    };
    Ok(format!(
        "(root-obj {} {})",
        application("+", "0", numerals.enumerate().rev().filter_map(term).collect()),
        index + 1
    ))
}
