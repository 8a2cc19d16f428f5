//! The literals that are known to follow from a query's assertions, each with its derivation.
//!
//! Whoever rewrites a formula records its new conjuncts here, and whoever takes it next looks them up.
//! They are kept one by one, so that a refutation rests only on those that it uses.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::definitions::Definitions;
use super::derivation::{Derivation, Rule};
use super::literal::{Literal, Subject};
use crate::algebra::{Map, Signs};

struct Fact {
    signs: Signs,
    derivation: Derivation,
}

#[derive(Default)]
struct Facts {
    /// The strongest for each subject.
    known: Map<Subject, Fact>,
    refutation: Option<Derivation>,
}

/// Clones share all.
#[derive(Clone)]
pub(crate) struct Ledger {
    pub definitions: Definitions,
    facts: Arc<Mutex<Facts>>,
}

impl Ledger {
    pub fn new(definitions: &Definitions) -> Self {
        let ledger = Self { definitions: definitions.clone(), facts: Arc::default() };
        ledger.record(Literal::TRUE, definitions.introduction(&Literal::TRUE));
        ledger
    }

    /// The empty clause that `refute` finds with a ledger of the clause's negated literals, as a
    /// derivation of the clause.
    pub fn by_contradiction<E>(
        definitions: &Definitions,
        clause: &[Literal],
        refute: impl FnOnce(&Self) -> Result<Derivation, E>,
    ) -> Result<Derivation, E> {
        // With a part that is always true, even one literal gets a gate.
        let supposed = definitions.and(clause.iter().map(|literal| !literal).chain([Literal::TRUE]));
        let ledger = Self::new(definitions);
        for literal in clause {
            let implied = definitions.consequence(&supposed, &!literal);
            ledger.record(!literal, Derivation::new([!literal], vec![implied], Rule::Suppose(supposed.clone())));
        }
        let premises = vec![definitions.introduction(&supposed), refute(&ledger)?];
        Ok(Derivation::new(clause.to_vec(), premises, Rule::Discharge))
    }

    fn facts(&self) -> MutexGuard<'_, Facts> {
        self.facts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records the literal, and if it is a conjunction, its parts at every depth.
    pub fn record(&self, literal: Literal, derivation: Derivation) {
        let mut pending = vec![(literal, derivation)];
        while let Some((literal, derivation)) = pending.pop() {
            if !self.add(&literal, derivation.clone()) {
                continue;
            }
            for part in self.definitions.conjuncts(&literal).as_deref().unwrap_or_default() {
                if self.known(part).is_none() {
                    let premises = vec![derivation.clone(), self.definitions.consequence(&literal, part)];
                    pending.push((part.clone(), Derivation::resolve([part.clone()], premises)));
                }
            }
        }
    }

    /// Whether it is news.
    fn add(&self, literal: &Literal, mut derivation: Derivation) -> bool {
        let mut facts = self.facts();
        let mut signs = literal.signs;
        if let Some(old) = facts.known.get(&literal.subject) {
            if old.signs.is_within(signs) {
                return false;
            }
            if !signs.is_within(old.signs) {
                signs = signs & old.signs;
                let both = (signs != Signs::NONE).then(|| Literal { subject: literal.subject.clone(), signs });
                derivation = Derivation::resolve(both, vec![old.derivation.clone(), derivation]);
            }
        }
        if signs == Signs::NONE {
            facts.refutation.get_or_insert_with(|| derivation.clone());
        }
        facts.known.insert(literal.subject.clone(), Fact { signs, derivation });
        true
    }

    pub(super) fn known(&self, literal: &Literal) -> Option<Derivation> {
        let facts = self.facts();
        let fact = facts.known.get(&literal.subject).filter(|fact| fact.signs.is_within(literal.signs));
        fact.map(|fact| fact.derivation.clone())
    }

    /// The derivation of a recorded literal, or of a conjunction of such.
    pub fn fact(&self, literal: &Literal) -> Derivation {
        if let Some(derivation) = self.known(literal) {
            return derivation;
        }
        let Some(parts) = self.definitions.conjuncts(literal) else { panic!("{literal:?} is not recorded") };
        let mut premises: Vec<Derivation> = parts.iter().map(|part| self.fact(part)).collect();
        premises.push(self.definitions.introduction(literal));
        Derivation::resolve([literal.clone()], premises)
    }

    /// The empty clause, for when the recorded literals contradict each other plainly.
    pub fn refutation(&self) -> Derivation {
        self.facts().refutation.clone().expect("a contradiction is recorded")
    }
}
