//! The names that a script has given. None may be given again while it is in scope.

use super::operators::Operator;
use super::sorts::Sorts;
use super::terms::TermId;
use crate::hashing::Table;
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

/// How many names there were at some time. Sorts and terms have separate names.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    terms: usize,
    sorts: usize,
}

#[derive(Default)]
pub(crate) struct Signature {
    meanings: Table<String, Meaning>,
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
    pub(super) fn define(&mut self, name: &Sexp, meaning: Meaning) -> Checked {
        let text = name.symbol()?;
        let has_parameters = matches!(&meaning, Meaning::Function { parameters, .. } if !parameters.is_empty());
        let is_operator = has_parameters && Operator::named(text).is_some_and(Operator::is_standard);
        if is_operator || matches!(text, "true" | "false") || self.meanings.contains_key(text) {
            return Err(name.refusal(format!("{} is declared already", shown(text))));
        }
        self.meanings.insert(text.into(), meaning);
        Ok(())
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { terms: self.meanings.len(), sorts: self.sorts.definitions.len() }
    }

    /// Forgets the names that came later.
    pub(super) fn truncate(&mut self, mark: Mark) {
        self.meanings.truncate(mark.terms);
        self.sorts.definitions.truncate(mark.sorts);
    }
}
