//! Resultants, discriminants and subresultant chains, each by the method that suits its size.
//! They are defined up to sign, as only their zeros matter.
//!
//! Low degrees have closed forms. For the rest there are two methods, which give the same result:
//! the remainder sequence of `subresultants`, and the evaluation and interpolation of `modular`.

use std::sync::Arc;

use super::cache::{DiscriminantKey, PairKey, memoized};
use super::checks;
use super::modular::Plan;
use super::ring::Embedding;
use super::size::HIGHEST_DEGREE;
use super::subresultants::{Polynomials, chain};
use super::{Int, Poly, Var};
use crate::flint::refuse;
use crate::scheduler::{Step, bounded, self_check};

impl Poly {
    /// Both polynomials must have `var`.
    pub fn resultant(&self, other: &Self, var: Var) -> Step<Self> {
        let (f, g) = by_degree(self, other, var);
        let key = PairKey { f: f.clone(), g: g.clone(), var };
        memoized(|cache| &mut cache.resultants, key, || resultant(f, g, var))
    }

    /// For degree 2 it has the usual sign, `b^2 - 4ac`.
    pub fn discriminant(&self, var: Var) -> Step<Self> {
        if self.degree(var) < 2 {
            return Ok(Self::one());
        }
        let key = DiscriminantKey { poly: self.clone(), var };
        memoized(|cache| &mut cache.discriminants, key, || discriminant(self, var))
    }

    /// `S_0` to `S_(n-1)`, where `n` is the smaller degree in `var`, which must be positive.
    pub fn subresultants(&self, other: &Self, var: Var) -> Step<Arc<[Self]>> {
        let (f, g) = by_degree(self, other, var);
        let compute = || match g.degree(var) {
            1 => Ok([f.resultant(g, var)?].into()),
            _ => Ok(subresultants(f, g, var)?.into()),
        };
        let key = PairKey { f: f.clone(), g: g.clone(), var };
        memoized(|cache| &mut cache.chains, key, compute)
    }

    /// The principal coefficient of `S_index`. The resultant alone is cheaper than the chain.
    pub fn principal_subresultant(&self, other: &Self, var: Var, index: u32) -> Step<Self> {
        match index {
            0 => self.resultant(other, var),
            _ => Ok(self.subresultants(other, var)?[index as usize].coefficient(var, index)),
        }
    }
}

/// The one of higher degree first. Ties are broken too, so that a pair has one place in the cache.
fn by_degree<'a>(a: &'a Poly, b: &'a Poly, var: Var) -> (&'a Poly, &'a Poly) {
    if (a.degree(var), a) >= (b.degree(var), b) { (a, b) } else { (b, a) }
}

fn discriminant(poly: &Poly, var: Var) -> Step<Poly> {
    let discriminant = if poly.degree(var) == 2 {
        let [c, b, a] = &poly.coefficients(var)[..] else { unreachable!("the degree is 2") };
        b.times(b)?.combine(&Int::ONE, &a.times(c)?, &Int::from(-4))
    } else {
        resultant(poly, &poly.derivative(var), var)?.div_exact(&poly.leading_coefficient(var))?
    };
    self_check("a discriminant is Sylvester's determinant", || checks::is_discriminant(&discriminant, poly, var));
    Ok(discriminant)
}

fn resultant(f: &Poly, g: &Poly, var: Var) -> Step<Poly> {
    permit_elimination(f, g, var)?;
    let resultant = match (f.degree(var), g.degree(var)) {
        // The resultant is a power of the initial of g, times the product of f over its roots.
        (_, 1) => f.substitute(var, &-&g.coefficient(var, 0), &g.coefficient(var, 1))?,
        // The determinant of Bézout's matrix.
        (2, 2) => {
            let p = f.coefficients(var);
            let q = g.coefficients(var);
            let minor = |i: usize, j: usize| Ok(&p[i].times(&q[j])? - &p[j].times(&q[i])?);
            &minor(2, 0)?.pow(2)? - &minor(2, 1)?.times(&minor(1, 0)?)?
        }
        _ => by_cheaper_method(f, g, var, 1)?.swap_remove(0),
    };
    self_check("a resultant is Sylvester's determinant", || checks::is_subresultant(&resultant, 0, f, g, var));
    Ok(resultant)
}

fn subresultants(f: &Poly, g: &Poly, var: Var) -> Step<Vec<Poly>> {
    permit_elimination(f, g, var)?;
    let chain = by_cheaper_method(f, g, var, g.degree(var) as usize)?;
    self_check("subresultants are minors of Sylvester's matrix", || checks::is_chain(&chain, f, g, var));
    Ok(chain)
}

/// Refuses where the result may have a degree that nothing could work with.
fn permit_elimination(f: &Poly, g: &Poly, var: Var) -> Step {
    f.permit_degree(var)?;
    let share = |rows: &Poly, entries: &Poly| {
        let others = entries.degrees().iter().filter(|entry| entry.var != var);
        u64::from(rows.degree(var)) * others.map(|entry| u64::from(entry.exponent)).max().unwrap_or(0)
    };
    if share(f, g).max(share(g, f)) > HIGHEST_DEGREE { refuse() } else { Ok(()) }
}

/// The modular method's cost is known beforehand and ignores sparsity; that of the remainder
/// sequence is not, and is far lower on sparse input. So the sequence gets a part of the modular
/// cost to try in, a smaller part the denser the input is likely to be.
fn by_cheaper_method(f: &Poly, g: &Poly, var: Var, wanted: usize) -> Step<Vec<Poly>> {
    let plan = Plan::new(f, g, var, wanted);
    let Some(cost) = plan.cost() else { return by_remainder_sequence(f, g, var, wanted) };
    let is_likely_dense = f.degrees().len().max(g.degrees().len()) <= 2 && g.degree(var) > 3;
    let allowance = if is_likely_dense { cost / 8 } else { cost / 2 };
    match bounded(allowance, || by_remainder_sequence(f, g, var, wanted))? {
        Some(subresultants) => Ok(subresultants),
        None => plan.run(),
    }
}

pub(super) fn by_remainder_sequence(f: &Poly, g: &Poly, var: Var, wanted: usize) -> Step<Vec<Poly>> {
    let ring = Embedding::of(&[f, g], Some(var));
    let chain = chain(&Polynomials, &ring.lift_coefficients(f, var), &ring.lift_coefficients(g, var))?;
    Ok(chain[..wanted].iter().map(|subresultant| ring.lower_coefficients(subresultant, var)).collect())
}
