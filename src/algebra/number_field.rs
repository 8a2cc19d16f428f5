//! A quick zero test for towers whose first root `t` generates the others, most as fractions in `t` with one denominator.
//!
//! Put the fractions into a polynomial, and clear the denominator, which is not zero. The result is zero at `t` just
//! if the irreducible definition of `t` divides it. Pseudo-remainders would tell the same, with far longer coefficients.

use std::sync::Arc;

use super::real::{Definition, Root};
use super::{Dense, Int, Map, Poly, Var};
use crate::scheduler::Step;

/// At lower degrees pseudo-remainders are as quick. A rule of thumb.
const LEAST_DEGREE: usize = 8;

pub(super) struct NumberField {
    minimal: Poly,
    numerators: Map<Var, Dense>,
    denominator: Dense,
    /// The definitions of the roots that have no numerator. They are linear, so reducing by them removes their variables.
    others: Vec<Poly>,
}

fn sum(a: &Dense, b: &Dense) -> Dense {
    let (longer, shorter) = if a.coefficients().len() >= b.coefficients().len() { (a, b) } else { (b, a) };
    let mut sum = longer.coefficients().to_vec();
    sum.iter_mut().zip(shorter.coefficients()).for_each(|(own, other)| *own += other);
    Dense::new(sum)
}

impl Root {
    /// Whether it is a fraction in one root, whose definition is irreducible.
    pub(super) fn is_in_field_of_base(&self) -> bool {
        let is_minimal = |root: &Root| matches!(root.definition, Definition::Integer { irreducible: true, .. });
        matches!(&self.definition, Definition::Relative { base, coefficients } if base.len() == 1 && is_minimal(&base[0]) && coefficients.len() == 2)
    }
}

impl NumberField {
    /// `triangular_set` has the definitions of the roots.
    pub fn of(roots: &[Arc<Root>], triangular_set: &[Poly]) -> Option<Self> {
        let (minimal, definitions) = triangular_set.split_first()?;
        if (minimal.main_degree() as usize) < LEAST_DEGREE || definitions.iter().any(|poly| poly.main_degree() > 1) {
            return None;
        }
        let is_over_first = |poly: &&Poly| {
            let root = &roots[poly.main_variable().expect("a definition has its variable").index()];
            root.is_in_field_of_base() && root.base()[0].serial == roots[0].serial
        };
        let initials = definitions.iter().filter(is_over_first).map(|poly| poly.initial().normalized());
        let shared = initials.max_by_key(Poly::main_degree)?;
        let (fractions, others): (Vec<&Poly>, Vec<&Poly>) =
            definitions.iter().partition(|poly| is_over_first(poly) && poly.initial().normalized() == shared);
        let scale = fractions.iter().fold(Int::ONE, |scale, fraction| scale.lcm(&fraction.initial().content()));
        let numerator = |fraction: &Poly| {
            let var = fraction.main_variable().expect("a definition has its variable");
            (var, fraction.tail(var).scale(&-&scale.div_exact(&fraction.initial().content())).to_dense())
        };
        Some(Self {
            minimal: minimal.normalized(),
            numerators: fractions.into_iter().map(numerator).collect(),
            denominator: shared.scale(&scale).to_dense(),
            others: others.into_iter().cloned().collect(),
        })
    }

    pub fn vanishes(&self, poly: &Poly) -> Step<bool> {
        let poly = &poly.reduce(self.others.iter().rev())?;
        let degree = poly.terms().iter().map(|term| term.monomial.without(Var(0)).total_degree()).max().unwrap_or(0);
        let mut powers = vec![Dense::new(vec![Int::ONE])];
        for exponent in 0..degree as usize {
            powers.push(powers[exponent].times(&self.denominator)?);
        }
        let cleared = Poly::from_dense(&self.cleared(poly, &powers)?, Var(0));
        Ok(cleared.is_zero() || cleared.divide(&self.minimal).is_some())
    }

    /// The polynomial times the last of these powers of the denominator, by Horner's rule.
    fn cleared(&self, poly: &Poly, powers: &[Dense]) -> Step<Dense> {
        let Some(var) = poly.main_variable().filter(|var| var.index() > 0) else {
            return poly.to_dense().times(&powers[powers.len() - 1]);
        };
        let mut value = Dense::new(Vec::new());
        for (exponent, coefficient) in poly.coefficients(var).iter().enumerate().rev() {
            let summand = self.cleared(coefficient, &powers[..powers.len() - exponent])?;
            value = sum(&value.times(&self.numerators[&var])?, &summand);
        }
        Ok(value)
    }
}
