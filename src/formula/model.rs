//! Exact evaluation of the input's terms, apart from lowering and from every engine.
//!
//! Each irrational number that is met becomes a coordinate of one point. Arithmetic on them is done
//! on expressions in the coordinates, so that only comparisons and divisors need a sign.

use std::sync::Arc;

use super::fraction::power;
use super::{Fraction, Op, Sort, Symbol, TermId, Terms};
use crate::algebra::{Map, Point, Rat, Real, Sign, Var, times};
use crate::scheduler::{Step, spend};

/// An expression with more terms is replaced by its value. That takes resultants, but stops the
/// expression from growing further. The bound is not tuned.
const LARGEST_EXPRESSION: usize = 400;
/// Rationals up to this many bits are far from any limit on size, and are multiplied without a check.
const MOST_UNCHECKED_BITS: u64 = 1 << 16;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Bool(bool),
    Real(Real),
}

/// The value that a model gives to `dividend / 0`.
#[derive(Clone)]
pub(crate) struct DivisionByZero {
    pub dividend: Real,
    pub quotient: Real,
}

/// Symbols without a value are zero or false, and so are the divisions by zero not listed.
#[derive(Clone, Default)]
pub(crate) struct Model {
    values: Map<Symbol, Value>,
    pub divisions: Vec<DivisionByZero>,
    /// Whether the terms that it is a model of may rely on a division by zero, listed or not.
    pub divides_by_zero: bool,
}

/// The value of a subterm.
#[derive(Clone)]
enum Operand {
    Bool(bool),
    Rational(Rat),
    /// In the coordinates of the evaluation's point, where its denominator is not zero. It may well
    /// be rational: only its sign at the point tells.
    Expression(Fraction),
    /// It has a bound symbol, and is not evaluated.
    Quantified,
}

impl Model {
    pub fn new(values: Map<Symbol, Value>) -> Self {
        Self { values, ..Self::default() }
    }

    fn quotient_by_zero(&self, dividend: &Real) -> Step<Option<&Real>> {
        for division in &self.divisions {
            if division.dividend.compare(dividend)?.is_eq() {
                return Ok(Some(&division.quotient));
            }
        }
        Ok(None)
    }

    pub fn define_division(&mut self, dividend: Real, quotient: Real) -> Step {
        self.divides_by_zero = true;
        if self.quotient_by_zero(&dividend)?.is_none() {
            self.divisions.push(DivisionByZero { dividend, quotient });
        }
        Ok(())
    }

    /// The value of each term; `None` for one that rests on a quantifier.
    pub fn evaluate(&self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Option<Value>>> {
        Evaluation::new(self).values(terms, roots)
    }

    /// This as a model of the terms, unless one of them is false. It need not have been found for
    /// them, so it learns here whether they divide by zero.
    pub fn confirm(mut self: Arc<Self>, terms: &Terms, roots: &[TermId]) -> Step<Option<Arc<Self>>> {
        let mut evaluation = Evaluation::new(&self);
        let values = evaluation.values(terms, roots)?;
        if values.iter().any(|value| matches!(value, Some(Value::Bool(false)))) {
            return Ok(None);
        }
        if evaluation.has_divided_by_zero && !self.divides_by_zero {
            Arc::make_mut(&mut self).divides_by_zero = true;
        }
        Ok(Some(self))
    }
}

struct Evaluation<'a> {
    model: &'a Model,
    point: Point,
    coordinates: u32,
    has_divided_by_zero: bool,
}

fn fraction(number: &Operand) -> Fraction {
    match number {
        Operand::Rational(value) => Fraction::number(value),
        Operand::Expression(fraction) => fraction.clone(),
        Operand::Bool(_) | Operand::Quantified => unreachable!("the term is a number"),
    }
}

impl<'a> Evaluation<'a> {
    fn new(model: &'a Model) -> Self {
        Self { model, point: Point::default(), coordinates: 0, has_divided_by_zero: false }
    }

    fn values(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Option<Value>>> {
        let mut done: Map<TermId, Operand> = Map::default();
        for term in terms.reachable(roots) {
            let operands: Vec<&Operand> = terms.arguments(term).iter().map(|argument| &done[argument]).collect();
            spend(100 + 30 * operands.len())?;
            let value =
                if terms.has_bound_symbol(term) { Operand::Quantified } else { self.apply(terms, term, &operands)? };
            done.insert(term, value);
        }
        let finish = |root: &TermId| match &done[root] {
            Operand::Bool(value) => Ok(Some(Value::Bool(*value))),
            Operand::Quantified => Ok(None),
            number => Ok(Some(Value::Real(self.real(number)?))),
        };
        roots.iter().map(finish).collect()
    }

    fn number(&mut self, value: &Real) -> Step<Operand> {
        if let Some(value) = value.as_rational() {
            return Ok(Operand::Rational(value.clone()));
        }
        self.coordinates += 1;
        self.point.set(Var(self.coordinates), value)?;
        Ok(Operand::Expression(Fraction::variable(Var(self.coordinates))))
    }

    fn real(&self, number: &Operand) -> Step<Real> {
        let Fraction { numerator, denominator } = fraction(number);
        // c*x/c is the coordinate x, which needs no root to be isolated.
        if let [only] = numerator.terms()
            && only.coefficient == denominator.constant_term()
            && denominator.is_constant()
            && let Some(var) = only.monomial.as_variable()
        {
            return Ok(self.point.value(var).clone());
        }
        self.point.quotient(&numerator, &denominator)
    }

    fn expression(&mut self, fraction: Fraction) -> Step<Operand> {
        if let Some(value) = fraction.as_number() {
            return Ok(Operand::Rational(value));
        }
        if fraction.size() <= LARGEST_EXPRESSION {
            return Ok(Operand::Expression(fraction));
        }
        let value = self.real(&Operand::Expression(fraction))?;
        self.number(&value)
    }

    fn sign(&self, number: &Operand) -> Step<Sign> {
        if let Operand::Rational(value) = number {
            return Ok(value.sign());
        }
        let Fraction { numerator, denominator } = fraction(number);
        Ok(times(self.point.sign(&numerator)?, self.point.sign(&denominator)?))
    }

    fn sum(&mut self, parts: &[&Operand]) -> Step<Operand> {
        let mut constant = Rat::ZERO;
        let mut others = Vec::new();
        for part in parts {
            match part {
                Operand::Rational(value) => constant += value,
                other => others.push(fraction(other)),
            }
        }
        if others.is_empty() {
            return Ok(Operand::Rational(constant));
        }
        others.push(Fraction::number(&constant));
        self.expression(Fraction::sum(&others.iter().collect::<Vec<_>>())?)
    }

    fn product(&mut self, a: &Operand, b: &Operand) -> Step<Operand> {
        match (a, b) {
            (Operand::Rational(a), Operand::Rational(b)) if a.bits() + b.bits() < MOST_UNCHECKED_BITS => {
                Ok(Operand::Rational(a * b))
            }
            _ => self.expression(fraction(a).times(&fraction(b))?),
        }
    }

    fn quotient(&mut self, dividend: &Operand, divisor: &Operand) -> Step<Operand> {
        if self.sign(divisor)?.is_ne() {
            return self.product(dividend, &Operand::Expression(fraction(divisor).reciprocal()));
        }
        self.has_divided_by_zero = true;
        let listed = self.model.quotient_by_zero(&self.real(dividend)?)?;
        self.number(listed.unwrap_or(&Real::ZERO))
    }

    fn apply(&mut self, terms: &Terms, term: TermId, operands: &[&Operand]) -> Step<Operand> {
        let is_true = |operand: &&Operand| matches!(operand, Operand::Bool(true));
        let one = Operand::Rational(Rat::ONE);
        let minus_one = Operand::Rational(Rat::from(-1));
        Ok(match terms.op(term) {
            Op::Symbol(symbol) => match self.model.values.get(symbol) {
                Some(Value::Real(value)) => self.number(value)?,
                Some(Value::Bool(value)) => Operand::Bool(*value),
                None if terms.sort(term) == Sort::Bool => Operand::Bool(false),
                None => Operand::Rational(Rat::ZERO),
            },
            Op::Number(value) => Operand::Rational(value.clone()),
            Op::Root(poly, index) => self.number(&Real::roots_of(poly)?[*index as usize])?,
            Op::Add => self.sum(operands)?,
            Op::Negate => self.product(operands[0], &minus_one)?,
            Op::Multiply => operands.iter().try_fold(one, |product, factor| self.product(&product, factor))?,
            Op::Power(exponent) => power(one, operands[0], *exponent, |a, b| self.product(a, b))?,
            Op::Divide => self.quotient(operands[0], operands[1])?,
            Op::Compare(signs) => {
                let negated = self.product(operands[1], &minus_one)?;
                let difference = self.sum(&[operands[0], &negated])?;
                Operand::Bool(signs.allows(self.sign(&difference)?))
            }
            Op::Not => Operand::Bool(!is_true(&operands[0])),
            Op::And => Operand::Bool(operands.iter().all(is_true)),
            Op::Or => Operand::Bool(operands.iter().any(is_true)),
            Op::Xor => Operand::Bool(is_true(&operands[0]) != is_true(&operands[1])),
            Op::Ite => operands[if is_true(&operands[0]) { 1 } else { 2 }].clone(),
            // It has no bound symbol, so it binds nothing and is its body.
            Op::Exists => operands[0].clone(),
        })
    }
}
