//! Algebraic numbers, in the three exact notations that solvers print.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::fraction::{Fraction, parse_number};
use super::terms::Algebraic;
use crate::algebra::{Point, Poly, Root, Var};
use crate::meter;
use crate::refusal::{Checked, Refusal, require};
use crate::sexp::Sexp;

const X: Var = Var(0);
const HIGHEST_POWER: u32 = 1 << 12;

pub(super) fn is_notation(name: &str) -> bool {
    matches!(name, "root-obj" | "root-of-with-ordering" | "root-of-with-interval")
}

/// Which real root is meant.
enum Choice {
    /// The one with so many others below it.
    Above(u64),
    /// The only one in this closed interval.
    Between { low: RBig, high: RBig },
}

pub(super) fn read(notation: &str, list: Sexp) -> Checked<Algebraic> {
    let items: Vec<Sexp> = list.items().skip(1).collect();
    let (poly, choice) = match (notation, &items[..]) {
        ("root-obj", &[poly, number]) => {
            let below = number.count()?.checked_sub(1).ok_or_else(|| number.refusal("root-obj counts roots from 1"))?;
            (polynomial(poly)?.quotient().numerator, Choice::Above(below))
        }
        ("root-of-with-ordering", &[poly, number]) => (from_coefficients(poly)?, Choice::Above(number.count()?)),
        ("root-of-with-interval", &[poly, low, high]) => {
            (from_coefficients(poly)?, Choice::Between { low: constant(low)?, high: constant(high)? })
        }
        _ => return Err(list.refusal("expected a polynomial, and which of its roots is meant")),
    };
    single_out(&poly, &choice).map_err(|cause| list.refusal(cause))
}

fn single_out(poly: &Poly, choice: &Choice) -> Checked<Algebraic> {
    require(!poly.is_constant(), "a constant polynomial singles out no root")?;
    let mut point = Point::default();
    let mut matching = Vec::new();
    for (index, root) in point.roots(poly, X)?.iter().enumerate() {
        let is_meant = match choice {
            Choice::Above(others) => *others == index as u64,
            Choice::Between { low, high } => is_between(&mut point, root, low, high)?,
        };
        matching.extend(is_meant.then_some(index));
    }
    let [index] = matching[..] else { return Err(Refusal::new("this does not single out one real root")) };
    Ok(Algebraic { coefficients: poly.coefficients(X)?.iter().filter_map(Poly::as_constant).collect(), index })
}

fn is_between(point: &mut Point, root: &Root, low: &RBig, high: &RBig) -> Checked<bool> {
    let mut compare = |end: &RBig| point.compare(root, &Root::Rational(end.clone()));
    Ok(compare(low)?.is_ge() && compare(high)?.is_le())
}

/// `(coeffs ...)`, constant term first.
fn from_coefficients(list: Sexp) -> Checked<Poly> {
    let mut items = list.items();
    if items.next().and_then(Sexp::as_symbol) != Some("coeffs") {
        return Err(list.refusal("expected (coeffs INTEGER ...)"));
    }
    Ok(Poly::univariate(X, &items.map(integer).collect::<Checked<Vec<IBig>>>()?))
}

fn integer(sexp: Sexp) -> Checked<IBig> {
    let value = constant(sexp)?;
    if value.is_int() { Ok(value.into_parts().0) } else { Err(sexp.refusal("expected an integer")) }
}

fn constant(sexp: Sexp) -> Checked<RBig> {
    if let Fraction::Rational(value) = polynomial(sexp)? { Ok(value) } else { Err(sexp.refusal("expected a number")) }
}

/// A polynomial in `x` with rational coefficients. That `x` is none of the script's names.
///
/// The expression is read backwards, so each list finds the values of its items on a stack, the first on top.
/// An atom that is no polynomial, such as an operator, has `None` there.
fn polynomial(sexp: Sexp) -> Checked<Fraction> {
    let mut values: Vec<Option<Fraction>> = Vec::new();
    let mut bytes = 0;
    for part in sexp.descendants().rev() {
        let value = if part.is_list() {
            let items = values.drain(values.len() - part.items().len()..).rev();
            operation(part, items.skip(1).collect()).map(Some)
        } else if part.as_symbol() == Some("x") {
            Ok(Some(Fraction::variable(X)))
        } else {
            parse_number(part.word()).map(|number| number.map(Fraction::Rational))
        };
        let value = value.map_err(|cause| part.refusal(cause))?;
        bytes += value.as_ref().map_or(0, Fraction::size);
        meter::reserve(bytes).map_err(|cause| part.refusal(cause))?;
        values.push(value);
    }
    values.pop().flatten().ok_or_else(|| sexp.refusal("expected a number or x"))
}

fn operation(list: Sexp, operands: Option<Vec<Fraction>>) -> Checked<Fraction> {
    let operator = list.items().next().and_then(Sexp::as_symbol).unwrap_or("");
    match (operator, operands.as_deref().unwrap_or(&[])) {
        ("-", [only]) => Ok(only.negated()),
        ("-", [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |sum, next| sum.plus(&next.negated())),
        ("+", [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |sum, next| sum.plus(next)),
        ("*", [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |product, next| product.times(next)),
        ("/", [first, rest @ ..]) if !rest.is_empty() => rest.iter().try_fold(first.clone(), divide),
        ("^", [base, Fraction::Rational(exponent)]) => {
            let power = u32::try_from(exponent.numerator()).ok().filter(|&n| n <= HIGHEST_POWER && exponent.is_int());
            base.power(power.ok_or_else(|| Refusal::new(format!("expected a power from 0 to {HIGHEST_POWER}")))?)
        }
        _ => Err(Refusal::new("expected a polynomial in x, made with +, -, *, / and ^")),
    }
}

fn divide(dividend: Fraction, divisor: &Fraction) -> Checked<Fraction> {
    let is_allowed = matches!(divisor, Fraction::Rational(value) if !value.is_zero());
    require(is_allowed, "a divisor here must be a number other than 0")?;
    dividend.times(&divisor.reciprocal()?)
}
