//! Exact evaluation of the input's terms, apart from lowering and from every engine.
//!
//! Each irrational number that is met becomes a coordinate of one point. Arithmetic on them is done
//! on expressions in the coordinates, so that only comparisons and divisors need a sign.

use std::sync::Arc;

use super::foreign::apply_foreign;
use super::fraction::{Fraction, power};
use super::model::Model;
use super::op::{Features, Op};
use super::sorts::Sort;
use super::term::{TermId, Terms};
use super::value::Value;
use crate::algebra::{Map, Point, Poly, Rat, Real, Sign, Var, push_new, times};
use crate::scheduler::{Step, spend};

/// An expression with more terms is replaced by its value. That takes resultants, but stops the
/// expression from growing further. The bound is not tuned.
const LARGEST_EXPRESSION: usize = 400;
/// Rationals up to this many bits are far from any limit on size, and are multiplied without a check.
const MOST_UNCHECKED_BITS: u64 = 1 << 16;

/// The value of a subterm.
#[derive(Clone)]
enum Operand {
    Bool(bool),
    Rational(Rat),
    /// In the coordinates of the evaluation's point, where its denominator is not zero. It may well
    /// be rational: only its sign at the point tells.
    Expression(Fraction),
    /// Neither a Boolean nor a number.
    Other(Value),
    /// It has a bound symbol, and is not evaluated.
    Quantified,
}

impl Model {
    /// The value of each term; `None` for one that rests on a quantifier.
    pub fn evaluate(&self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Option<Value>>> {
        Evaluation::new(self).values(terms, roots)
    }

    /// This as a model of the terms, unless one of them is false or an integer symbol has a fraction. It
    /// need not have been found for them, so it learns here which partial functions they rely on.
    pub fn confirm(mut self: Arc<Self>, terms: &Terms, roots: &[TermId]) -> Step<Option<Arc<Self>>> {
        let mut evaluation = Evaluation::new(&self);
        let values = evaluation.values(terms, roots)?;
        if values.iter().any(|value| matches!(value, Some(Value::Bool(false)))) || !self.is_integral(terms, roots)? {
            return Ok(None);
        }
        for function in evaluation.partial_functions {
            if !self.partial_functions.contains(&function) {
                Arc::make_mut(&mut self).partial_functions.push(function);
            }
        }
        Ok(Some(self))
    }

    fn is_integral(&self, terms: &Terms, roots: &[TermId]) -> Step<bool> {
        for term in terms.reachable_where(roots, |term| terms.features(term).has_any(Features::INTEGER_SYMBOL)) {
            if let Some(Value::Real(value)) = terms.as_symbol(term).and_then(|symbol| self.values.get(&symbol))
                && terms.sort(term) == Sort::Int
                && value.as_integer()?.is_none()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

struct Evaluation<'a> {
    model: &'a Model,
    point: Point,
    coordinates: u32,
    /// Those that were applied outside their domains.
    partial_functions: Vec<Op>,
}

fn fraction(number: &Operand) -> Fraction {
    match number {
        Operand::Rational(value) => Fraction::number(value),
        Operand::Expression(fraction) => fraction.clone(),
        Operand::Bool(_) | Operand::Other(_) | Operand::Quantified => unreachable!("the term is a number"),
    }
}

impl<'a> Evaluation<'a> {
    fn new(model: &'a Model) -> Self {
        Self { model, point: Point::default(), coordinates: 0, partial_functions: Vec::new() }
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
            Operand::Quantified => Ok(None),
            operand => self.value(operand).map(Some),
        };
        roots.iter().map(finish).collect()
    }

    fn value(&self, operand: &Operand) -> Step<Value> {
        Ok(match operand {
            Operand::Bool(value) => Value::Bool(*value),
            Operand::Other(value) => value.clone(),
            number => Value::Real(self.real(number)?),
        })
    }

    fn operand(&mut self, value: Value) -> Step<Operand> {
        match value {
            Value::Bool(value) => Ok(Operand::Bool(value)),
            Value::Real(value) => self.number(&value),
            other => Ok(Operand::Other(other)),
        }
    }

    /// What the model's table says of a function that is declared, or is applied outside its domain.
    fn look_up(&mut self, terms: &Terms, term: TermId, argument_values: &[Value]) -> Step<Operand> {
        let op = terms.op(term);
        if !matches!(op, Op::Call(_)) {
            push_new(&mut self.partial_functions, op.clone());
        }
        self.operand(match self.model.tables.get(op) {
            Some(table) => table.at(argument_values)?.clone(),
            None => Value::simplest(terms.sort(term), &terms.sorts)?,
        })
    }

    /// The real root of this degree, and the one that is not negative if there are two.
    fn root(&mut self, radicand: &Operand, degree: u32) -> Step<Operand> {
        let Fraction { numerator, denominator } = fraction(radicand);
        // No coordinate has this variable.
        let root = Var(0);
        let definition = &denominator.times(&Poly::variable(root).pow(degree)?)? - &numerator;
        let line = self.point.line(&definition, root)?;
        self.number(line.roots.last().expect("the radicand has a root"))
    }

    fn foreign(&mut self, terms: &Terms, term: TermId, operands: &[&Operand]) -> Step<Operand> {
        let values: Vec<Value> = operands.iter().map(|operand| self.value(operand)).collect::<Step<_>>()?;
        match apply_foreign(terms.op(term), &values, terms.sort(term), &terms.sorts)? {
            Some(value) => self.operand(value),
            None if matches!(terms.op(term), Op::Div | Op::Mod) => self.look_up(terms, term, &values[..1]),
            None => self.look_up(terms, term, &values),
        }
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

    fn apply(&mut self, terms: &Terms, term: TermId, operands: &[&Operand]) -> Step<Operand> {
        let is_true = |operand: &&Operand| matches!(operand, Operand::Bool(true));
        let one = Operand::Rational(Rat::ONE);
        let minus_one = Operand::Rational(Rat::from(-1));
        Ok(match terms.op(term) {
            Op::Symbol(symbol) => match self.model.values.get(symbol) {
                Some(value) => self.operand(value.clone())?,
                None => self.operand(Value::simplest(terms.sort(term), &terms.sorts)?)?,
            },
            Op::Number(value) | Op::Numeral(value) => Operand::Rational(value.clone()),
            Op::Root(poly, index) => self.number(&Real::roots_of(poly)?[*index as usize])?,
            Op::Add => self.sum(operands)?,
            Op::Negate => self.product(operands[0], &minus_one)?,
            Op::Multiply => operands.iter().try_fold(one, |product, factor| self.product(&product, factor))?,
            Op::Power(exponent) => power(one, operands[0], *exponent, |a, b| self.product(a, b))?,
            Op::Divide if self.sign(operands[1])?.is_ne() => {
                self.product(operands[0], &Operand::Expression(fraction(operands[1]).reciprocal()))?
            }
            &Op::Radical { power: exponent, degree } if degree % 2 == 1 || self.sign(operands[0])?.is_ge() => {
                let root = self.root(operands[0], degree)?;
                power(one, &root, exponent, |a, b| self.product(a, b))?
            }
            Op::Divide | Op::Radical { .. } => self.look_up(terms, term, &[self.value(operands[0])?])?,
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
            // A quantifier without a bound symbol binds nothing, and is its body.
            Op::Exists | Op::Trigger | Op::ToReal => operands[0].clone(),
            _ => self.foreign(terms, term, operands)?,
        })
    }
}
