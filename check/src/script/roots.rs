//! Algebraic numbers, in the three exact notations that solvers print.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::numerals::parse_number;
use crate::algebra::{Algebraic, Operand, Point, Poly, Root, Var};
use crate::meter;
use crate::refusal::{Checked, Refusal, require};
use crate::sexp::Sexp;

const X: Var = Var(0);
const HIGHEST_POWER: u32 = 1 << 12;

pub(super) fn is_notation(name: &str) -> bool {
    matches!(name, "root-obj" | "root-of-with-ordering" | "root-of-with-interval")
}

pub(super) fn read(notation: &str, list: &Sexp) -> Checked<Algebraic> {
    let number = match (notation, list.arguments()) {
        ("root-obj", [poly, number]) => {
            let index =
                usize::checked_sub(number.count()?, 1).ok_or_else(|| number.refusal("root-obj counts roots from 1"))?;
            Algebraic::new(polynomial(poly)?.numerator(), X, index)
        }
        ("root-of-with-ordering", [poly, index]) => Algebraic::new(&from_coefficients(poly)?, X, index.count()?),
        ("root-of-with-interval", [poly, low, high]) => {
            between(&from_coefficients(poly)?, constant(low)?, constant(high)?)
        }
        _ => Err(Refusal::new("expected a polynomial, and which of its roots is meant")),
    };
    number.map_err(|cause| list.refusal(cause))
}

/// The only root in a closed interval.
fn between(poly: &Poly, low: RBig, high: RBig) -> Checked<Algebraic> {
    let mut point = Point::default();
    let roots = point.roots(poly, X)?;
    let start = point.locate(&Root::Rational(low), &roots)?.unwrap_or_else(|place| place);
    let end = point.locate(&Root::Rational(high), &roots)?.map_or_else(|place| place, |place| place + 1);
    require(end == start + 1, "this does not single out one real root")?;
    Algebraic::new(poly, X, start)
}

/// `(coeffs ...)`, constant term first.
fn from_coefficients(list: &Sexp) -> Checked<Poly> {
    if list.items.first().and_then(Sexp::as_symbol) != Some("coeffs") {
        return Err(list.refusal("expected (coeffs INTEGER ...)"));
    }
    Ok(Poly::univariate(X, &list.arguments().iter().map(integer).collect::<Checked<Vec<IBig>>>()?))
}

fn integer(sexp: &Sexp) -> Checked<IBig> {
    let value = constant(sexp)?;
    if value.is_int() { Ok(value.into_parts().0) } else { Err(sexp.refusal("expected an integer")) }
}

fn constant(sexp: &Sexp) -> Checked<RBig> {
    polynomial(sexp)?.as_number().ok_or_else(|| sexp.refusal("expected a number"))
}

/// A polynomial in `x` with rational coefficients. That `x` is none of the script's names.
///
/// The expression is read backwards, so each list finds the values of its items on a stack, the first on top.
/// An atom that is no polynomial, such as an operator, has `None` there.
fn polynomial(sexp: &Sexp) -> Checked<Operand> {
    let mut values: Vec<Option<Operand>> = Vec::new();
    let mut bytes = 0;
    for part in sexp.descendants().into_iter().rev() {
        let value = if part.is_list() {
            let items = values.drain(values.len() - part.items.len()..).rev();
            operation(part, items.skip(1).collect()).map(Some)
        } else if part.as_symbol() == Some("x") {
            Ok(Some(Operand::variable(X)))
        } else {
            parse_number(part.word()).map(|number| number.as_ref().map(Operand::number))
        };
        let value = value.map_err(|cause| part.refusal(cause))?;
        bytes += value.as_ref().map_or(0, Operand::size);
        meter::reserve(bytes).map_err(|cause| part.refusal(cause))?;
        values.push(value);
    }
    values.pop().flatten().ok_or_else(|| sexp.refusal("expected a number or x"))
}

fn operation(list: &Sexp, operands: Option<Vec<Operand>>) -> Checked<Operand> {
    let operator = list.items.first().and_then(Sexp::as_symbol).unwrap_or("");
    match (operator, operands.as_deref().unwrap_or(&[])) {
        ("-", [only]) => Ok(only.neg()),
        ("-", [first, rest @ ..]) => first.sub(&Operand::sum(rest)?),
        ("+", summands @ [_, ..]) => Operand::sum(summands),
        ("*", [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |product, next| product.times(next)),
        ("/", [first, rest @ ..]) if !rest.is_empty() => rest.iter().try_fold(first.clone(), divide),
        ("^", [base, exponent]) => {
            let exponent = exponent.as_number().filter(RBig::is_int);
            let power =
                exponent.and_then(|value| u32::try_from(value.numerator()).ok()).filter(|&n| n <= HIGHEST_POWER);
            base.power(
                power.ok_or_else(|| Refusal::new(format!("expected a power from 0 to {HIGHEST_POWER}")))?,
                Operand::times,
            )
        }
        _ => Err(Refusal::new("expected a polynomial in x, made with +, -, *, / and ^")),
    }
}

fn divide(dividend: Operand, divisor: &Operand) -> Checked<Operand> {
    dividend.times(&divisor.reciprocal().ok_or_else(|| Refusal::new("a divisor here must be a number other than 0"))?)
}
