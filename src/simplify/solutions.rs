//! Solved equations, and putting their solutions into a polynomial.

use std::sync::Arc;

use super::justifier::BoundFacts;
use crate::algebra::{Map, Poly, Sign, Signs, Var, times};
use crate::proof::{Derivation, Ground, Identity};
use crate::scheduler::Step;

/// `var = numerator / denominator`, where the denominator has a known sign.
pub(super) struct Solution {
    equation: Poly,
    var: Var,
    numerator: Poly,
    pub denominator: Poly,
    sign: Sign,
}

impl Solution {
    /// The equation has degree 1 in `var`, and `sign` is that of its initial.
    pub fn new(equation: Poly, var: Var, sign: Sign) -> Self {
        let numerator = -&equation.coefficient(var, 0);
        let denominator = equation.coefficient(var, 1);
        Self { equation, var, numerator, denominator, sign }
    }

    /// That the equation holds, and that the denominator has its sign.
    pub fn facts(&self, equation_holds: Derivation, bounds: &BoundFacts) -> Vec<Derivation> {
        let has_sign = || bounds.sign_of(&self.denominator, Signs::only(self.sign));
        [equation_holds].into_iter().chain((!self.denominator.is_constant()).then(has_sign)).collect()
    }

    fn put_into(&self, poly: &Poly) -> Step<Poly> {
        poly.substitute(self.var, &self.numerator, &self.denominator)
    }
}

/// Each solution is free of the variables solved before it.
#[derive(Default)]
pub(super) struct Solutions {
    list: Vec<Arc<Solution>>,
    /// Those of each solution, if `unsat` is to be proved.
    facts: Vec<Vec<Derivation>>,
    /// The place of each solved variable in the list.
    numbers: Map<Var, usize>,
}

/// A polynomial with solutions put in and their denominators cleared.
pub(super) struct Substituted {
    pub poly: Poly,
    /// The sign of the factor that cleared them.
    pub factor_sign: Sign,
}

impl Solutions {
    pub fn push(&mut self, solution: Solution, facts: Vec<Derivation>) {
        self.facts.push(facts);
        self.numbers.insert(solution.var, self.list.len());
        self.list.push(Arc::new(solution));
    }

    /// The earliest solution goes in first, so none is needed twice.
    fn next_for(&self, poly: &Poly) -> Option<&Arc<Solution>> {
        poly.variables().filter_map(|var| self.numbers.get(&var)).min().map(|&number| &self.list[number])
    }

    pub fn apply(&self, poly: &Poly) -> Step<Substituted> {
        self.apply_and_note(poly, |_| {})
    }

    fn apply_and_note(&self, poly: &Poly, mut note: impl FnMut(&Arc<Solution>)) -> Step<Substituted> {
        let mut poly = poly.clone();
        let mut factor_sign = Sign::Greater;
        while let Some(solution) = self.next_for(&poly) {
            if poly.degree(solution.var) % 2 == 1 {
                factor_sign = times(factor_sign, solution.sign);
            }
            poly = solution.put_into(&poly)?;
            note(solution);
        }
        Ok(Substituted { poly, factor_sign })
    }

    /// Why the polynomial's sign tells that of its image: each substitution is a division by an equation.
    pub fn ground(&self, poly: &Poly) -> Step<Ground> {
        let mut used = Vec::new();
        self.apply_and_note(poly, |solution| used.push(solution.clone()))?;
        let premises = used.iter().flat_map(|solution| self.facts[self.numbers[&solution.var]].clone()).collect();
        let poly = poly.clone();
        Ok(Ground::new(premises, move |prover, _| {
            let mut poly = poly.clone();
            for step in &used {
                let image = step.put_into(&poly)?;
                prover.add_identity(Identity::division(
                    &poly,
                    &step.equation,
                    step.var,
                    &image,
                    poly.degree(step.var),
                )?);
                poly = image;
            }
            Ok(())
        }))
    }
}
