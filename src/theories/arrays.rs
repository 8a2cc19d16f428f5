//! Read over write, and extensionality.

use super::candidate::{Candidate, Class};
use crate::algebra::Map;
use crate::formula::{Op, TermId, Terms};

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

/// Different arrays differ at some index, which a fresh symbol stands for.
pub(super) fn extensionality(terms: &mut Terms, a: TermId, b: TermId) -> TermId {
    let [index, _] = terms.sorts.array(terms.sort(a)).expect("the term is an array");
    let witness = terms.free_symbol(index);
    let elements = [a, b].map(|array| terms.apply(Op::Select, &[array, witness]));
    let agree = terms.equal(elements[0], elements[1]);
    let are_equal = terms.equal(a, b);
    terms.implies(agree, are_equal)
}
