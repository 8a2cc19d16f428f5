//! Sorts, and the names that a script gives them.
//!
//! `Real` and `Bool` take no arguments. So whatever a definition says, it comes to one of the two, to one of its
//! parameters, or to a foreign sort. The last is refused only where a term would have it.

use super::terms::Sort;
use crate::hashing::{Map, Table};
use crate::refusal::Checked;
use crate::sexp::{Sexp, shown};

/// Sorts are read by recursion, and this keeps the stack small.
const DEEPEST_SORT: usize = 200;

#[derive(Clone, Copy)]
enum Expansion {
    Known(Sort),
    /// With its place among the definition's parameters.
    Parameter(usize),
    Foreign,
}

#[derive(Clone, Copy)]
pub(super) struct SortDefinition {
    arity: u64,
    expansion: Expansion,
}

impl SortDefinition {
    pub fn foreign(arity: u64) -> Self {
        Self { arity, expansion: Expansion::Foreign }
    }
}

#[derive(Default)]
pub(super) struct Sorts {
    pub definitions: Table<String, SortDefinition>,
}

impl Sorts {
    fn get(&self, name: &str) -> Option<SortDefinition> {
        match name {
            "Real" => Some(SortDefinition { arity: 0, expansion: Expansion::Known(Sort::Real) }),
            "Bool" => Some(SortDefinition { arity: 0, expansion: Expansion::Known(Sort::Bool) }),
            _ => self.definitions.get(name).copied(),
        }
    }

    pub fn define(&mut self, name: &Sexp, definition: SortDefinition) -> Checked {
        if self.get(name.symbol()?).is_some() {
            return Err(name.refusal(format!("the sort {} is declared already", shown(name.text()))));
        }
        self.definitions.insert(name.text().into(), definition);
        Ok(())
    }

    /// The sort of a term.
    pub fn resolve(&self, sort: &Sexp) -> Checked<Sort> {
        match self.expand(sort, &Map::default(), 0)? {
            Expansion::Known(known) => Ok(known),
            _ => Err(sort.refusal("the sort must be Real or Bool")),
        }
    }

    /// What a `define-sort` makes its name mean.
    pub fn definition(&self, parameters: &Sexp, sort: &Sexp) -> Checked<SortDefinition> {
        let mut places = Map::default();
        for (place, parameter) in parameters.list("the parameters")?.iter().enumerate() {
            let name = parameter.symbol()?;
            if matches!(name, "Real" | "Bool") || places.insert(name, place).is_some() {
                return Err(parameter.refusal(format!("the name {} is taken", shown(name))));
            }
        }
        Ok(SortDefinition { arity: places.len() as u64, expansion: self.expand(sort, &places, 0)? })
    }

    fn expand(&self, sort: &Sexp, parameters: &Map<&str, usize>, depth: usize) -> Checked<Expansion> {
        if depth > DEEPEST_SORT {
            return Err(sort.refusal(format!("a sort may be nested {DEEPEST_SORT} deep at most")));
        }
        let head = sort.items.first().unwrap_or(sort);
        let arguments = sort.arguments();
        if sort.head() == "_" || head.head() == "_" {
            return Ok(Expansion::Foreign);
        }
        let name = head.as_symbol().filter(|_| sort.items.len() != 1).ok_or_else(|| sort.refusal("expected a sort"))?;
        let as_parameter = |&place| SortDefinition { arity: 0, expansion: Expansion::Parameter(place) };
        let Some(definition) = parameters.get(name).map(as_parameter).or_else(|| self.get(name)) else {
            return Ok(Expansion::Foreign);
        };
        if arguments.len() as u64 != definition.arity {
            return Err(head.refusal(format!("the sort {} takes {} arguments", shown(name), definition.arity)));
        }
        let arguments: Vec<_> =
            arguments.iter().map(|item| self.expand(item, parameters, depth + 1)).collect::<Checked<_>>()?;
        Ok(match definition.expansion {
            Expansion::Parameter(place) if !arguments.is_empty() => arguments[place],
            expansion => expansion,
        })
    }
}
