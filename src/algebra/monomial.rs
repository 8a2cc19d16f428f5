//! Variables and their power products.

use std::cmp::Ordering;

use smallvec::SmallVec;

/// A real variable. Where an order matters, the larger index is the larger variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub u32);

impl Var {
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `var^exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Power {
    pub var: Var,
    pub exponent: u32,
}

impl From<(Var, u32)> for Power {
    fn from((var, exponent): (Var, u32)) -> Self {
        Self { var, exponent }
    }
}

/// Positive powers, largest variable first, so that the derived order is lexicographic.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial(SmallVec<[Power; 4]>);

impl Monomial {
    pub fn power(var: Var, exponent: u32) -> Self {
        Self::from_descending([(var, exponent)])
    }

    /// From distinct variables, largest first. Zero exponents are left out.
    pub fn from_descending(powers: impl IntoIterator<Item = impl Into<Power>>) -> Self {
        Self(powers.into_iter().map(Into::into).filter(|power: &Power| power.exponent > 0).collect())
    }

    /// From powers in any order, with repeats.
    pub fn from_powers(powers: impl IntoIterator<Item = impl Into<Power>>) -> Self {
        let mut monomial = Self::from_descending(powers);
        monomial.0.sort_unstable_by(|a, b| b.cmp(a));
        monomial.0.dedup_by(|next, kept| {
            let is_repeat = next.var == kept.var;
            if is_repeat {
                kept.exponent = kept.exponent.checked_add(next.exponent).expect("a degree fits 32 bits");
            }
            is_repeat
        });
        monomial
    }

    #[inline]
    pub fn powers(&self) -> &[Power] {
        &self.0
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self, var: Var) -> u32 {
        self.0.iter().find(|power| power.var == var).map_or(0, |power| power.exponent)
    }

    /// At most `u32::MAX`.
    pub fn total_degree(&self) -> u32 {
        self.0.iter().map(|power| power.exponent).fold(0, u32::saturating_add)
    }

    /// The variable, if the monomial is just that.
    pub fn as_variable(&self) -> Option<Var> {
        if let [Power { var, exponent: 1 }] = self.0[..] { Some(var) } else { None }
    }

    pub fn without(&self, var: Var) -> Self {
        Self(self.0.iter().copied().filter(|power| power.var != var).collect())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut left = self.powers();
        let mut right = other.powers();
        let mut product = SmallVec::new();
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            let power = match a.var.cmp(&b.var) {
                Ordering::Greater => {
                    left = left_rest;
                    *a
                }
                Ordering::Less => {
                    right = right_rest;
                    *b
                }
                Ordering::Equal => {
                    left = left_rest;
                    right = right_rest;
                    Power { var: a.var, exponent: a.exponent.checked_add(b.exponent).expect("a degree fits 32 bits") }
                }
            };
            product.push(power);
        }
        product.extend_from_slice(if left.is_empty() { right } else { left });
        Self(product)
    }

    pub fn gcd(&self, other: &Self) -> Self {
        Self::from_descending(self.0.iter().map(|&Power { var, exponent }| (var, exponent.min(other.degree(var)))))
    }

    /// The quotient by a divisor.
    pub fn div_exact(&self, divisor: &Self) -> Self {
        Self::from_descending(self.0.iter().map(|&Power { var, exponent }| (var, exponent - divisor.degree(var))))
    }
}

impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}
