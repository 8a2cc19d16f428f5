//! The names that a script has declared, in scopes.

use std::sync::Arc;

use super::fault::Parsed;
use super::operators::is_standard;
use super::sexp::Sexp;
use super::sorts::{SortDefinition, SortNames};
use crate::algebra::Map;
use crate::formula::{Claim, Function, TermId};

/// A function that comes with a constructor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Member {
    Constructor,
    /// Of the field with this number.
    Selector(u32),
    Tester,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Constant(TermId),
    Function {
        parameters: Vec<TermId>,
        body: TermId,
    },
    /// The name of a term, given with `:named`.
    Label(TermId),
    /// A declared function with arguments.
    Declared(Arc<Function>),
    /// Of this data type, and its constructor with this number.
    Member(Arc<SortDefinition>, u32, Member),
    Sort(Arc<SortDefinition>),
    /// A declaration that was refused, and why.
    Refused(String),
}

impl Meaning {
    /// Whether the name can still be declared.
    fn gives_way(&self) -> bool {
        matches!(self, Self::Refused(_) | Self::Member(_, _, Member::Tester))
    }
}

/// The name that `:lblpos` gives to a formula's truth, or `:lblneg` to its falsity. It may be given many times.
pub(super) struct PathLabel {
    pub name: Arc<str>,
    pub claim: Claim,
}

#[derive(Clone, Copy, PartialEq)]
enum EntryKind {
    Term,
    PathLabel,
    Sort,
    Placeholder,
}

/// What it takes to undo one declaration.
struct Entry {
    name: Arc<str>,
    kind: EntryKind,
    /// A placeholder of the same name, which comes back when this entry goes.
    hidden: Option<Box<Meaning>>,
}

/// Sorts and terms have separate names.
#[derive(Default)]
pub(super) struct Signature {
    /// Oldest first.
    entries: Vec<Entry>,
    terms: Map<Arc<str>, Meaning>,
    pub sorts: SortNames,
    labels: Vec<PathLabel>,
}

impl Signature {
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.terms.get(name)
    }

    /// Whether the name cannot be given this meaning. A constant may share its name with an operator,
    /// as only the operator stands at the head of a list.
    fn is_taken_for(&self, name: &str, meaning: &Meaning) -> bool {
        match meaning {
            Meaning::Sort(_) => self.sorts.is_taken(name),
            Meaning::Function { parameters, .. } if !parameters.is_empty() && is_standard(name) => true,
            Meaning::Declared(_) | Meaning::Member(..) if is_standard(name) => true,
            _ => self.is_taken(name),
        }
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.get(name).is_some_and(|meaning| !meaning.gives_way()) || matches!(name, "true" | "false")
    }

    fn insert(&mut self, name: &str, meaning: Meaning) {
        let name: Arc<str> = name.into();
        if let Meaning::Sort(definition) = meaning {
            self.sorts.insert(name.clone(), definition);
            self.entries.push(Entry { name, kind: EntryKind::Sort, hidden: None });
            return;
        }
        let kind = if meaning.gives_way() { EntryKind::Placeholder } else { EntryKind::Term };
        let hidden = self.terms.insert(name.clone(), meaning).map(Box::new);
        self.entries.push(Entry { name, kind, hidden });
    }

    pub fn define(&mut self, name: Sexp, meaning: Meaning) -> Parsed {
        let text = name.symbol()?;
        if self.is_taken_for(text, &meaning) {
            return Err(name.fault(format!("{text} is declared already")));
        }
        self.insert(text, meaning);
        Ok(())
    }

    /// For a name that the script has not written itself. A declaration takes its place.
    pub fn define_unless_taken(&mut self, name: &str, meaning: Meaning) {
        if !self.is_taken(name) {
            self.insert(name, meaning);
        }
    }

    /// Makes each use of a name that is not taken an error with this cause.
    pub fn refuse(&mut self, name: &str, cause: &str) {
        if !self.is_taken(name) {
            self.insert(name, Meaning::Refused(cause.into()));
        }
    }

    pub fn add_label(&mut self, name: &str, claim: Claim) {
        let name: Arc<str> = name.into();
        self.labels.push(PathLabel { name: name.clone(), claim });
        self.entries.push(Entry { name, kind: EntryKind::PathLabel, hidden: None });
    }

    pub fn labels(&self) -> &[PathLabel] {
        &self.labels
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn truncate(&mut self, length: usize) {
        while self.entries.len() > length
            && let Some(Entry { name, kind, hidden }) = self.entries.pop()
        {
            if kind == EntryKind::Sort {
                self.sorts.remove(&name);
            } else if kind == EntryKind::PathLabel {
                self.labels.pop();
            } else if let Some(refusal) = hidden {
                self.terms.insert(name, *refusal);
            } else {
                self.terms.remove(&name);
            }
        }
    }

    /// The terms' names, in the order they were given.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Meaning)> {
        let terms = self.entries.iter().filter(|entry| entry.kind == EntryKind::Term);
        terms.map(|entry| (&*entry.name, &self.terms[&entry.name]))
    }

    pub fn constants(&self) -> impl Iterator<Item = (&str, TermId)> {
        self.entries().filter_map(|(name, meaning)| match meaning {
            Meaning::Constant(term) => Some((name, *term)),
            _ => None,
        })
    }
}
