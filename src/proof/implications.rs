//! That each literal of a formula implies its image under a rewriting.
//!
//! A leaf does so on some ground. A gate does by its definition and its image's, since its children do.
//! Both directions are claimed for each, and only those that a refutation uses are worked out. So a step
//! that makes a leaf true may claim the converse too, if the leaf never occurs negated.

use std::sync::Arc;

use super::definitions::{Definitions, Gate};
use super::derivation::Derivation;
use super::ledger::Ledger;
use super::literal::Literal;
use super::prover::{Prover, follows};
use crate::algebra::{Map, Set};
use crate::scheduler::{Step, spend};

type Offer = dyn Fn(&mut Prover, &[Literal]) -> Step + Send + Sync;

/// Why a leaf has the value of its image.
#[derive(Clone)]
pub(crate) struct Ground {
    premises: Vec<Derivation>,
    offer: Arc<Offer>,
}

impl Ground {
    /// `offer` adds lemmas to the premises. It is shown the clause that is to be proved.
    pub fn new(
        premises: Vec<Derivation>,
        offer: impl Fn(&mut Prover, &[Literal]) -> Step + Send + Sync + 'static,
    ) -> Self {
        Self { premises, offer: Arc::new(offer) }
    }

    pub fn of_premises(premises: Vec<Derivation>) -> Self {
        Self::new(premises, |_, _| Ok(()))
    }

    pub fn implies(&self, clause: impl IntoIterator<Item = Literal>) -> Derivation {
        let offer = self.offer.clone();
        follows(clause, self.premises.clone(), move |prover, goal| offer(prover, goal))
    }
}

struct Implication {
    image: Literal,
    derivation: Derivation,
}

/// A literal that is not here is its own image.
pub(crate) struct Implications {
    definitions: Definitions,
    known: Map<Literal, Implication>,
}

impl Implications {
    pub fn new(definitions: &Definitions) -> Self {
        Self { definitions: definitions.clone(), known: Map::default() }
    }

    pub fn add_leaf(&mut self, leaf: &Literal, image: &Literal, ground: &Ground) {
        for is_negated in [false, true] {
            let literal = leaf.negated_if(is_negated);
            let image = image.negated_if(is_negated);
            let derivation = ground.implies([!&literal, image.clone()]);
            self.known.insert(literal, Implication { image, derivation });
        }
    }

    /// The image must be made of those of the gate's children by one connective, or none.
    pub fn add_gate(&mut self, gate: &Literal, image: &Literal) {
        let definition = self.definitions.gate_of(gate).expect("the literal is a gate's");
        for is_negated in [false, true] {
            let literal = gate.negated_if(is_negated);
            let image = image.negated_if(is_negated);
            let mut children: Vec<Literal> =
                definition.children().iter().map(|child| child.negated_if(literal.is_negated())).collect();
            if let Gate::Ite(_) = definition {
                children.push(!&children[0]);
            }
            let premises = children.iter().filter_map(|child| Some(self.known.get(child)?.derivation.clone()));
            let definitions = self.definitions.clone();
            let derivation = follows([!&literal, image.clone()], premises.collect(), move |prover, goal| {
                prover.define(&definitions, goal);
                Ok(())
            });
            self.known.insert(literal, Implication { image, derivation });
        }
    }

    /// Records the images of facts. Parts go before their conjunction, and so keep their own derivations.
    pub fn record_images(&self, ledger: &Ledger, facts: impl IntoIterator<Item = Literal>) -> Step {
        let mut opened = Set::default();
        let mut pending: Vec<Literal> = facts.into_iter().collect();
        while let Some(literal) = pending.pop() {
            spend(100)?;
            let Some(Implication { image, derivation }) = self.known.get(&literal) else { continue };
            if let Some(parts) = self.definitions.conjuncts(&literal)
                && opened.insert(literal.clone())
            {
                pending.push(literal);
                pending.extend_from_slice(&parts);
            } else if ledger.known(image).is_none() {
                let premises = vec![ledger.fact(&literal), derivation.clone()];
                ledger.record(image.clone(), Derivation::resolve([image.clone()], premises));
            }
        }
        Ok(())
    }
}
