//! The steps that define a polynomial, a real variable or a Boolean. Each is read from after its name.

use std::cmp::Ordering;

use super::names::{NamedPoly, Names, count, each, expected, integer};
use crate::algebra::{Algebraic, Monomial, Poly, Term, Var};
use crate::refusal::{Checked, Refusal};
use crate::rules::define::{Boolean, Gate};
use crate::script::{Query, Sort, TermId};
use crate::sexp::{Sexp, shown};
use crate::store::{Beside, Ite, Meaning, Quotient, Real, Store, Witness};

pub(super) fn poly(words: &[Sexp], names: &Names, store: &mut Store) -> Checked<NamedPoly> {
    let starts_term = |word: &Sexp| word.written().starts_with(|letter: char| letter == '-' || letter.is_ascii_digit());
    let mut terms = Vec::new();
    for term in words.chunk_by(|_, next| !starts_term(next)) {
        let coefficient = integer(&term[0])?;
        terms.push(Term { coefficient, monomial: Monomial::new(each(&term[1..], |word| names.power(word))?)? });
    }
    let written = Poly::from_terms(terms);
    let normalized = written.normalized()?;
    Ok(NamedPoly { written, normalized: normalized.poly.clone(), sign: store.sign_of(normalized)? })
}

pub(super) fn real(head: &str, arguments: &[Sexp], query: Query, names: &Names) -> Checked<Real> {
    Ok(match (head, arguments) {
        ("real", [name]) => Real::Constant(constant(name, Sort::Real, query)?),
        ("real", [assertion, number]) => Real::Witness(witness(assertion, number, query)?),
        ("choice", [condition, then, otherwise]) => Real::Choice {
            condition: names.literal(condition)?,
            then: names.operand(then)?,
            otherwise: names.operand(otherwise)?,
        },
        ("quotient", [dividend, divisor]) => {
            Real::Quotient(Quotient { dividend: names.operand(dividend)?, divisor: names.operand(divisor)? })
        }
        ("alias", [operand]) => Real::Alias(names.operand(operand)?),
        ("sqrt", [operand]) => Real::Sqrt(names.operand(operand)?),
        ("algebraic", [index, coefficients @ ..]) => {
            let unknown = Var(0);
            let poly = Poly::univariate(unknown, &each(coefficients, integer)?);
            Real::Algebraic(Algebraic::new(&poly, unknown, count(index, "the index of a root")?)?)
        }
        _ => return Err(wrong_count()),
    })
}

pub(super) fn boolean(
    head: &str,
    arguments: &[Sexp],
    query: Query,
    names: &Names,
    store: &mut Store,
) -> Checked<Boolean> {
    let meaning = match (head, arguments) {
        ("and", members) => {
            let members = each(members, |member| names.literal(member))?;
            return Ok(Boolean { literal: store.conjunction(members.clone())?, gate: Some(Gate::And(members)) });
        }
        ("ite", [condition, then, otherwise]) => {
            let condition = names.literal(condition)?;
            let ite = Ite { condition, then: names.literal(then)?, otherwise: names.literal(otherwise)? };
            return Ok(Boolean { literal: store.boolean(Meaning::Ite(ite))?, gate: Some(Gate::Ite(ite)) });
        }
        ("bool", [name]) => Meaning::Constant(constant(name, Sort::Bool, query)?),
        ("bool", [assertion, number]) => Meaning::Witness(witness(assertion, number, query)?),
        ("beside", [var, side, poly, index]) => {
            Meaning::Beside(Beside { var: names.real(var)?, relation: relation(side)?, root: names.root(poly, index)? })
        }
        _ => return Err(wrong_count()),
    };
    Ok(Boolean { literal: store.boolean(meaning)?, gate: None })
}

fn wrong_count() -> Refusal {
    Refusal::new("the step has the wrong number of arguments")
}

fn relation(word: &Sexp) -> Checked<Ordering> {
    match word.written() {
        "<" => Ok(Ordering::Less),
        "=" => Ok(Ordering::Equal),
        ">" => Ok(Ordering::Greater),
        other => Err(expected("`<`, `=` or `>`", other)),
    }
}

/// One that its assertion lacks does no harm: nothing is known of it, so it may stand for any value.
fn witness(assertion: &Sexp, number: &Sexp, query: Query) -> Checked<Witness> {
    let assertion = count(assertion, "the number of an assertion")?;
    query.assertion(assertion)?;
    Ok(Witness { assertion, number: count(number, "the number of a witness")? })
}

fn constant(name: &Sexp, sort: Sort, query: Query) -> Checked<TermId> {
    let name = name.as_symbol().ok_or_else(|| expected("the name of a constant", name.written()))?;
    let term = query.constant(name).filter(|&term| query.terms.sort(term) == sort);
    term.ok_or_else(|| Refusal::new(format!("the query has no constant {} of sort {sort:?}", shown(name))))
}
