//! Factoring into irreducible polynomials, skipping what is plainly irreducible.

use std::sync::Arc;

use super::cache::memoized;
use super::ring::Embedding;
use super::{Map, Poly, Set, Var};
use crate::limits::{Step, charge, self_check};

/// Normalized, interned, irreducible factors with their multiplicities. Their product is the
/// polynomial divided by its content.
pub(crate) type Factors = Arc<[(Poly, u32)]>;

impl Poly {
    pub fn factors(&self) -> Step<Factors> {
        if self.is_constant() {
            return Ok(Factors::default());
        }
        memoized(
            |cache| &mut cache.factors,
            self.clone(),
            || Ok(factor(self)?.into_iter().map(|(factor, power)| (factor.normalized().interned(), power)).collect()),
        )
    }

    pub fn distinct_factors(&self) -> Step<Vec<Self>> {
        Ok(self.factors()?.iter().map(|(factor, _)| factor.clone()).collect())
    }

    /// With no monomial factor, degree 1 in a variable and a single term on one side of it leave
    /// no room for a factor.
    fn is_plainly_irreducible(&self) -> bool {
        let splits_off_a_term = |var: Var| {
            let with_var = self.terms().iter().filter(|term| term.monomial.degree(var) == 1).count();
            with_var == 1 || with_var + 1 == self.terms().len()
        };
        self.degrees().iter().any(|&(var, degree)| degree == 1 && splits_off_a_term(var))
    }

    /// Variables of two factors meet in some term of the product. So two that never meet are in one
    /// factor and no other, and if that links all variables, there is no other factor.
    fn is_linked_by_strangers(&self) -> bool {
        let (mut unlinked, mut met): (Vec<Var>, Map<Var, Set<Var>>) = (self.variables().collect(), Map::default());
        for powers in self.terms().iter().map(|term| term.monomial.powers()) {
            charge(8 * powers.len() * powers.len());
            powers.iter().for_each(|own| met.entry(own.0).or_default().extend(powers.iter().map(|other| other.0)));
        }
        let mut pending: Vec<Var> = unlinked.pop().into_iter().collect();
        while let Some(var) = pending.pop() {
            pending.extend(unlinked.extract_if(.., |other| !met[&var].contains(other)));
        }
        unlinked.is_empty()
    }
}

fn factor(poly: &Poly) -> Step<Vec<(Poly, u32)>> {
    let common = poly.monomial_content();
    let mut factors: Vec<_> = common.powers().iter().map(|&(var, power)| (Poly::variable(var), power)).collect();
    let rest = if common.is_one() { poly.clone() } else { poly.map_terms(|m, c| (m.div_exact(&common), c.clone())) };
    match *rest.degrees() {
        [] => {}
        _ if rest.is_plainly_irreducible() => factors.push((rest, 1)),
        [(var, _)] => {
            factors.extend(rest.to_dense().factor()?.iter().map(|(f, power)| (Poly::from_dense(f, var), *power)))
        }
        _ if rest.is_linked_by_strangers() => factors.push((rest, 1)),
        _ => factors.extend(by_flint(&rest)?),
    }
    factors.sort();
    self_check("FLINT finds as many factors", || Ok(by_flint(poly)?.len() == factors.len()));
    Ok(factors)
}

pub(super) fn by_flint(poly: &Poly) -> Step<Vec<(Poly, u32)>> {
    let ring = Embedding::of(&[poly], None);
    let factors = ring.lift(poly).factor(poly.total_degree() as usize)?;
    Ok(factors.iter().map(|(factor, power)| (ring.lower(factor), *power)).collect())
}
