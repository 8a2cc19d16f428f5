//! Sorts, and the names that scripts give them.
//!
//! `Real` and `Bool` take no arguments. So whatever a definition says, it comes to one of the two, to one
//! of its parameters, or to a sort outside the theory. Clients declare sorts that they never use, so the
//! last is an error only where a term would have it.

use super::sexp::{Fault, Kind, Parsed, Sexp, expect_distinct};
use super::signature::{Signature, near, outside, unknown};
use crate::formula::Sort;

const DEEPEST_SORT: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expansion {
    Known(Sort),
    /// With its place among the definition's parameters.
    Parameter(usize),
    Foreign,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct SortDefinition {
    arity: u64,
    expansion: Expansion,
}

impl SortDefinition {
    pub fn foreign(arity: u64) -> Self {
        Self { arity, expansion: Expansion::Foreign }
    }

    fn known(sort: Sort) -> Self {
        Self { arity: 0, expansion: Expansion::Known(sort) }
    }
}

impl Signature {
    /// The sort of a term.
    pub fn sort(&self, sort: Sexp) -> Parsed<Sort> {
        match self.expand(sort, &[], 0)? {
            Expansion::Known(known) => Ok(known),
            _ => Err(self.foreign_sort(sort)),
        }
    }

    pub fn sort_definition(&self, parameters: Sexp, sort: Sexp) -> Parsed<SortDefinition> {
        expect_distinct(parameters.list("the parameters")?)?;
        if let Some(name) = parameters.items().find(|name| matches!(name.text(), "Real" | "Bool")) {
            return Err(name.fault(format!("{name} cannot be the name of a parameter")));
        }
        let names: Vec<&str> = parameters.items().map(Sexp::text).collect();
        Ok(SortDefinition { arity: names.len() as u64, expansion: self.expand(sort, &names, 0)? })
    }

    fn expand(&self, sort: Sexp, parameters: &[&str], depth: usize) -> Parsed<Expansion> {
        if depth > DEEPEST_SORT {
            return Err(sort.fault(format!("a sort may be nested {DEEPEST_SORT} deep at most")));
        }
        let head = sort.items().next().unwrap_or(sort);
        if sort.head() == "_" || head.head() == "_" {
            return Ok(Expansion::Foreign);
        }
        let name = head.as_symbol().filter(|_| sort.len() != 1).ok_or_else(|| sort.fault("expected a sort"))?;
        let Some(definition) = self.sort_named(name, parameters) else { return Ok(Expansion::Foreign) };
        let mut arguments = Vec::new();
        for argument in sort.items().skip(1) {
            arguments.push(self.expand(argument, parameters, depth + 1)?);
        }
        if arguments.len() as u64 != definition.arity {
            let plural = if definition.arity == 1 { "" } else { "s" };
            let cause = format!("the sort {name} takes {} argument{plural}, not {}", definition.arity, arguments.len());
            return Err(head.fault(cause));
        }
        Ok(match definition.expansion {
            Expansion::Parameter(place) if !arguments.is_empty() => arguments[place],
            expansion => expansion,
        })
    }

    /// A parameter in scope is a definition without arguments that comes to itself.
    fn sort_named(&self, name: &str, parameters: &[&str]) -> Option<SortDefinition> {
        match (name, parameters.iter().position(|parameter| *parameter == name)) {
            (_, Some(place)) => Some(SortDefinition { arity: 0, expansion: Expansion::Parameter(place) }),
            ("Real", _) => Some(SortDefinition::known(Sort::Real)),
            ("Bool", _) => Some(SortDefinition::known(Sort::Bool)),
            _ => self.get_sort(name).copied(),
        }
    }

    fn foreign_sort(&self, sort: Sexp) -> Fault {
        let name = sort.text();
        let is_undeclared = sort.kind() != Kind::List && self.get_sort(name).is_none();
        if name == "Int" {
            outside(sort, "the sort Int (integers)")
        } else if is_undeclared && near(name, ["Real", "Bool"]).is_some() {
            unknown(sort, "sort", ["Real", "Bool"])
        } else {
            outside(sort, &format!("the sort {sort}"))
        }
    }
}
