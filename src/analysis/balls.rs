//! The values of expressions in balls, at one precision.
//!
//! An expression gets a ball only if each function in it is smooth on the ball of its argument. So a ball
//! shows that the expression has a value, and over balls for the variables that it has a derivative too.

use super::graph::Graph;
use super::id::Id;
use super::node::{Constant, Node, Unary};
use crate::algebra::{Map, Rat, Sign};
use crate::flint::{Ball, permit_bits};
use crate::scheduler::{Step, spend};

pub(crate) struct Balls {
    precision: u64,
    variables: Vec<Ball>,
    known: Map<Id, Option<Ball>>,
}

impl Unary {
    /// `None` unless the function is smooth on the ball.
    pub fn ball(self, x: &Ball, precision: u64) -> Step<Option<Ball>> {
        let ball = match self {
            Self::Reciprocal => x.reciprocal(precision),
            Self::Power(exponent) => {
                let mut power = Ball::of_f64(1.0);
                power.multiply_by_power(x, exponent as usize, precision)?;
                power
            }
            Self::Root(degree) => match x.sign() {
                Some(Sign::Greater) => x.root(degree, precision),
                Some(Sign::Less) if degree % 2 == 1 => x.negated().root(degree, precision).negated(),
                _ => return Ok(None),
            },
            Self::Exp => x.exp(precision),
            Self::Log => x.log(precision),
            Self::Sin => x.sin(precision),
            Self::Cos => x.cos(precision),
            Self::Asin if [-1.0, 1.0].iter().any(|&end| x.contains(&Ball::of_f64(end))) => return Ok(None),
            Self::Asin => x.asin(precision),
            Self::Atan => x.atan(precision),
        };
        Ok(ball.is_finite().then_some(ball))
    }
}

impl Constant {
    pub(super) fn ball(&self, precision: u64) -> Step<Ball> {
        match self {
            Self::Pi => Ok(Ball::pi(precision)),
            Self::Algebraic(number) => number.ball(precision),
            Self::Coordinate(zero, place) => zero.coordinate(*place, precision),
        }
    }
}

impl Balls {
    /// For the expressions of one graph, with these values of its variables.
    pub fn new(precision: u64, variables: Vec<Ball>) -> Self {
        Self { precision, variables, known: Map::default() }
    }

    pub fn of(&mut self, graph: &Graph, root: Id) -> Step<Option<&Ball>> {
        permit_bits(self.precision)?;
        for id in graph.reachable_where(&[root], |id| !self.known.contains_key(&id)) {
            spend(100)?;
            let has_operands = graph[id].operands().all(|operand| self.known[&operand].is_some());
            let ball = if has_operands { self.apply(&graph[id])? } else { None };
            self.known.insert(id, ball);
        }
        Ok(self.known[&root].as_ref())
    }

    fn apply(&self, node: &Node) -> Step<Option<Ball>> {
        let precision = self.precision;
        let operand = |id: &Id| self.known[id].as_ref().expect("the operands have balls");
        let number = |value: &Rat| Ball::rational(value, precision);
        let product = |mut a: Ball, b: &Ball| {
            a.multiply(b, precision);
            a
        };
        Ok(match node {
            Node::Number(value) => Some(number(value)),
            Node::Constant(constant) => Some(constant.ball(precision)?),
            Node::Variable(var) => self.variables.get(var.index()).cloned(),
            Node::Sum(constant, parts) => {
                let mut sum = number(constant);
                for (factor, part) in parts.iter() {
                    sum.add(&product(number(factor), operand(part)), precision);
                }
                Some(sum)
            }
            Node::Product([a, b]) => Some(product(operand(a).clone(), operand(b))),
            Node::Unary(function, x) => function.ball(operand(x), precision)?,
            Node::Angle([y, x]) => {
                let is_off_the_cut =
                    operand(x).sign() == Some(Sign::Greater) || operand(y).sign().is_some_and(Sign::is_ne);
                is_off_the_cut.then(|| operand(y).atan2(operand(x), precision)).filter(Ball::is_finite)
            }
            Node::Choice(_) | Node::Compare(..) | Node::All(_) | Node::Any(_) => None,
        })
    }
}
