//! Refuting an equation over the integers by trying all residues modulo a small number.
//!
//! An integer solution is one modulo every number. For example, a square is 0 or 1 modulo 4, so
//! `x^2 + y^2 = 4z + 3` has none. No search over the reals could tell, as its solutions there are unbounded.

use super::simplifier::Simplifier;
use crate::algebra::{Poly, Power, Var};
use crate::formula::Formula;
use crate::scheduler::{Step, bounded, spend};

/// Powers of primes at which squares, cubes, or fourth or fifth powers have few residues. A solution modulo a
/// power is one modulo its divisors too, but the lower powers can be tried on more variables.
const MODULI: [u64; 10] = [2, 3, 4, 5, 7, 8, 9, 11, 13, 16];
/// For each equation and modulus. Most have a solution among the first few points.
const MOST_POINTS: u64 = 10_000;
/// For all equations together, about 10 ms.
const RESIDUE_WORK: u64 = 10_000_000;

impl Simplifier {
    /// Certificates have no rule for this, so it is left out of a proof.
    pub(super) fn refute_by_residues(&mut self) -> Step {
        if self.integers.is_empty() || self.justifier.is_some() {
            return Ok(());
        }
        let mut equations = self.formulas.stated_constraints(self.root);
        equations.retain(|stated| stated.is_equation() && !stated.poly.is_linear());
        equations.retain(|equation| self.integers.is_integral(&equation.poly));
        let is_any_refuted = || {
            for equation in &equations {
                for modulus in MODULI {
                    if !may_vanish(&equation.poly, modulus)? {
                        return Ok(true);
                    }
                }
            }
            Ok(false)
        };
        if bounded(RESIDUE_WORK, is_any_refuted)? == Some(true) {
            self.root = Formula::FALSE;
        }
        Ok(())
    }
}

/// False only if the polynomial has no zero modulo `modulus`.
fn may_vanish(poly: &Poly, modulus: u64) -> Step<bool> {
    let mut terms = poly.terms().to_vec();
    terms.retain(|term| term.coefficient.residue(modulus) != 0);
    let poly = Poly::from_terms(terms);
    let variables: Vec<Var> = poly.variables().collect();
    let points = modulus.saturating_pow(variables.len() as u32);
    if points > MOST_POINTS {
        return Ok(true);
    }
    for point in 0..points {
        spend(40 * poly.terms().len())?;
        // The coordinates are the digits of the point's number.
        let coordinate = |var: Var| {
            let place = variables.iter().position(|&other| other == var).expect("the variable is listed");
            point / modulus.pow(place as u32) % modulus
        };
        if residue_at(&poly, coordinate, modulus) == 0 {
            return Ok(true);
        }
    }
    Ok(false)
}

fn residue_at(poly: &Poly, coordinate: impl Fn(Var) -> u64, modulus: u64) -> u64 {
    let mut sum = 0;
    for term in poly.terms() {
        let mut product = term.coefficient.residue(modulus);
        for &Power { var, exponent } in term.monomial.powers() {
            product = product * power_modulo(coordinate(var), exponent, modulus) % modulus;
        }
        sum += product;
    }
    sum % modulus
}

fn power_modulo(base: u64, exponent: u32, modulus: u64) -> u64 {
    if exponent == 0 {
        return 1;
    }
    let half = power_modulo(base, exponent / 2, modulus);
    half * half * base.pow(exponent % 2) % modulus
}
