//! Assertions with a new symbol for each bound variable, in place of their quantifiers.
//!
//! The checker does the same, and both count the symbols in the order that the format gives.

use crate::algebra::{Map, Set};
use crate::formula::{Op, Symbol, TermId, Terms};
use crate::scheduler::{Step, spend};

/// Whether the terms stay unsatisfiable, if they are, when any value will do for each witness. They do if
/// every quantifier is an existential one, counting the negations above it.
pub(crate) fn has_only_outer_existentials(terms: &Terms, roots: &[TermId]) -> bool {
    let mut seen = Set::default();
    let mut pending: Vec<(TermId, bool)> = roots.iter().map(|&root| (root, true)).collect();
    while let Some((term, is_positive)) = pending.pop() {
        if !terms.has_bound_symbol(term) || !seen.insert((term, is_positive)) {
            continue;
        }
        let op = terms.op(term);
        if *op == Op::Exists && !is_positive {
            return false;
        }
        for (place, &argument) in terms.arguments(term).iter().enumerate() {
            pending.push((argument, is_positive != (*op == Op::Not)));
            let is_monotone =
                matches!(op, Op::Not | Op::And | Op::Or | Op::Exists | Op::Trigger) || (*op == Op::Ite && place > 0);
            if !is_monotone {
                pending.push((argument, !is_positive));
            }
        }
    }
    true
}

/// The name of a witness in a certificate.
#[derive(Clone, Copy)]
pub(super) struct Witness {
    pub assertion: usize,
    pub number: usize,
}

pub(crate) struct Witnessed {
    pub terms: Terms,
    pub roots: Vec<TermId>,
    pub(super) witnesses: Map<Symbol, Witness>,
}

/// Within one quantifier: the images of its bound symbols and the outer ones, and of the terms without
/// a quantifier that have been walked.
type Scope = Map<TermId, TermId>;

impl Witnessed {
    pub fn of(terms: &Terms, roots: &[TermId]) -> Step<Self> {
        let mut witnessed = Self { terms: terms.clone(), roots: Vec::new(), witnesses: Map::default() };
        for (assertion, &root) in roots.iter().enumerate() {
            let image = witnessed.walk(root, &mut Scope::default(), &mut Witness { assertion, number: 0 })?;
            witnessed.roots.push(image);
        }
        Ok(witnessed)
    }

    fn walk(&mut self, term: TermId, scope: &mut Scope, next: &mut Witness) -> Step<TermId> {
        if !self.terms.has_bound_symbol(term) {
            return Ok(term);
        }
        if let Some(&image) = scope.get(&term) {
            return Ok(image);
        }
        spend(500)?;
        let op = self.terms.op(term).clone();
        let mut arguments = self.terms.arguments(term).to_vec();
        if op == Op::Exists {
            let body = arguments.pop().expect("a quantifier has a body");
            let mut inner = self.bind(&arguments, scope, next);
            return self.walk(body, &mut inner, next);
        }
        let first_number = next.number;
        for argument in &mut arguments {
            *argument = self.walk(*argument, scope, next)?;
        }
        let image = self.terms.apply(op, &arguments);
        if next.number == first_number {
            scope.insert(term, image);
        }
        Ok(image)
    }

    fn bind(&mut self, bound_symbols: &[TermId], outer: &Scope, next: &mut Witness) -> Scope {
        let mut inner = outer.clone();
        inner.retain(|&term, _| self.terms.as_symbol(term).is_some());
        for &bound in bound_symbols {
            let witness = self.terms.free_symbol(self.terms.sort(bound));
            self.witnesses.insert(self.terms.as_symbol(witness).expect("it is a symbol"), *next);
            next.number += 1;
            inner.insert(bound, witness);
        }
        inner
    }
}
