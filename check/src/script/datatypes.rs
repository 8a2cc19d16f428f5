//! `declare-datatype` and `declare-datatypes`, in the standard's form and in Z3's older one.

use super::signature::{Meaning, Signature};
use super::sorts::{self, Constructor, Family, Parameters, Sort};
use crate::meter::spend_each;
use crate::refusal::Checked;
use crate::sexp::Sexp;

/// One data type as it is written.
struct Written<'a> {
    name: &'a Sexp<'a>,
    parameters: Parameters<'a>,
    constructors: &'a [Sexp<'a>],
}

pub(super) fn declare(command: &Sexp, signature: &mut Signature) -> Checked {
    let group = group(command)?;
    let first = signature.sorts.declarations.len();
    let declare = |written: &Written| signature.sorts.declare(written.name, Family::Datatype, written.parameters.len());
    let datatypes: Vec<Sort> = group.iter().map(declare).collect::<Checked<_>>()?;
    for (place, written) in group.iter().enumerate() {
        for (number, constructor) in written.constructors.iter().enumerate() {
            let owner = Constructor { datatype: datatypes[place].clone(), number };
            signature.define(constructor.items.first().unwrap_or(constructor), Meaning::Constructor(owner.clone()))?;
            let mut fields = Vec::new();
            for field in constructor.arguments() {
                let [selector, sort] = field.exactly("(SELECTOR SORT)")?;
                signature.define(selector, Meaning::Selector(owner.clone(), fields.len()))?;
                fields.push(field_sort(sort, &written.parameters, first, signature)?);
            }
            signature.sorts.declarations[first + place].push(fields);
        }
    }
    match first_without_value(&signature.sorts.declarations, first)? {
        Some(number) => Err(group[number - first].name.refusal("the data type has no finite value")),
        None => Ok(()),
    }
}

fn group<'a>(command: &'a Sexp<'a>) -> Checked<Vec<Written<'a>>> {
    let [head, heads, bodies] = command.exactly("the names of data types, and their constructors")?;
    if head.word() == "declare-datatype" {
        return Ok(vec![standard(heads, bodies)?]);
    }
    let bodies = bodies.list("data types")?;
    if !heads.items.first().is_some_and(Sexp::is_list) {
        let older = |body: &'a Sexp<'a>| {
            let name = body.items.first().ok_or_else(|| body.refusal("expected (NAME CONSTRUCTOR ...)"))?;
            Ok(Written { name, parameters: sorts::parameters(heads)?, constructors: body.arguments() })
        };
        return bodies.iter().map(older).collect();
    }
    if heads.items.len() != bodies.len() {
        return Err(heads.refusal("expected one name for each data type"));
    }
    let mut group = Vec::new();
    for (head, body) in heads.items.iter().zip(bodies) {
        let [name, arity] = head.exactly("(NAME ARITY)")?;
        let written = standard(name, body)?;
        if written.parameters.len() != arity.count()? {
            return Err(arity.refusal("the data type has another number of parameters"));
        }
        group.push(written);
    }
    Ok(group)
}

fn standard<'a>(name: &'a Sexp<'a>, body: &'a Sexp<'a>) -> Checked<Written<'a>> {
    if body.head() != "par" {
        return Ok(Written { name, parameters: Parameters::default(), constructors: body.list("constructors")? });
    }
    let [_, parameters, constructors] = body.exactly("(par (NAME ...) (CONSTRUCTOR ...))")?;
    Ok(Written { name, parameters: sorts::parameters(parameters)?, constructors: constructors.list("constructors")? })
}

/// The older form leaves out the parameters of the command's own data types, which are those from `first` on.
fn field_sort(sort: &Sexp, parameters: &Parameters, first: usize, signature: &Signature) -> Checked<Sort> {
    let name = sort.as_symbol().filter(|name| !parameters.contains_key(name));
    if let Some(named) = name.and_then(|name| signature.sorts.definitions.get(name))
        && matches!(named.body.family(), Some(Family::Datatype(number)) if number >= first)
        && named.arity == parameters.len()
    {
        return Ok(named.body.clone());
    }
    signature.sorts.resolve_with(sort, parameters)
}

/// Among the declarations from `first` on. Recursion through the parameters of another sort is not followed.
fn first_without_value(declarations: &[Vec<Vec<Sort>>], first: usize) -> Checked<Option<usize>> {
    let mut open: Vec<usize> = (first..declarations.len()).collect();
    loop {
        spend_each(open.iter().flat_map(|&number| &declarations[number]).flatten().count(), open.len() as u64)?;
        let is_open = |field: &Sort| matches!(field.family(), Some(Family::Datatype(number)) if open.contains(&number));
        let has_value = |&number: &usize| declarations[number].iter().any(|fields| !fields.iter().any(is_open));
        let Some(place) = open.iter().position(has_value) else { return Ok(open.first().copied()) };
        open.remove(place);
    }
}
