//! What a script's names mean when they are applied: definitions, declared functions, and the members of data types.

use std::sync::Arc;

use super::operators::{Arguments, expect_sort};
use super::signature::{Meaning, Member, Signature};
use super::sorts::{SortDefinition, SortMeaning, Template};
use crate::formula::{Op, Sort, SortKind, TermId, Terms, Variant};

/// The arguments as terms of these sorts.
fn fit(terms: &mut Terms, name: &str, sorts: &[Sort], arguments: &[TermId]) -> Result<Arguments, String> {
    if sorts.len() != arguments.len() {
        return Err(format!("{name} takes {} arguments, not {}", sorts.len(), arguments.len()));
    }
    let fitted = sorts.iter().zip(arguments).map(|(&sort, &argument)| expect_sort(terms, argument, sort));
    fitted.collect::<Result<_, _>>().map_err(|cause| format!("in a call of {name}: {cause}"))
}

/// An application of a name that the signature has. `ascribed` is the sort that an `as` gives the result.
pub(super) fn call(
    terms: &mut Terms,
    signature: &Signature,
    name: &str,
    arguments: &[TermId],
    ascribed: Option<Sort>,
) -> Result<TermId, String> {
    match signature.get(name).expect("the name is declared") {
        Meaning::Function { parameters, body } => {
            let sorts: Vec<Sort> = parameters.iter().map(|&parameter| terms.sort(parameter)).collect();
            let arguments = fit(terms, name, &sorts, arguments)?;
            Ok(terms.instantiate(*body, parameters, &arguments))
        }
        Meaning::Declared(function) => {
            let arguments = fit(terms, name, &function.parameters, arguments)?;
            Ok(terms.apply(Op::Call(function.clone()), &arguments))
        }
        &Meaning::Member(ref datatype, number, Member::Constructor) => {
            let sort = match ascribed {
                Some(sort) => sort,
                None => inferred_sort(terms, signature, datatype, number, arguments)?,
            };
            let variant = variant_of(terms, datatype, number, sort)?;
            let fields = &terms.sorts.constructors(sort)[number as usize].fields;
            let sorts: Vec<Sort> = fields.iter().map(|field| field.sort).collect();
            let arguments = fit(terms, name, &sorts, arguments)?;
            Ok(terms.apply(Op::Construct(variant), &arguments))
        }
        Meaning::Member(datatype, number, member) => take_apart(terms, datatype, *number, *member, arguments),
        Meaning::Refused(cause) => Err(format!("{name} was not declared: {cause}")),
        _ => Err(format!("{name} is a constant and takes no arguments")),
    }
}

/// A selector's or a tester's application.
pub(super) fn take_apart(
    terms: &mut Terms,
    datatype: &SortDefinition,
    number: u32,
    member: Member,
    arguments: &[TermId],
) -> Result<TermId, String> {
    let &[whole] = arguments else { return Err(format!("expected 1 argument, not {}", arguments.len())) };
    let variant = variant_of(terms, datatype, number, terms.sort(whole))?;
    Ok(match member {
        Member::Selector(field) => terms.apply(Op::Field(variant, field), arguments),
        Member::Tester | Member::Constructor => terms.apply(Op::Is(variant), arguments),
    })
}

pub(super) fn variant_of(terms: &Terms, datatype: &SortDefinition, number: u32, sort: Sort) -> Result<Variant, String> {
    if terms.sorts.kind(sort).is_some_and(|kind| datatype.meaning == SortMeaning::Symbol(kind)) {
        Ok(Variant { sort, number })
    } else {
        Err(format!("expected a term of sort {}, not {}", datatype.name, terms.sorts.text(sort)))
    }
}

/// Numbers speak last, as an integer may stand for a real.
fn inferred_sort(
    terms: &mut Terms,
    signature: &Signature,
    datatype: &Arc<SortDefinition>,
    number: u32,
    arguments: &[TermId],
) -> Result<Sort, String> {
    let SortMeaning::Symbol(SortKind::Datatype(declaration)) = datatype.meaning else {
        unreachable!("it is a data type")
    };
    let constructor = &signature.sorts.datatypes[&declaration][number as usize];
    let mut fields: Vec<_> =
        constructor.fields.iter().zip(arguments.iter().map(|&argument| terms.sort(argument))).collect();
    fields.sort_by_key(|&(_, sort)| (sort.is_number(), sort == Sort::Int));
    let mut parameters = vec![None; datatype.arity as usize];
    for (field, sort) in fields {
        field.sort.infer(sort, &mut parameters, &terms.sorts);
    }
    let known: Option<Vec<Template>> = parameters.into_iter().map(|sort| sort.map(Template::Known)).collect();
    let known =
        known.ok_or_else(|| format!("the sort of {0} is not clear here; write (as {0} SORT)", constructor.name))?;
    signature.sorts.instantiate(&Template::Application(datatype.clone(), known), &[], &mut terms.sorts)
}
