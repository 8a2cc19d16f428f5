//! The patterns of `match`.

use super::applications::variant_of;
use super::fault::Parsed;
use super::operators::Operator;
use super::sexp::{Kind, Sexp, expect_distinct};
use super::signature::{Meaning, Member, Signature};
use crate::formula::{Op, TermId, Terms, Variant};

/// The constructor that a pattern asks for, or `None` if it is a variable.
fn variant(terms: &Terms, signature: &Signature, pattern: Sexp, matched: TermId) -> Parsed<Option<Variant>> {
    let name = pattern.first().unwrap_or(pattern);
    let Some(Meaning::Member(datatype, number, Member::Constructor)) = signature.get(name.symbol()?) else {
        return if pattern.kind() == Kind::List {
            Err(name.fault(format!("{name} is no constructor")))
        } else {
            Ok(None)
        };
    };
    let variant = variant_of(terms, datatype, *number, terms.sort(matched)).map_err(|cause| name.fault(cause))?;
    let arity = terms.sorts.constructors(variant.sort)[*number as usize].fields.len();
    if pattern.len().saturating_sub(1) != arity {
        return Err(pattern.fault(format!("{name} has {arity} fields")));
    }
    Ok(Some(variant))
}

/// The names that a pattern binds, with their values. `_` binds nothing.
pub(super) fn bindings<'a>(
    terms: &mut Terms,
    signature: &Signature,
    pattern: Sexp<'a>,
    matched: TermId,
) -> Parsed<Vec<(Sexp<'a>, TermId)>> {
    let mut bindings = match variant(terms, signature, pattern, matched)? {
        Some(variant) => {
            let fields = pattern.items().skip(1).zip(0..);
            fields.map(|(name, field)| (name, terms.apply(Op::Field(variant, field), &[matched]))).collect()
        }
        None => vec![(pattern, matched)],
    };
    bindings.retain(|(name, _)| name.word() != "_");
    expect_distinct(bindings.iter().map(|&(name, _)| name))?;
    Ok(bindings)
}

/// The value of the first case whose pattern fits.
pub(super) fn choice(
    terms: &mut Terms,
    signature: &Signature,
    cases: Sexp,
    matched: TermId,
    values: &[TermId],
) -> Parsed<TermId> {
    let mut is_covered = vec![false; terms.sorts.constructors(terms.sort(matched)).len().max(1)];
    let mut tested = Vec::new();
    for (case, &value) in cases.items().zip(values) {
        let variant = variant(terms, signature, case.first().expect("a case has a pattern"), matched)?;
        match variant {
            Some(variant) => is_covered[variant.number as usize] = true,
            None => is_covered.fill(true),
        }
        let Some(variant) = variant.filter(|_| is_covered.contains(&false)) else {
            return tested.into_iter().rev().try_fold(value, |otherwise, (case, test, value): (Sexp, _, _)| {
                Operator::Ite
                    .apply(terms, "match", &[test, value, otherwise])
                    .map_err(|misuse| case.fault(misuse.cause))
            });
        };
        tested.push((case, terms.apply(Op::Is(variant), &[matched]), value));
    }
    Err(cases.fault("the cases leave out a constructor"))
}
