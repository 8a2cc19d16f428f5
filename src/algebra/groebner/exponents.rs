//! Dense monomials in the graded reverse lexicographic order, which keeps Gröbner bases small.

use std::cmp::Ordering;

pub(super) const MOST_VARIABLES: usize = 32;
/// So that the product of two monomials has exponents that fit a byte.
pub(super) const HIGHEST_DEGREE: u32 = 100;

/// The smallest variable comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Exponents(pub [u8; MOST_VARIABLES]);

impl Exponents {
    pub fn variable(place: usize) -> Self {
        Self(std::array::from_fn(|other| (other == place).into()))
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().map(|&exponent| u32::from(exponent)).sum()
    }

    fn join(&self, other: &Self, combine: impl Fn(u8, u8) -> u8) -> Self {
        Self(std::array::from_fn(|place| combine(self.0[place], other.0[place])))
    }

    pub fn times(&self, other: &Self) -> Self {
        self.join(other, |a, b| a + b)
    }

    pub fn over(&self, divisor: &Self) -> Self {
        self.join(divisor, |a, b| a - b)
    }

    pub fn lcm(&self, other: &Self) -> Self {
        self.join(other, u8::max)
    }

    pub fn divides(&self, multiple: &Self) -> bool {
        self.lcm(multiple) == *multiple
    }

    pub fn is_coprime(&self, other: &Self) -> bool {
        self.join(other, u8::min) == Self::default()
    }
}

impl Ord for Exponents {
    fn cmp(&self, other: &Self) -> Ordering {
        self.degree().cmp(&other.degree()).then_with(|| other.0.cmp(&self.0))
    }
}

impl PartialOrd for Exponents {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
