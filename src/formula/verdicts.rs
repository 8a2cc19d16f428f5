//! A formula as two: one that says that it holds, and one that says that it fails. Both are monotone in those of
//! its parts, so a comparison can be made stricter or looser wherever it stands.

use super::op::Op;
use super::sorts::Sort;
use super::term::{TermId, Terms};

#[derive(Clone, Copy)]
pub(super) struct Verdicts {
    pub holds: TermId,
    pub fails: TermId,
}

impl Terms {
    /// Those of a formula that is left as it is.
    pub(super) fn plain_verdicts(&mut self, formula: TermId) -> Verdicts {
        Verdicts { holds: formula, fails: self.not(formula) }
    }

    /// `a` where the condition holds, and `b` where it fails.
    pub(super) fn either(&mut self, condition: Verdicts, a: TermId, b: TermId) -> TermId {
        let ways = [self.apply(Op::And, &[condition.holds, a]), self.apply(Op::And, &[condition.fails, b])];
        self.apply(Op::Or, &ways)
    }

    /// From those of its parts. `None` unless the term is a connective or a quantifier.
    pub(super) fn connect(&mut self, term: TermId, of: impl Fn(&mut Self, TermId) -> Verdicts) -> Option<Verdicts> {
        let op = self.op(term).clone();
        let arguments = self.arguments(term).to_vec();
        let (holds, fails) = match op {
            Op::Not => {
                let Verdicts { holds, fails } = of(self, arguments[0]);
                (fails, holds)
            }
            Op::And | Op::Or => {
                let parts = arguments.iter().map(|&part| of(self, part));
                let (hold, fail): (Vec<TermId>, Vec<TermId>) = parts.map(|part| (part.holds, part.fails)).unzip();
                let dual = if op == Op::And { Op::Or } else { Op::And };
                (self.apply(op, &hold), self.apply(dual, &fail))
            }
            Op::Xor => {
                let [a, b] = [0, 1].map(|place| of(self, arguments[place]));
                (self.either(a, b.fails, b.holds), self.either(a, b.holds, b.fails))
            }
            Op::Ite if self.sort(term) == Sort::Bool => {
                let [condition, a, b] = [0, 1, 2].map(|place| of(self, arguments[place]));
                (self.either(condition, a.holds, b.holds), self.either(condition, a.fails, b.fails))
            }
            Op::Trigger => {
                let body = of(self, arguments[0]);
                let [holds, fails] =
                    [body.holds, body.fails].map(|body| self.apply(Op::Trigger, &[&[body], &arguments[1..]].concat()));
                (holds, fails)
            }
            Op::Exists => {
                let (&body, symbols) = arguments.split_last().expect("a quantifier has a body");
                let body = of(self, body);
                (self.quantify(false, symbols, body.holds), self.quantify(true, symbols, body.fails))
            }
            _ => return None,
        };
        Some(Verdicts { holds, fails })
    }
}
