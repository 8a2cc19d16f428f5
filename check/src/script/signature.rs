//! The names that a script has given. None may be given again while it is in scope.

use std::sync::Arc;

use super::operators::Operator;
use super::sorts::{SortDefinition, Sorts};
use super::terms::TermId;
use crate::hashing::Map;
use crate::refusal::Checked;
use crate::sexp::{Sexp, shown};

pub(super) enum Meaning {
    Constant(TermId),
    /// A definition, or a term that is `:named`.
    Function {
        parameters: Vec<TermId>,
        body: TermId,
    },
}

/// Sorts and terms have separate names.
enum Name {
    Term(Arc<str>),
    Sort(Arc<str>),
}

#[derive(Default)]
pub(crate) struct Signature {
    /// Oldest first.
    names: Vec<Name>,
    meanings: Map<Arc<str>, Meaning>,
    pub(super) sorts: Sorts,
}

impl Signature {
    pub(super) fn get(&self, name: &str) -> Option<&Meaning> {
        self.meanings.get(name)
    }

    /// It takes a search, and is meant for messages.
    pub(super) fn name_of(&self, constant: TermId) -> Option<&str> {
        let is_it = |meaning: &Meaning| matches!(meaning, Meaning::Constant(term) if *term == constant);
        self.meanings.iter().find(|(_, meaning)| is_it(meaning)).map(|(name, _)| &**name)
    }

    /// A constant may share its name with an operator, as only the operator stands at the head of a list.
    pub(super) fn define(&mut self, name: Sexp, meaning: Meaning) -> Checked {
        let text: Arc<str> = name.symbol()?.into();
        let has_parameters = matches!(&meaning, Meaning::Function { parameters, .. } if !parameters.is_empty());
        let is_operator = has_parameters && Operator::named(&text).is_some_and(Operator::is_standard);
        if is_operator || matches!(&*text, "true" | "false") || self.meanings.contains_key(&text) {
            return Err(name.refusal(format!("{} is declared already", shown(&text))));
        }
        self.meanings.insert(text.clone(), meaning);
        self.names.push(Name::Term(text));
        Ok(())
    }

    pub(super) fn define_sort(&mut self, name: Sexp, definition: SortDefinition) -> Checked {
        let text: Arc<str> = name.symbol()?.into();
        if self.sorts.get(&text).is_some() {
            return Err(name.refusal(format!("the sort {} is declared already", shown(&text))));
        }
        self.sorts.definitions.insert(text.clone(), definition);
        self.names.push(Name::Sort(text));
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    /// Forgets all names but the oldest `length`.
    pub(super) fn truncate(&mut self, length: usize) {
        for name in self.names.drain(length.min(self.names.len())..) {
            match name {
                Name::Term(text) => drop(self.meanings.remove(&text)),
                Name::Sort(text) => drop(self.sorts.definitions.remove(&text)),
            }
        }
    }
}
