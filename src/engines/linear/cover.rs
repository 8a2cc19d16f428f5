//! A few variables whose values make every monomial linear.

use std::collections::BTreeSet;

use crate::algebra::{Map, Monomial, Poly, Power, Set, Var};
use crate::scheduler::{Step, charge, spend};

/// The distinct monomials of degree two or more, in order.
pub(super) fn products<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Vec<Monomial> {
    let mut products = Vec::new();
    for term in polys.into_iter().flat_map(Poly::terms) {
        charge(60);
        if term.monomial.total_degree() > 1 {
            products.push(&term.monomial);
        }
    }
    BTreeSet::from_iter(products).into_iter().cloned().collect()
}

/// Chosen greedily: the variable in the most open products, times its `merit`, comes next.
pub(super) fn cover(products: &[Monomial], mut merit: impl FnMut(Var) -> f64) -> Step<Set<Var>> {
    let powers = products.iter().flat_map(Monomial::powers);
    let mut chosen: Set<Var> = powers.filter(|power| power.exponent > 1).map(|power| power.var).collect();
    let mut open: Vec<&Monomial> = products.iter().collect();
    let mut merits: Map<Var, f64> = Map::default();
    loop {
        spend(60 * open.len())?;
        open.retain(|product| product.powers().iter().filter(|power| !chosen.contains(&power.var)).count() > 1);
        let mut scores: Map<Var, f64> = Map::default();
        let powers = open.iter().flat_map(|product| product.powers());
        for &Power { var, .. } in powers.filter(|power| !chosen.contains(&power.var)) {
            *scores.entry(var).or_default() += *merits.entry(var).or_insert_with(|| merit(var));
        }
        let Some((best, _)) = scores.into_iter().max_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0))) else {
            return Ok(chosen);
        };
        chosen.insert(best);
    }
}
