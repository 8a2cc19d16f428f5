//! The lemmas of the theories that a candidate breaks.

use super::abstraction::Abstraction;
use super::candidate::{Candidate, Class};
use super::construction::Constructed;
use super::{arrays, congruence, datatypes};
use crate::algebra::{Map, Set};
use crate::formula::{Op, Sort, Table, TermId, Value};
use crate::scheduler::{Step, spend};

pub(super) struct Lemmas<'a> {
    pub abstraction: &'a mut Abstraction,
    /// The pairs of arrays that have their lemma of extensionality.
    pub separated: &'a mut Set<[TermId; 2]>,
}

impl Lemmas<'_> {
    /// The cheapest kind of which any is new; whether there is one.
    pub fn add(&mut self, candidate: &Candidate, constructed: &Constructed) -> Step<bool> {
        let selects = self.abstraction.applications(&Op::Select).to_vec();
        let Abstraction { terms, families, .. } = self.abstraction;
        let mut lemmas = Vec::new();
        for family in families {
            spend(200 * family.members.len())?;
            lemmas.extend(congruence::broken(terms, &family.members, candidate));
            if matches!(family.op, Op::Store | Op::Fill(_)) {
                lemmas.extend(arrays::reads(terms, &family.members, &selects, candidate));
            }
        }
        if self.abstraction.add_lemmas(lemmas)? {
            return Ok(true);
        }
        let splits = self.splits(candidate, false);
        if self.abstraction.add_lemmas(splits)? {
            return Ok(true);
        }
        let mut lemmas = self.extensionality(candidate, constructed)?;
        if lemmas.is_empty() {
            lemmas = self.splits(candidate, true);
        }
        if self.abstraction.add_lemmas(lemmas)? {
            return Ok(true);
        }
        let lemmas = self.fillings(candidate)?;
        self.abstraction.add_lemmas(lemmas)
    }

    fn fillings(&mut self, candidate: &Candidate) -> Step<Vec<TermId>> {
        let stores = self.abstraction.applications(&Op::Store).to_vec();
        let Abstraction { terms, families, .. } = self.abstraction;
        let mut lemmas = Vec::new();
        for family in families.iter().filter(|family| matches!(family.op, Op::Fill(_))) {
            lemmas.extend(arrays::fillings(terms, &family.members, &stores, candidate)?);
        }
        Ok(lemmas)
    }

    /// For the values of data types that no constructor gives: all, or those that are taken apart.
    fn splits(&mut self, candidate: &Candidate, takes_all: bool) -> Vec<TermId> {
        let Abstraction { terms, hidden, .. } = self.abstraction;
        let built = candidate.terms.iter().filter(|&&term| matches!(terms.op(term), Op::Construct(_)));
        let mut settled: Set<Class> = built.map(|&term| candidate.class(term)).collect();
        let mut open = Vec::new();
        for &term in &candidate.terms {
            let takes_apart = matches!(terms.op(term), Op::Field(..)) || *terms.op(term) == hidden.tag;
            let whole = if takes_apart && !takes_all { terms.arguments(term)[0] } else { term };
            let is_datatype = !terms.sorts.constructors(terms.sort(whole)).is_empty();
            if (takes_all || takes_apart) && is_datatype && settled.insert(candidate.class(whole)) {
                open.push(whole);
            }
        }
        open.into_iter().map(|term| datatypes::split(terms, term)).collect()
    }

    /// For the arrays that the candidate tells apart and the model does not.
    fn extensionality(&mut self, candidate: &Candidate, constructed: &Constructed) -> Step<Vec<TermId>> {
        let terms = &mut self.abstraction.terms;
        let mut first_with_value: Map<Sort, Table> = Map::default();
        let mut lemmas = Vec::new();
        for (place, (term, value)) in constructed.values.iter().enumerate() {
            if !matches!(value, Value::Array(_)) {
                continue;
            }
            let table = first_with_value.entry(terms.sort(*term)).or_insert_with(|| Table::new(Value::ZERO));
            let first = table.get_or_set(std::slice::from_ref(value), Value::Element(place as u32))?;
            let &Value::Element(first) = first else { unreachable!("the table has places") };
            let other = constructed.values[first as usize].0;
            if candidate.class(other) != candidate.class(*term) && self.separated.insert([other, *term]) {
                lemmas.push(arrays::extensionality(terms, other, *term));
            }
        }
        Ok(lemmas)
    }
}
