//! The steps that define a polynomial, a real variable or a Boolean. Each is read from after its name.

use std::cmp::Ordering;

use super::names::{NamedPoly, Names};
use super::reader::{Reader, expected};
use super::section::Section;
use crate::algebra::{Monomial, Poly, Term, Var};
use crate::refusal::{Checked, Refusal};
use crate::rules::define::{Boolean, Gate};
use crate::script::{Op, Query, Sort};
use crate::sexp::shown;
use crate::store::{Beside, Ite, Meaning, Quotient, Real, Witness};

pub(super) fn poly(section: &mut Section, reader: &mut Reader) -> Checked<NamedPoly> {
    let mut terms = Vec::new();
    while !reader.is_at_close() {
        let coefficient = reader.integer()?;
        let mut powers = Vec::new();
        while !reader.is_at_close() && !reader.is_at_integer() {
            powers.push(section.names.real_power(reader)?);
        }
        terms.push(Term { coefficient, monomial: Monomial::new(powers)? });
    }
    let poly = Poly::from_terms(terms);
    Ok(NamedPoly { sign: section.store.sign_of(&poly)?, poly })
}

pub(super) fn real(head: &str, section: &mut Section, reader: &mut Reader) -> Checked<Var> {
    let Section { query, names, store, .. } = section;
    let real = match head {
        "real" if is_at_witness(reader) => Real::Witness(witness(*query, reader)?),
        "real" => Real::Constant(constant(Sort::Real, *query, reader)?),
        "choice" => Real::Choice {
            condition: names.literal(reader)?,
            then: names.operand(reader)?,
            otherwise: names.operand(reader)?,
        },
        "quotient" => Real::Quotient(Quotient { dividend: names.operand(reader)?, divisor: names.operand(reader)? }),
        "alias" => Real::Alias(names.operand(reader)?),
        "sqrt" => Real::Sqrt(names.operand(reader)?),
        _ => {
            let index = reader.count("the index of a root")?;
            let mut coefficients = Vec::new();
            while !reader.is_at_close() {
                coefficients.push(reader.integer()?);
            }
            return store.algebraic(&coefficients, index);
        }
    };
    store.variable(real)
}

pub(super) fn boolean(head: &str, section: &mut Section, reader: &mut Reader) -> Checked<Boolean> {
    let Section { query, names, store, .. } = section;
    let meaning = match head {
        "and" => {
            let mut members = Vec::new();
            while !reader.is_at_close() {
                members.push(names.literal(reader)?);
            }
            return Ok(Boolean { literal: store.conjunction(members.clone())?, gate: Some(Gate::And(members)) });
        }
        "ite" => {
            let condition = names.literal(reader)?;
            let ite = Ite { condition, then: names.literal(reader)?, otherwise: names.literal(reader)? };
            return Ok(Boolean { literal: store.boolean(Meaning::Ite(ite))?, gate: Some(Gate::Ite(ite)) });
        }
        "bool" if is_at_witness(reader) => Meaning::Witness(witness(*query, reader)?),
        "bool" => Meaning::Constant(constant(Sort::Bool, *query, reader)?),
        _ => Meaning::Beside(beside(names, reader)?),
    };
    Ok(Boolean { literal: store.boolean(meaning)?, gate: None })
}

fn beside(names: &Names, reader: &mut Reader) -> Checked<Beside> {
    let var = names.real(reader)?;
    let relation = match reader.word("`<`, `=` or `>`")? {
        "<" => Ordering::Less,
        "=" => Ordering::Equal,
        ">" => Ordering::Greater,
        other => return Err(expected("`<`, `=` or `>`", other)),
    };
    let poly = names.poly(reader)?.poly.normalized()?.poly;
    Ok(Beside { var, relation, poly, index: reader.count("the index of a root")? })
}

/// A name that starts with a digit has bars.
fn is_at_witness(reader: &Reader) -> bool {
    reader.peek_word().starts_with(|letter: char| letter.is_ascii_digit())
}

/// One that its assertion lacks does no harm: nothing is known of it, so it may stand for any value.
fn witness(query: Query, reader: &mut Reader) -> Checked<Witness> {
    let assertion = reader.count("the number of an assertion")?;
    if assertion >= query.assertions.len() {
        return Err(Refusal::new(format!("the query has no assertion {assertion}")));
    }
    Ok(Witness { assertion, number: reader.count("the number of a witness")? })
}

fn constant(sort: Sort, query: Query, reader: &mut Reader) -> Checked<u32> {
    let name = reader.symbol()?;
    let term = query.constant(name).filter(|&term| query.terms.sort(term) == sort);
    match term.map(|term| query.terms.op(term)) {
        Some(&Op::Constant(number)) => Ok(number),
        _ => Err(Refusal::new(format!("the query has no constant {} of sort {sort:?}", shown(name)))),
    }
}
