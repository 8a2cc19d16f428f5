//! Building expressions. Sums are flat and sorted, and rational factors move outward, so that like terms meet.
//! Products are never multiplied out, as that would widen their intervals.

use super::graph::Graph;
use super::id::Id;
use super::node::{Constant, Node, Unary};
use crate::algebra::{Int, Rat, Real, Sign, Var};
use crate::scheduler::charge;

/// A longer sum stays one operand of the next, or else a chain of sums would grow with the square of its length.
const LONGEST_FLATTENED: usize = 64;
/// Longer numbers are left as operations, which nested powers could else make of any length.
const MOST_FOLDED_BITS: u64 = 1 << 14;

/// `numerator / denominator`.
pub(super) fn ratio(numerator: i64, denominator: i64) -> Rat {
    Rat::new(&numerator.into(), &denominator.into())
}

fn exact_root(value: &Rat, degree: u32) -> Option<Rat> {
    if value.sign().is_lt() {
        return exact_root(&-value, degree).filter(|_| degree % 2 == 1).map(|root| -&root);
    }
    let root = |part: &Int| if part.is_zero() { Some(Int::ZERO) } else { part.exact_root(degree) };
    Some(Rat::new(&root(value.numerator())?, &root(value.denominator())?))
}

impl Graph {
    pub fn number(&mut self, value: impl Into<Rat>) -> Id {
        self.intern(Node::Number(value.into()))
    }

    pub fn real(&mut self, value: &Real) -> Id {
        match value.as_rational() {
            Some(rational) => self.number(rational.clone()),
            None => self.constant(Constant::Algebraic(value.clone())),
        }
    }

    pub fn constant(&mut self, constant: Constant) -> Id {
        self.intern(Node::Constant(constant))
    }

    pub fn times_pi(&mut self, factor: Rat) -> Id {
        let pi = self.constant(Constant::Pi);
        self.scaled(factor, pi)
    }

    pub fn variable(&mut self, var: Var) -> Id {
        self.intern(Node::Variable(var))
    }

    /// `constant` and these multiples.
    pub fn sum(&mut self, mut constant: Rat, multiples: impl IntoIterator<Item = (Rat, Id)>) -> Id {
        let mut parts: Vec<(Rat, Id)> = Vec::new();
        for (factor, id) in multiples {
            match &self[id] {
                Node::Number(value) => constant += &(&factor * value),
                Node::Sum(value, inner) if inner.len() <= LONGEST_FLATTENED => {
                    constant += &(&factor * value);
                    parts.extend(inner.iter().map(|(inner_factor, part)| (&factor * inner_factor, *part)));
                }
                _ => parts.push((factor, id)),
            }
        }
        charge(100 + 60 * parts.len());
        parts.sort_by_key(|part| part.1);
        parts.dedup_by(|later, first| {
            let are_alike = later.1 == first.1;
            if are_alike {
                first.0 += &later.0;
            }
            are_alike
        });
        parts.retain(|(factor, _)| !factor.is_zero());
        match &parts[..] {
            [] => self.number(constant),
            [(factor, only)] if constant.is_zero() && *factor == Rat::ONE => *only,
            _ => self.intern(Node::Sum(constant, parts.into())),
        }
    }

    pub fn scaled(&mut self, factor: Rat, id: Id) -> Id {
        if factor == Rat::ONE { id } else { self.sum(Rat::ZERO, [(factor, id)]) }
    }

    pub fn negated(&mut self, id: Id) -> Id {
        self.scaled(Rat::from(-1), id)
    }

    pub fn total(&mut self, summands: impl IntoIterator<Item = Id>) -> Id {
        self.sum(Rat::ZERO, summands.into_iter().map(|id| (Rat::ONE, id)))
    }

    pub fn difference(&mut self, a: Id, b: Id) -> Id {
        self.sum(Rat::ZERO, [(Rat::ONE, a), (Rat::from(-1), b)])
    }

    /// The expression as a factor that is not zero, times one whose first coefficient is 1.
    pub(super) fn monic(&mut self, id: Id) -> (Rat, Id) {
        match self[id].clone() {
            Node::Sum(constant, parts) if parts[0].0 != Rat::ONE && parts[0].0.bits() < MOST_FOLDED_BITS => {
                let factor = &parts[0].0;
                let rest = self.sum(&constant / factor, parts.iter().map(|(other, part)| (other / factor, *part)));
                (factor.clone(), rest)
            }
            _ => (Rat::ONE, id),
        }
    }

    fn short_number(&self, id: Id) -> Option<Rat> {
        self.as_number(id).filter(|value| value.bits() < MOST_FOLDED_BITS).cloned()
    }

    pub fn product(&mut self, a: Id, b: Id) -> Id {
        for (factor, other) in [(a, b), (b, a)] {
            if let Some(factor) = self.short_number(factor) {
                return self.scaled(factor, other);
            }
        }
        let (factor_of_a, a) = self.monic(a);
        let (factor_of_b, b) = self.monic(b);
        let product = if a == b { self.power(a, 2) } else { self.intern(Node::Product([a.min(b), a.max(b)])) };
        self.scaled(&factor_of_a * &factor_of_b, product)
    }

    pub fn quotient(&mut self, dividend: Id, divisor: Id) -> Id {
        let reciprocal = self.unary(Unary::Reciprocal, divisor);
        self.product(dividend, reciprocal)
    }

    pub fn power(&mut self, base: Id, exponent: u32) -> Id {
        match exponent {
            0 => self.number(1),
            1 => base,
            _ => self.unary(Unary::Power(exponent), base),
        }
    }

    pub fn unary(&mut self, function: Unary, operand: Id) -> Id {
        if let Some(value) = self.short_number(operand).and_then(|value| self.known_value(function, &value)) {
            return value;
        }
        if let Node::Unary(inner, argument) = self[operand] {
            match (function, inner) {
                (Unary::Power(exponent), Unary::Root(degree)) if exponent.is_multiple_of(degree) => {
                    return self.power(argument, exponent / degree);
                }
                (Unary::Exp, Unary::Log) | (Unary::Log, Unary::Exp) | (Unary::Sin, Unary::Asin) => return argument,
                (Unary::Reciprocal, Unary::Reciprocal) => return argument,
                _ => {}
            }
        }
        let (outer, operand) = self.factor_out(function, operand);
        let application = self.intern(Node::Unary(function, operand));
        self.scaled(outer, application)
    }

    /// `(k, u)` with `f(operand) = k * f(u)`.
    fn factor_out(&mut self, function: Unary, operand: Id) -> (Rat, Id) {
        let leads_with_minus = matches!(&self[operand], Node::Sum(_, parts) if parts[0].0.sign().is_lt());
        match function {
            Unary::Sin | Unary::Asin | Unary::Atan if leads_with_minus => (Rat::from(-1), self.negated(operand)),
            Unary::Cos if leads_with_minus => (Rat::ONE, self.negated(operand)),
            Unary::Reciprocal => {
                let (factor, rest) = self.monic(operand);
                (&Rat::ONE / &factor, rest)
            }
            Unary::Power(exponent) => match self.monic(operand) {
                (factor, rest) if factor.bits() * u64::from(exponent) < MOST_FOLDED_BITS => {
                    (factor.pow(exponent), rest)
                }
                _ => (Rat::ONE, operand),
            },
            _ => (Rat::ONE, operand),
        }
    }

    /// The values at rational numbers that are rational, or rational multiples of pi.
    fn known_value(&mut self, function: Unary, value: &Rat) -> Option<Id> {
        let size = value.abs();
        let rational = match function {
            Unary::Reciprocal if !value.is_zero() => &Rat::ONE / value,
            Unary::Power(exponent) if value.bits() * u64::from(exponent) < MOST_FOLDED_BITS => value.pow(exponent),
            Unary::Root(degree) => exact_root(value, degree)?,
            Unary::Exp | Unary::Cos if value.is_zero() => Rat::ONE,
            Unary::Sin | Unary::Asin | Unary::Atan if value.is_zero() => Rat::ZERO,
            Unary::Log if *value == Rat::ONE => Rat::ZERO,
            Unary::Asin if size == Rat::ONE => return Some(self.times_pi(value / &Rat::from(2))),
            Unary::Asin if size == ratio(1, 2) => return Some(self.times_pi(value / &Rat::from(3))),
            Unary::Atan if size == Rat::ONE => return Some(self.times_pi(value / &Rat::from(4))),
            _ => return None,
        };
        Some(self.number(rational))
    }

    /// The angle of the point `(x, y)`.
    pub fn angle(&mut self, y: Id, x: Id) -> Id {
        let [sign_of_y, sign_of_x] = [y, x].map(|id| self.as_number(id).map(Rat::sign));
        let half_turns = match (sign_of_y, sign_of_x) {
            (_, Some(Sign::Greater)) => Rat::ZERO,
            (Some(Sign::Less), Some(Sign::Less)) => Rat::from(-1),
            (Some(_), Some(Sign::Less)) => Rat::ONE,
            (Some(side), Some(Sign::Equal)) if side.is_ne() => return self.times_pi(ratio(side as i64, 2)),
            _ => return self.intern(Node::Angle([y, x])),
        };
        let slope = self.quotient(y, x);
        let parts = [self.unary(Unary::Atan, slope), self.times_pi(half_turns)];
        self.total(parts)
    }

    pub fn choice(&mut self, condition: Id, a: Id, b: Id) -> Id {
        match self.as_truth(condition) {
            Some(truth) => [b, a][usize::from(truth)],
            None if a == b => a,
            None => self.intern(Node::Choice([condition, a, b])),
        }
    }
}
