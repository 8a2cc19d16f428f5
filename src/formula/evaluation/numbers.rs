//! Arithmetic on the values of subterms.
//!
//! Each algebraic number that is met becomes a coordinate of one point. Arithmetic on them is done on
//! expressions in the coordinates, so that only comparisons and divisors need a sign. What has a transcendental
//! operand becomes an expression of analysis.

use crate::algebra::{Fraction, Point, Poly, Rat, Real, Sign, Var, power, times};
use crate::analysis::{Calculator, Id, Transcendental, Unary};
use crate::formula::Value;
use crate::scheduler::Step;

/// An expression with more terms is replaced by its value. That takes resultants, but stops the
/// expression from growing further. The bound is not tuned.
const LARGEST_EXPRESSION: usize = 400;
/// Rationals up to this many bits are far from any limit on size, and are multiplied without a check.
const MOST_UNCHECKED_BITS: u64 = 1 << 16;

/// The value of a subterm.
#[derive(Clone)]
pub(super) enum Operand {
    Bool(bool),
    Rational(Rat),
    /// In the coordinates of the point, where its denominator is not zero. It may well be rational: only its
    /// sign at the point tells.
    Expression(Fraction),
    /// In the calculator's graph. It has a value.
    Transcendental(Id),
    /// Neither a Boolean nor a number.
    Other(Value),
    /// It has a bound symbol, or rests on a sign that was not found.
    Undecided,
}

impl Operand {
    fn is_transcendental(&self) -> bool {
        matches!(self, Self::Transcendental(_))
    }

    fn fraction(&self) -> Fraction {
        match self {
            Self::Rational(value) => Fraction::number(value),
            Self::Expression(fraction) => fraction.clone(),
            _ => unreachable!("the term is an algebraic number"),
        }
    }
}

#[derive(Default)]
pub(super) struct Numbers {
    point: Point,
    coordinates: u32,
    pub calculator: Calculator,
}

impl Numbers {
    pub fn value(&mut self, operand: &Operand) -> Step<Value> {
        Ok(match self.simplified(operand)? {
            Operand::Bool(value) => Value::Bool(value),
            Operand::Other(value) => value,
            Operand::Transcendental(id) => {
                Value::Transcendental(Transcendental::all_of(&self.calculator.graph, &[id])?.remove(0))
            }
            number => Value::Real(self.real(&number)?),
        })
    }

    pub fn operand(&mut self, value: Value) -> Step<Operand> {
        match value {
            Value::Bool(value) => Ok(Operand::Bool(value)),
            Value::Real(value) => self.number(&value),
            Value::Transcendental(value) => Ok(Operand::Transcendental(value.in_calculator(&mut self.calculator)?)),
            other => Ok(Operand::Other(other)),
        }
    }

    pub fn number(&mut self, value: &Real) -> Step<Operand> {
        if let Some(value) = value.as_rational() {
            return Ok(Operand::Rational(value.clone()));
        }
        self.coordinates += 1;
        self.point.set(Var(self.coordinates), value)?;
        Ok(Operand::Expression(Fraction::variable(Var(self.coordinates))))
    }

    /// For a node of the calculator's graph that has a value.
    pub fn of_node(&self, id: Id) -> Operand {
        self.calculator.graph.as_number(id).cloned().map_or(Operand::Transcendental(id), Operand::Rational)
    }

    pub fn node(&mut self, number: &Operand) -> Step<Id> {
        match number {
            Operand::Transcendental(id) => Ok(*id),
            algebraic => Ok(self.calculator.graph.real(&self.real(algebraic)?)),
        }
    }

    /// A rational, if an expression of analysis is shown to be one.
    pub fn simplified(&mut self, operand: &Operand) -> Step<Operand> {
        let rational = if let Operand::Transcendental(id) = operand { self.calculator.as_rational(*id)? } else { None };
        Ok(rational.map_or_else(|| operand.clone(), Operand::Rational))
    }

    fn real(&self, number: &Operand) -> Step<Real> {
        if let Operand::Rational(value) = number {
            return Ok(value.clone().into());
        }
        let Fraction { numerator, denominator } = number.fraction();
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

    pub fn sign(&mut self, number: &Operand) -> Step<Option<Sign>> {
        match number {
            Operand::Rational(value) => Ok(Some(value.sign())),
            Operand::Transcendental(id) => self.calculator.sign(*id),
            _ => {
                let Fraction { numerator, denominator } = number.fraction();
                Ok(Some(times(self.point.sign(&numerator)?, self.point.sign(&denominator)?)))
            }
        }
    }

    pub fn floor(&mut self, number: &Operand) -> Step<Operand> {
        let floor = match number {
            Operand::Transcendental(id) => self.calculator.floor(*id)?,
            algebraic => Some(self.real(algebraic)?.floor()?),
        };
        Ok(floor.map_or(Operand::Undecided, |floor| Operand::Rational(floor.into())))
    }

    pub fn sum(&mut self, parts: &[&Operand]) -> Step<Operand> {
        if parts.iter().any(|part| part.is_transcendental()) {
            let nodes: Vec<Id> = parts.iter().map(|part| self.node(part)).collect::<Step<_>>()?;
            let sum = self.calculator.graph.total(nodes);
            return Ok(self.of_node(sum));
        }
        let mut constant = Rat::ZERO;
        let mut others = Vec::new();
        for part in parts {
            match part {
                Operand::Rational(value) => constant += value,
                other => others.push(other.fraction()),
            }
        }
        if others.is_empty() {
            return Ok(Operand::Rational(constant));
        }
        others.push(Fraction::number(&constant));
        self.expression(Fraction::sum(&others.iter().collect::<Vec<_>>())?)
    }

    pub fn product(&mut self, a: &Operand, b: &Operand) -> Step<Operand> {
        match (a, b) {
            (Operand::Rational(a), Operand::Rational(b)) if a.bits() + b.bits() < MOST_UNCHECKED_BITS => {
                Ok(Operand::Rational(a * b))
            }
            _ if a.is_transcendental() || b.is_transcendental() => {
                let [a, b] = [self.node(a)?, self.node(b)?];
                let product = self.calculator.graph.product(a, b);
                Ok(self.of_node(product))
            }
            _ => self.expression(a.fraction().times(&b.fraction())?),
        }
    }

    pub fn power(&mut self, base: &Operand, exponent: u32) -> Step<Operand> {
        if let Operand::Transcendental(base) = *base {
            let power = self.calculator.graph.power(base, exponent);
            return Ok(self.of_node(power));
        }
        power(Operand::Rational(Rat::ONE), base, exponent, |a, b| self.product(a, b))
    }

    fn unary(&mut self, function: Unary, operand: Id) -> Operand {
        let result = self.calculator.graph.unary(function, operand);
        self.of_node(result)
    }

    /// Of a number that is not zero.
    pub fn reciprocal(&mut self, number: &Operand) -> Operand {
        match *number {
            Operand::Transcendental(id) => self.unary(Unary::Reciprocal, id),
            _ => Operand::Expression(number.fraction().reciprocal()),
        }
    }

    /// The real root of this degree, and the one that is not negative if there are two. There must be one.
    pub fn root(&mut self, radicand: &Operand, degree: u32) -> Step<Operand> {
        if let Operand::Transcendental(id) = *radicand {
            return Ok(self.unary(Unary::Root(degree), id));
        }
        let Fraction { numerator, denominator } = radicand.fraction();
        // No coordinate has this variable.
        let root = Var(0);
        let definition = &denominator.times(&Poly::variable(root).pow(degree)?)? - &numerator;
        let line = self.point.line(&definition, root)?;
        self.number(line.roots.last().expect("the radicand has a root"))
    }
}
