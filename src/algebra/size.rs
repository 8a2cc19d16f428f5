//! How large polynomials are, and which are too large to work on.

use super::{Poly, Var};
use crate::flint::{integer_gcd_time, permit_time, refuse};
use crate::scheduler::Step;

/// From this degree on, methods for sparse polynomials are tried. Below it FLINT factors in a few
/// milliseconds, unless the coefficients are long.
pub(super) const HIGH_DEGREE: usize = 100;
/// Higher degrees are refused, as many routines keep a place for every power of a variable.
pub(super) const HIGHEST_DEGREE: u64 = 1 << 21;

impl Poly {
    /// Comes before listing the coefficients in `var`.
    pub(super) fn permit_degree(&self, var: Var) -> Step {
        if u64::from(self.degree(var)) > HIGHEST_DEGREE { refuse() } else { Ok(()) }
    }

    /// Comes before taking the gcd of the integer coefficients.
    pub fn permit_content(&self) -> Step {
        let shortest = self.terms().iter().map(|term| term.coefficient.words()).min();
        permit_time(integer_gcd_time(shortest.unwrap_or(0)))
    }

    /// The length in words of the longest coefficient.
    pub(super) fn most_words(&self) -> usize {
        self.terms().iter().map(|term| term.coefficient.words()).max().unwrap_or(1)
    }
}

/// How many monomials there are in the two variables of highest degree. FLINT's gcds and factors
/// work on dense images in two variables, at a cost that grows with the 1.5th power of this.
pub(super) fn area(degrees: impl Iterator<Item = u32>) -> usize {
    let mut longest = 1;
    let mut second = 1;
    for degree in degrees {
        let length = degree as usize + 1;
        second = second.max(length.min(longest));
        longest = longest.max(length);
    }
    longest.saturating_mul(second)
}
