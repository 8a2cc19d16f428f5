//! Sorts. Those beyond the Booleans and the numbers are kept in a table, and each is there once.

use std::sync::Arc;

use crate::algebra::{Map, Set};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sort {
    Bool,
    Real,
    Int,
    /// Its place in the table.
    Other(u32),
}

impl Sort {
    pub fn is_number(self) -> bool {
        matches!(self, Self::Real | Self::Int)
    }
}

/// Tells declarations apart, even of one name. Its number is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Declaration(pub(super) u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SortKind {
    /// Its arguments are the index and the element.
    Array,
    Declared(Declaration),
    Datatype(Declaration),
    /// Of a theory that Cyclad lacks, such as bit vectors. Nothing is known of its values.
    Opaque,
}

/// A sort symbol with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SortApplication {
    pub kind: SortKind,
    /// As a script would write it.
    pub name: Arc<str>,
    pub arguments: Vec<Sort>,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub name: Arc<str>,
    pub sort: Sort,
}

#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    pub name: Arc<str>,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
struct Entry {
    application: SortApplication,
    /// Empty but for a data type.
    constructors: Arc<[Constructor]>,
    /// How many symbols its text has.
    size: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Sorts {
    entries: Vec<Entry>,
    known: Map<SortApplication, Sort>,
}

impl Sorts {
    pub fn get(&self, application: &SortApplication) -> Option<Sort> {
        self.known.get(application).copied()
    }

    /// A data type that is new has no constructors until [`Self::define`] gives it some.
    pub fn intern(&mut self, application: SortApplication) -> Sort {
        if let Some(known) = self.get(&application) {
            return known;
        }
        let size = application.arguments.iter().fold(1, |size: usize, &sort| size.saturating_add(self.size(sort)));
        let sort = Sort::Other(self.entries.len() as u32);
        self.known.insert(application.clone(), sort);
        self.entries.push(Entry { application, constructors: Arc::default(), size });
        sort
    }

    pub fn define(&mut self, datatype: Sort, constructors: Vec<Constructor>) {
        let Sort::Other(place) = datatype else { unreachable!("it is a data type") };
        self.entries[place as usize].constructors = constructors.into();
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Forgets the newer sorts, which no term may have.
    pub fn truncate(&mut self, length: usize) {
        for entry in self.entries.drain(length..) {
            self.known.remove(&entry.application);
        }
    }

    fn entry(&self, sort: Sort) -> Option<&Entry> {
        if let Sort::Other(place) = sort { Some(&self.entries[place as usize]) } else { None }
    }

    pub fn size(&self, sort: Sort) -> usize {
        self.entry(sort).map_or(1, |entry| entry.size)
    }

    pub fn application(&self, sort: Sort) -> Option<&SortApplication> {
        self.entry(sort).map(|entry| &entry.application)
    }

    pub fn kind(&self, sort: Sort) -> Option<SortKind> {
        self.application(sort).map(|application| application.kind)
    }

    /// The index and the element, if it is an array sort.
    pub fn array(&self, sort: Sort) -> Option<[Sort; 2]> {
        let application = self.application(sort).filter(|application| application.kind == SortKind::Array)?;
        application.arguments[..].try_into().ok()
    }

    /// None but for a data type.
    pub fn constructors(&self, sort: Sort) -> &[Constructor] {
        self.entry(sort).map_or(&[], |entry| &entry.constructors)
    }

    pub fn text(&self, sort: Sort) -> String {
        match self.application(sort) {
            None => format!("{sort:?}"),
            Some(SortApplication { name, arguments, .. }) if arguments.is_empty() => name.to_string(),
            Some(SortApplication { name, arguments, .. }) => {
                let arguments: String = arguments.iter().map(|&sort| format!(" {}", self.text(sort))).collect();
                format!("({name}{arguments})")
            }
        }
    }

    /// The sorts of all that a value of this sort can be made of, at any depth.
    pub fn parts(&self, sort: Sort) -> Set<Sort> {
        let mut parts = Set::default();
        let mut pending = vec![sort];
        while let Some(whole) = pending.pop() {
            let fields = self.constructors(whole).iter().flat_map(|constructor| &constructor.fields);
            for part in fields.map(|field| field.sort).chain(self.array(whole).into_iter().flatten()) {
                if parts.insert(part) {
                    pending.push(part);
                }
            }
        }
        parts
    }

    /// Whether it is, or is part of, the index of one of its own arrays. By Cantor's theorem such a sort has one
    /// value at most, where all other recursive ones are infinite.
    pub fn indexes_itself(&self, sort: Sort) -> bool {
        let mut indices = self.parts(sort).into_iter().filter_map(|part| self.array(part)).map(|[index, _]| index);
        indices.any(|index| index == sort || self.parts(index).contains(&sort))
    }

    /// Whether a constructor or a selector has this name.
    pub fn has_member(&self, name: &str) -> bool {
        let mut constructors = self.entries.iter().flat_map(|entry| entry.constructors.iter());
        constructors.any(|each| &*each.name == name || each.fields.iter().any(|field| &*field.name == name))
    }

    /// For a data type, a constructor from which its simplest value is built, if it has any value. The
    /// fields of that constructor have values that are found without this data type.
    pub fn ground_constructor(&self, datatype: Sort) -> Option<usize> {
        let mut open: Vec<Sort> = self.parts(datatype).into_iter().chain([datatype]).collect();
        open.retain(|&sort| matches!(self.kind(sort), Some(SortKind::Datatype(_) | SortKind::Array)));
        loop {
            let has_value = |sort: Sort| !open.contains(&sort);
            let ground = |sort: Sort| {
                let mut constructors = self.constructors(sort).iter();
                constructors.position(|constructor| constructor.fields.iter().all(|field| has_value(field.sort)))
            };
            if let Some(found) = ground(datatype) {
                return Some(found);
            }
            let is_open = |&&sort: &&Sort| match self.array(sort) {
                Some([_, element]) => !has_value(element),
                None => ground(sort).is_none(),
            };
            let still_open: Vec<Sort> = open.iter().filter(is_open).copied().collect();
            if still_open.len() == open.len() {
                return None;
            }
            open = still_open;
        }
    }
}
