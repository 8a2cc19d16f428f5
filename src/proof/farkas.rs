//! The weights of Farkas's lemma, found again from the constraints of a conflict.
//!
//! A simplex blames the bounds of one row. Taken without their constants, those polynomials have one
//! linear dependence up to a factor, and elimination finds it. So a search need keep no weights.

use std::sync::Arc;

use super::derivation::{Derivation, Rule};
use super::identity::Identity;
use super::literal::Literal;
use crate::algebra::{Int, Map, Monomial, Poly, Var};
use crate::scheduler::{Step, spend};

/// `sum` is a combination of the polynomials. `weights` has the variable `i` for the `i`th of them.
struct Row {
    sum: Poly,
    weights: Poly,
}

impl Row {
    /// Without the leading monomial, which `pivot` has too.
    fn reduced_by(&self, pivot: &Self) -> Self {
        let leading = &self.sum.terms()[0].coefficient;
        let pivot_leading = &pivot.sum.terms()[0].coefficient;
        let common = leading.gcd(pivot_leading);
        let scale = pivot_leading.div_exact(&common);
        let pivot_scale = -&leading.div_exact(&common);
        let weights = self.weights.combine(&scale, &pivot.weights, &pivot_scale);
        let content = weights.content();
        let sum = self.sum.combine(&scale, &pivot.sum, &pivot_scale);
        Self { sum: sum.div_integer(&content), weights: weights.div_integer(&content) }
    }
}

/// A clause of constraints whose negations add up to a contradiction, with each monomial as a variable.
pub(crate) fn linear_lemma(clause: impl IntoIterator<Item = Literal>) -> Derivation {
    Derivation::deferred(clause, Vec::new(), |claim| {
        let polys = claim.clause.iter().filter_map(Literal::as_constraint).map(|constraint| constraint.poly);
        Ok(Derivation::lemma(claim.clause.clone(), Rule::Sign(Arc::new(dependence(polys.collect())?))))
    })
}

/// That a combination of the polynomials is a number.
fn dependence(mut polys: Vec<Poly>) -> Step<Identity> {
    // Short pivots keep the rows short.
    polys.sort_by_key(|poly| poly.terms().len());
    let mut pivots: Map<Monomial, Row> = Map::default();
    for (number, poly) in polys.iter().enumerate() {
        let mut row = Row { sum: poly.clone(), weights: Poly::variable(Var::at(number)) };
        while let Some(pivot) = row.sum.terms().first().and_then(|leading| pivots.get(&leading.monomial)) {
            spend(100)?;
            row = row.reduced_by(pivot);
        }
        if !row.sum.is_constant() {
            pivots.insert(row.sum.terms()[0].monomial.clone(), row);
            continue;
        }
        let mut identity = Identity::default().plus(-1, [&row.sum]);
        for weight in row.weights.terms() {
            let number = weight.monomial.as_variable().expect("the weights are linear").index();
            identity = identity.plus_powers(Int::clone(&weight.coefficient), [(&polys[number], 1)]);
        }
        return Ok(identity);
    }
    panic!("the constraints of a conflict are dependent")
}
