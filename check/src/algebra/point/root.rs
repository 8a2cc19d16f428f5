//! The values that a coordinate can have, and their substitution in a polynomial.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use crate::algebra::{Monomial, Poly, Power, Term, Var};
use crate::meter::{product_cost, reserve, spend, spend_each};
use crate::refusal::Checked;

/// A real algebraic number. Unless it is rational, it has a meaning only for the point that gave it.
#[derive(Clone, Debug)]
pub(crate) enum Root {
    Rational(RBig),
    /// The number that this variable of the point's tower stands for.
    Tower(Var),
}

/// A positive multiple of `poly` with a value put for each variable. It is in the variables of the tower.
pub(super) fn substitute(poly: &Poly, value_of: impl Fn(Var) -> Checked<Root>) -> Checked<Poly> {
    spend(poly.size())?;
    let mut degrees: BTreeMap<Var, u32> = BTreeMap::new();
    for power in poly.terms().iter().flat_map(|term| term.monomial.powers()) {
        let degree = degrees.entry(power.var).or_default();
        *degree = power.exponent.max(*degree);
    }
    let mut values = BTreeMap::new();
    let mut common_denominator = IBig::ONE;
    for (var, degree) in degrees {
        let value = value_of(var)?;
        if let Root::Rational(value) = &value {
            multiply_by_power(&mut common_denominator, value.denominator().as_ibig(), degree)?;
        }
        values.insert(var, value);
    }
    let mut terms = Vec::with_capacity(poly.terms().len());
    let mut bytes = 0;
    for term in poly.terms() {
        let mut numerator = term.coefficient.clone();
        let mut denominator = IBig::ONE;
        let mut powers = Vec::new();
        for &Power { var, exponent } in term.monomial.powers() {
            match &values[&var] {
                Root::Tower(var) => powers.push(Power { var: *var, exponent }),
                Root::Rational(value) => {
                    multiply_by_power(&mut numerator, value.numerator(), exponent)?;
                    multiply_by_power(&mut denominator, value.denominator().as_ibig(), exponent)?;
                }
            }
        }
        let longer = numerator.bit_len().max(denominator.bit_len());
        spend_each(3, product_cost(common_denominator.bit_len() as u64, longer as u64))?;
        let coefficient = numerator * (&common_denominator / denominator);
        bytes += coefficient.bit_len() as u64 / 8;
        reserve(bytes)?;
        terms.push(Term { coefficient, monomial: Monomial::new(powers)? });
    }
    Ok(Poly::from_terms(terms))
}

fn multiply_by_power(product: &mut IBig, base: &IBig, exponent: u32) -> Checked {
    if base.is_one() {
        return Ok(());
    }
    let bits = (base.bit_len().saturating_sub(1) as u64).saturating_mul(exponent.into());
    reserve(bits)?;
    spend(product_cost(bits, bits + product.bit_len() as u64))?;
    *product *= base.pow(exponent as usize);
    Ok(())
}
