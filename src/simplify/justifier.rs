//! What the steps share when `unsat` is to be proved.
//!
//! A refutation needs only that a step's result follows from what the step started with. So each step
//! gives a ground for each leaf that it changes, and the ledger gets the conjuncts of the result.

use super::bounds::Bounds;
use crate::algebra::{Poly, Signs};
use crate::formula::{Changes, Formula, Formulas};
use crate::proof::{Derivation, Ground, Implications, Ledger, Literal, Names, Rule};
use crate::scheduler::{Step, spend};

#[derive(Clone)]
pub(super) struct Justifier {
    pub ledger: Ledger,
    names: Names,
}

/// The conjuncts that bound the variables of a polynomial.
pub(super) struct BoundFacts {
    literals: Vec<Literal>,
    pub derivations: Vec<Derivation>,
}

impl BoundFacts {
    /// That within the bounds one of `literals` holds, by the range of `poly`.
    pub fn lemma(&self, poly: &Poly, literals: impl IntoIterator<Item = Literal>) -> Derivation {
        Derivation::lemma(self.literals.iter().map(|bound| !bound).chain(literals), Rule::Box(poly.clone()))
    }

    /// That `poly` has one of the signs that the bounds leave to it.
    pub fn sign_of(&self, poly: &Poly, signs: Signs) -> Derivation {
        let literal = Literal::sign(poly, signs);
        let premises = self.derivations.iter().cloned().chain([self.lemma(poly, [literal.clone()])]);
        Derivation::resolve([literal], premises.collect())
    }
}

impl Justifier {
    pub fn new(ledger: &Ledger) -> Self {
        Self { ledger: ledger.clone(), names: Names::new(&ledger.definitions) }
    }

    pub fn literal(&mut self, formulas: &Formulas, formula: Formula) -> Literal {
        self.names.of(formulas, formula)
    }

    /// For a conjunct.
    pub fn fact(&mut self, formulas: &Formulas, conjunct: Formula) -> Derivation {
        self.ledger.fact(&self.names.of(formulas, conjunct))
    }

    pub fn bound_facts(&mut self, formulas: &Formulas, bounds: &Bounds, poly: &Poly) -> BoundFacts {
        let sources = poly.variables().flat_map(|var| bounds.range(var).bounds()).map(|bound| bound.source);
        let literals: Vec<Literal> = sources.map(|source| self.names.of(formulas, source)).collect();
        BoundFacts { derivations: literals.iter().map(|literal| self.ledger.fact(literal)).collect(), literals }
    }

    /// Records what a conjunct that is a leaf has become, and returns the derivation of that.
    pub fn replace(&mut self, formulas: &Formulas, conjunct: Formula, image: Formula, ground: &Ground) -> Derivation {
        let image = self.literal(formulas, image);
        let implication = ground.implies([self.literal(formulas, !conjunct), image.clone()]);
        let derivation = Derivation::resolve([image.clone()], vec![self.fact(formulas, conjunct), implication]);
        self.ledger.record(image, derivation.clone());
        derivation
    }

    /// Records what a rewriting of leaves has made of some conjuncts.
    pub fn follow(
        &mut self,
        formulas: &Formulas,
        conjuncts: &[Formula],
        changes: &Changes,
        mut ground: impl FnMut(&mut Self, Formula) -> Step<Ground>,
    ) -> Step {
        let mut implications = Implications::new(&self.ledger.definitions);
        for node in changes.nodes() {
            spend(100)?;
            let literal = self.literal(formulas, node);
            let image = self.literal(formulas, changes.image(node));
            if formulas.node(node).children().is_empty() {
                implications.add_leaf(&literal, &image, &ground(self, node)?);
            } else {
                implications.add_gate(&literal, &image);
            }
        }
        let facts: Vec<Literal> = conjuncts.iter().map(|&conjunct| self.literal(formulas, conjunct)).collect();
        implications.record_images(&self.ledger, facts)
    }
}
