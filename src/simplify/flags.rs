//! Eliminating the flags that a conjunct gives a value, or defines by a formula.
//!
//! In every model the flag has the value of its definition, so putting that in keeps satisfiability,
//! and reconstruction evaluates it. This needs definitions without a cycle. So no definition that is
//! taken has a flag that is replaced in the same pass, and one substitution does for all.
//!
//! For example, `(p <=> x > 0) and (p or q)` becomes `x > 0 or q`.

use super::justifier::Justifier;
use super::simplifier::{Eliminated, Simplifier};
use crate::algebra::{Map, Set};
use crate::formula::{Formula, Formulas, Node};
use crate::proof::Ground;
use crate::scheduler::{Step, checkpoint};

/// Two formulas that have the same value. It defines a flag if `name` is one, or the negation of one.
struct Equivalence {
    name: Formula,
    value: Formula,
}

/// The ways to read a conjunct as an equivalence.
fn equivalences(formulas: &Formulas, conjunct: Formula) -> Vec<Equivalence> {
    match *formulas.node(conjunct) {
        Node::Flag(_) => vec![Equivalence { name: conjunct, value: Formula::TRUE }],
        Node::Ite([left, then, otherwise]) if then == !otherwise => {
            let right = then.negated_if(conjunct.is_negated());
            vec![Equivalence { name: left, value: right }, Equivalence { name: right, value: left }]
        }
        _ => Vec::new(),
    }
}

/// What a flag becomes, and the conjunct that says so.
struct Definition {
    value: Formula,
    conjunct: Formula,
}

impl Definition {
    fn ground(&self, justifier: &mut Justifier, formulas: &Formulas) -> Ground {
        let conjunct = [justifier.literal(formulas, self.conjunct)];
        let definitions = justifier.ledger.definitions.clone();
        Ground::new(vec![justifier.fact(formulas, self.conjunct)], move |prover, _| {
            prover.define(&definitions, &conjunct);
            Ok(())
        })
    }
}

impl Simplifier {
    pub(super) fn define_flags(&mut self) -> Step {
        let mut images: Map<Formula, Definition> = Map::default();
        let mut in_definitions: Set<Formula> = Set::default();
        for conjunct in self.formulas.conjuncts(self.root) {
            for Equivalence { name, value } in equivalences(&self.formulas, conjunct) {
                let &Node::Flag(flag) = self.formulas.node(name) else { continue };
                checkpoint()?;
                let node = name.positive();
                let below = self.formulas.reachable(&[value]);
                let is_taken = in_definitions.contains(&node) || images.contains_key(&node);
                if is_taken || below.iter().any(|other| *other == node || images.contains_key(other)) {
                    continue;
                }
                let value = value.negated_if(name.is_negated());
                images.insert(node, Definition { value, conjunct });
                in_definitions.extend(below);
                self.eliminated.push(Eliminated::Flag { flag, value });
                break;
            }
        }
        if images.is_empty() {
            return Ok(());
        }
        self.rewrite(
            |_, node| Ok(images.get(&node).map_or(node, |definition| definition.value)),
            |justifier, formulas, flag| Ok(images[&flag].ground(justifier, formulas)),
        )
    }
}
