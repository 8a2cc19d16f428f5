//! The names that a script has declared, in scopes.

use std::sync::Arc;

use super::sexp::{Fault, Kind, Parsed, Sexp};
use crate::algebra::Map;
use crate::formula::{Sort, TermId};

#[derive(Clone)]
pub(crate) enum Meaning {
    Constant(TermId),
    Function {
        parameters: Vec<TermId>,
        body: TermId,
    },
    /// The name of a term, given with `:named`.
    Label(TermId),
    /// `None` for a sort outside the theory.
    Sort(Option<Sort>),
    /// A declaration that was refused, and why.
    Refused(String),
}

/// Sorts have names of their own, so a name comes with whether it is a sort's.
#[derive(Default)]
pub(crate) struct Signature {
    meanings: [Map<Arc<str>, Meaning>; 2],
    order: Vec<(Arc<str>, bool)>,
}

impl Signature {
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.meanings[0].get(name)
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.get(name).is_some_and(|meaning| !matches!(meaning, Meaning::Refused(_)))
            || matches!(name, "true" | "false")
    }

    pub fn insert(&mut self, name: &str, meaning: Meaning) {
        let (name, is_sort): (Arc<str>, _) = (name.into(), matches!(meaning, Meaning::Sort(_)));
        if self.meanings[usize::from(is_sort)].insert(name.clone(), meaning).is_some() {
            self.order
                .iter_mut()
                .filter(|entry| *entry.0 == *name && entry.1 == is_sort)
                .for_each(|entry| entry.0 = "|".into());
        }
        self.order.push((name, is_sort));
    }

    pub fn define(&mut self, name: Sexp, meaning: Meaning) -> Parsed {
        let text = name.symbol()?;
        let taken = if matches!(meaning, Meaning::Sort(_)) {
            self.meanings[1].contains_key(text) || matches!(text, "Real" | "Bool")
        } else {
            self.is_taken(text)
        };
        if taken {
            return Err(name.fault(format!("{text} is declared already")));
        }
        self.insert(text, meaning);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn truncate(&mut self, length: usize) {
        for (name, is_sort) in self.order.drain(length..) {
            self.meanings[usize::from(is_sort)].remove(&name);
        }
    }

    /// The terms' names, in the order they were given.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Meaning)> {
        self.order.iter().filter(|entry| !entry.1).filter_map(|(name, _)| Some((&**name, self.get(name)?)))
    }

    pub fn constants(&self) -> impl Iterator<Item = (&str, TermId)> {
        self.entries().filter_map(
            |(name, meaning)| if let Meaning::Constant(term) = meaning { Some((name, *term)) } else { None },
        )
    }

    pub fn sort(&self, sort: Sexp) -> Parsed<Sort> {
        match (sort.text(), self.meanings[1].get(sort.text())) {
            ("Real", _) => Ok(Sort::Real),
            ("Bool", _) => Ok(Sort::Bool),
            (_, Some(Meaning::Sort(Some(known)))) => Ok(*known),
            ("Int", _) => Err(outside(sort, "the sort Int (integers)")),
            (name, None) if sort.kind() != Kind::List && near(name, ["Real", "Bool"]).is_some() => {
                Err(unknown(sort, "sort", ["Real", "Bool"]))
            }
            _ => Err(outside(sort, &format!("the sort {sort}"))),
        }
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
