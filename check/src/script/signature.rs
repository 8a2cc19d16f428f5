//! The names that a script has given. None may be given again while it is in scope.

use super::operators::Operator;
use super::sorts::{Constructor, Sort, Sorts};
use super::terms::TermId;
use crate::hashing::Table;
use crate::refusal::Checked;
use crate::sexp::{Sexp, shown};

/// A declared constant or function.
#[derive(Clone)]
pub(crate) struct Declared {
    /// An `Op::Constant`.
    pub symbol: TermId,
    pub parameters: Vec<Sort>,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Declared(Declared),
    /// Its data type still has the parameters.
    Constructor(Constructor),
    /// With the number of the field.
    Selector(Constructor, usize),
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
    pub sorts: Sorts,
    /// Whether the logic has no integers, and nothing is declared as one, so that a numeral is a real.
    pub(super) has_real_numerals: bool,
    /// Whether `(as @NAME SORT)` is an element of a declared sort.
    pub(super) is_for_model: bool,
}

impl Signature {
    pub(super) fn get(&self, name: &str) -> Option<&Meaning> {
        self.meanings.get(name)
    }

    pub(super) fn constructor(&self, name: &str) -> Option<&Constructor> {
        if let Some(Meaning::Constructor(constructor)) = self.get(name) { Some(constructor) } else { None }
    }

    /// The names that a model may use: those of the sorts and the data types.
    pub fn for_model(&self) -> Self {
        let kept = self.meanings.iter().filter(|(_, it)| matches!(it, Meaning::Constructor(_) | Meaning::Selector(..)));
        let meanings = kept.map(|(name, meaning)| (name.clone(), meaning.clone())).collect();
        Self { meanings, sorts: self.sorts.clone(), has_real_numerals: false, is_for_model: true }
    }

    /// It takes a search, and is meant for messages.
    pub(super) fn name_of(&self, constant: TermId) -> Option<&str> {
        let is_it = |meaning: &Meaning| matches!(meaning, Meaning::Declared(declared) if declared.symbol == constant);
        self.meanings.iter().find(|(_, meaning)| is_it(meaning)).map(|(name, _)| &**name)
    }

    /// A constant may share its name with an operator, as only the operator stands at the head of a list.
    pub(super) fn define(&mut self, name: &Sexp, meaning: Meaning) -> Checked {
        let text = name.symbol()?;
        let has_parameters = match &meaning {
            Meaning::Function { parameters, .. } => !parameters.is_empty(),
            Meaning::Declared(declared) => !declared.parameters.is_empty(),
            Meaning::Constructor(_) | Meaning::Selector(..) => true,
        };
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
