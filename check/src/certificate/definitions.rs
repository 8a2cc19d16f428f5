//! The steps that define a polynomial, a real variable or a Boolean. Each is read from after its name.

use std::cmp::Ordering;

use dashu_ratio::RBig;

use super::names::{NamedPoly, Names, count, each, expected, integer};
use crate::algebra::{Algebraic, Monomial, Poly, Term, Var};
use crate::refusal::{Checked, Refusal, require};
use crate::rules::define::{Boolean, Gate};
use crate::script::{Exponent, Query, Sort, TermId};
use crate::sexp::{Sexp, shown};
use crate::store::{Beside, Ite, Meaning, Quotient, Real, Store, Symbol, Translation, Witness};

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

pub(super) fn real(
    head: &str,
    arguments: &[Sexp],
    query: Query,
    names: &Names,
    translation: &mut Translation,
    store: &mut Store,
) -> Checked<Real> {
    let parts =
        |dividend, divisor| Ok(Quotient { dividend: names.operand(dividend)?, divisor: names.operand(divisor)? });
    Ok(match (head, arguments) {
        ("real", [name]) => Real::Constant(Symbol::new(constant(name, Sort::Real, query)?, query.terms)),
        ("real", [assertion, number]) => translation.real_witness(witness(assertion, number, query)?, store)?,
        ("choice", [condition, then, otherwise]) => Real::Choice {
            condition: names.literal(condition)?,
            then: names.operand(then)?,
            otherwise: names.operand(otherwise)?,
        },
        ("quotient", [dividend, divisor]) => Real::Quotient(parts(dividend, divisor)?),
        ("div", [dividend, divisor]) => Real::Div(parts(dividend, divisor)?),
        ("mod", [dividend, divisor]) => Real::Mod(parts(dividend, divisor)?),
        ("floor", [operand]) => Real::Floor(names.operand(operand)?),
        ("radical", [operand, power, degree]) => Real::Radical(names.operand(operand)?, exponent(power, degree)?),
        ("apply", [name, operands @ ..]) if !operands.is_empty() => {
            Real::Application(function(name, operands.len(), query)?, each(operands, |operand| names.operand(operand))?)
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

fn exponent(power: &Sexp, degree: &Sexp) -> Checked<Exponent> {
    let written = Exponent { power: count(power, "a power")?, degree: count(degree, "a degree")? };
    require(written.degree > 1, "the degree of a radical must be above 1")?;
    let reduced = Exponent::size_of(&RBig::from_parts(written.power.into(), written.degree.into()))?;
    require(written == reduced, "the exponent is not in lowest terms")?;
    Ok(written)
}

fn constant(name: &Sexp, sort: Sort, query: Query) -> Checked<TermId> {
    let fits = |actual: &Sort| if sort == Sort::Real { actual.counts_as_real() } else { *actual == sort };
    let term = declared(name, 0, query)?.filter(|&term| fits(query.terms.sort(term)));
    term.ok_or_else(|| Refusal::new(format!("the query has no constant {} of sort {sort}", shown(name.text()))))
}

fn function(name: &Sexp, arity: usize, query: Query) -> Checked<Symbol> {
    let symbol = declared(name, arity, query)?.map(|term| Symbol::new(term, query.terms));
    symbol.ok_or_else(|| Refusal::new(format!("the query has no function {} of arity {arity}", shown(name.text()))))
}

fn declared(name: &Sexp, arity: usize, query: Query) -> Checked<Option<TermId>> {
    let name = name.as_symbol().ok_or_else(|| expected("the name of a constant or function", name.written()))?;
    Ok(query.declared(name).filter(|declared| declared.parameters.len() == arity).map(|declared| declared.symbol))
}
