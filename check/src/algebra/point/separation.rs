//! How near to zero a polynomial's value at some algebraic numbers can be without being zero.
//!
//! Let each number be a root of an integer polynomial of degree `d`, whose coefficients' absolute values add up to at
//! most `2^b`. Let `D` be the product of the degrees, and let `P` have degree `n` in that number and coefficients that
//! add up likewise to at most `2^l`. By Liouville's inequality the value is zero or at least `2^-B`, where `B` is
//! `D*l` plus the sum of `n*b*D/d`. For `D/d` bounds the degree of the field over that of the one number, and
//! `2^b` bounds its Mahler measure.

use crate::algebra::{Poly, Var};

/// Of a number's polynomial over the integers.
#[derive(Clone, Copy)]
pub(super) struct Height {
    degree: u64,
    bits: u64,
}

/// The binary logarithm of the sum of so many numbers of so many bits, or more.
fn bits_of_sum(count: usize, bits: u64) -> u64 {
    bits + u64::from(count.next_power_of_two().ilog2())
}

impl Height {
    /// `None` unless the coefficients are integers.
    pub fn of(coefficients: &[Poly]) -> Option<Self> {
        let bits = bits_of_sum(coefficients.len(), coefficients.iter().map(Poly::bits).max()?);
        coefficients.iter().all(Poly::is_constant).then_some(Self { degree: coefficients.len() as u64 - 1, bits })
    }
}

/// `B`, if each variable has a height and it is not absurd.
pub(super) fn separation_bits(poly: &Poly, height: impl Fn(Var) -> Option<Height>) -> Option<u64> {
    let variables = poly.variables();
    let degree = variables.iter().try_fold(1_u64, |product, &var| product.checked_mul(height(var)?.degree))?;
    let mut total = degree.checked_mul(bits_of_sum(poly.terms().len(), poly.bits()))?;
    for var in variables {
        let height = height(var)?;
        let share = (degree / height.degree).checked_mul(height.bits)?.checked_mul(poly.degree(var).into())?;
        total = total.checked_add(share)?;
    }
    Some(total)
}
