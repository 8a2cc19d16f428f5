//! The delta-weakening of Gao, Avigad and Clarke (2012): each comparison of reals may be off by `delta`.

use super::op::Op;
use super::sorts::Sort;
use super::term::{TermId, Terms};
use super::verdicts::Verdicts;
use crate::algebra::{Map, Rat, Signs};
use crate::scheduler::{Step, spend};

impl Terms {
    /// A comparison inside a term, as the condition of an `ite`, stays exact.
    pub fn weakened(&mut self, roots: &[TermId], delta: &Rat) -> Step<Vec<TermId>> {
        let mut all: Map<TermId, Verdicts> = Map::default();
        for term in self.reachable_where(roots, |term| self.sort(term) == Sort::Bool) {
            spend(300)?;
            let is_real = |side: &TermId| self.sort(*side) == Sort::Real;
            let verdicts = match *self.op(term) {
                Op::Compare(signs) if self.arguments(term).iter().any(is_real) => {
                    Verdicts { holds: self.nearly(term, signs, delta), fails: self.nearly(term, !signs, delta) }
                }
                _ => self.connect(term, |_, part| all[&part]).unwrap_or_else(|| self.plain_verdicts(term)),
            };
            all.insert(term, verdicts);
        }
        Ok(roots.iter().map(|root| all[root].holds).collect())
    }

    /// That the difference of the comparison's sides is within `delta` of a number with one of these signs.
    fn nearly(&mut self, comparison: TermId, signs: Signs, delta: &Rat) -> TermId {
        let [left, right] = [0, 1].map(|place| self.arguments(comparison)[place]);
        let delta = self.number(delta.clone());
        if signs == Signs::NE {
            // It always holds, but must keep its terms, which have domains.
            let zero = self.number(Rat::ZERO);
            let product = self.apply(Op::Multiply, &[zero, left, right]);
            return self.equal(product, zero);
        }
        let mut limits = Vec::new();
        for (beyond, smaller, larger) in [(Signs::GT, left, right), (Signs::LT, right, left)] {
            if !beyond.is_within(signs) {
                let limit = self.apply(Op::Add, &[larger, delta]);
                limits.push(self.compare(smaller, Signs::LT | (signs & Signs::EQ), limit));
            }
        }
        self.apply(Op::And, &limits)
    }
}
