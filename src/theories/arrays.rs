//! Read over write, and extensionality.

use super::candidate::{Candidate, Class};
use super::counterexamples::term_of;
use crate::algebra::Map;
use crate::formula::{Op, TermId, Terms, all_values};
use crate::scheduler::{Step, spend};

/// What a `store` or a filled array has at an index.
fn read(terms: &mut Terms, array: TermId, index: TermId) -> Option<TermId> {
    let element = match (terms.op(array), terms.arguments(array)) {
        (Op::Fill(_), &[element]) => element,
        (Op::Store, &[_, written, element]) if written == index => element,
        (Op::Store, &[old, written, element]) => {
            let is_written = terms.equal(written, index);
            let old_element = terms.apply(Op::Select, &[old, index]);
            terms.apply(Op::Ite, &[is_written, element, old_element])
        }
        _ => return None,
    };
    let selected = terms.apply(Op::Select, &[array, index]);
    Some(terms.equal(selected, element))
}

/// For a new `select` or `store`, the lemma that is plainly needed.
pub(super) fn first_lemma(terms: &mut Terms, term: TermId) -> Option<TermId> {
    let arguments = terms.arguments(term);
    read(terms, if *terms.op(term) == Op::Store { term } else { arguments[0] }, arguments[1])
}

/// Each of the `built` arrays is read wherever an equal array is, or the one that it was written to.
pub(super) fn reads(terms: &mut Terms, built: &[TermId], selects: &[TermId], candidate: &Candidate) -> Vec<TermId> {
    let mut indices: Map<Class, Vec<TermId>> = Map::default();
    for &select in selects {
        let arguments = terms.arguments(select);
        indices.entry(candidate.class(arguments[0])).or_default().push(arguments[1]);
    }
    let mut lemmas = Vec::new();
    for &array in built {
        let old = (*terms.op(array) == Op::Store).then(|| terms.arguments(array)[0]);
        for neighbour in old.into_iter().chain([array]) {
            let indices = indices.get(&candidate.class(neighbour)).into_iter().flatten();
            lemmas.extend(indices.filter_map(|&index| read(terms, array, index)));
        }
    }
    lemmas
}

/// Stores can join filled arrays with different elements, and no index that is read need show it. So these, all of
/// one sort, are read where the candidate has no store, or else everywhere.
pub(super) fn fillings(
    terms: &mut Terms,
    filled: &[TermId],
    stores: &[TermId],
    candidate: &Candidate,
) -> Step<Vec<TermId>> {
    let mut lemmas = Vec::new();
    for index in telling_indices(terms, filled[0], stores, candidate)? {
        lemmas.extend(filled.iter().filter_map(|&array| read(terms, array, index)));
    }
    // Every sort has some index, though no term may name one.
    let mut first_in_class: Map<Class, TermId> = Map::default();
    for &array in filled {
        let first = *first_in_class.entry(candidate.class(array)).or_insert(array);
        let [element, other] = [array, first].map(|array| terms.arguments(array)[0]);
        if candidate.class(element) != candidate.class(other) {
            let are_equal = terms.equal(array, first);
            let agree = terms.equal(element, other);
            lemmas.push(terms.implies(are_equal, agree));
        }
    }
    Ok(lemmas)
}

/// For arrays of this one's sort: all indices if they are finitely many, or a number above all that are written.
fn telling_indices(terms: &mut Terms, array: TermId, stores: &[TermId], candidate: &Candidate) -> Step<Vec<TermId>> {
    let [sort, _] = terms.sorts.array(terms.sort(array)).expect("the term is an array");
    if !sort.is_number() {
        let values = all_values(sort, &terms.sorts)?.unwrap_or_default();
        return values.iter().map(|value| term_of(terms, value, sort)).collect();
    }
    let mut highest = None;
    for &store in stores.iter().filter(|&&store| terms.sort(store) == terms.sort(array)) {
        spend(50)?;
        let index = terms.arguments(store)[1];
        if candidate.value(index).compare(candidate.value(highest.unwrap_or(index)))?.is_ge() {
            highest = Some(index);
        }
    }
    let Some(highest) = highest else { return Ok(Vec::new()) };
    let one = terms.numeral(1);
    Ok(vec![terms.apply(Op::Add, &[highest, one])])
}

/// Different arrays differ at some index, which a fresh symbol stands for.
pub(super) fn extensionality(terms: &mut Terms, a: TermId, b: TermId) -> TermId {
    let [index, _] = terms.sorts.array(terms.sort(a)).expect("the term is an array");
    let witness = terms.free_symbol(index);
    let elements = [a, b].map(|array| terms.apply(Op::Select, &[array, witness]));
    let agree = terms.equal(elements[0], elements[1]);
    let are_equal = terms.equal(a, b);
    terms.implies(agree, are_equal)
}
