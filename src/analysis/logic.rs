//! Building formulas. They have no negation, which goes down to the comparisons.

use super::graph::Graph;
use super::id::Id;
use super::node::Node;
use crate::algebra::Signs;

impl Graph {
    pub fn truth(&mut self, truth: bool) -> Id {
        self.intern(if truth { Node::All([].into()) } else { Node::Any([].into()) })
    }

    pub fn as_truth(&self, formula: Id) -> Option<bool> {
        match &self[formula] {
            Node::All(parts) if parts.is_empty() => Some(true),
            Node::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    /// That the expression has one of these signs.
    pub fn compare(&mut self, operand: Id, signs: Signs) -> Id {
        if let Some(value) = self.as_number(operand) {
            return self.truth(signs.allows(value.sign()));
        }
        if signs == Signs::NONE || signs == Signs::ANY {
            return self.truth(signs == Signs::ANY);
        }
        let (factor, operand) = self.monic(operand);
        self.intern(Node::Compare(operand, signs.scaled(factor.sign())))
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Id>) -> Id {
        self.junction(parts, true)
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Id>) -> Id {
        self.junction(parts, false)
    }

    /// `neutral` is the truth value that a part can have without effect.
    fn junction(&mut self, parts: impl IntoIterator<Item = Id>, neutral: bool) -> Id {
        let mut parts: Vec<Id> = parts.into_iter().filter(|&part| self.as_truth(part) != Some(neutral)).collect();
        if let Some(&deciding) = parts.iter().find(|&&part| self.as_truth(part).is_some()) {
            return deciding;
        }
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [only] => only,
            _ => self.intern(if neutral { Node::All(parts.into()) } else { Node::Any(parts.into()) }),
        }
    }

    pub fn not(&mut self, formula: Id) -> Id {
        let is_new = |id: Id| self[id].is_formula() && !self.negations.contains_key(&id);
        for id in self.reachable_where(&[formula], is_new) {
            let negation = match self[id] {
                Node::Compare(operand, signs) => self.intern(Node::Compare(operand, !signs)),
                ref junction => {
                    let is_disjunction = matches!(junction, Node::Any(_));
                    let parts: Vec<Id> = junction.operands().map(|part| self.negations[&part]).collect();
                    self.junction(parts, is_disjunction)
                }
            };
            self.negations.insert(id, negation);
        }
        self.negations[&formula]
    }

    /// `a` where the condition holds, and `b` elsewhere.
    pub fn either(&mut self, condition: Id, a: Id, b: Id) -> Id {
        let otherwise = self.not(condition);
        let ways = [self.all([condition, a]), self.all([otherwise, b])];
        self.any(ways)
    }
}
