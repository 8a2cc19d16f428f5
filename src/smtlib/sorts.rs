//! Sorts, and the names that scripts give them.
//!
//! A sort that is written becomes a [`Template`], which may have parameters. With sorts for those it becomes
//! one of the table's.

use std::sync::Arc;

use super::fault::Parsed;
use super::messages::unknown;
use super::sexp::{Sexp, expect_distinct};
use crate::algebra::Map;
use crate::formula::{Constructor, Declaration, Field, Sort, SortApplication, SortKind, Sorts};

/// Sorts are expanded by recursion, and this keeps the stack small.
const DEEPEST_SORT: usize = 200;
/// Definitions can double a sort's text again and again, and a model prints it. Expanding one takes no more steps.
const LARGEST_SORT: usize = 10_000;

const STANDARD: [&str; 2] = ["Real", "Bool"];
/// A script may give these names another meaning.
const OTHERS: [&str; 2] = ["Int", "Array"];
/// Those of other theories, beside the indexed ones.
const OPAQUE: [&str; 12] = [
    "String",
    "RegLan",
    "RegEx",
    "Seq",
    "Set",
    "Bag",
    "Unicode",
    "RoundingMode",
    "Float16",
    "Float32",
    "Float64",
    "Float128",
];

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Template {
    Known(Sort),
    /// With its place among the parameters.
    Parameter(usize),
    Application(Arc<SortDefinition>, Vec<Template>),
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum SortMeaning {
    Symbol(SortKind),
    Alias(Template),
    /// Of SMT-LIB 2.7. Clients declare some that they never use, so only a use is an error.
    Variable,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct SortDefinition {
    /// As a script would write it.
    pub name: Arc<str>,
    pub arity: u64,
    pub meaning: SortMeaning,
}

impl SortDefinition {
    /// Whether a term that is well sorted under both means the same under both.
    pub fn is_like(&self, other: &Self) -> bool {
        use {SortKind::Declared, SortMeaning::Symbol};
        matches!((&self.meaning, &other.meaning), (Symbol(Declared(_)), Symbol(Declared(_)))) || self == other
    }
}

pub(super) struct FieldTemplate {
    pub name: Arc<str>,
    pub sort: Template,
}

pub(super) struct ConstructorTemplate {
    pub name: Arc<str>,
    pub fields: Vec<FieldTemplate>,
}

/// The sorts that a script has declared or defined.
#[derive(Default)]
pub(super) struct SortNames {
    definitions: Map<Arc<str>, Arc<SortDefinition>>,
    /// The constructors of each data type that was ever declared.
    pub datatypes: Map<Declaration, Arc<[ConstructorTemplate]>>,
}

impl SortNames {
    pub fn get(&self, name: &str) -> Option<&Arc<SortDefinition>> {
        self.definitions.get(name)
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.definitions.contains_key(name) || STANDARD.contains(&name)
    }

    pub fn insert(&mut self, name: Arc<str>, definition: Arc<SortDefinition>) {
        debug_assert!(!self.is_taken(&name));
        self.definitions.insert(name, definition);
    }

    pub fn remove(&mut self, name: &str) {
        self.definitions.remove(name);
    }

    /// The sort of a term.
    pub fn resolve(&self, sort: Sexp, sorts: &mut Sorts) -> Parsed<Sort> {
        self.instantiate(&self.template(sort, &[])?, &[], sorts).map_err(|cause| sort.fault(cause))
    }

    pub fn parameter_names<'a>(parameters: Sexp<'a>) -> Parsed<Vec<&'a str>> {
        expect_distinct(parameters.list("the parameters")?)?;
        if let Some(name) = parameters.items().find(|name| STANDARD.contains(&name.text())) {
            return Err(name.fault(format!("{name} cannot be the name of a parameter")));
        }
        Ok(parameters.items().map(Sexp::text).collect())
    }

    pub fn template(&self, sort: Sexp, parameters: &[&str]) -> Parsed<Template> {
        self.nested_template(sort, parameters, 0)
    }

    fn nested_template(&self, sort: Sexp, parameters: &[&str], depth: usize) -> Parsed<Template> {
        if depth > DEEPEST_SORT {
            return Err(sort.fault(format!("a sort may be nested {DEEPEST_SORT} deep at most")));
        }
        let symbol =
            |name: &str, arity, kind| SortDefinition { name: name.into(), arity, meaning: SortMeaning::Symbol(kind) };
        if sort.head() == "_" {
            return Ok(Template::Application(Arc::new(symbol(&sort.to_string(), 0, SortKind::Opaque)), Vec::new()));
        }
        let head = sort.first().unwrap_or(sort);
        let name = head.as_symbol().filter(|_| sort.len() != 1).ok_or_else(|| sort.fault("expected a sort"))?;
        let count = sort.len().saturating_sub(1) as u64;
        let alias = |template| SortDefinition { name: name.into(), arity: 0, meaning: SortMeaning::Alias(template) };
        let definition = match (parameters.iter().position(|parameter| *parameter == name), self.get(name), name) {
            (Some(place), ..) if count == 0 => return Ok(Template::Parameter(place)),
            (Some(place), ..) => alias(Template::Parameter(place)).into(),
            (_, Some(definition), _) => definition.clone(),
            (.., "Real") => alias(Template::Known(Sort::Real)).into(),
            (.., "Bool") => alias(Template::Known(Sort::Bool)).into(),
            (.., "Int") => alias(Template::Known(Sort::Int)).into(),
            (.., "Array") => symbol(name, 2, SortKind::Array).into(),
            _ if OPAQUE.contains(&name) => symbol(name, count, SortKind::Opaque).into(),
            _ => {
                return Err(unknown(
                    head,
                    "sort",
                    self.definitions.keys().map(|name| &**name).chain(STANDARD).chain(OTHERS),
                ));
            }
        };
        if count != definition.arity {
            let plural = if definition.arity == 1 { "" } else { "s" };
            return Err(head.fault(format!("the sort {name} takes {} argument{plural}, not {count}", definition.arity)));
        }
        if let SortMeaning::Alias(Template::Known(known)) = definition.meaning {
            return Ok(Template::Known(known));
        }
        let arguments = sort.items().skip(1).map(|argument| self.nested_template(argument, parameters, depth + 1));
        Ok(Template::Application(definition, arguments.collect::<Parsed<_>>()?))
    }

    /// If it fails, the table is as it was.
    pub fn instantiate(&self, template: &Template, arguments: &[Sort], sorts: &mut Sorts) -> Result<Sort, String> {
        let length = sorts.len();
        let result = Instantiation { names: self, sorts, steps: 0 }.sort(template, arguments, 0);
        result.inspect_err(|_| sorts.truncate(length))
    }
}

struct Instantiation<'a> {
    names: &'a SortNames,
    sorts: &'a mut Sorts,
    steps: usize,
}

impl Instantiation<'_> {
    fn sort(&mut self, template: &Template, parameters: &[Sort], depth: usize) -> Result<Sort, String> {
        let (definition, arguments) = match template {
            Template::Known(sort) => return Ok(*sort),
            Template::Parameter(place) => return Ok(parameters[*place]),
            Template::Application(definition, arguments) => (definition, arguments),
        };
        self.steps += 1;
        if depth > 2 * DEEPEST_SORT || self.steps > LARGEST_SORT {
            return Err("the sort expands too far".into());
        }
        let arguments: Vec<Sort> =
            arguments.iter().map(|argument| self.sort(argument, parameters, depth + 1)).collect::<Result<_, _>>()?;
        match &definition.meaning {
            SortMeaning::Alias(body) => self.sort(body, &arguments, depth + 1),
            SortMeaning::Variable => Err(format!("the sort parameter {} is not supported in a term", definition.name)),
            &SortMeaning::Symbol(kind) => {
                self.apply(SortApplication { kind, name: definition.name.clone(), arguments }, depth)
            }
        }
    }

    fn apply(&mut self, application: SortApplication, depth: usize) -> Result<Sort, String> {
        if let Some(known) = self.sorts.get(&application) {
            return Ok(known);
        }
        let sort = self.sorts.intern(application.clone());
        if self.sorts.size(sort) > LARGEST_SORT {
            return Err("the sort expands too far".into());
        }
        if let SortKind::Datatype(declaration) = application.kind {
            let mut constructors = Vec::new();
            for ConstructorTemplate { name, fields: templates } in self.names.datatypes[&declaration].iter() {
                let mut fields = Vec::new();
                for FieldTemplate { name, sort } in templates {
                    fields
                        .push(Field { name: name.clone(), sort: self.sort(sort, &application.arguments, depth + 1)? });
                }
                constructors.push(Constructor { name: name.clone(), fields });
            }
            self.sorts.define(sort, constructors);
        }
        Ok(sort)
    }
}

impl Template {
    /// Gives each parameter that has no sort yet the one that it would need for this to be `sort`.
    pub fn infer(&self, sort: Sort, parameters: &mut [Option<Sort>], sorts: &Sorts) {
        match self {
            Self::Parameter(place) => _ = parameters[*place].get_or_insert(sort),
            Self::Application(definition, templates) => {
                let application = sorts.application(sort);
                let same =
                    application.filter(|application| definition.meaning == SortMeaning::Symbol(application.kind));
                for (template, &argument) in templates.iter().zip(same.iter().flat_map(|same| &same.arguments)) {
                    template.infer(argument, parameters, sorts);
                }
            }
            Self::Known(_) => {}
        }
    }
}
