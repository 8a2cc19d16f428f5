//! What a model of the abstraction suggests: which terms are equal, and the values of the numbers.

use crate::algebra::{Map, Rat, Real, Set};
use crate::formula::{Model, Sort, SortKind, Table, TermId, Terms, Value};
use crate::scheduler::Step;

/// Terms are in one class if they have one value. All numbers count as reals, and all opaque sorts as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Class {
    pub sort: Sort,
    number: usize,
}

struct Suggestion {
    /// That of the term's image.
    value: Value,
    class: Class,
}

pub(super) struct Candidate {
    suggestions: Map<TermId, Suggestion>,
    /// The terms that have one, oldest first.
    pub terms: Vec<TermId>,
    /// The functions of analysis that it applies outside their domains.
    pub outside_domains: Set<TermId>,
}

impl Candidate {
    pub fn of(terms: &Terms, mut wanted: Vec<TermId>, image: impl Fn(TermId) -> TermId, model: &Model) -> Step<Self> {
        wanted.sort_unstable();
        wanted.dedup();
        let images: Vec<TermId> = wanted.iter().map(|&term| image(term)).collect();
        // A table finds equal values, which for algebraic numbers no hash could.
        let mut numbers = Table::new(Value::Bool(false));
        let mut first_opaque = None;
        let mut suggestions = Map::default();
        for (&term, value) in wanted.iter().zip(model.evaluate(terms, &images)?) {
            let value = value.expect("an argument has no quantifier");
            let next = Value::Element(numbers.rows().len() as u32);
            let &Value::Element(number) = numbers.get_or_set(std::slice::from_ref(&value), next)? else {
                unreachable!("the table has elements")
            };
            let sort = match terms.sort(term) {
                Sort::Int => Sort::Real,
                sort if terms.sorts.kind(sort) == Some(SortKind::Opaque) => *first_opaque.get_or_insert(sort),
                sort => sort,
            };
            suggestions.insert(term, Suggestion { value, class: Class { sort, number: number as usize } });
        }
        Ok(Self { suggestions, terms: wanted, outside_domains: Set::default() })
    }

    /// Gives the terms that have a representative one class for each of those.
    pub fn regroup(&mut self, mut representative: impl FnMut(TermId) -> Option<TermId>) {
        let mut numbers: Map<TermId, usize> = Map::default();
        for term in &self.terms {
            if let Some((representative, suggestion)) = representative(*term).zip(self.suggestions.get_mut(term)) {
                let next = numbers.len();
                suggestion.class.number = *numbers.entry(representative).or_insert(next);
            }
        }
    }

    /// `None` for a term that is no application, and no argument of one.
    pub fn try_class(&self, term: TermId) -> Option<Class> {
        self.suggestions.get(&term).map(|suggestion| suggestion.class)
    }

    pub fn class(&self, term: TermId) -> Class {
        self.suggestions[&term].class
    }

    pub fn classes(&self, terms: &[TermId]) -> Vec<Class> {
        terms.iter().map(|&term| self.class(term)).collect()
    }

    /// For a Boolean or a number.
    pub fn value(&self, term: TermId) -> &Value {
        &self.suggestions[&term].value
    }

    pub fn rational(&self, term: TermId) -> Option<&Rat> {
        if let Value::Real(Real::Rational(value)) = self.value(term) { Some(value) } else { None }
    }
}
