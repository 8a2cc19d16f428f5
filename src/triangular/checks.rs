//! Plain tests of what is claimed of regular chains, for self-checks. They never split a chain, and
//! rest on no factoring. A chain is given by its polynomials, smallest main variable first.

use crate::algebra::{Poly, Rat, Var};
use crate::scheduler::Step;

/// Values for free variables, large and unlike enough that few polynomials vanish at them by chance.
const GENERIC_VALUES: [i64; 7] = [101, -103, 107, -109, 113, -127, 131];

/// A test that is given a polynomial and the polynomials of a chain.
type Test = fn(&Poly, &[Poly]) -> Step<bool>;

/// Whether `poly` is no zero divisor modulo the chain.
pub(super) fn is_regular(poly: &Poly, chain: &[Poly]) -> Step<bool> {
    passes(has_iterated_resultant, poly, chain)
}

/// Whether `poly` vanishes on the whole quasi-component.
pub(super) fn vanishes_on(poly: &Poly, chain: &[Poly]) -> Step<bool> {
    passes(is_nilpotent, poly, chain)
}

/// Whether the quasi-components have the same closure.
pub(super) fn has_same_zeros(left: &[Poly], right: &[Poly]) -> Step<bool> {
    for (one, other) in [(left, right), (right, left)] {
        for poly in one {
            if !vanishes_on(poly, other)? || !is_regular(&poly.initial(), other)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// With numbers for the free variables a test is far cheaper, and for almost all numbers it has the
/// same result. Only a failure is tried again without them.
fn passes(test: Test, poly: &Poly, chain: &[Poly]) -> Step<bool> {
    let numbers = GENERIC_VALUES.map(Rat::from);
    let is_free = |var: Var| chain.iter().all(|equation| equation.main_variable() != Some(var));
    let specialize = |poly: &Poly| poly.specialize(|var| is_free(var).then_some(&numbers[var.index() % numbers.len()]));
    let special: Vec<Poly> = chain.iter().map(specialize).collect();
    Ok(test(&specialize(poly), &special)? || test(poly, chain)?)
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
