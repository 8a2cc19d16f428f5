//! What a name means when it is applied: an operator, a definition, a declared function or a part of a data type.

use super::operators::{Operator, divisible, fit, wrong_count};
use super::signature::{Meaning, Signature};
use super::sorts::{Constructor, Family, Sort};
use super::terms::{Op, TermId, Terms};
use crate::refusal::{Checked, Refusal, require};
use crate::sexp::Sexp;

/// `ascribed` is the sort that an `as` gives the result. The caller checks that the result has it.
pub(super) fn apply(
    name: &str,
    ascribed: Option<Sort>,
    arguments: &[TermId],
    terms: &mut Terms,
    signature: &Signature,
) -> Checked<TermId> {
    let operator = Operator::named(name);
    let meaning = if operator.is_some_and(Operator::is_standard) { None } else { signature.get(name) };
    match (meaning, operator) {
        (Some(Meaning::Function { parameters, body }), _) => {
            let sorts: Vec<Sort> = parameters.iter().map(|&parameter| terms.sort(parameter).clone()).collect();
            let arguments = fit(terms, arguments, &sorts)?;
            terms.instantiate(*body, parameters, &arguments)
        }
        (Some(Meaning::Declared(function)), _) if !function.parameters.is_empty() => {
            let arguments = fit(terms, arguments, &function.parameters)?;
            Ok(terms.apply_as(Op::Apply(function.symbol), &arguments, terms.sort(function.symbol).clone()))
        }
        (Some(Meaning::Declared(_)), _) => Err(wrong_count(arguments.len())),
        (Some(Meaning::Constructor(constructor)), _) => construct(constructor, ascribed, arguments, terms, signature),
        (Some(Meaning::Selector(constructor, field)), _) => select(constructor, *field, arguments, terms, signature),
        (None, Some(operator)) => operator.apply(terms, arguments),
        (None, None) => match (name.strip_prefix("is-").and_then(|name| signature.constructor(name)), ascribed) {
            (Some(constructor), _) => test(constructor, arguments, terms),
            (None, Some(sort)) if name == "const" && sort.family() == Some(Family::Array) => {
                let filling = fit(terms, arguments, &sort.arguments()[1..])?;
                Ok(terms.apply_as(Op::Fill, &filling, sort))
            }
            _ => Err(Refusal::new("unknown function, or one of a theory that the checker lacks")),
        },
    }
}

/// `head` is `(_ NAME INDEX ...)`.
pub(super) fn indexed(head: &Sexp, arguments: &[TermId], terms: &mut Terms, signature: &Signature) -> Checked<TermId> {
    match head.arguments() {
        [name, index] if name.text() == "is" => {
            let constructor = signature.constructor(index.items.first().unwrap_or(index).symbol()?);
            test(constructor.ok_or_else(|| Refusal::new("expected a constructor"))?, arguments, terms)
        }
        [name, index] if name.text() == "divisible" => divisible(terms, arguments, index.word()),
        _ => Err(Refusal::new("it is outside the theory")),
    }
}

fn construct(
    constructor: &Constructor,
    ascribed: Option<Sort>,
    arguments: &[TermId],
    terms: &mut Terms,
    signature: &Signature,
) -> Checked<TermId> {
    let sort = ascribed.map_or_else(|| inferred_sort(constructor, arguments, terms, signature), Ok)?;
    require(sort.family() == constructor.datatype.family(), "it is no constructor of that sort")?;
    let arguments = fit(terms, arguments, &signature.sorts.fields(&sort, constructor.number)?)?;
    Ok(terms.apply_as(Op::Construct(constructor.number), &arguments, sort))
}

/// The first argument that shows a parameter decides it. Numbers come last, as an integer may stand for a real.
fn inferred_sort(
    constructor: &Constructor,
    arguments: &[TermId],
    terms: &Terms,
    signature: &Signature,
) -> Checked<Sort> {
    let fields = signature.sorts.fields(&constructor.datatype, constructor.number)?;
    let mut pending: Vec<_> = fields.iter().zip(arguments.iter().map(|&argument| terms.sort(argument))).collect();
    pending.sort_by_key(|(_, actual)| (actual.is_number(), **actual == Sort::Int));
    pending.reverse();
    let mut values = vec![Sort::Foreign; constructor.datatype.arguments().len()];
    while let Some((pattern, actual)) = pending.pop() {
        match *pattern {
            Sort::Parameter(place) if values[place] == Sort::Foreign => values[place] = actual.clone(),
            _ => pending.extend(pattern.arguments().iter().zip(actual.arguments()).rev()),
        }
    }
    require(!values.contains(&Sort::Foreign), "its sort is not clear without (as NAME SORT)")?;
    constructor.datatype.at(&values)
}

pub(super) fn select(
    constructor: &Constructor,
    field: usize,
    arguments: &[TermId],
    terms: &mut Terms,
    signature: &Signature,
) -> Checked<TermId> {
    let datatype = sort_of_whole(constructor, arguments, terms)?;
    let sort = signature.sorts.fields(&datatype, constructor.number)?.swap_remove(field);
    Ok(terms.apply_as(
        Op::Field(Box::new(Constructor { datatype, number: constructor.number }), field),
        arguments,
        sort,
    ))
}

pub(super) fn test(constructor: &Constructor, arguments: &[TermId], terms: &mut Terms) -> Checked<TermId> {
    sort_of_whole(constructor, arguments, terms)?;
    Ok(terms.apply_as(Op::Is(constructor.number), arguments, Sort::Bool))
}

fn sort_of_whole(constructor: &Constructor, arguments: &[TermId], terms: &Terms) -> Checked<Sort> {
    let &[whole] = arguments else { return Err(wrong_count(arguments.len())) };
    require(terms.sort(whole).family() == constructor.datatype.family(), "the argument is not of its data type")?;
    Ok(terms.sort(whole).clone())
}
