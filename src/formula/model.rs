//! Exact evaluation of the input's own terms, apart from lowering and from every engine.

use std::sync::Arc;

use super::fraction::power;
use super::{Fraction, Op, Sort, Symbol, TermId, Terms};
use crate::algebra::{Map, Point, Rat, Real, Sign, Var, times};
use crate::scheduler::{Step, spend};

/// A larger expression in irrational numbers is replaced by its value.
const LARGEST_EXPRESSION: usize = 400;
/// Rationals up to this many bits are multiplied without the check on size.
const SHORT: u64 = 1 << 16;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Bool(bool),
    Real(Real),
}

/// Symbols without a value are zero or false, and so are the divisions by zero not listed.
#[derive(Clone, Default)]
pub(crate) struct Model {
    values: Map<Symbol, Value>,
    /// Each dividend, with its quotient by zero.
    pub divisions: Vec<(Real, Real)>,
    /// Whether the terms that it is a model of may rely on a division by zero, listed or not.
    pub divides_by_zero: bool,
}

#[derive(Clone)]
enum Partial {
    Bool(bool),
    Rational(Rat),
    /// In the coordinates of the evaluation's point, where its denominator is not zero. It may well
    /// be rational: only its sign at the point tells.
    Expression(Fraction),
    Quantified,
}

impl Model {
    pub fn new(values: Map<Symbol, Value>) -> Self {
        Self { values, ..Self::default() }
    }

    fn quotient_by_zero(&self, dividend: &Real) -> Step<Option<&Real>> {
        for (known, quotient) in &self.divisions {
            if known.compare(dividend)?.is_eq() {
                return Ok(Some(quotient));
            }
        }
        Ok(None)
    }

    pub(super) fn define_division(&mut self, dividend: Real, quotient: Real) -> Step {
        self.divides_by_zero = true;
        if self.quotient_by_zero(&dividend)?.is_none() {
            self.divisions.push((dividend, quotient));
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
        if evaluation.values(terms, roots)?.iter().any(|value| matches!(value, Some(Value::Bool(false)))) {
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

fn fraction(number: &Partial) -> Fraction {
    match number {
        Partial::Rational(value) => Fraction::number(value),
        Partial::Expression(fraction) => fraction.clone(),
        Partial::Bool(_) | Partial::Quantified => unreachable!("the term is a number"),
    }
}

impl<'a> Evaluation<'a> {
    fn new(model: &'a Model) -> Self {
        Self { model, point: Point::default(), coordinates: 0, has_divided_by_zero: false }
    }

    fn values(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Option<Value>>> {
        let mut done: Map<TermId, Partial> = Map::default();
        for term in terms.reachable(roots) {
            let operands: Vec<&Partial> = terms.arguments(term).iter().map(|argument| &done[argument]).collect();
            spend(100 + 30 * operands.len())?;
            let value =
                if terms.has_bound_symbol(term) { Partial::Quantified } else { self.apply(terms, term, &operands)? };
            done.insert(term, value);
        }
        let finish = |root: &TermId| match &done[root] {
            Partial::Bool(value) => Ok(Some(Value::Bool(*value))),
            Partial::Quantified => Ok(None),
            number => Ok(Some(Value::Real(self.real(number)?))),
        };
        roots.iter().map(finish).collect()
    }

    fn number(&mut self, value: &Real) -> Step<Partial> {
        if let Some(value) = value.as_rational() {
            return Ok(Partial::Rational(value.clone()));
        }
        self.coordinates += 1;
        self.point.set(Var(self.coordinates), value)?;
        Ok(Partial::Expression(Fraction::variable(Var(self.coordinates))))
    }

    fn real(&self, number: &Partial) -> Step<Real> {
        let Fraction { numerator, denominator } = fraction(number);
        match *numerator.terms() {
            // c*x/c is the coordinate x, which needs no root to be isolated.
            [ref only] if only.coefficient == denominator.constant_term() && denominator.is_constant() => {
                let coordinate = only.monomial.as_variable().map(|var| self.point.value(var).clone());
                coordinate.map_or_else(|| self.point.quotient(&numerator, &denominator), Ok)
            }
            _ => self.point.quotient(&numerator, &denominator),
        }
    }

    fn settle(&mut self, fraction: Fraction) -> Step<Partial> {
        match fraction.as_number() {
            Some(value) => Ok(Partial::Rational(value)),
            None if fraction.size() > LARGEST_EXPRESSION => self.number(&self.real(&Partial::Expression(fraction))?),
            None => Ok(Partial::Expression(fraction)),
        }
    }

    fn sign(&self, number: &Partial) -> Step<Sign> {
        if let Partial::Rational(value) = number {
            return Ok(value.sign());
        }
        let Fraction { numerator, denominator } = fraction(number);
        Ok(times(self.point.sign(&numerator)?, self.point.sign(&denominator)?))
    }

    fn sum(&mut self, parts: &[&Partial]) -> Step<Partial> {
        let (mut constant, mut others) = (Rat::ZERO, Vec::new());
        for part in parts {
            match part {
                Partial::Rational(value) => constant += value,
                other => others.push(fraction(other)),
            }
        }
        if others.is_empty() {
            return Ok(Partial::Rational(constant));
        }
        others.push(Fraction::number(&constant));
        self.settle(Fraction::sum(&others.iter().collect::<Vec<_>>())?)
    }

    fn product(&mut self, a: &Partial, b: &Partial) -> Step<Partial> {
        match (a, b) {
            (Partial::Rational(a), Partial::Rational(b)) if a.bits() + b.bits() < SHORT => Ok(Partial::Rational(a * b)),
            _ => self.settle(fraction(a).times(&fraction(b))?),
        }
    }

    fn apply(&mut self, terms: &Terms, term: TermId, operands: &[&Partial]) -> Step<Partial> {
        let is_true = |operand: &&Partial| matches!(operand, Partial::Bool(true));
        let (one, minus_one) = (Partial::Rational(Rat::ONE), Partial::Rational(Rat::from(-1)));
        Ok(match terms.op(term) {
            Op::Symbol(symbol) => match self.model.values.get(symbol) {
                Some(Value::Real(value)) => self.number(value)?,
                Some(Value::Bool(value)) => Partial::Bool(*value),
                None if terms.sort(term) == Sort::Bool => Partial::Bool(false),
                None => Partial::Rational(Rat::ZERO),
            },
            Op::Number(value) => Partial::Rational(value.clone()),
            Op::Root(poly, index) => self.number(&Real::roots_of(poly)?[*index as usize])?,
            Op::Add => self.sum(operands)?,
            Op::Negate => self.product(operands[0], &minus_one)?,
            Op::Multiply => operands.iter().try_fold(one, |product, factor| self.product(&product, factor))?,
            Op::Power(exponent) => power(one, operands[0], *exponent, |a, b| self.product(a, b))?,
            Op::Divide if self.sign(operands[1])?.is_eq() => {
                self.has_divided_by_zero = true;
                self.number(self.model.quotient_by_zero(&self.real(operands[0])?)?.unwrap_or(&Real::ZERO))?
            }
            Op::Divide => self.product(operands[0], &Partial::Expression(fraction(operands[1]).reciprocal()))?,
            Op::Compare(signs) => {
                let negated = self.product(operands[1], &minus_one)?;
                let difference = self.sum(&[operands[0], &negated])?;
                Partial::Bool(signs.allows(self.sign(&difference)?))
            }
            Op::Not => Partial::Bool(!is_true(&operands[0])),
            Op::And => Partial::Bool(operands.iter().all(is_true)),
            Op::Or => Partial::Bool(operands.iter().any(is_true)),
            Op::Xor => Partial::Bool(is_true(&operands[0]) != is_true(&operands[1])),
            Op::Ite => operands[if is_true(&operands[0]) { 1 } else { 2 }].clone(),
            // It has no bound symbol, so it binds nothing and is its body.
            Op::Exists => operands[0].clone(),
        })
    }
}
