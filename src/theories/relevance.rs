//! The terms on which the truth of some formulas rests, in a model of the abstraction.
//!
//! A true disjunction rests on one true part alone, and an `ite` on its condition and one branch. The
//! formulas stay true whatever becomes of the other terms.

use super::abstraction::Abstraction;
use crate::algebra::{Map, Set};
use crate::formula::{Features, Model, Op, Sort, TermId, Terms, Value};
use crate::scheduler::{Step, spend};

/// Of the abstraction's Boolean terms that have no quantifier.
pub(super) struct Truths(Map<TermId, bool>);

impl Truths {
    pub fn of(abstraction: &Abstraction, suggested: &Model) -> Step<Self> {
        let terms = &abstraction.terms;
        let mut formulas = terms.reachable(&abstraction.originals);
        formulas.retain(|&term| terms.sort(term) == Sort::Bool);
        let images: Vec<TermId> = formulas.iter().map(|&formula| abstraction.image(formula)).collect();
        let mut truths = Map::default();
        for (formula, value) in formulas.into_iter().zip(suggested.evaluate(terms, &images)?) {
            if let Some(Value::Bool(truth)) = value {
                truths.insert(formula, truth);
            }
        }
        Ok(Self(truths))
    }

    pub fn is(&self, formula: TermId, truth: bool) -> bool {
        self.0.get(&formula) == Some(&truth)
    }

    /// The branch that an `ite` takes.
    pub fn branch(&self, terms: &Terms, ite: TermId) -> TermId {
        let arguments = terms.arguments(ite);
        arguments[if self.is(arguments[0], true) { 1 } else { 2 }]
    }

    /// Those with something foreign in them.
    pub fn relevant_terms(&self, terms: &Terms, formulas: &[TermId]) -> Step<Set<TermId>> {
        let mut relevant = Set::default();
        let mut pending = formulas.to_vec();
        while let Some(term) = pending.pop() {
            spend(50)?;
            if !terms.features(term).has_any(Features::FOREIGN) || !relevant.insert(term) {
                continue;
            }
            let arguments = terms.arguments(term);
            // An equation that holds by accident is best left unused.
            let is_equation = |part: &TermId| *terms.op(*part) == Op::Equal;
            let first_with =
                |truth| arguments.iter().copied().filter(|&part| self.is(part, truth)).min_by_key(is_equation);
            let deciding = match terms.op(term) {
                Op::Or => first_with(true),
                Op::And => first_with(false),
                _ => None,
            };
            match (deciding, terms.op(term)) {
                (Some(part), _) => pending.push(part),
                (None, Op::Ite) => pending.extend([arguments[0], self.branch(terms, term)]),
                (None, _) => pending.extend(arguments),
            }
        }
        Ok(relevant)
    }
}
