//! The operand or literal that each operator of a script gives. Nothing is simplified beyond what the format says,
//! since the certificate has to arrive at the same things.

use super::literal::Literal;
use super::tables::{ENTRY_SIZE, Ite, Meaning, Quotient, Real, Store};
use crate::algebra::Operand;
use crate::refusal::{Checked, Refusal};
use crate::script::{Op, Sort};

/// A product of two sums is expanded up to this many pairs of terms.
const MOST_PAIRS: usize = 200_000;

#[derive(Clone)]
pub(super) enum Value {
    Real(Operand),
    Formula(Literal),
}

impl Value {
    pub fn operand(&self) -> Checked<&Operand> {
        match self {
            Self::Real(operand) => Ok(operand),
            Self::Formula(_) => Err(malformed()),
        }
    }

    pub fn literal(&self) -> Checked<Literal> {
        match self {
            Self::Real(_) => Err(malformed()),
            Self::Formula(literal) => Ok(*literal),
        }
    }

    /// About the bytes that it takes.
    pub fn size(&self) -> u64 {
        match self {
            Self::Real(operand) => ENTRY_SIZE + operand.size(),
            Self::Formula(_) => ENTRY_SIZE,
        }
    }
}

/// The value of a term, from those of its arguments. For a sum or a negation they are its summands, signs included.
pub(super) fn combine(op: &Op, sort: Sort, arguments: &[Value], store: &mut Store) -> Checked<Value> {
    match sort {
        Sort::Real => operand(op, arguments, store).map(Value::Real),
        Sort::Bool => literal(op, arguments, store).map(Value::Formula),
    }
}

fn literal(op: &Op, arguments: &[Value], store: &mut Store) -> Checked<Literal> {
    use Value::{Formula, Real};
    match (op, arguments) {
        (Op::Constant(term), []) => store.boolean(Meaning::Constant(*term)),
        (Op::Compare(signs), [Real(left), Real(right)]) => store.comparison(&left.sub(right)?, *signs),
        (Op::Not, &[Formula(argument)]) => Ok(!argument),
        (Op::And, members) => store.conjunction(members.iter().map(Value::literal).collect::<Checked<_>>()?),
        (Op::Xor, &[Formula(left), Formula(right)]) => {
            store.boolean(Meaning::Ite(Ite { condition: left, then: !right, otherwise: right }))
        }
        (Op::Ite, &[Formula(condition), Formula(then), Formula(otherwise)]) => {
            store.boolean(Meaning::Ite(Ite { condition, then, otherwise }))
        }
        _ => Err(malformed()),
    }
}

fn operand(op: &Op, arguments: &[Value], store: &mut Store) -> Checked<Operand> {
    match (op, arguments) {
        (Op::Constant(term), []) => named(Real::Constant(*term), store),
        (Op::Number(value), []) => Ok(Operand::number(value)),
        (Op::Algebraic(root), []) => named(Real::Algebraic((**root).clone()), store),
        (Op::Add | Op::Negate, summands) => {
            Operand::sum(&summands.iter().map(|summand| summand.operand().cloned()).collect::<Checked<Vec<_>>>()?)
        }
        (Op::Multiply, [Value::Real(first), rest @ ..]) => {
            rest.iter().try_fold(first.clone(), |left, right| product(&left, right.operand()?, store))
        }
        (Op::Divide, [Value::Real(dividend), Value::Real(divisor)]) => match divisor.reciprocal() {
            Some(reciprocal) => dividend.times(&reciprocal),
            None => named(Real::Quotient(Quotient { dividend: dividend.clone(), divisor: divisor.clone() }), store),
        },
        (Op::Power(exponent), [Value::Real(base)]) => base.power(*exponent, |left, right| product(left, right, store)),
        (Op::Ite, [Value::Formula(condition), Value::Real(then), Value::Real(otherwise)]) => {
            named(Real::Choice { condition: *condition, then: then.clone(), otherwise: otherwise.clone() }, store)
        }
        _ => Err(malformed()),
    }
}

fn product(left: &Operand, right: &Operand, store: &mut Store) -> Checked<Operand> {
    let are_sums = left.term_count() > 1 && right.term_count() > 1;
    if !are_sums || left.term_count().saturating_mul(right.term_count()) <= MOST_PAIRS {
        return left.times(right);
    }
    let left = named(Real::Alias(left.clone()), store)?;
    let right = named(Real::Alias(right.clone()), store)?;
    left.times(&right)
}

pub(super) fn named(real: Real, store: &mut Store) -> Checked<Operand> {
    store.variable(real).map(Operand::variable)
}

/// The script's reader gives no such term.
fn malformed() -> Refusal {
    Refusal::new("a term of the script is malformed")
}
