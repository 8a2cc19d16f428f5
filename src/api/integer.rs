//! Integer terms, with operators.

use std::fmt;
use std::ops::{Add, Deref, Mul, Neg, Sub};

use super::node::Node;
use super::term::Real;
use crate::formula::{Op, Sort};

/// An integer term. It is a [`Real`] too, and as such it is compared, bound by a quantifier, and evaluated.
///
/// ```
/// use cyclad::{Answer, Int, Solver};
///
/// let n = Int::variable("n");
/// let mut solver = Solver::new();
/// solver.assert(n.gt(0) & n.sqrt().lt(3) & n.rem_euclid(5).equals(4));
/// assert_eq!(solver.check(), Answer::Sat);
/// assert_eq!(solver.value(&n)?.to_f64(), 4.0);
/// # Ok::<(), cyclad::Error>(())
/// ```
#[derive(Clone)]
pub struct Int(Real);

impl Int {
    /// Integer variables with the same name are the same variable.
    pub fn variable(name: &str) -> Self {
        Self(Real(Node::variable(name, Sort::Int)))
    }

    /// As [`Real::function`], with integer results.
    pub fn function(name: &str, arguments: &[&Real]) -> Self {
        Self(Real(Node::call(name, Sort::Int, arguments.iter().map(|argument| &argument.0))))
    }

    /// A power that is an integer again.
    pub fn pow(&self, exponent: u32) -> Self {
        Self::apply(Op::Power(exponent), &[self])
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    /// SMT-LIB's `div`. For a divisor of zero it is some function of the dividend.
    pub fn div_euclid(&self, divisor: impl Into<Self>) -> Self {
        Self::apply(Op::Div, &[self, &divisor.into()])
    }

    /// SMT-LIB's `mod`, which is not negative. For a divisor of zero it is some function of the dividend.
    pub fn rem_euclid(&self, divisor: impl Into<Self>) -> Self {
        Self::apply(Op::Mod, &[self, &divisor.into()])
    }

    fn apply(op: Op, arguments: &[&Real]) -> Self {
        Self(Real(Node::apply(op, arguments.iter().map(|argument| &argument.0))))
    }
}

impl Real {
    /// The greatest integer that is not above it.
    pub fn floor(&self) -> Int {
        Int::apply(Op::Floor, &[self])
    }
}

impl Deref for Int {
    type Target = Real;
    fn deref(&self) -> &Real {
        &self.0
    }
}

impl From<i64> for Int {
    fn from(value: i64) -> Self {
        Self::apply(Op::Numeral(value.into()), &[])
    }
}

impl From<&Int> for Int {
    fn from(term: &Int) -> Self {
        term.clone()
    }
}

impl From<Int> for Real {
    fn from(term: Int) -> Self {
        term.0
    }
}

impl From<&Int> for Real {
    fn from(term: &Int) -> Self {
        term.0.clone()
    }
}

/// In SMT-LIB.
impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Neg for &Int {
    type Output = Int;
    fn neg(self) -> Int {
        Int(-&self.0)
    }
}

impl Neg for Int {
    type Output = Int;
    fn neg(self) -> Int {
        -&self
    }
}

/// The operator of the reals, under which the integers are closed.
macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl<T: Into<Int>> $name<T> for &Int {
            type Output = Int;
            fn $method(self, other: T) -> Int {
                Int((&self.0).$method(other.into().0))
            }
        }

        impl<T: Into<Int>> $name<T> for Int {
            type Output = Int;
            fn $method(self, other: T) -> Int {
                (&self).$method(other)
            }
        }

        impl $name<Int> for i64 {
            type Output = Int;
            fn $method(self, other: Int) -> Int {
                Int::from(self).$method(other)
            }
        }

        impl $name<&Int> for i64 {
            type Output = Int;
            fn $method(self, other: &Int) -> Int {
                Int::from(self).$method(other)
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
