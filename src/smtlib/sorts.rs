//! Sorts, and the names that scripts give them.
//!
//! `Real` and `Bool` take no arguments. So whatever a definition says, it comes to one of the two, to one
//! of its parameters, or to a sort outside the theory. Clients declare sorts that they never use, so the
//! last is an error only where a term would have it.

use std::sync::Arc;

use super::fault::{Fault, Parsed};
use super::messages::{outside, suggestion, unknown};
use super::sexp::{Kind, Sexp, expect_distinct};
use crate::algebra::Map;
use crate::formula::Sort;

/// Sorts are expanded by recursion, and this keeps the stack small.
const DEEPEST_SORT: usize = 200;
const BUILT_IN: [&str; 2] = ["Real", "Bool"];

/// What a sort comes to, once all definitions in it are expanded.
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

/// The sorts that a script has declared or defined.
#[derive(Default)]
pub(super) struct Sorts {
    definitions: Map<Arc<str>, SortDefinition>,
}

impl Sorts {
    pub fn get(&self, name: &str) -> Option<&SortDefinition> {
        self.definitions.get(name)
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.definitions.contains_key(name) || BUILT_IN.contains(&name)
    }

    pub fn insert(&mut self, name: Arc<str>, definition: SortDefinition) {
        debug_assert!(!self.is_taken(&name));
        self.definitions.insert(name, definition);
    }

    pub fn remove(&mut self, name: &str) {
        self.definitions.remove(name);
    }

    /// The sort of a term.
    pub fn resolve(&self, sort: Sexp) -> Parsed<Sort> {
        match self.expand(sort, &[], 0)? {
            Expansion::Known(known) => Ok(known),
            _ => Err(self.foreign_sort(sort)),
        }
    }

    /// What a `define-sort` would make its name mean.
    pub fn definition(&self, parameters: Sexp, sort: Sexp) -> Parsed<SortDefinition> {
        expect_distinct(parameters.list("the parameters")?)?;
        if let Some(name) = parameters.items().find(|name| BUILT_IN.contains(&name.text())) {
            return Err(name.fault(format!("{name} cannot be the name of a parameter")));
        }
        let names: Vec<&str> = parameters.items().map(Sexp::text).collect();
        Ok(SortDefinition { arity: names.len() as u64, expansion: self.expand(sort, &names, 0)? })
    }

    fn expand(&self, sort: Sexp, parameters: &[&str], depth: usize) -> Parsed<Expansion> {
        if depth > DEEPEST_SORT {
            return Err(sort.fault(format!("a sort may be nested {DEEPEST_SORT} deep at most")));
        }
        let head = sort.first().unwrap_or(sort);
        if sort.head() == "_" || head.head() == "_" {
            return Ok(Expansion::Foreign);
        }
        let name = match head.as_symbol() {
            Some(name) if sort.len() != 1 => name,
            _ => return Err(sort.fault("expected a sort")),
        };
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
        if let Some(place) = parameters.iter().position(|parameter| *parameter == name) {
            return Some(SortDefinition { arity: 0, expansion: Expansion::Parameter(place) });
        }
        match name {
            "Real" => Some(SortDefinition::known(Sort::Real)),
            "Bool" => Some(SortDefinition::known(Sort::Bool)),
            _ => self.get(name).copied(),
        }
    }

    fn foreign_sort(&self, sort: Sexp) -> Fault {
        let name = sort.text();
        let is_undeclared = sort.kind() != Kind::List && self.get(name).is_none();
        if name == "Int" {
            outside(sort, "the sort Int (integers)")
        } else if is_undeclared && suggestion(name, BUILT_IN).is_some() {
            unknown(sort, "sort", BUILT_IN)
        } else {
            outside(sort, &format!("the sort {sort}"))
        }
    }
}
