//! The value of an exponent that is written as arithmetic on numbers.

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::terms::{Op, TermId, Terms};

/// These keep the evaluation short.
const MOST_NODES: u32 = 256;
const MOST_BITS: usize = 1024;
const HIGHEST_POWER: u32 = 64;

/// `None` if it has a symbol, another operator or a division by zero, or is too large.
pub(super) fn value_of(terms: &Terms, exponent: TermId) -> Option<RBig> {
    if let Op::Number(value) = terms.op(exponent) {
        return Some(RBig::clone(value));
    }
    let mut nodes_left = MOST_NODES;
    small_value(terms, exponent, &mut nodes_left)
}

fn small_value(terms: &Terms, term: TermId, nodes_left: &mut u32) -> Option<RBig> {
    *nodes_left = nodes_left.checked_sub(1)?;
    let operands = terms.arguments(term).iter().map(|&argument| small_value(terms, argument, nodes_left));
    let operands: Vec<RBig> = operands.collect::<Option<_>>()?;
    let value = match (terms.op(term), &operands[..]) {
        (Op::Number(value), _) => RBig::clone(value),
        (Op::Negate, [value]) => -value,
        (Op::Add, _) => operands.iter().fold(RBig::ZERO, |sum, summand| sum + summand),
        (Op::Multiply, _) => operands.iter().fold(RBig::ONE, |product, factor| product * factor),
        (Op::Divide, [dividend, divisor]) if !divisor.is_zero() => dividend / divisor,
        (&Op::Power(exponent), [base]) if exponent <= HIGHEST_POWER => base.pow(exponent as isize),
        _ => return None,
    };
    (value.numerator().bit_len() + value.denominator().bit_len() <= MOST_BITS).then_some(value)
}
