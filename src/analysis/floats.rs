//! A tape's values and gradients at a point, in plain floats. They only suggest.

use super::id::Id;
use super::node::{Node, Unary};
use super::tape::Tape;
use crate::algebra::{Sign, Var};
use crate::scheduler::{Step, charge, spend};

/// An argument outside a domain is moved this far inside, so that a search can go on and find its way back.
const INSIDE: f64 = 1e-12;

/// A formula has the value 1 if it holds, and else 0.
#[derive(Default)]
pub(crate) struct Floats {
    values: Vec<f64>,
    derivatives: Vec<f64>,
}

impl Unary {
    fn clamped(self, x: f64) -> f64 {
        match self {
            Self::Reciprocal if x == 0.0 => INSIDE,
            Self::Log if x <= 0.0 => INSIDE,
            Self::Root(degree) if degree % 2 == 0 => x.max(0.0),
            Self::Asin => x.clamp(-1.0, 1.0),
            _ => x,
        }
    }

    pub fn approximate(self, x: f64) -> f64 {
        let x = self.clamped(x);
        match self {
            Self::Reciprocal => x.recip(),
            Self::Power(exponent) => x.powi(exponent as i32),
            Self::Root(2) => x.sqrt(),
            Self::Root(degree) => x.abs().powf(f64::from(degree).recip()).copysign(x),
            Self::Exp => x.exp(),
            Self::Log => x.ln(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Asin => x.asin(),
            Self::Atan => x.atan(),
        }
    }

    /// Zero where there is none.
    fn approximate_slope(self, x: f64, y: f64) -> f64 {
        let slope = match self {
            _ if self.clamped(x) != x => 0.0,
            Self::Reciprocal => -y * y,
            Self::Power(exponent) => f64::from(exponent) * x.powi(exponent as i32 - 1),
            Self::Root(degree) => y / (f64::from(degree) * x),
            Self::Exp => y,
            Self::Log => x.recip(),
            Self::Sin => x.cos(),
            Self::Cos => -x.sin(),
            Self::Asin => (1.0 - x * x).sqrt().recip(),
            Self::Atan => (1.0 + x * x).recip(),
        };
        if slope.is_finite() { slope } else { 0.0 }
    }
}

impl Floats {
    pub fn value(&self, slot: Id) -> f64 {
        self.values[slot.index()]
    }

    pub fn holds(&self, formula: Id) -> bool {
        self.value(formula) > 0.0
    }

    pub fn evaluate(&mut self, tape: &Tape, point: &[f64]) -> Step {
        spend(15 * tape.len())?;
        self.values.clear();
        for node in &tape.nodes {
            let value = match *node {
                Node::Number(value) => value.center(),
                Node::Constant(_) => unreachable!("a tape has intervals for its constants"),
                Node::Variable(var) => point[var.index()],
                Node::Sum(constant, ref parts) => {
                    constant.low + parts.iter().map(|&(factor, part)| factor.low * self.value(part)).sum::<f64>()
                }
                Node::Product([a, b]) => self.value(a) * self.value(b),
                Node::Unary(function, x) => function.approximate(self.value(x)),
                Node::Angle([y, x]) => self.value(y).atan2(self.value(x)),
                Node::Choice([condition, a, b]) => self.value(if self.holds(condition) { a } else { b }),
                Node::Compare(operand, signs) => {
                    self.value(operand).partial_cmp(&0.0).is_some_and(|sign: Sign| signs.allows(sign)).into()
                }
                Node::All(ref parts) => parts.iter().all(|&part| self.holds(part)).into(),
                Node::Any(ref parts) => parts.iter().any(|&part| self.holds(part)).into(),
            };
            self.values.push(value);
        }
        Ok(())
    }

    /// At the point that was evaluated last.
    pub fn gradient(&mut self, tape: &Tape, root: Id) -> Vec<(Var, f64)> {
        charge(50 + 2 * root.index());
        let Self { values, derivatives } = self;
        derivatives.clear();
        derivatives.resize(root.index(), 0.0);
        derivatives.push(1.0);
        let mut gradient = Vec::new();
        while let Some(derivative) = derivatives.pop() {
            if derivative == 0.0 {
                continue;
            }
            charge(15);
            let place = derivatives.len();
            let value = |operand: Id| values[operand.index()];
            let mut add = |operand: Id, slope: f64| derivatives[operand.index()] += derivative * slope;
            match tape.nodes[place] {
                Node::Variable(var) => gradient.push((var, derivative)),
                Node::Sum(_, ref parts) => parts.iter().for_each(|&(factor, part)| add(part, factor.low)),
                Node::Product([a, b]) => {
                    add(a, value(b));
                    add(b, value(a));
                }
                Node::Unary(function, x) => add(x, function.approximate_slope(value(x), values[place])),
                Node::Angle([y, x]) => {
                    let squared_radius = (value(x).powi(2) + value(y).powi(2)).max(INSIDE);
                    add(y, value(x) / squared_radius);
                    add(x, -value(y) / squared_radius);
                }
                Node::Choice([condition, a, b]) => add(if value(condition) > 0.0 { a } else { b }, 1.0),
                _ => {}
            }
        }
        gradient
    }
}
