//! The values of terms in a model, without recursion on their depth.
//!
//! What the model leaves out makes a value open, and so too all that is built on it, with two exceptions:
//! a conjunction with a false part is false, and an `ite` has the value of the branch that it takes.

use super::numbers::Numbers;
use super::reader::Model;
use crate::algebra::Operand;
use crate::hashing::Map;
use crate::meter;
use crate::refusal::{Checked, Refusal};
use crate::script::{Op, TermId, Terms};

/// About the work to visit a term, apart from its arithmetic.
const VISIT_WORK: u64 = 100;

#[derive(Clone)]
pub(super) enum Value {
    Bool(bool),
    Real(Operand),
    /// Open, as the model has no value for this constant.
    Missing(TermId),
    /// Open, as the model does not say what a division by zero gives.
    Undefined,
}

/// A term whose value is being sought.
struct Visit {
    term: TermId,
    /// How many of its arguments have been seen to.
    done: usize,
}

pub(super) struct Evaluator<'a> {
    terms: &'a Terms,
    /// The one that says what a division by zero gives. There is none for the model's own terms.
    model: Option<&'a Model>,
    values: Map<TermId, Value>,
    /// The size of the values.
    bytes: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, model: Option<&'a Model>) -> Self {
        Self { terms, model, values: Map::default(), bytes: 0 }
    }

    pub fn assign(&mut self, symbol: TermId, value: Value) {
        self.values.insert(symbol, value);
    }

    pub fn value(&mut self, root: TermId, numbers: &mut Numbers) -> Checked<Value> {
        if self.terms.has_quantifier(root) {
            return Err(Refusal::new("a term with a quantifier has no value in a model"));
        }
        let mut visits = vec![Visit { term: root, done: 0 }];
        while let Some(Visit { term, done }) = visits.pop() {
            meter::spend(VISIT_WORK)?;
            if self.values.contains_key(&term) {
                continue;
            }
            if let Some(argument) = self.next_argument(term, done) {
                visits.push(Visit { term, done: done + 1 });
                visits.push(Visit { term: argument, done: 0 });
                continue;
            }
            let value = self.combine(term, done, numbers)?;
            if let Value::Real(real) = &value {
                self.bytes += real.size();
                meter::reserve(self.bytes)?;
            }
            self.values.insert(term, value);
        }
        Ok(self.values[&root].clone())
    }

    /// The argument that is needed after `done` others, if any is.
    fn next_argument(&self, term: TermId, done: usize) -> Option<TermId> {
        let arguments = self.terms.arguments(term);
        match (self.terms.op(term), done) {
            (Op::Ite, 1) => self.branch(arguments),
            (Op::Ite, 2) => None,
            (Op::And, 1..) if matches!(self.values[&arguments[done - 1]], Value::Bool(false)) => None,
            _ => arguments.get(done).copied(),
        }
    }

    /// The one that an `ite` takes, unless its condition is open.
    fn branch(&self, arguments: &[TermId]) -> Option<TermId> {
        let Value::Bool(condition) = self.values[&arguments[0]] else { return None };
        Some(if condition { arguments[1] } else { arguments[2] })
    }

    /// The value of a term, from those of the `done` arguments that it needs.
    fn combine(&self, term: TermId, done: usize, numbers: &mut Numbers) -> Checked<Value> {
        let op = self.terms.op(term);
        let arguments = self.terms.arguments(term);
        if *op == Op::Ite {
            return Ok(self.values[&self.branch(arguments).unwrap_or(arguments[0])].clone());
        }
        let mut truths = Vec::new();
        let mut reals = Vec::new();
        let mut open = None;
        for argument in &arguments[..done] {
            match &self.values[argument] {
                Value::Bool(false) if *op == Op::And => return Ok(Value::Bool(false)),
                Value::Bool(truth) => truths.push(*truth),
                Value::Real(real) => reals.push(real.clone()),
                value => open = open.or(Some(value)),
            }
        }
        if let Some(open) = open {
            return Ok(open.clone());
        }
        Ok(match op {
            Op::Number(number) => Value::Real(Operand::number(number)),
            Op::Algebraic(number) => Value::Real(numbers.value_of(number)),
            Op::Add => Value::Real(Operand::sum(&reals)?),
            Op::Multiply => {
                Value::Real(reals[1..].iter().try_fold(reals[0].clone(), |product, real| product.times(real))?)
            }
            Op::Negate => Value::Real(reals[0].neg()),
            Op::Power(exponent) => Value::Real(reals[0].power(*exponent, Operand::times)?),
            Op::Divide => match numbers.reciprocal(&reals[1])? {
                Some(reciprocal) => Value::Real(reals[0].times(&reciprocal)?),
                None => self.divide_by_zero(&reals[0], numbers)?,
            },
            Op::Compare(signs) => Value::Bool(signs.allows(numbers.sign(reals[0].sub(&reals[1])?.numerator())?)),
            Op::Not => Value::Bool(!truths[0]),
            Op::And => Value::Bool(true),
            Op::Xor => Value::Bool(truths[0] != truths[1]),
            // Only a constant that was not assigned comes this far.
            Op::Constant(_) | Op::Bound(_) | Op::Ite | Op::Quantifier => Value::Missing(term),
        })
    }

    /// The inner evaluator has no model, so the recursion ends there.
    fn divide_by_zero(&self, dividend: &Operand, numbers: &mut Numbers) -> Checked<Value> {
        let Some(Model { terms, refinement: Some(refinement), .. }) = self.model else { return Ok(Value::Undefined) };
        let mut inner = Evaluator::new(terms, None);
        inner.assign(refinement.dividend, Value::Real(dividend.clone()));
        inner.value(refinement.quotient, numbers)
    }
}
