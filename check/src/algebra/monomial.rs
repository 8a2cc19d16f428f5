//! Variables and their products.

use crate::refusal::{Checked, Refusal};

/// A real variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Power {
    pub var: Var,
    pub exponent: u32,
}

/// Positive powers of distinct variables, the greatest variable first. So the derived order is the
/// lexicographic one, which products preserve.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Monomial(Box<[Power]>);

impl Monomial {
    /// The product of any powers, in any order.
    pub fn new(mut powers: Vec<Power>) -> Checked<Self> {
        powers.sort_by_key(|power| std::cmp::Reverse(power.var));
        let mut merged: Vec<Power> = Vec::with_capacity(powers.len());
        for power in powers.into_iter().filter(|power| power.exponent > 0) {
            let like = merged.pop_if(|last| last.var == power.var);
            let exponent = power.exponent.checked_add(like.map_or(0, |like| like.exponent));
            merged.push(Power { exponent: exponent.ok_or_else(|| Refusal::new("an exponent is too large"))?, ..power });
        }
        Ok(Self(merged.into()))
    }

    pub fn power(var: Var, exponent: u32) -> Self {
        if exponent == 0 { Self::default() } else { Self(Box::new([Power { var, exponent }])) }
    }

    pub fn powers(&self) -> &[Power] {
        &self.0
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self, var: Var) -> u32 {
        self.0.iter().find(|power| power.var == var).map_or(0, |power| power.exponent)
    }

    pub fn total_degree(&self) -> u64 {
        self.0.iter().map(|power| u64::from(power.exponent)).sum()
    }

    pub fn times(&self, other: &Self) -> Checked<Self> {
        Self::new([self.powers(), other.powers()].concat())
    }

    /// The quotient by `var` to the given power, which must divide it.
    pub fn lowered(&self, var: Var, by: u32) -> Self {
        let lower =
            |&power: &Power| if power.var == var { Power { var, exponent: power.exponent - by } } else { power };
        Self(self.0.iter().map(lower).filter(|power| power.exponent > 0).collect())
    }

    /// The quotient, if `divisor` divides it.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let divides = divisor.0.iter().all(|power| power.exponent <= self.degree(power.var));
        let lower = |power: &Power| Power { var: power.var, exponent: power.exponent - divisor.degree(power.var) };
        divides.then(|| Self(self.0.iter().map(lower).filter(|power| power.exponent > 0).collect()))
    }
}
