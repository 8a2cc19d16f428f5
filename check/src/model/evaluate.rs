//! The values of terms in a model, without recursion on their depth.
//!
//! What the model leaves out makes a value open, and so too all that is built on it, with two exceptions:
//! a conjunction with a false part is false, and an `ite` has the value of the branch that it takes.

use dashu_int::ops::DivRemEuclid;

use super::numbers::Numbers;
use super::reader::Model;
use super::values::{Shape, Value, count};
use crate::algebra::{Operand, Signs};
use crate::hashing::Map;
use crate::meter;
use crate::refusal::{Checked, Refusal};
use crate::script::{Exponent, Op, Sorts, TermId, Terms};

/// About the work to visit a term, apart from its arithmetic.
const VISIT_WORK: u64 = 100;

/// A term whose value is being sought.
struct Visit {
    term: TermId,
    /// How many of its arguments have been seen to.
    done: usize,
}

pub(super) struct Evaluator<'a> {
    terms: &'a Terms,
    sorts: &'a Sorts,
    /// The one that defines the functions. There is none for the model's own terms.
    model: Option<&'a Model>,
    values: Map<TermId, Value>,
    /// The size of the values.
    bytes: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, sorts: &'a Sorts, model: Option<&'a Model>) -> Self {
        Self { terms, sorts, model, values: Map::default(), bytes: 0 }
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
            self.bytes += value.size();
            meter::reserve(self.bytes)?;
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
        let values: Vec<&Value> = arguments[..done].iter().map(|argument| &self.values[argument]).collect();
        if *op == Op::And && matches!(values.last(), Some(Value::Bool(false))) {
            return Ok(Value::Bool(false));
        }
        if let Some(&open) = values.iter().find(|value| value.is_open()) {
            return Ok(open.clone());
        }
        let parts = || values.iter().copied().cloned().collect();
        Ok(match (op, &values[..]) {
            (Op::Not, [Value::Bool(truth)]) => Value::Bool(!truth),
            (Op::And, _) => Value::Bool(true),
            (Op::Xor, [Value::Bool(left), Value::Bool(right)]) => Value::Bool(left != right),
            (Op::Compare(Signs::EQ), [left, right]) => Value::Bool(left.equals(right, numbers)?),
            (Op::Compare(signs), [Value::Real(left), Value::Real(right)]) => {
                Value::Bool(signs.allows(numbers.sign(left.sub(right)?.numerator())?))
            }
            // Only a constant that was not assigned comes this far.
            (Op::Constant(_), _) => Value::Missing(term),
            (Op::Element(_), _) => Value::Element(term),
            (Op::Fill, _) => {
                let index_count = count(&self.terms.sort(term).arguments()[0], self.sorts, &[])?;
                Value::compound(Shape::Array { index_count }, parts())?
            }
            (Op::Select, [Value::Compound(array), index]) => array.parts[array.place_of(index, numbers)?].clone(),
            (Op::Store, [Value::Compound(array), index, element]) => array.store(index, element, numbers)?,
            (Op::Construct(number), _) => Value::compound(Shape::Constructed(*number), parts())?,
            (Op::Is(number), [Value::Compound(whole)]) => Value::Bool(whole.shape == Shape::Constructed(*number)),
            (Op::Field(owner, field), [Value::Compound(whole)]) if whole.shape == Shape::Constructed(owner.number) => {
                whole.parts[*field].clone()
            }
            _ => match arithmetic(op, &values, numbers)? {
                Some(real) => Value::Real(real),
                None => self.look_up(op, &values, numbers)?,
            },
        })
    }

    /// What the model says of a declared function, or of another outside its domain.
    /// The inner evaluator has no model, so the recursion ends there.
    fn look_up(&self, op: &Op, arguments: &[&Value], numbers: &mut Numbers) -> Checked<Value> {
        let Some((model, function)) = self.model.and_then(|model| Some((model, model.functions.get(op)?))) else {
            return Ok(if let Op::Apply(symbol) = op { Value::Missing(*symbol) } else { Value::Undefined });
        };
        let mut inner = Evaluator::new(&model.terms, self.sorts, None);
        for (&parameter, &argument) in function.parameters.iter().zip(arguments) {
            inner.assign(parameter, argument.clone());
        }
        inner.value(function.body, numbers)
    }
}

/// There is no value outside the operator's domain, or if it is not one of arithmetic.
fn arithmetic(op: &Op, arguments: &[&Value], numbers: &mut Numbers) -> Checked<Option<Operand>> {
    let as_real = |value: &&Value| if let Value::Real(real) = value { Some(real.clone()) } else { None };
    let reals: Vec<Operand> = arguments.iter().filter_map(as_real).collect();
    Ok(Some(match (op, &reals[..]) {
        (Op::Number(number), _) => Operand::number(number),
        (Op::Algebraic(number), _) => numbers.value_of(number),
        (Op::Add, _) => Operand::sum(&reals)?,
        (Op::Multiply, [first, rest @ ..]) => {
            rest.iter().try_fold(first.clone(), |product, real| product.times(real))?
        }
        (Op::Negate, [real]) => real.neg(),
        (Op::Power(exponent), [base]) => base.power(*exponent, Operand::times)?,
        (Op::Floor, [real]) => Operand::integer(numbers.floor(real)?),
        (Op::Divide, [dividend, divisor]) => {
            return numbers.reciprocal(divisor)?.map(|reciprocal| dividend.times(&reciprocal)).transpose();
        }
        (&Op::Radical(Exponent { power, degree }), [base]) => {
            return numbers.radical(base, degree)?.map(|root| root.power(power, Operand::times)).transpose();
        }
        // The value of an integer is always a plain number.
        (Op::Div | Op::Mod, [dividend, divisor]) if !divisor.numerator().is_zero() => {
            meter::spend(meter::product_cost(8 * dividend.size(), 8 * divisor.size()))?;
            let (quotient, remainder) = numbers.floor(dividend)?.div_rem_euclid(numbers.floor(divisor)?);
            Operand::integer(if *op == Op::Div { quotient } else { remainder.into() })
        }
        _ => return Ok(None),
    }))
}
