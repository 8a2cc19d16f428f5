//! The functions of analysis, under the names that `f64` has for them.

use super::node::Node;
use super::term::Real;
use crate::analysis::Analytic;
use crate::formula::Op;

macro_rules! functions {
    ($($name:ident, $function:ident, $doc:literal;)*) => {$(
        #[doc = $doc]
        pub fn $name(&self) -> Self {
            Self(Node::apply(Op::Analytic(Analytic::$function), [&self.0]))
        }
    )*};
}

/// Outside its domain each is some function of its arguments, as is a division by zero.
///
/// ```
/// use cyclad::{Answer, Real, Solver};
///
/// let x = Real::variable("x");
/// let mut solver = Solver::new();
/// solver.assert(x.exp().equals(&x + 2) & x.gt(0));
/// assert_eq!(solver.check(), Answer::Sat);
/// assert_eq!(solver.enclosure(&x, 10)?.low(), "1.1461932206");
/// assert_eq!(solver.check_assuming(&[x.sin().gt(&x)]), Answer::Unsat);
/// # Ok::<(), cyclad::Error>(())
/// ```
impl Real {
    /// Half a turn.
    pub fn pi() -> Self {
        Self(Node::apply(Op::Analytic(Analytic::Pi), []))
    }

    /// A power with any exponent.
    pub fn powf(&self, exponent: impl Into<Self>) -> Self {
        Self(Node::apply(Op::Analytic(Analytic::Pow), [&self.0, &exponent.into().0]))
    }

    /// The angle of the point `(x, self)`, above `-pi` and at most `pi`.
    pub fn atan2(&self, x: impl Into<Self>) -> Self {
        Self(Node::apply(Op::Analytic(Analytic::Atan2), [&self.0, &x.into().0]))
    }

    functions! {
        exp, Exp, "The exponential.";
        ln, Log, "The natural logarithm.";
        sin, Sin, "The sine, of radians.";
        cos, Cos, "The cosine.";
        tan, Tan, "The tangent.";
        asin, Asin, "The inverse sine, from `-pi/2` to `pi/2`.";
        acos, Acos, "The inverse cosine, from 0 to `pi`.";
        atan, Atan, "The inverse tangent, between `-pi/2` and `pi/2`.";
        sinh, Sinh, "The hyperbolic sine.";
        cosh, Cosh, "The hyperbolic cosine.";
        tanh, Tanh, "The hyperbolic tangent.";
        asinh, Asinh, "The inverse hyperbolic sine.";
        acosh, Acosh, "The inverse hyperbolic cosine that is not negative.";
        atanh, Atanh, "The inverse hyperbolic tangent.";
    }
}
