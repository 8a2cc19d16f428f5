//! Refuting constraints over the integers by trying all residues modulo a small number.
//!
//! A sum that the conjuncts hold to a few values has only their residues, and a model gives each such sum one of those
//! at once. For example, a square is 0 or 1 modulo 4, so `2 <= x^2 - 4y <= 3` has no model. No search over the reals
//! could tell, as its solutions there are unbounded.

use std::collections::{BTreeMap, BTreeSet};

use super::simplifier::Simplifier;
use crate::algebra::{Int, Map, Poly, Power, Sign, Signs, Var, push_new};
use crate::formula::{Constraint, Formula};
use crate::scheduler::{Step, bounded, spend};

/// Powers of primes at which squares, cubes, or fourth or fifth powers have few residues. A solution modulo a
/// power is one modulo its divisors too, but the lower powers can be tried on more variables.
const MODULI: [u64; 10] = [2, 3, 4, 5, 7, 8, 9, 11, 13, 16];
/// For the coefficients that are tried as moduli too, and so for the number of a sum's values.
const LARGEST_MODULUS: i64 = 256;
/// With more, the search would not end within its work.
const MOST_VARIABLES: usize = 24;
/// For one modulus, about 3 ms, and for all. Most have a solution among the first few points.
const MODULUS_WORK: u64 = 3_000_000;
const TOTAL_WORK: u64 = 20_000_000;

/// A polynomial in integers, with all the values that it may have.
struct Range {
    sum: Poly,
    values: Vec<Int>,
}

/// A sum minus `value` has one of `signs`.
struct Comparison {
    value: Int,
    signs: Signs,
}

impl Simplifier {
    /// Certificates have no rule for this, so it is left out of a proof.
    pub(super) fn refute_by_residues(&mut self) -> Step {
        if self.integers.is_empty() || self.justifier.is_some() {
            return Ok(());
        }
        let mut constraints = self.formulas.stated_constraints(self.root);
        constraints.retain(|stated| self.integers.is_integral(&stated.poly));
        let ranges = narrow_ranges(constraints);
        if ranges.iter().all(|range| range.sum.is_linear()) {
            return Ok(());
        }
        let is_refuted = || {
            for modulus in moduli(&ranges) {
                if bounded(MODULUS_WORK, || may_hold_modulo(&ranges, modulus))? == Some(false) {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        if bounded(TOTAL_WORK, is_refuted)? == Some(true) {
            self.root = Formula::FALSE;
        }
        Ok(())
    }
}

#[expect(clippy::mutable_key_type, reason = "a polynomial only caches its hash and degrees")]
fn narrow_ranges(constraints: Vec<Constraint>) -> Vec<Range> {
    let mut comparisons: BTreeMap<Poly, Vec<Comparison>> = BTreeMap::new();
    for Constraint { poly, signs } in constraints {
        let constant = poly.constant_term();
        let comparison = Comparison { value: -&constant, signs };
        comparisons.entry(&poly - &Poly::constant(constant)).or_default().push(comparison);
    }
    comparisons.into_iter().filter_map(|(sum, all)| Some(Range { sum, values: few_values(&all)? })).collect()
}

/// The integers that satisfy all comparisons, if bounds show them to be few.
fn few_values(comparisons: &[Comparison]) -> Option<Vec<Int>> {
    let bounds = |beyond: Sign| comparisons.iter().filter(move |it| !it.signs.allows(beyond)).map(|it| &it.value);
    let least = bounds(Sign::Less).max()?;
    let greatest = bounds(Sign::Greater).min()?;
    let width = (greatest - least).small().filter(|&width| width <= LARGEST_MODULUS)?;
    let is_allowed = |value: &Int| comparisons.iter().all(|it| it.signs.allows(value.cmp(&it.value)));
    Some((0..=width).map(|step| least + &Int::from(step)).filter(is_allowed).collect())
}

/// The coefficient of a lone variable comes first. It is often a divisor, and takes its quotient away.
fn moduli(ranges: &[Range]) -> Vec<u64> {
    let lone = ranges.iter().flat_map(|range| range.sum.terms()).filter(|term| term.monomial.total_degree() == 1);
    let sizes = lone.filter_map(|term| term.coefficient.abs().small());
    let divisors: BTreeSet<u64> =
        sizes.filter(|size| (2..=LARGEST_MODULUS).contains(size)).map(|size| size as u64).collect();
    divisors.iter().copied().chain(MODULI.into_iter().filter(|modulus| !divisors.contains(modulus))).collect()
}

/// A range modulo some number.
struct Congruence {
    /// Without the terms that vanish.
    sum: Poly,
    /// By residue.
    is_allowed: Vec<bool>,
}

impl Congruence {
    fn of(range: &Range, modulus: u64) -> Self {
        let mut terms = range.sum.terms().to_vec();
        terms.retain(|term| term.coefficient.residue(modulus) != 0);
        let mut is_allowed = vec![false; modulus as usize];
        for value in &range.values {
            is_allowed[value.residue(modulus) as usize] = true;
        }
        Self { sum: Poly::from_terms(terms), is_allowed }
    }

    fn holds_at(&self, residues: &Map<Var, u64>, modulus: u64) -> bool {
        let mut sum = 0;
        for term in self.sum.terms() {
            let mut product = term.coefficient.residue(modulus);
            for &Power { var, exponent } in term.monomial.powers() {
                product = product * power_modulo(residues[&var], exponent, modulus) % modulus;
            }
            sum += product;
        }
        self.is_allowed[(sum % modulus) as usize]
    }
}

fn power_modulo(base: u64, exponent: u32, modulus: u64) -> u64 {
    if exponent == 0 {
        return 1;
    }
    let half = power_modulo(base, exponent / 2, modulus);
    half * half * base.pow(exponent % 2) % modulus
}

/// Tries the residues of one variable after another, and tests each congruence as soon as it can.
struct ResidueSearch {
    modulus: u64,
    order: Vec<Var>,
    /// Those at place `i` have only the first `i` variables.
    congruences: Vec<Vec<Congruence>>,
    residues: Map<Var, u64>,
}

impl ResidueSearch {
    /// Whether the residues of the first `depth` variables are part of a solution.
    fn can_extend(&mut self, depth: usize) -> Step<bool> {
        spend(20)?;
        for congruence in &self.congruences[depth] {
            spend(30 * congruence.sum.terms().len())?;
            if !congruence.holds_at(&self.residues, self.modulus) {
                return Ok(false);
            }
        }
        let Some(&var) = self.order.get(depth) else { return Ok(true) };
        for residue in 0..self.modulus {
            self.residues.insert(var, residue);
            if self.can_extend(depth + 1)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// False only if the ranges cannot all hold modulo `modulus`. Those in few variables are taken, as far as there is room.
fn may_hold_modulo(ranges: &[Range], modulus: u64) -> Step<bool> {
    spend(300 * ranges.len())?;
    let mut congruences: Vec<Congruence> = ranges.iter().map(|range| Congruence::of(range, modulus)).collect();
    congruences.retain(|congruence| congruence.is_allowed.contains(&false));
    congruences.sort_by_key(|congruence| congruence.sum.degrees().len());
    let by_depth = (0..=MOST_VARIABLES).map(|_| Vec::new()).collect();
    let mut search = ResidueSearch { modulus, order: Vec::new(), congruences: by_depth, residues: Map::default() };
    for congruence in congruences {
        let mut order = search.order.clone();
        for var in congruence.sum.variables() {
            push_new(&mut order, var);
        }
        if order.len() > MOST_VARIABLES {
            break;
        }
        let depth = order.iter().rposition(|&var| congruence.sum.degree(var) > 0).map_or(0, |place| place + 1);
        search.congruences[depth].push(congruence);
        search.order = order;
    }
    search.can_extend(0)
}
