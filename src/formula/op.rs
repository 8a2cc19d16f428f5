//! The operators of the input's terms.

use std::sync::Arc;

use super::sorts::{Declaration, Sort};
use crate::algebra::{Dense, Rat, Signs};
use crate::analysis::Analytic;

/// The highest degree that an expanded polynomial may have.
pub(crate) const HIGHEST_EXPONENT: i64 = 1 << 16;

/// Its numerator and its denominator, if a power with this exponent is taken as a polynomial or a root.
pub(crate) fn short_exponent(exponent: &Rat) -> Option<(i32, u32)> {
    let [numerator, degree] = [exponent.numerator(), exponent.denominator()]
        .map(|part| part.small().filter(|part| part.abs() <= HIGHEST_EXPONENT));
    Some((numerator? as i32, degree? as u32))
}

/// A constant, parameter or bound variable. Its number is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(pub(super) u64);

/// A function of which nothing is known but that it is one.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Function {
    /// `None` for one of a theory that Cyclad lacks. Its name and its sorts then tell it from the others, and
    /// no model can be given for it.
    pub declaration: Option<Declaration>,
    pub name: Arc<str>,
    pub parameters: Vec<Sort>,
    pub result: Sort,
}

/// A constructor of a data type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Variant {
    pub sort: Sort,
    pub number: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Symbol(Symbol),
    Number(Rat),
    /// A number of sort `Int`.
    Numeral(Rat),
    /// The real root of a polynomial with so many others below it.
    Root(Arc<Dense>, u32),
    Add,
    Negate,
    Multiply,
    Divide,
    Power(u32),
    /// A power with the exponent `power / degree`, in lowest terms and not whole. For an even degree and a
    /// negative argument it is some function of that.
    Radical {
        power: u32,
        degree: u32,
    },
    /// The sign of the first argument less the second is one of these.
    Compare(Signs),
    Not,
    And,
    Or,
    Xor,
    Ite,
    /// The bound symbols, then the body.
    Exists,
    /// An integer as a real.
    ToReal,

    // The rest are foreign: the folder `theories` replaces them before lowering.
    /// Its arguments are reals. Outside its domain it is some function of them.
    Analytic(Analytic),
    Floor,
    Div,
    Mod,
    /// Of two values that are neither Booleans nor numbers.
    Equal,
    Call(Arc<Function>),
    Select,
    Store,
    /// The array of this sort that has its argument everywhere.
    Fill(Sort),
    Construct(Variant),
    /// The field with this number.
    Field(Variant, u32),
    Is(Variant),
    /// A quantifier's body, and then terms that together tell when an instance is wanted.
    Trigger,
}

impl Op {
    pub fn is_foreign(&self) -> bool {
        use Op::*;
        matches!(self, Analytic(_) | Floor | Div | Mod | Equal | Trigger | Is(_)) || self.is_application()
    }

    /// Whether it belongs to functions, arrays or data types, and arithmetic cannot say what it gives.
    pub fn is_application(&self) -> bool {
        matches!(
            self,
            Self::Call(_) | Self::Select | Self::Store | Self::Fill(_) | Self::Construct(_) | Self::Field(..)
        )
    }
}

/// What occurs in a term, at any depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Features(u8);

impl Features {
    pub const NONE: Self = Self(0);
    pub const BOUND_SYMBOL: Self = Self(1);
    pub const INTEGER_SYMBOL: Self = Self(2);
    pub const RADICAL: Self = Self(4);
    /// A foreign operator, a symbol that is neither a Boolean nor a number, or a bound integer.
    pub const FOREIGN: Self = Self(8);
    /// Something of a theory that Cyclad lacks.
    pub const OPAQUE: Self = Self(16);
    pub const ANALYTIC: Self = Self(32);
    /// A division, a root or a function of analysis, any of which may have points outside its domain.
    pub const PARTIAL: Self = Self(64);

    pub fn has_any(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }
}

impl std::ops::BitOr for Features {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
