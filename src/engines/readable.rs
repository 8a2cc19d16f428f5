//! Constraints and clauses as text for the log. Nothing here does counted work, so a run with the log
//! on takes the same course as one without.

use crate::algebra::{Int, Monomial, Poly, Power, Signs};
use crate::cad::{Condition, RootConstraint};
use crate::formula::Constraint;

pub(super) fn monomial(monomial: &Monomial) -> String {
    let power = |&Power { var, exponent }: &Power| match exponent {
        1 => format!("x{}", var.0),
        _ => format!("x{}^{exponent}", var.0),
    };
    monomial.powers().iter().rev().map(power).collect::<Vec<_>>().join("*")
}

/// Each term is a coefficient, and the name of what it multiplies, which is empty for a constant.
pub(super) fn sum<'a>(terms: impl Iterator<Item = (&'a Int, String)>) -> String {
    let term = |(coefficient, name): (&Int, String)| {
        if name.is_empty() {
            return coefficient.to_string();
        }
        match coefficient.small() {
            Some(1) => name,
            Some(-1) => format!("-{name}"),
            _ => format!("{coefficient}*{name}"),
        }
    };
    // The signs are mended in the text, as negating a long coefficient is counted.
    joined(terms.map(term), " + ", "0").replace("+ -", "- ")
}

fn poly(poly: &Poly) -> String {
    sum(poly.terms().iter().map(|term| (&term.coefficient, monomial(&term.monomial))))
}

fn relation(left: &Poly, signs: Signs) -> String {
    format!("{} {} 0", poly(left), signs.symbol())
}

pub(super) fn constraint(constraint: &Constraint) -> String {
    relation(&constraint.poly, constraint.signs)
}

/// The condition, or its negation. Roots are numbered from 1.
pub(super) fn condition(condition: &Condition, truth: bool) -> String {
    match condition {
        Condition::Sign(Constraint { poly, signs }) => relation(poly, if truth { *signs } else { !*signs }),
        Condition::Root(RootConstraint { poly: defining, var, index, signs }) => {
            let text = format!("x{} {} root {} of ({})", var.0, signs.symbol(), index + 1, poly(defining));
            if truth { text } else { format!("not ({text})") }
        }
    }
}

pub(super) fn conjunction(parts: impl Iterator<Item = String>) -> String {
    joined(parts, " and ", "true")
}

pub(super) fn clause(parts: impl Iterator<Item = String>) -> String {
    joined(parts, " or ", "false")
}

fn joined(parts: impl Iterator<Item = String>, separator: &str, if_empty: &str) -> String {
    let parts: Vec<String> = parts.collect();
    if parts.is_empty() { if_empty.into() } else { parts.join(separator) }
}
