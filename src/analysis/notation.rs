//! Operators for writing definitions and lemmas as mathematics: `x.gt(0).implies(y.lt(x + 1))`.

use std::cell::RefCell;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::graph::Graph;
use super::id::Id;
use super::node::{Constant, Unary};
use crate::algebra::{Rat, Signs};

/// A graph that several expressions can add to.
#[derive(Default)]
pub(crate) struct Sheet(RefCell<Graph>);

/// An expression or a formula on a sheet.
#[derive(Clone, Copy)]
pub(crate) struct Expr<'a> {
    sheet: &'a Sheet,
    pub id: Id,
}

/// What can stand beside an expression.
pub(crate) trait Operand {
    fn on(self, sheet: &Sheet) -> Id;
}

impl Operand for Expr<'_> {
    fn on(self, _: &Sheet) -> Id {
        self.id
    }
}

impl Operand for &Rat {
    fn on(self, sheet: &Sheet) -> Id {
        sheet.0.borrow_mut().number(self.clone())
    }
}

impl Operand for i64 {
    fn on(self, sheet: &Sheet) -> Id {
        sheet.0.borrow_mut().number(self)
    }
}

impl Graph {
    /// Lends the graph as a sheet.
    pub fn write<T>(&mut self, write: impl FnOnce(&Sheet) -> T) -> T {
        let sheet = Sheet(RefCell::new(std::mem::take(self)));
        let result = write(&sheet);
        *self = sheet.0.into_inner();
        result
    }
}

impl Sheet {
    pub fn build(&self, build: impl FnOnce(&mut Graph) -> Id) -> Expr<'_> {
        Expr { sheet: self, id: build(&mut self.0.borrow_mut()) }
    }

    pub fn with_graph<T>(&self, work: impl FnOnce(&mut Graph) -> T) -> T {
        work(&mut self.0.borrow_mut())
    }

    pub fn expr(&self, id: Id) -> Expr<'_> {
        Expr { sheet: self, id }
    }

    pub fn number(&self, value: impl Operand) -> Expr<'_> {
        self.expr(value.on(self))
    }

    pub fn pi(&self) -> Expr<'_> {
        self.build(|graph| graph.constant(Constant::Pi))
    }
}

impl Expr<'_> {
    fn with(self, other: impl Operand, build: impl FnOnce(&mut Graph, Id, Id) -> Id) -> Self {
        let other = other.on(self.sheet);
        self.sheet.build(|graph| build(graph, self.id, other))
    }

    pub fn apply(self, function: Unary) -> Self {
        self.sheet.build(|graph| graph.unary(function, self.id))
    }

    pub fn pow(self, exponent: u32) -> Self {
        self.sheet.build(|graph| graph.power(self.id, exponent))
    }

    pub fn reciprocal(self) -> Self {
        self.apply(Unary::Reciprocal)
    }

    pub fn sqrt(self) -> Self {
        self.apply(Unary::Root(2))
    }

    pub fn exp(self) -> Self {
        self.apply(Unary::Exp)
    }

    pub fn log(self) -> Self {
        self.apply(Unary::Log)
    }

    pub fn sin(self) -> Self {
        self.apply(Unary::Sin)
    }

    pub fn cos(self) -> Self {
        self.apply(Unary::Cos)
    }

    /// That `self - other` has one of these signs.
    pub fn compare(self, signs: Signs, other: impl Operand) -> Self {
        let difference = self - other;
        self.sheet.build(|graph| graph.compare(difference.id, signs))
    }

    pub fn lt(self, other: impl Operand) -> Self {
        self.compare(Signs::LT, other)
    }

    pub fn le(self, other: impl Operand) -> Self {
        self.compare(Signs::LE, other)
    }

    pub fn gt(self, other: impl Operand) -> Self {
        self.compare(Signs::GT, other)
    }

    pub fn ge(self, other: impl Operand) -> Self {
        self.compare(Signs::GE, other)
    }

    pub fn equals(self, other: impl Operand) -> Self {
        self.compare(Signs::EQ, other)
    }

    pub fn differs_from(self, other: impl Operand) -> Self {
        self.compare(Signs::NE, other)
    }

    pub fn implies(self, conclusion: Self) -> Self {
        !self | conclusion
    }

    /// That the two expressions have the same sign.
    pub fn has_sign_of(self, other: Self) -> Self {
        let carries_over = |signs| other.compare(signs, 0).implies(self.compare(signs, 0));
        carries_over(Signs::LT) & carries_over(Signs::EQ) & carries_over(Signs::GT)
    }
}

impl<T: Operand> Add<T> for Expr<'_> {
    type Output = Self;
    fn add(self, other: T) -> Self {
        self.with(other, |graph, a, b| graph.total([a, b]))
    }
}

impl<T: Operand> Sub<T> for Expr<'_> {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        self.with(other, Graph::difference)
    }
}

impl<T: Operand> Mul<T> for Expr<'_> {
    type Output = Self;
    fn mul(self, other: T) -> Self {
        self.with(other, Graph::product)
    }
}

impl<T: Operand> Div<T> for Expr<'_> {
    type Output = Self;
    fn div(self, other: T) -> Self {
        self.with(other, Graph::quotient)
    }
}

impl Neg for Expr<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.sheet.build(|graph| graph.negated(self.id))
    }
}

impl BitAnd for Expr<'_> {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        self.with(other, |graph, a, b| graph.all([a, b]))
    }
}

impl BitOr for Expr<'_> {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.with(other, |graph, a, b| graph.any([a, b]))
    }
}

impl Not for Expr<'_> {
    type Output = Self;
    fn not(self) -> Self {
        self.sheet.build(|graph| graph.not(self.id))
    }
}
