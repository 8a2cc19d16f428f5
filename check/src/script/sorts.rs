//! Sorts, and the names that a script gives them.

use std::fmt;
use std::sync::Arc;

use crate::hashing::{Map, Table};
use crate::meter::spend;
use crate::refusal::{Checked, require};
use crate::sexp::{Sexp, shown};

/// Sorts are walked by recursion, and this keeps the stack small. Definitions can double one again and again.
const LARGEST_SORT: usize = 400;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Real,
    Int,
    Bool,
    Applied(Arc<Applied>),
    /// With its place among the parameters of a definition. No term has it.
    Parameter(usize),
    /// Unknown, or of another theory. It is refused only where a term would have it.
    Foreign,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Applied {
    pub family: Family,
    pub arguments: Vec<Sort>,
    name: Arc<str>,
    /// How many names it takes to write.
    size: usize,
}

/// Each declaration has a new number, even if it repeats a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    Array,
    Declared(usize),
    Datatype(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constructor {
    pub datatype: Sort,
    pub number: usize,
}

impl Sort {
    fn applied(family: Family, name: Arc<str>, arguments: Vec<Self>) -> Checked<Self> {
        if arguments.contains(&Self::Foreign) {
            return Ok(Self::Foreign);
        }
        let size_of = |sort: &Self| if let Self::Applied(applied) = sort { applied.size } else { 1 };
        let size = 1 + arguments.iter().map(size_of).sum::<usize>();
        require(size <= LARGEST_SORT, "the sort expands too far")?;
        spend(100 * size as u64)?;
        Ok(Self::Applied(Arc::new(Applied { family, arguments, name, size })))
    }

    pub fn family(&self) -> Option<Family> {
        if let Self::Applied(applied) = self { Some(applied.family) } else { None }
    }

    /// For an array, the sorts of its indices and of its elements.
    pub fn arguments(&self) -> &[Self] {
        if let Self::Applied(applied) = self { &applied.arguments } else { &[] }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Real | Self::Int)
    }

    /// Whether a certificate takes its values for reals.
    pub fn counts_as_real(&self) -> bool {
        self.is_number() || matches!(self.family(), Some(Family::Declared(_)))
    }

    /// With these sorts for its parameters.
    pub(super) fn at(&self, values: &[Self]) -> Checked<Self> {
        match self {
            Self::Parameter(place) => Ok(values[*place].clone()),
            Self::Applied(applied) => {
                let arguments = applied.arguments.iter().map(|argument| argument.at(values)).collect::<Checked<_>>()?;
                Self::applied(applied.family, applied.name.clone(), arguments)
            }
            _ => Ok(self.clone()),
        }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self::Applied(applied) = self else { return write!(formatter, "{self:?}") };
        let arguments: String = applied.arguments.iter().map(|argument| format!(" {argument}")).collect();
        let name = shown(&applied.name);
        formatter.write_str(&if arguments.is_empty() { name } else { format!("({name}{arguments})") })
    }
}

#[derive(Clone)]
pub(super) struct SortDefinition {
    pub arity: usize,
    pub body: Sort,
}

impl SortDefinition {
    pub fn of_family(family: Family, name: &str, arity: usize) -> Checked<Self> {
        require(arity < LARGEST_SORT, "the sort has too many parameters")?;
        Ok(Self { arity, body: Sort::applied(family, name.into(), (0..arity).map(Sort::Parameter).collect())? })
    }
}

/// The place of each parameter of a definition.
pub(super) type Parameters<'a> = Map<&'a str, usize>;

pub(super) fn parameters<'a>(list: &Sexp<'a>) -> Checked<Parameters<'a>> {
    let mut places = Map::default();
    for (place, parameter) in list.list("the parameters")?.iter().enumerate() {
        let name = parameter.symbol()?;
        if matches!(name, "Real" | "Bool") || places.insert(name, place).is_some() {
            return Err(parameter.refusal(format!("the name {} is taken", shown(name))));
        }
    }
    Ok(places)
}

#[derive(Clone, Default)]
pub(crate) struct Sorts {
    pub(super) definitions: Table<String, SortDefinition>,
    /// For each declaration that was ever made, the sorts of the fields of each of its constructors.
    pub(super) declarations: Vec<Vec<Vec<Sort>>>,
}

impl Sorts {
    /// A script may give `Int` and `Array` another meaning.
    fn get(&self, name: &str) -> Option<SortDefinition> {
        let plain = |body| Some(SortDefinition { arity: 0, body });
        self.definitions.get(name).cloned().or_else(|| match name {
            "Real" => plain(Sort::Real),
            "Bool" => plain(Sort::Bool),
            "Int" => plain(Sort::Int),
            "Array" => SortDefinition::of_family(Family::Array, name, 2).ok(),
            _ => None,
        })
    }

    pub(super) fn define(&mut self, name: &Sexp, definition: SortDefinition) -> Checked {
        if matches!(name.symbol()?, "Real" | "Bool") || self.definitions.contains_key(name.text()) {
            return Err(name.refusal(format!("the sort {} is declared already", shown(name.text()))));
        }
        self.definitions.insert(name.text().into(), definition);
        Ok(())
    }

    /// Gives the new sort at its own parameters.
    pub(super) fn declare(&mut self, name: &Sexp, family: fn(usize) -> Family, arity: usize) -> Checked<Sort> {
        let definition = SortDefinition::of_family(family(self.declarations.len()), name.text(), arity);
        let definition = definition.map_err(|cause| name.refusal(cause))?;
        self.declarations.push(Vec::new());
        self.define(name, definition.clone())?;
        Ok(definition.body)
    }

    /// None, unless it is a data type.
    pub fn constructor_count(&self, sort: &Sort) -> usize {
        if let Some(Family::Datatype(number)) = sort.family() { self.declarations[number].len() } else { 0 }
    }

    /// The sorts of the fields of one of its constructors.
    pub fn fields(&self, sort: &Sort, constructor: usize) -> Checked<Vec<Sort>> {
        let Some(Family::Datatype(number)) = sort.family() else { return Ok(Vec::new()) };
        self.declarations[number][constructor].iter().map(|field| field.at(sort.arguments())).collect()
    }

    /// The sort of a term.
    pub fn resolve(&self, sort: &Sexp) -> Checked<Sort> {
        self.resolve_with(sort, &Map::default())
    }

    pub(super) fn resolve_with(&self, sort: &Sexp, parameters: &Parameters) -> Checked<Sort> {
        match self.expand(sort, parameters, 0)? {
            Sort::Foreign => Err(sort.refusal("the sort is unknown, or of a theory that the checker lacks")),
            known => Ok(known),
        }
    }

    pub(super) fn expand(&self, sort: &Sexp, parameters: &Parameters, depth: usize) -> Checked<Sort> {
        if depth > LARGEST_SORT / 2 {
            return Err(sort.refusal(format!("a sort may be nested {} deep at most", LARGEST_SORT / 2)));
        }
        let head = sort.items.first().unwrap_or(sort);
        let arguments = sort.arguments();
        if sort.head() == "_" || head.head() == "_" {
            return Ok(Sort::Foreign);
        }
        let name = head.as_symbol().filter(|_| sort.items.len() != 1).ok_or_else(|| sort.refusal("expected a sort"))?;
        let as_parameter = |&place| SortDefinition { arity: 0, body: Sort::Parameter(place) };
        let Some(SortDefinition { arity, body }) = parameters.get(name).map(as_parameter).or_else(|| self.get(name))
        else {
            return Ok(Sort::Foreign);
        };
        if arguments.len() != arity {
            return Err(head.refusal(format!("the sort {} takes {arity} arguments", shown(name))));
        }
        let arguments: Vec<_> =
            arguments.iter().map(|item| self.expand(item, parameters, depth + 1)).collect::<Checked<_>>()?;
        if arity == 0 { Ok(body) } else { body.at(&arguments).map_err(|cause| sort.refusal(cause)) }
    }
}
