//! Sums of products of polynomials that are zero, and the signs that they rule out.
//!
//! For example, `p - f*g = 0` rules out that `f` and `g` are positive while `p` is not.

use crate::algebra::{Factor, Int, Poly, Sign, Signs, Var};
use crate::scheduler::Step;

/// A power of one of an identity's polynomials.
pub(super) struct LeafPower {
    pub leaf: usize,
    pub exponent: u32,
}

pub(super) struct Product {
    pub coefficient: Int,
    pub powers: Vec<LeafPower>,
}

#[derive(Default)]
pub(crate) struct Identity {
    /// Distinct and normalized, so that they are the subjects of literals.
    pub(super) leaves: Vec<Poly>,
    pub(super) products: Vec<Product>,
}

impl Identity {
    /// Adds `coefficient` times a product to the sum.
    pub fn plus<const N: usize>(self, coefficient: i64, factors: [&Poly; N]) -> Self {
        self.plus_powers(coefficient.into(), factors.map(|factor| (factor, 1)))
    }

    pub fn plus_powers<'a>(mut self, mut coefficient: Int, powers: impl IntoIterator<Item = (&'a Poly, u32)>) -> Self {
        let mut kept: Vec<LeafPower> = Vec::new();
        for (poly, exponent) in powers.into_iter().filter(|&(_, exponent)| exponent > 0) {
            if poly.is_zero() {
                return self;
            }
            coefficient *= &poly.content().pow(exponent);
            if poly.is_constant() {
                continue;
            }
            let leaf = self.leaf(poly.normalized());
            // A square is known not to be negative, where a product of two unknown signs is not.
            match kept.iter_mut().find(|power| power.leaf == leaf) {
                Some(power) => power.exponent += exponent,
                None => kept.push(LeafPower { leaf, exponent }),
            }
        }
        self.products.push(Product { coefficient, powers: kept });
        self
    }

    fn leaf(&mut self, poly: Poly) -> usize {
        self.leaves.iter().position(|known| *known == poly).unwrap_or_else(|| {
            self.leaves.push(poly);
            self.leaves.len() - 1
        })
    }

    /// That `poly` is its content times the product of `factors`.
    pub fn factorization(poly: &Poly, factors: &[Factor]) -> Self {
        let powers = factors.iter().map(|factor| (&factor.poly, factor.multiplicity));
        Self::default().plus(-1, [poly]).plus_powers(poly.content(), powers)
    }

    /// That `remainder` is `poly` times a power of the initial of `divisor`, less a multiple of `divisor`.
    /// The power is at most `most_power`.
    pub fn division(poly: &Poly, divisor: &Poly, var: Var, remainder: &Poly, most_power: u32) -> Step<Self> {
        let initial = divisor.leading_coefficient(var);
        for power in (0..=most_power).rev() {
            let multiple = &initial.pow(power)?.times(poly)? - remainder;
            if let Some(quotient) = multiple.divide(divisor) {
                let scaled = Self::default().plus_powers(Int::ONE, [(&initial, power), (poly, 1)]);
                return Ok(scaled.plus(-1, [&quotient, divisor]).plus(-1, [remainder]));
            }
        }
        panic!("the remainder is one of this division")
    }

    /// Whether the sum cannot be zero if each leaf has one of the signs at its place.
    pub(super) fn rules_out(&self, signs: &[Signs]) -> bool {
        let mut sum = Signs::EQ;
        for Product { coefficient, powers } in &self.products {
            let mut product = Signs::only(coefficient.sign());
            for &LeafPower { leaf, exponent } in powers {
                product = product.times(signs[leaf].pow(exponent));
            }
            // The rule of signs alone would forget that zero plus a nonzero number is not zero.
            sum = match (sum, product) {
                (Signs::EQ, other) | (other, Signs::EQ) => other,
                _ => sum.plus(product),
            };
        }
        !sum.allows(Sign::Equal)
    }
}
