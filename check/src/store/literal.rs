//! Literals. Those on polynomials and those on Booleans have one form, so the rules treat them alike.

use std::cmp::Ordering;
use std::ops::Not;

use crate::algebra::Signs;

/// A normalized polynomial that is not constant, or a Boolean, which is positive just where it is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Subject(pub u32);

/// Says that the subject has one of these signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Literal {
    pub subject: Subject,
    pub signs: Signs,
}

impl Literal {
    /// The first subject of every store is the conjunction of nothing.
    pub const TRUE: Self = Self::boolean(Subject(0));

    pub const fn boolean(subject: Subject) -> Self {
        Self { subject, signs: Signs::GT }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { subject: self.subject, signs: !self.signs }
    }
}

/// The sign of any polynomial, in terms of the subject that it is a multiple of.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SignOf {
    Constant(Ordering),
    Same(Subject),
    Opposite(Subject),
}

impl SignOf {
    /// The literal that says that it is one of `signs`.
    pub fn among(self, signs: Signs) -> Literal {
        match self {
            Self::Constant(sign) if signs.allows(sign) => Literal::TRUE,
            Self::Constant(_) => !Literal::TRUE,
            Self::Same(subject) => Literal { subject, signs },
            Self::Opposite(subject) => Literal { subject, signs: signs.flipped() },
        }
    }
}
