//! `to_int`, `div` and `mod`, which integer symbols and inequalities define.

use crate::algebra::Signs;
use crate::formula::{Op, TermId, Terms};

/// With a divisor of zero it says nothing, and congruence does the rest.
pub(super) fn definition(terms: &mut Terms, term: TermId) -> TermId {
    let zero = terms.numeral(0);
    match *terms.arguments(term) {
        [number] => {
            let one = terms.numeral(1);
            let next = terms.apply(Op::Add, &[term, one]);
            let bounds = [terms.compare(term, Signs::LE, number), terms.compare(number, Signs::LT, next)];
            terms.apply(Op::And, &bounds)
        }
        [dividend, divisor] => {
            let quotient = terms.apply(Op::Div, &[dividend, divisor]);
            let remainder = terms.apply(Op::Mod, &[dividend, divisor]);
            let multiple = terms.apply(Op::Multiply, &[divisor, quotient]);
            let sum = terms.apply(Op::Add, &[multiple, remainder]);
            let size = terms.abs(divisor);
            let parts = [
                terms.equal(dividend, sum),
                terms.compare(remainder, Signs::GE, zero),
                terms.compare(remainder, Signs::LT, size),
            ];
            let ways = [terms.equal(divisor, zero), terms.apply(Op::And, &parts)];
            terms.apply(Op::Or, &ways)
        }
        _ => unreachable!("the operator takes one or two arguments"),
    }
}
