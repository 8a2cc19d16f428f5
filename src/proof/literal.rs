//! Literals that are named by what they say.

use std::ops::Not;
use std::sync::Arc;

use crate::algebra::{Poly, Signs};
use crate::cad::{Condition, RootConstraint};
use crate::formula::Constraint;

/// The number of a flag or a gate among the definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Boolean(pub(super) u32);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Subject {
    Boolean(Boolean),
    /// It is normalized, and not constant.
    Poly(Poly),
    Root(Arc<RootConstraint>),
}

/// The sign of the subject is one of `signs`. What is true or false counts as positive if it is true.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal {
    pub(super) subject: Subject,
    pub(super) signs: Signs,
}

impl Literal {
    /// The first definition is the conjunction of nothing.
    pub const TRUE: Self = Self::boolean(Boolean(0));
    pub const FALSE: Self = Self { subject: Subject::Boolean(Boolean(0)), signs: Signs::LE };

    pub(super) const fn boolean(boolean: Boolean) -> Self {
        Self { subject: Subject::Boolean(boolean), signs: Signs::GT }
    }

    pub fn sign(poly: &Poly, signs: Signs) -> Self {
        if poly.is_constant() || signs == Signs::NONE || signs == Signs::ANY {
            return if signs.allows(poly.leading_sign()) { Self::TRUE } else { Self::FALSE };
        }
        Self::normalized(Constraint::new(poly, signs))
    }

    /// The constraint of an atom, which needs no normalizing.
    pub fn normalized(Constraint { poly, signs }: Constraint) -> Self {
        Self { subject: Subject::Poly(poly), signs }
    }

    pub fn condition(condition: &Condition) -> Self {
        match condition {
            Condition::Sign(constraint) => Self::normalized(constraint.clone()),
            Condition::Root(root) => Self { subject: Subject::Root(Arc::new(root.clone())), signs: Signs::GT },
        }
    }

    pub fn as_constraint(&self) -> Option<Constraint> {
        let Subject::Poly(poly) = &self.subject else { return None };
        Some(Constraint { poly: poly.clone(), signs: self.signs })
    }

    pub(super) fn as_boolean(&self) -> Option<Boolean> {
        if let Subject::Boolean(boolean) = self.subject { Some(boolean) } else { None }
    }

    /// For a literal that is not on a polynomial.
    pub(super) fn is_negated(&self) -> bool {
        self.signs != Signs::GT
    }

    pub fn negated_if(&self, condition: bool) -> Self {
        if condition { !self } else { self.clone() }
    }
}

impl Not for Literal {
    type Output = Self;
    fn not(self) -> Self {
        Self { subject: self.subject, signs: !self.signs }
    }
}

impl Not for &Literal {
    type Output = Literal;
    fn not(self) -> Literal {
        !self.clone()
    }
}
