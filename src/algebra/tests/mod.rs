//! Holds each fast routine against a plain one.

mod arithmetic;
mod factors;
mod floats;
mod high_degrees;
mod lines;
mod points;
mod resultants;
mod roots;
mod self_checks;
mod univariate_factors;

use super::modular::Plan;
use super::ring::Embedding;
use super::roots::{dense_integer_roots, line_of_dense};
use super::testing::{poly, random_poly};
use super::*;
use crate::flint::oracle::Exact;
use crate::scheduler::{Random, Step, bounded, set_self_checks};

/// With self-checks, so that whatever is computed on the way is verified too.
fn for_seeds(count: u64, check: impl Fn(&mut Random) -> Step) {
    set_self_checks(true);
    for seed in 0..count {
        check(&mut Random::with_seed(seed)).unwrap();
    }
}

fn same_up_to_sign(a: &Poly, b: &Poly) -> bool {
    a == b || *a == -b
}

fn oracle_sign(poly: &Poly, values: &[&Exact]) -> Sign {
    let mut sum = Exact::integer(&Int::ZERO);
    for term in poly.terms() {
        let mut product = Exact::integer(&term.coefficient);
        for &Power { var, exponent } in term.monomial.powers() {
            for _ in 0..exponent {
                product.multiply(values[var.index()]);
            }
        }
        sum.add(&product);
    }
    sum.sign()
}

/// The number as `qqbar` has it.
fn exact(value: &Real) -> Step<Exact> {
    let IndexedRoot { poly, index } = match value.minimal()? {
        Real::Rational(value) => IndexedRoot { poly: Poly::offset(Var(0), &value).to_dense(), index: 0 },
        irrational => irrational.indexed_root()?.unwrap(),
    };
    Ok(Exact::real_roots(&poly).swap_remove(index))
}

fn fraction(numerator: i64, denominator: i64) -> Rat {
    Rat::new(&numerator.into(), &denominator.into())
}

/// The polynomial in `a` with these coefficients, each after its power.
fn sparse(terms: &[(u32, i64)]) -> Poly {
    let term = |&(power, coefficient): &(u32, i64)| Term {
        monomial: Monomial::power(Var(0), power),
        coefficient: coefficient.into(),
    };
    Poly::from_terms(terms.iter().map(term).collect())
}

/// `f(a^stride)`.
fn inflated(f: &Poly, stride: u32) -> Step<Poly> {
    f.substitute(Var(0), &sparse(&[(stride, 1)]), &Poly::one())
}

fn value_at(poly: &Poly, values: &[Rat]) -> Rat {
    let mut sum = Rat::ZERO;
    for term in poly.terms() {
        let powers = term.monomial.powers().iter().map(|power| values[power.var.index()].pow(power.exponent));
        sum += &powers.fold(term.coefficient.clone().into(), |product: Rat, power| &product * &power);
    }
    sum
}

fn assert_same_numbers(found: &[Real], expected: &[Real]) -> Step {
    assert_eq!(found.len(), expected.len(), "{found:?}, {expected:?}");
    for (a, b) in found.iter().zip(expected) {
        assert!(a.compare(b)?.is_eq(), "{found:?}, {expected:?}");
    }
    Ok(())
}
