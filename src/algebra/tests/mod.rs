//! Holds each fast routine against a plain twin.

mod arithmetic;
mod factors;
mod floats;
mod lines;
mod points;
mod resultants;
mod roots;

use super::modular::Plan;
use super::ring::Embedding;
use super::testing::{poly, random_poly};
use super::*;
use crate::flint::oracle::Exact;
use crate::limits::{Random, Step, bounded};

fn for_seeds(count: u64, check: impl Fn(&mut Random) -> Step) {
    (0..count).for_each(|seed| check(&mut Random::with_seed(seed)).unwrap());
}

fn same_up_to_sign(a: &Poly, b: &Poly) -> bool {
    a == b || *a == -b
}

fn oracle_sign(poly: &Poly, values: &[&Exact]) -> Sign {
    let mut sum = Exact::integer(&Int::ZERO);
    for term in poly.terms() {
        let mut product = Exact::integer(&term.coefficient);
        for &(var, power) in term.monomial.powers() {
            (0..power).for_each(|_| product.multiply(values[var.index()]));
        }
        sum.add(&product);
    }
    sum.sign()
}

/// The number as `qqbar` has it.
fn exact(value: &Real) -> Step<Exact> {
    let (poly, index) = match value.minimal()? {
        Real::Rational(value) => (Poly::offset(Var(0), &value).to_dense(), 0),
        irrational => irrational.indexed_root()?.unwrap(),
    };
    Ok(Exact::real_roots(&poly).swap_remove(index))
}

fn fraction(numerator: i64, denominator: i64) -> Rat {
    Rat::new(&numerator.into(), &denominator.into())
}
