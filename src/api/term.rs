//! Real and Boolean terms, with operators.

use std::collections::BTreeMap;
use std::convert::identity;
use std::fmt;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub};
use std::str::FromStr;
use std::sync::Arc;

use super::error::Error;
use super::node::{Head, Node};
use super::variables::Variables;
use crate::algebra::{Rat, Signs};
use crate::formula::{Op, Sort, Terms};
use crate::smtlib::{parse_infix, parse_rational, term_text};

/// A real-valued term. Terms are cheap to clone, and belong to no solver.
///
/// ```
/// use cyclad::Real;
///
/// let x = Real::variable("x");
/// let half: Real = "0.5".parse()?;
/// assert_eq!((x.pow(2) + half * &x).gt(1).to_string(), "(> (+ (^ x 2) (* (/ 1.0 2.0) x)) 1.0)");
/// # Ok::<(), cyclad::Error>(())
/// ```
#[derive(Clone)]
pub struct Real(pub(super) Arc<Node>);

/// A formula. `&`, `|`, `^` and `!` combine formulas, and [`str::parse`] reads one as people write it.
#[derive(Clone)]
pub struct Bool(pub(super) Arc<Node>);

impl Real {
    /// Variables with the same name are the same variable.
    pub fn variable(name: &str) -> Self {
        Self(Node::variable(name, Sort::Real))
    }

    /// A function of which nothing is known but what is asserted. Those with the same name, the same number
    /// of arguments and the same type of result are the same function.
    ///
    /// ```
    /// use cyclad::{Answer, Real, Solver};
    ///
    /// let f = |argument: &Real| Real::function("f", &[argument]);
    /// let x = Real::variable("x");
    /// let mut solver = Solver::new();
    /// solver.assert(x.pow(3).equals(8) & f(&x).gt(f(&2.into())));
    /// assert_eq!(solver.check(), Answer::Unsat);
    /// ```
    pub fn function(name: &str, arguments: &[&Real]) -> Self {
        Self(Node::call(name, Sort::Real, arguments.iter().map(|argument| &argument.0)))
    }

    /// A negative exponent divides.
    pub fn pow(&self, exponent: i32) -> Self {
        let power = Self(Node::apply(Op::Power(exponent.unsigned_abs()), [&self.0]));
        if exponent < 0 { 1 / power } else { power }
    }

    /// The root that is not negative. For a negative number it is some function of that, as is a division by zero.
    pub fn sqrt(&self) -> Self {
        Self(Node::apply(Op::Radical { power: 1, degree: 2 }, [&self.0]))
    }

    /// The power with the exponent `numerator / denominator`. If that has an even denominator in lowest terms, a
    /// negative number is treated as by [`Self::sqrt`]. Fails for a denominator of zero.
    pub fn pow_ratio(&self, numerator: i16, denominator: u16) -> Result<Self, Error> {
        if denominator == 0 {
            return Err(Error::Term("the denominator of an exponent must not be zero".into()));
        }
        let exponent = &Rat::from(i64::from(numerator)) / &Rat::from(i64::from(denominator));
        let [power, degree] = [exponent.numerator(), exponent.denominator()]
            .map(|part| part.small().expect("it has 16 bits").unsigned_abs() as u32);
        let op = if degree == 1 { Op::Power(power) } else { Op::Radical { power, degree } };
        let power = Self(Node::apply(op, [&self.0]));
        Ok(if numerator < 0 { 1 / power } else { power })
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        self.lt(0).if_else(-self, self)
    }

    fn compare(&self, signs: Signs, other: impl Into<Self>) -> Bool {
        Bool(Node::compare(&self.0, signs, &other.into().0))
    }

    /// `self < other`.
    pub fn lt(&self, other: impl Into<Self>) -> Bool {
        self.compare(Signs::LT, other)
    }

    /// `self <= other`.
    pub fn le(&self, other: impl Into<Self>) -> Bool {
        self.compare(Signs::LE, other)
    }

    /// `self > other`.
    pub fn gt(&self, other: impl Into<Self>) -> Bool {
        self.compare(Signs::GT, other)
    }

    /// `self >= other`.
    pub fn ge(&self, other: impl Into<Self>) -> Bool {
        self.compare(Signs::GE, other)
    }

    /// `self = other`.
    pub fn equals(&self, other: impl Into<Self>) -> Bool {
        self.compare(Signs::EQ, other)
    }

    pub(super) fn as_variable(&self) -> Result<&Arc<Node>, Error> {
        if matches!(self.0.head, Head::Variable(..)) {
            Ok(&self.0)
        } else {
            Err(Error::Term(format!("{self} is not a variable")))
        }
    }
}

impl Bool {
    /// Variables with the same name are the same variable.
    pub fn variable(name: &str) -> Self {
        Self(Node::variable(name, Sort::Bool))
    }

    /// As [`Real::function`], with Boolean results.
    pub fn function(name: &str, arguments: &[&Real]) -> Self {
        Self(Node::call(name, Sort::Bool, arguments.iter().map(|argument| &argument.0)))
    }

    /// That `conclusion` holds if this does.
    pub fn implies(&self, conclusion: impl Into<Self>) -> Self {
        !self | conclusion
    }

    /// `then` where this holds, and `otherwise` elsewhere.
    pub fn if_else(&self, then: impl Into<Real>, otherwise: impl Into<Real>) -> Real {
        Real(Node::apply(Op::Ite, [&self.0, &then.into().0, &otherwise.into().0]))
    }

    /// That `body` holds for some values of `variables`. Fails if one of them is no variable.
    pub fn exists(variables: &[&Real], body: impl Into<Self>) -> Result<Self, Error> {
        let variables = variables.iter().map(|variable| variable.as_variable()).collect::<Result<Vec<_>, _>>()?;
        Ok(Self(Node::apply(Op::Exists, variables.into_iter().chain([&body.into().0]))))
    }

    /// That `body` holds for all values of `variables`. Fails if one of them is no variable.
    pub fn forall(variables: &[&Real], body: impl Into<Self>) -> Result<Self, Error> {
        Self::exists(variables, !body.into()).map(Not::not)
    }
}

impl From<i64> for Real {
    fn from(value: i64) -> Self {
        Self(Node::number(Rat::from(value)))
    }
}

impl From<bool> for Bool {
    fn from(value: bool) -> Self {
        // The empty conjunction is true, and the empty disjunction false.
        Self(Node::apply(if value { Op::And } else { Op::Or }, []))
    }
}

/// Reads an exact number of any size: `-12`, `0.125` or `22/7`.
impl FromStr for Real {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self, Error> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let numerator = parse_rational(numerator.trim());
        let denominator = parse_rational(denominator.trim()).filter(|denominator| !denominator.is_zero());
        let (Some(numerator), Some(denominator)) = (numerator, denominator) else {
            return Err(Error::Syntax(format!("{text} is not a number")));
        };
        Ok(Self(Node::number(&numerator / &denominator)))
    }
}

/// Reads a formula such as `exists x. a*x^2 + b*x + c = 0 and a > 0`.
impl FromStr for Bool {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self, Error> {
        let mut terms = Terms::default();
        let mut names = BTreeMap::new();
        let reading = parse_infix(text, Sort::Bool, &mut terms, &mut names);
        let root = reading.map_err(|fault| Error::Syntax(fault.to_string()))?.root;
        Ok(Self(Node::from_term(&terms, root, &names)))
    }
}

fn smtlib_text(node: &Arc<Node>) -> String {
    let mut terms = Terms::default();
    let mut variables = Variables::default();
    let root = variables.intern(node, &mut terms);
    term_text(&terms, root, variables.named_symbols())
}

/// What both kinds of term have: conversion from a reference, negation, and printing.
macro_rules! shared_traits {
    ($type:ident, $negation:ident, $method:ident, $op:expr) => {
        impl From<&$type> for $type {
            fn from(term: &$type) -> Self {
                term.clone()
            }
        }

        impl $negation for &$type {
            type Output = $type;
            fn $method(self) -> $type {
                $type(Node::apply($op, [&self.0]))
            }
        }

        impl $negation for $type {
            type Output = $type;
            fn $method(self) -> $type {
                (&self).$method()
            }
        }

        /// In SMT-LIB.
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(&smtlib_text(&self.0))
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    };
}

/// A binary operator, with a term, a reference or a `$plain` value on the left. `$right` is applied
/// to the right operand first, which turns `a - b` into `a + (-b)`.
macro_rules! operator {
    ($type:ident, $plain:ty, $name:ident, $method:ident, $op:expr, $right:expr) => {
        impl<T: Into<$type>> $name<T> for &$type {
            type Output = $type;
            fn $method(self, other: T) -> $type {
                $type(Node::apply($op, [&self.0, &$right(other.into()).0]))
            }
        }

        impl<T: Into<$type>> $name<T> for $type {
            type Output = $type;
            fn $method(self, other: T) -> $type {
                (&self).$method(other)
            }
        }

        impl $name<$type> for $plain {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                $type::from(self).$method(other)
            }
        }

        impl $name<&$type> for $plain {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                $type::from(self).$method(other)
            }
        }
    };
}

shared_traits!(Real, Neg, neg, Op::Negate);
shared_traits!(Bool, Not, not, Op::Not);
operator!(Real, i64, Add, add, Op::Add, identity);
operator!(Real, i64, Sub, sub, Op::Add, <Real as Neg>::neg);
operator!(Real, i64, Mul, mul, Op::Multiply, identity);
operator!(Real, i64, Div, div, Op::Divide, identity);
operator!(Bool, bool, BitAnd, bitand, Op::And, identity);
operator!(Bool, bool, BitOr, bitor, Op::Or, identity);
operator!(Bool, bool, BitXor, bitxor, Op::Xor, identity);
