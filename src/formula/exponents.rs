//! Exponents that are written as arithmetic on numbers, as computer algebra prints `1/3`: `(* 1 (pow 3 -1))`.

use super::op::{Op, short_exponent};
use super::term::{TermId, Terms};
use crate::algebra::Rat;

/// These keep the evaluation short. The checker's limits must be no narrower.
const MOST_NODES: u32 = 64;
const MOST_BITS: u64 = 64;
const HIGHEST_POWER: u32 = 64;

impl Terms {
    /// The numerator and the denominator, if a power with this exponent is algebraic.
    pub(super) fn as_short_exponent(&self, exponent: TermId) -> Option<(i32, u32)> {
        let mut nodes_left = MOST_NODES;
        short_exponent(&self.small_value(exponent, &mut nodes_left)?)
    }

    /// `None` also for a division by zero, whose value a model chooses.
    fn small_value(&self, term: TermId, nodes_left: &mut u32) -> Option<Rat> {
        *nodes_left = nodes_left.checked_sub(1)?;
        let operands = self.arguments(term).iter().map(|&argument| self.small_value(argument, nodes_left));
        let operands: Vec<Rat> = operands.collect::<Option<_>>()?;
        let value = match (self.op(term), &operands[..]) {
            (Op::Number(value) | Op::Numeral(value), _) => value.clone(),
            (Op::ToReal, [value]) => value.clone(),
            (Op::Negate, [value]) => -value,
            (Op::Add, _) => operands.iter().fold(Rat::ZERO, |sum, summand| &sum + summand),
            (Op::Multiply, _) => operands.iter().fold(Rat::ONE, |product, factor| &product * factor),
            (Op::Divide, [dividend, divisor]) if !divisor.is_zero() => dividend / divisor,
            (&Op::Power(exponent), [base]) if exponent <= HIGHEST_POWER => base.pow(exponent),
            _ => return None,
        };
        (value.bits() <= MOST_BITS).then_some(value)
    }
}
