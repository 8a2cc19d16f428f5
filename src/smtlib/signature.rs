//! The names that a script has declared, in scopes.

use std::sync::Arc;

use super::operators::is_standard;
use super::sexp::{Fault, Parsed, Sexp};
use super::sorts::SortDefinition;
use crate::algebra::Map;
use crate::formula::TermId;

#[derive(Clone)]
pub(super) enum Meaning {
    Constant(TermId),
    Function {
        parameters: Vec<TermId>,
        body: TermId,
    },
    /// The name of a term, given with `:named`.
    Label(TermId),
    Sort(SortDefinition),
    /// A declaration that was refused, and why.
    Refused(String),
}

#[derive(Clone, Copy, PartialEq)]
enum Given {
    Term,
    Sort,
    Refusal,
}

struct Entry {
    name: Arc<str>,
    given: Given,
    /// A refusal of the same name, which comes back when this entry goes.
    hidden: Option<Box<Meaning>>,
}

/// Sorts and terms have separate names.
#[derive(Default)]
pub(super) struct Signature {
    /// Oldest first.
    entries: Vec<Entry>,
    terms: Map<Arc<str>, Meaning>,
    sorts: Map<Arc<str>, Meaning>,
}

impl Signature {
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.terms.get(name)
    }

    pub fn get_sort(&self, name: &str) -> Option<&SortDefinition> {
        match self.sorts.get(name)? {
            Meaning::Sort(definition) => Some(definition),
            _ => None,
        }
    }

    /// Whether the name cannot be given this meaning. A constant may share its name with an operator,
    /// as only the operator stands at the head of a list.
    fn is_taken_for(&self, name: &str, meaning: &Meaning) -> bool {
        match meaning {
            Meaning::Sort(_) => self.sorts.contains_key(name) || matches!(name, "Real" | "Bool"),
            Meaning::Function { parameters, .. } if !parameters.is_empty() && is_standard(name) => true,
            _ => self.is_taken(name),
        }
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.get(name).is_some_and(|meaning| !matches!(meaning, Meaning::Refused(_)))
            || matches!(name, "true" | "false")
    }

    fn table_for(&mut self, given: Given) -> &mut Map<Arc<str>, Meaning> {
        if given == Given::Sort { &mut self.sorts } else { &mut self.terms }
    }

    fn insert(&mut self, name: &str, meaning: Meaning) {
        let name: Arc<str> = name.into();
        let given = match meaning {
            Meaning::Sort(_) => Given::Sort,
            Meaning::Refused(_) => Given::Refusal,
            _ => Given::Term,
        };
        let hidden = self.table_for(given).insert(name.clone(), meaning).map(Box::new);
        self.entries.push(Entry { name, given, hidden });
    }

    pub fn define(&mut self, name: Sexp, meaning: Meaning) -> Parsed {
        let text = name.symbol()?;
        if self.is_taken_for(text, &meaning) {
            return Err(name.fault(format!("{text} is declared already")));
        }
        self.insert(text, meaning);
        Ok(())
    }

    /// Makes each use of a name that is not taken an error with this cause.
    pub fn refuse(&mut self, name: &str, cause: &str) {
        if !self.is_taken(name) {
            self.insert(name, Meaning::Refused(cause.into()));
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn truncate(&mut self, length: usize) {
        while self.entries.len() > length
            && let Some(Entry { name, given, hidden }) = self.entries.pop()
        {
            let table = self.table_for(given);
            match hidden {
                Some(refusal) => table.insert(name, *refusal),
                None => table.remove(&name),
            };
        }
    }

    /// The terms' names, in the order they were given.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Meaning)> {
        let terms = self.entries.iter().filter(|entry| entry.given == Given::Term);
        terms.map(|entry| (&*entry.name, &self.terms[&entry.name]))
    }

    pub fn constants(&self) -> impl Iterator<Item = (&str, TermId)> {
        self.entries().filter_map(
            |(name, meaning)| if let Meaning::Constant(term) = meaning { Some((name, *term)) } else { None },
        )
    }
}

pub(crate) fn outside(place: Sexp, what: &str) -> Fault {
    place.fault(format!("{what} is outside the theory of real arithmetic"))
}

pub(crate) fn near<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let close = |other: &&str| other.len().abs_diff(name.len()) <= 2 && name.len() < 200;
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    known
        .into_iter()
        .filter(close)
        .map(|other| (distance(other), other))
        .min()
        .filter(|best| best.0 <= (name.len() / 3).min(2))
        .map(|best| best.1)
}

pub(crate) fn unknown<'a>(name: Sexp, what: &str, known: impl IntoIterator<Item = &'a str>) -> Fault {
    let hint = near(name.text(), known).map_or_else(String::new, |near| format!("; did you mean {near}?"));
    name.fault(format!("unknown {what} {}{hint}", name.text()))
}
