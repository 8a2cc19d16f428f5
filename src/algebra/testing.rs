//! Polynomials for tests: written out, or drawn at random.

use super::{Int, Monomial, Poly, Term, Var};
use crate::scheduler::Random;

/// Reads a sum of terms such as `3aab - c + 2`, where `a` is the smallest variable.
pub(crate) fn poly(text: &str) -> Poly {
    let term = |text: &str| {
        let (number, letters) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let coefficient = Int::parse(number).unwrap_or_else(|| Int::from(if number == "-" { -1 } else { 1 }));
        let powers = letters.bytes().map(|letter| (Var((letter - b'a').into()), 1));
        Term { monomial: Monomial::from_powers(powers), coefficient }
    };
    let sum = text.replace(' ', "").replace('-', "+-");
    Poly::from_terms(sum.split('+').filter(|text| !text.is_empty()).map(term).collect())
}

/// Up to `terms` terms of total degree up to `degree`, with coefficients up to `size`.
pub(crate) fn random_poly(random: &mut Random, variables: u32, degree: u32, terms: usize, size: i64) -> Poly {
    let term = |_| Term {
        monomial: Monomial::from_powers((0..random.u32(..=degree)).map(|_| (Var(random.u32(..variables)), 1))),
        coefficient: random.i64(-size..=size).into(),
    };
    Poly::from_terms((0..terms).map(term).collect())
}
