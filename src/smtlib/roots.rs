//! Algebraic numbers in the three exact notations that solvers print.
//!
//! Reading is under no query's limits, so it has limits of its own. They are round numbers, meant to let
//! the values of real models through and to stop a short text from taking long or filling the memory.

use std::sync::Arc;

use super::fault::{Fault, Parsed};
use super::numbers::parse_rational;
use super::sexp::{Kind, Sexp};
use crate::algebra::{Dense, Fraction, Int, Rat, Real, Var};
use crate::formula::Op;
use crate::scheduler::{Step, bounded};

/// The most work for each step of reading one algebraic number: about two seconds.
const ROOT_WORK: u64 = 2_000_000_000;
/// Roots are isolated on a dense polynomial, so even a sparse one costs by its degree.
const HIGHEST_DEGREE: u64 = 1 << 12;
/// The most bits that a power may take, in all its coefficients together.
const MOST_POWER_BITS: u64 = 1 << 26;
/// Polynomials are read by recursion, and this keeps the stack small.
const DEEPEST_POLYNOMIAL: usize = 200;

/// Which real root is meant.
enum Choice {
    /// The one with so many others below it.
    Above(u64),
    /// The only one in this closed interval.
    Between { low: Real, high: Real },
}

pub(super) fn is_root_notation(name: &str) -> bool {
    matches!(name, "root-obj" | "root-of-with-ordering" | "root-of-with-interval")
}

pub(super) fn parse_root(notation: &str, sexp: Sexp) -> Parsed<Op> {
    let items: Vec<Sexp> = sexp.items().collect();
    let (poly, choice) = match (notation, &items[1..]) {
        ("root-obj", &[poly, number]) => {
            let below = number.count()?.checked_sub(1).ok_or_else(|| number.fault("root-obj counts roots from 1"))?;
            (polynomial(poly, 0)?.numerator.to_dense(), Choice::Above(below))
        }
        ("root-of-with-ordering", &[poly, number]) => (coefficients(poly)?, Choice::Above(number.count()?)),
        ("root-of-with-interval", &[poly, low, high]) => {
            (coefficients(poly)?, Choice::Between { low: constant(low)?.into(), high: constant(high)?.into() })
        }
        _ => return Err(sexp.fault("expected a polynomial, and which of its roots is meant")),
    };
    match within_limits(sexp, || matching_roots(&poly, &choice))?[..] {
        [index] => Ok(Op::Root(Arc::new(poly), index)),
        _ => Err(sexp.fault("this does not single out one real root")),
    }
}

fn matching_roots(poly: &Dense, choice: &Choice) -> Step<Vec<u32>> {
    let mut matching = Vec::new();
    for (root, index) in Real::roots_of(poly)?.iter().zip(0u32..) {
        let is_meant = match choice {
            Choice::Above(others) => *others == u64::from(index),
            Choice::Between { low, high } => low.compare(root)?.is_le() && root.compare(high)?.is_le(),
        };
        if is_meant {
            matching.push(index);
        }
    }
    Ok(matching)
}

fn too_large(sexp: Sexp) -> Fault {
    sexp.fault("the polynomial is too large")
}

fn within_limits<T>(sexp: Sexp, compute: impl FnOnce() -> Step<T>) -> Parsed<T> {
    bounded(ROOT_WORK, compute).ok().flatten().ok_or_else(|| too_large(sexp))
}

/// `(coeffs ...)`, constant term first.
fn coefficients(list: Sexp) -> Parsed<Dense> {
    if list.head_symbol() != "coeffs" {
        return Err(list.fault("expected (coeffs INTEGER ...)"));
    }
    Ok(Dense::new(list.items().skip(1).map(integer).collect::<Parsed<_>>()?))
}

fn integer(sexp: Sexp) -> Parsed<Int> {
    let value = constant(sexp)?;
    if value.is_integer() { Ok(value.numerator().clone()) } else { Err(sexp.fault("expected an integer")) }
}

fn constant(sexp: Sexp) -> Parsed<Rat> {
    // A numeral needs no polynomial, and most constants are numerals.
    match parse_rational(sexp.word()) {
        Some(value) => Ok(value),
        None => polynomial(sexp, 0)?.as_number().ok_or_else(|| sexp.fault("expected a number")),
    }
}

/// A polynomial in `x` with rational coefficients. As in Z3, that `x` is none of the script's names.
fn polynomial(sexp: Sexp, depth: usize) -> Parsed<Fraction> {
    if sexp.kind() != Kind::List {
        return atom(sexp);
    }
    if depth > DEEPEST_POLYNOMIAL {
        return Err(sexp.fault(format!("the polynomial may be nested {DEEPEST_POLYNOMIAL} deep at most")));
    }
    let operator = sexp.head_symbol();
    if operator == "^" {
        let [_, base, exponent] = sexp.exactly("(^ POLYNOMIAL POWER)")?;
        return power(sexp, &polynomial(base, depth + 1)?, exponent.count()?);
    }
    let least_length = if operator == "/" { 3 } else { 2 };
    if !matches!(operator, "+" | "-" | "*" | "/") || sexp.len() < least_length {
        return Err(sexp.fault("expected a polynomial in x, made with +, -, *, / and ^"));
    }
    let mut operands = Vec::new();
    for item in sexp.items().skip(1) {
        let operand = polynomial(item, depth + 1)?;
        operands.push(match operator {
            "-" if !operands.is_empty() || sexp.len() == 2 => operand.negated(),
            "/" if !operands.is_empty() => reciprocal(item, &operand)?,
            _ => operand,
        });
    }
    if matches!(operator, "+" | "-") {
        return within_limits(sexp, || Fraction::sum(&operands.iter().collect::<Vec<_>>()));
    }
    check_degree(sexp, operands.iter().map(degree).sum())?;
    let one = Fraction::number(&Rat::ONE);
    within_limits(sexp, || operands.iter().try_fold(one, |product, factor| product.times(factor)))
}

fn atom(sexp: Sexp) -> Parsed<Fraction> {
    if let Some(value) = parse_rational(sexp.word()) {
        Ok(Fraction::number(&value))
    } else if sexp.as_symbol() == Some("x") {
        Ok(Fraction::variable(Var(0)))
    } else {
        Err(sexp.fault(format!("expected a number or x, not {sexp}")))
    }
}

fn reciprocal(sexp: Sexp, divisor: &Fraction) -> Parsed<Fraction> {
    match divisor.as_number() {
        Some(value) if !value.is_zero() => Ok(divisor.reciprocal()),
        _ => Err(sexp.fault("expected a number other than 0")),
    }
}

fn power(sexp: Sexp, base: &Fraction, exponent: u64) -> Parsed<Fraction> {
    let degree = degree(base).saturating_mul(exponent);
    check_degree(sexp, degree.max(exponent))?;
    // With t terms, each coefficient of a power n is at most (t times the largest of the base)^n.
    let base_terms = base.numerator.terms().len() as u64;
    let base_bits = base.numerator.height().max(base.denominator.height()) + u64::from(base_terms.max(1).ilog2()) + 1;
    let terms = if base_terms <= 1 { 1 } else { degree + 1 };
    if base_bits.saturating_mul(exponent * terms) > MOST_POWER_BITS {
        return Err(too_large(sexp));
    }
    let exponent = exponent as u32;
    within_limits(sexp, || {
        Ok(Fraction { numerator: base.numerator.pow(exponent)?, denominator: base.denominator.pow(exponent)? })
    })
}

fn degree(poly: &Fraction) -> u64 {
    poly.numerator.total_degree().into()
}

fn check_degree(sexp: Sexp, degree: u64) -> Parsed {
    if degree > HIGHEST_DEGREE {
        return Err(sexp.fault(format!("the degree may be {HIGHEST_DEGREE} at most")));
    }
    Ok(())
}
