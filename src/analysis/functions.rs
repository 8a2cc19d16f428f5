//! The functions of analysis: their names, their domains, and their definitions by the primitive ones.

use super::graph::Graph;
use super::id::Id;
use super::node::Unary;
use super::notation::{Expr, Sheet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Analytic {
    Pi,
    Exp,
    Log,
    /// A power whose exponent is no short rational number.
    Pow,
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
    Asin,
    Acos,
    Atan,
    Acot,
    Asec,
    Acsc,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Coth,
    Sech,
    Csch,
    Asinh,
    Acosh,
    Atanh,
    /// dReal's `atan(sqrt x) / sqrt x`, continued to 0 and below.
    Matan,
}

/// Each function's first name is the one that is printed.
const NAMES: [(Analytic, &[&str]); 27] = [
    (Analytic::Pi, &["real.pi", "pi"]),
    (Analytic::Exp, &["exp"]),
    (Analytic::Log, &["log", "ln"]),
    (Analytic::Pow, &["^"]),
    (Analytic::Sin, &["sin"]),
    (Analytic::Cos, &["cos"]),
    (Analytic::Tan, &["tan"]),
    (Analytic::Cot, &["cot"]),
    (Analytic::Sec, &["sec"]),
    (Analytic::Csc, &["csc"]),
    (Analytic::Asin, &["arcsin", "asin"]),
    (Analytic::Acos, &["arccos", "acos"]),
    (Analytic::Atan, &["arctan", "atan"]),
    (Analytic::Acot, &["arccot", "acot"]),
    (Analytic::Asec, &["arcsec", "asec"]),
    (Analytic::Acsc, &["arccsc", "acsc"]),
    (Analytic::Atan2, &["arctan2", "atan2"]),
    (Analytic::Sinh, &["sinh"]),
    (Analytic::Cosh, &["cosh"]),
    (Analytic::Tanh, &["tanh"]),
    (Analytic::Coth, &["coth"]),
    (Analytic::Sech, &["sech"]),
    (Analytic::Csch, &["csch"]),
    (Analytic::Asinh, &["asinh", "arcsinh"]),
    (Analytic::Acosh, &["acosh", "arccosh"]),
    (Analytic::Atanh, &["atanh", "arctanh"]),
    (Analytic::Matan, &["marctan", "matan"]),
];

/// Where the condition holds, the function has this value. Elsewhere the value may mean nothing.
#[derive(Clone, Copy)]
pub(crate) struct Case<T = Id> {
    pub condition: T,
    pub value: T,
}

impl Analytic {
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|(_, names)| names.contains(&name)).map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|entry| entry.0 == self).expect("every function has a name").1[0]
    }

    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|entry| entry.0)
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Pi => 0,
            Self::Pow | Self::Atan2 => 2,
            _ => 1,
        }
    }

    /// No two conditions hold together, and none holds outside the domain. A power has more values, at
    /// rational exponents.
    pub fn cases(self, graph: &mut Graph, arguments: &[Id]) -> Vec<Case> {
        graph.write(|sheet| {
            let cases = match *arguments {
                [x] => self.cases_of_one(sheet, sheet.expr(x)),
                [a, b] => self.cases_of_two(sheet, sheet.expr(a), sheet.expr(b)),
                _ => vec![(sheet.build(|graph| graph.truth(true)), sheet.pi())],
            };
            cases.into_iter().map(|(condition, value)| Case { condition: condition.id, value: value.id }).collect()
        })
    }

    fn cases_of_two<'a>(self, sheet: &'a Sheet, a: Expr<'a>, b: Expr<'a>) -> Vec<(Expr<'a>, Expr<'a>)> {
        if self == Self::Atan2 {
            return vec![(a.differs_from(0) | b.differs_from(0), sheet.build(|graph| graph.angle(a.id, b.id)))];
        }
        vec![
            (a.gt(0), (b * a.log()).exp()),
            (a.equals(0) & b.gt(0), sheet.number(0)),
            (a.le(0) & b.equals(0), sheet.number(1)),
        ]
    }

    fn cases_of_one<'a>(self, sheet: &'a Sheet, x: Expr<'a>) -> Vec<(Expr<'a>, Expr<'a>)> {
        let always = sheet.build(|graph| graph.truth(true));
        let right_angle = || sheet.pi() / 2;
        let cosh = || (x.exp() + x.exp().reciprocal()) / 2;
        let sinh = || (x.exp() - x.exp().reciprocal()) / 2;
        let atanh = |x: Expr<'a>| ((x + 1).log() - (-x + 1).log()) / 2;
        vec![match self {
            Self::Exp => (always, x.exp()),
            Self::Log => (x.gt(0), x.log()),
            Self::Sin => (always, x.sin()),
            Self::Cos => (always, x.cos()),
            Self::Tan => (x.cos().differs_from(0), x.sin() / x.cos()),
            Self::Cot => (x.sin().differs_from(0), x.cos() / x.sin()),
            Self::Sec => (x.cos().differs_from(0), x.cos().reciprocal()),
            Self::Csc => (x.sin().differs_from(0), x.sin().reciprocal()),
            Self::Asin => (x.ge(-1) & x.le(1), x.apply(Unary::Asin)),
            Self::Acos => (x.ge(-1) & x.le(1), right_angle() - x.apply(Unary::Asin)),
            Self::Atan => (always, x.apply(Unary::Atan)),
            Self::Acot => (always, right_angle() - x.apply(Unary::Atan)),
            Self::Asec => (x.le(-1) | x.ge(1), right_angle() - x.reciprocal().apply(Unary::Asin)),
            Self::Acsc => (x.le(-1) | x.ge(1), x.reciprocal().apply(Unary::Asin)),
            Self::Sinh => (always, sinh()),
            Self::Cosh => (always, cosh()),
            // With one occurrence of the argument, an interval is as narrow as can be.
            Self::Tanh => (always, (x.exp().pow(2) + 1).reciprocal() * -2 + 1),
            Self::Coth => (x.differs_from(0), (x.exp().pow(2) - 1).reciprocal() * 2 + 1),
            Self::Sech => (always, cosh().reciprocal()),
            Self::Csch => (x.differs_from(0), sinh().reciprocal()),
            Self::Asinh => (always, (x + (x.pow(2) + 1).sqrt()).log()),
            Self::Acosh => (x.ge(1), (x + (x.pow(2) - 1).sqrt()).log()),
            Self::Atanh => (x.gt(-1) & x.lt(1), atanh(x)),
            Self::Matan => {
                return vec![
                    (x.gt(0), x.sqrt().apply(Unary::Atan) / x.sqrt()),
                    (x.equals(0), sheet.number(1)),
                    (x.lt(0) & x.gt(-1), atanh((-x).sqrt()) / (-x).sqrt()),
                ];
            }
            Self::Pi | Self::Pow | Self::Atan2 => unreachable!("{self:?} does not take one argument"),
        }]
    }
}
