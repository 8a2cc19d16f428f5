//! The operations of expressions and formulas.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::id::Id;
use super::zero::Zero;
use crate::algebra::{Rat, Real, Signs, Var};

/// The primitive functions of one argument. None has a value outside its domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Reciprocal,
    /// The exponent is 2 or more.
    Power(u32),
    /// The real root of this degree, and the one that is not negative if there are two.
    Root(u32),
    Exp,
    Log,
    Sin,
    Cos,
    Asin,
    Atan,
}

/// A number that is not written as a fraction. Equal ones may be different constants.
#[derive(Clone)]
pub(crate) enum Constant {
    Pi,
    Algebraic(Real),
    /// This coordinate of the solution of some equations.
    Coordinate(Arc<Zero>, usize),
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Pi, Self::Pi) => true,
            (Self::Algebraic(a), Self::Algebraic(b)) => a.is_identical(b),
            (Self::Coordinate(a, i), Self::Coordinate(b, j)) => Arc::ptr_eq(a, b) && i == j,
            _ => false,
        }
    }
}

impl Eq for Constant {}

/// Not by address, which would differ from run to run.
impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if let Self::Coordinate(_, place) = self {
            place.hash(state);
        }
    }
}

/// `N` is the kind of its numbers: exact in a graph, and intervals on a tape.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Node<N = Rat> {
    Number(N),
    Constant(Constant),
    Variable(Var),
    /// A number, and multiples of other nodes.
    Sum(N, Arc<[(N, Id)]>),
    Product([Id; 2]),
    Unary(Unary, Id),
    /// Of `[y, x]`: the angle of the point `(x, y)`, in `(-pi, pi]`. The origin has none.
    Angle([Id; 2]),
    /// A formula, the value where it holds, and the value elsewhere.
    Choice([Id; 3]),

    // The rest are formulas.
    /// The operand has one of these signs.
    Compare(Id, Signs),
    All(Arc<[Id]>),
    Any(Arc<[Id]>),
}

impl<N> Node<N> {
    pub fn operands(&self) -> impl Iterator<Item = Id> {
        let (parts, others): (&[(N, Id)], &[Id]) = match self {
            Self::Number(_) | Self::Constant(_) | Self::Variable(_) => (&[], &[]),
            Self::Sum(_, parts) => (parts, &[]),
            Self::Product(operands) | Self::Angle(operands) => (&[], operands),
            Self::Unary(_, operand) | Self::Compare(operand, _) => (&[], std::slice::from_ref(operand)),
            Self::Choice(operands) => (&[], operands),
            Self::All(operands) | Self::Any(operands) => (&[], operands),
        };
        parts.iter().map(|part| part.1).chain(others.iter().copied())
    }

    pub fn is_formula(&self) -> bool {
        matches!(self, Self::Compare(..) | Self::All(_) | Self::Any(_))
    }

    /// The same operation, with other numbers and operands.
    pub(super) fn map<M>(&self, number: impl Fn(&N) -> M, image: impl Fn(Id) -> Id) -> Node<M> {
        match self {
            Self::Number(value) => Node::Number(number(value)),
            Self::Constant(constant) => Node::Constant(constant.clone()),
            Self::Variable(var) => Node::Variable(*var),
            Self::Sum(constant, parts) => {
                Node::Sum(number(constant), parts.iter().map(|(factor, part)| (number(factor), image(*part))).collect())
            }
            Self::Product(operands) => Node::Product(operands.map(image)),
            Self::Unary(function, operand) => Node::Unary(*function, image(*operand)),
            Self::Angle(operands) => Node::Angle(operands.map(image)),
            Self::Choice(operands) => Node::Choice(operands.map(image)),
            Self::Compare(operand, signs) => Node::Compare(image(*operand), *signs),
            Self::All(parts) => Node::All(parts.iter().copied().map(image).collect()),
            Self::Any(parts) => Node::Any(parts.iter().copied().map(image).collect()),
        }
    }
}
