//! The operand or literal that each operator of a script gives. Nothing is simplified beyond what the format says,
//! since the certificate has to arrive at the same things.

use super::literal::Literal;
use super::tables::{ENTRY_SIZE, Ite, Meaning, Quotient, Real, Store, Symbol};
use crate::algebra::{Operand, Signs};
use crate::refusal::{Checked, Refusal};
use crate::script::{Op, Sort, TermId, Terms};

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
pub(super) fn combine(term: TermId, terms: &Terms, arguments: &[Value], store: &mut Store) -> Checked<Value> {
    let op = terms.op(term);
    match terms.sort(term) {
        Sort::Bool if matches!(op, Op::Apply(_)) => {
            let application = operand(op, terms, arguments, store)?;
            store.comparison(&application, Signs::GT).map(Value::Formula)
        }
        Sort::Bool => literal(op, arguments, store).map(Value::Formula),
        sort if sort.counts_as_real() => operand(op, terms, arguments, store).map(Value::Real),
        _ => Err(uncovered()),
    }
}

pub(super) fn uncovered() -> Refusal {
    Refusal::new("the assertion has arrays or data types, which certificates do not cover")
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

fn operand(op: &Op, terms: &Terms, arguments: &[Value], store: &mut Store) -> Checked<Operand> {
    match (op, arguments) {
        (Op::Constant(term), []) => named(Real::Constant(Symbol::new(*term, terms)), store),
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
        (Op::Div | Op::Mod, [Value::Real(dividend), Value::Real(divisor)]) => {
            let parts = Quotient { dividend: dividend.clone(), divisor: divisor.clone() };
            named(if *op == Op::Div { Real::Div(parts) } else { Real::Mod(parts) }, store)
        }
        (Op::Floor, [Value::Real(operand)]) if store.is_integer(operand)? => Ok(operand.clone()),
        (Op::Floor, [Value::Real(operand)]) => named(Real::Floor(operand.clone()), store),
        (Op::Radical(exponent), [Value::Real(base)]) => named(Real::Radical(base.clone(), *exponent), store),
        (Op::Apply(function), _) => {
            let operands = arguments.iter().map(|value| as_argument(value, store)).collect::<Checked<_>>()?;
            named(Real::Application(Symbol::new(*function, terms), operands), store)
        }
        (Op::Power(exponent), [Value::Real(base)]) => base.power(*exponent, |left, right| product(left, right, store)),
        (Op::Ite, [Value::Formula(condition), Value::Real(then), Value::Real(otherwise)]) => {
            named(Real::Choice { condition: *condition, then: then.clone(), otherwise: otherwise.clone() }, store)
        }
        _ => Err(malformed()),
    }
}

fn as_argument(value: &Value, store: &mut Store) -> Checked<Operand> {
    match *value {
        Value::Real(ref operand) => Ok(operand.clone()),
        Value::Formula(condition) => {
            named(Real::Choice { condition, then: Operand::integer(1), otherwise: Operand::integer(0) }, store)
        }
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
