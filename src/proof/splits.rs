//! What follows because a polynomial in integers has no value between 0 and 1.

use super::derivation::{Derivation, Rule};
use super::identity::Identity;
use super::literal::Literal;
use super::prover::{Prover, follows};
use crate::algebra::Poly;
use crate::formula::sides_of;

/// That `split <= 0` or `split >= 1`.
pub(crate) fn split_lemma(split: &Poly) -> Derivation {
    Derivation::lemma(sides_of(split).map(Literal::normalized), Rule::Integer(split.clone()))
}

/// A clause that relates a constraint on `poly` to its rounded form, which rests on `split`.
pub(crate) fn rounding_lemma(clause: Vec<Literal>, poly: Poly, split: Poly) -> Derivation {
    follows(clause, Vec::new(), move |prover, _| {
        prover.add_rounding(&poly, &split);
        Ok(())
    })
}

impl Prover {
    /// `poly` must be a positive multiple of `split`, plus a number.
    pub fn add_rounding(&mut self, poly: &Poly, split: &Poly) {
        self.add_clause(split_lemma(split));
        let factor = Poly::constant(poly.terms()[0].coefficient.div_exact(&split.terms()[0].coefficient));
        let next = split - &Poly::one();
        for side in [split, &next] {
            let rest = poly - &side.scale(&factor.constant_term());
            self.add_identity(Identity::default().plus(-1, [poly]).plus(1, [&factor, side]).plus(1, [&rest]));
        }
    }
}
