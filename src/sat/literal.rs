//! Boolean variables and literals.

use std::fmt;
use std::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BoolVar(pub u32);

impl BoolVar {
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that says the variable has this value.
    #[inline]
    pub fn is(self, value: bool) -> Lit {
        Lit(2 * self.0 + u32::from(!value))
    }
}

/// Twice the variable, plus one if it is negated. So a literal sorts next to its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(u32);

impl Lit {
    #[inline]
    pub fn var(self) -> BoolVar {
        BoolVar(self.0 / 2)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// As the log shows it: `b3` or `!b3`.
impl fmt::Display for Lit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}b{}", if self.is_positive() { "" } else { "!" }, self.var().0)
    }
}
