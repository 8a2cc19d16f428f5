//! Formulas without quantifiers.
//!
//! An existential quantifier becomes its body with fresh symbols. A universal one becomes a fresh Boolean, and
//! is listed with it. Both keep satisfiability, as the formula is monotone in each. Where it is not, as under
//! `xor` or in an argument, the quantified part first gets a name, with an implication each way.

use crate::algebra::Map;
use crate::formula::{Claim, Model, Op, Sort, TermId, Terms, Value};
use crate::scheduler::{Step, spend};

/// It is `not exists ...`, and must hold if `may_fail` is false.
#[derive(Clone, Copy)]
pub(super) struct Universal {
    /// The `exists`, whose body says what a counterexample is.
    pub quantifier: TermId,
    pub may_fail: TermId,
}

#[derive(Default)]
pub(super) struct Skolemizer {
    pub universals: Vec<Universal>,
    /// They are still to be asserted, and may have quantifiers.
    pub definitions: Vec<TermId>,
    /// By term, and by whether it occurs positively.
    images: Map<(TermId, bool), TermId>,
    names: Map<TermId, TermId>,
}

impl Skolemizer {
    pub fn formula(&mut self, terms: &mut Terms, formula: TermId, is_positive: bool) -> Step<TermId> {
        if !terms.has_bound_symbol(formula) {
            return Ok(formula);
        }
        if let Some(&image) = self.images.get(&(formula, is_positive)) {
            return Ok(image);
        }
        spend(500)?;
        let op = terms.op(formula).clone();
        let mut arguments = terms.arguments(formula).to_vec();
        let image = match op {
            Op::Exists if is_positive => {
                let witnesses = fresh_symbols(terms, formula);
                let body = terms.instance(formula, &witnesses);
                self.formula(terms, body, true)?
            }
            Op::Exists => {
                let may_fail = terms.free_symbol(Sort::Bool);
                self.universals.push(Universal { quantifier: formula, may_fail });
                may_fail
            }
            Op::Trigger => self.formula(terms, arguments[0], is_positive)?,
            _ => {
                for (place, argument) in arguments.iter_mut().enumerate() {
                    *argument = match op {
                        Op::Not => self.formula(terms, *argument, !is_positive)?,
                        Op::And | Op::Or => self.formula(terms, *argument, is_positive)?,
                        Op::Ite if place > 0 => self.formula(terms, *argument, is_positive)?,
                        _ => self.named(terms, *argument)?,
                    };
                }
                terms.apply(op, &arguments)
            }
        };
        self.images.insert((formula, is_positive), image);
        Ok(image)
    }

    /// For each quantified formula that has been met, whether the model gives its image the truth that was wanted.
    pub fn claims_in(&self, terms: &Terms, model: &Model) -> Step<Map<Claim, bool>> {
        let (claims, images): (Vec<Claim>, Vec<TermId>) =
            self.images.iter().map(|(&(formula, truth), &image)| (Claim { formula, truth }, image)).unzip();
        let values = model.evaluate(terms, &images)?;
        let holds = |claim: Claim, value| matches!(value, Some(Value::Bool(truth)) if truth == claim.truth);
        Ok(claims.into_iter().zip(values).map(|(claim, value)| (claim, holds(claim, value))).collect())
    }

    /// A term with the same value, and no quantifier.
    fn named(&mut self, terms: &mut Terms, term: TermId) -> Step<TermId> {
        if !terms.has_bound_symbol(term) {
            return Ok(term);
        }
        if let Some(&name) = self.names.get(&term) {
            return Ok(name);
        }
        spend(500)?;
        let name = if terms.sort(term) == Sort::Bool {
            let name = terms.free_symbol(Sort::Bool);
            self.definitions.extend([terms.implies(name, term), terms.implies(term, name)]);
            name
        } else {
            let arguments = terms.arguments(term).to_vec().into_iter();
            let arguments: Vec<TermId> = arguments.map(|argument| self.named(terms, argument)).collect::<Step<_>>()?;
            terms.apply(terms.op(term).clone(), &arguments)
        };
        self.names.insert(term, name);
        Ok(name)
    }
}

pub(super) fn bound_symbols(terms: &Terms, quantifier: TermId) -> &[TermId] {
    terms.arguments(quantifier).split_last().expect("a quantifier has a body").1
}

/// One free symbol for each that the quantifier binds.
pub(super) fn fresh_symbols(terms: &mut Terms, quantifier: TermId) -> Vec<TermId> {
    bound_symbols(terms, quantifier).to_vec().into_iter().map(|bound| terms.free_symbol(terms.sort(bound))).collect()
}

/// Formulas without quantifiers that can hold if these can, and whether the converse is true too.
pub(crate) fn without_quantifiers(terms: &mut Terms, roots: &[TermId]) -> Step<(Vec<TermId>, bool)> {
    let mut skolemizer = Skolemizer::default();
    let mut pending: Vec<TermId> = roots.iter().rev().copied().collect();
    let mut formulas = Vec::new();
    while let Some(formula) = pending.pop() {
        formulas.push(skolemizer.formula(terms, formula, true)?);
        pending.append(&mut skolemizer.definitions);
    }
    Ok((formulas, skolemizer.universals.is_empty()))
}
