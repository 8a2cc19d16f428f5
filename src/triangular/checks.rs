//! Plain tests of what is claimed of regular chains, for self-checks. They never split a chain, and
//! rest on no factoring.

use super::Chain;
use crate::algebra::{Poly, Rat};
use crate::scheduler::Step;

/// A test that is given a polynomial and the polynomials of a chain.
type Test = fn(&Poly, &[Poly]) -> Step<bool>;

/// Whether `poly` is no zero divisor modulo the chain.
pub(super) fn is_regular(poly: &Poly, chain: &Chain) -> Step<bool> {
    passes(has_iterated_resultant, poly, chain)
}

/// Whether `poly` vanishes on the whole quasi-component.
pub(super) fn vanishes_on(poly: &Poly, chain: &Chain) -> Step<bool> {
    passes(is_nilpotent, poly, chain)
}

/// Whether the quasi-components have the same closure.
pub(super) fn has_same_zeros(left: &Chain, right: &Chain) -> Step<bool> {
    for (one, other) in [(left, right), (right, left)] {
        for poly in one.polys() {
            if !vanishes_on(poly, other)? || !is_regular(&poly.initial(), other)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// With numbers for the free variables a test is far cheaper, and for almost all numbers it has the
/// same result. Only a failure is tried again without them.
fn passes(test: Test, poly: &Poly, chain: &Chain) -> Step<bool> {
    let numbers = [101, -103, 107, -109, 113, -127, 131].map(Rat::from);
    let specialize =
        |poly: &Poly| poly.specialize(|var| chain.at(var).is_none().then_some(&numbers[var.index() % numbers.len()]));
    let special: Vec<Poly> = chain.polys().iter().map(specialize).collect();
    Ok(test(&specialize(poly), &special)? || test(poly, chain.polys())?)
}

fn has_iterated_resultant(poly: &Poly, chain: &[Poly]) -> Step<bool> {
    let mut resultant = poly.clone();
    for equation in chain.iter().rev() {
        if let Some(var) = equation.main_variable()
            && resultant.degree(var) > 0
        {
            resultant = resultant.resultant(equation, var)?.normalized();
        }
    }
    Ok(!resultant.is_zero())
}

/// The product of the main degrees bounds the power that it takes.
fn is_nilpotent(poly: &Poly, chain: &[Poly]) -> Step<bool> {
    let squarings: u32 = chain.iter().map(|equation| equation.main_degree().next_power_of_two().ilog2()).sum();
    let mut power = poly.reduce(chain.iter().rev())?;
    for _ in 0..squarings {
        if power.is_zero() {
            break;
        }
        power = power.times(&power)?.reduce(chain.iter().rev())?;
    }
    Ok(power.is_zero())
}
