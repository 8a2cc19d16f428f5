//! Roots. Each gets a variable, with a definition that holds for just one value of it: the root where there
//! is one, and zero elsewhere.
//!
//! Where the root depends on a bound symbol, or the result may have no new free variable, the variable is
//! *local*: each comparison that has it binds it. As its value is unique, `exists r. definition and comparison`
//! is equivalent to the comparison, under a negation too.
//!
//! For example, `forall x. sqrt(x^2) >= x` has the body `exists r. r >= 0 and r^2 = x^2 and r >= x`.

use super::cases::{Case, Cases, has_sign};
use super::state::{LocalRoot, Lowering};
use crate::algebra::{Fraction, Poly, Rat, Signs, Var, power};
use crate::formula::{Formula, Op};
use crate::scheduler::Step;

impl Lowering {
    pub(super) fn radical(&mut self, radicand: &Cases, exponent: u32, degree: u32) -> Step<Cases> {
        let root = self.root_variable(radicand, degree)?;
        let value = power(Fraction::number(&Rat::ONE), &Fraction::variable(root), exponent, Fraction::times)?;
        let mut cases = Cases::new();
        let mut ways_outside = Vec::new();
        for case in radicand {
            let is_negative = self.is_outside_domain(&case.value, degree);
            ways_outside.push(self.formulas.and([case.guard, is_negative]));
            cases.push(Case { guard: self.formulas.and([case.guard, !is_negative]), value: value.clone(), ..*case });
        }
        cases.retain(|case| case.guard != Formula::FALSE);
        let is_outside = self.formulas.or(ways_outside);
        cases.extend(self.case_outside_domain(Op::Radical { power: exponent, degree }, radicand, is_outside)?);
        Ok(cases)
    }

    fn is_outside_domain(&mut self, radicand: &Fraction, degree: u32) -> Formula {
        let may_be_negative = radicand.numerator.possible_signs(|_| Signs::ANY) & Signs::LT != Signs::NONE;
        if degree % 2 == 1 || (radicand.is_polynomial() && !may_be_negative) {
            return Formula::FALSE;
        }
        has_sign(&mut self.formulas, radicand, Signs::LT)
    }

    fn root_variable(&mut self, radicand: &Cases, degree: u32) -> Step<Var> {
        let key = (degree, radicand.clone());
        // A local variable does not serve where a free one is needed.
        if let Some(&known) =
            self.roots.get(&key).filter(|known| !self.may_name || !self.local_roots.contains_key(*known))
        {
            return Ok(known);
        }
        let root = self.fresh_variable();
        self.roots.insert(key, root);
        let variable = Poly::variable(root);
        let mut parts =
            vec![self.formulas.atom(&variable, if degree.is_multiple_of(2) { Signs::GE } else { Signs::ANY })];
        for Case { guard, value, .. } in radicand {
            let difference = &variable.pow(degree)?.times(&value.denominator)? - &value.numerator;
            let is_root = self.formulas.atom(&difference, Signs::EQ);
            let is_zero = self.formulas.atom(&variable, Signs::EQ);
            let is_outside = self.is_outside_domain(value, degree);
            let has_value = self.formulas.ite(is_outside, is_zero, is_root);
            parts.push(self.formulas.or([!*guard, has_value]));
        }
        let definition = self.formulas.and(parts);
        if self.may_name {
            self.definitions.push(definition);
        } else {
            let inner = self.local_roots_in(radicand);
            self.local_roots.insert(root, LocalRoot { definition, inner });
        }
        Ok(root)
    }

    /// With those that their definitions need.
    pub(super) fn local_roots_in(&self, cases: &Cases) -> Vec<Var> {
        if self.local_roots.is_empty() {
            return Vec::new();
        }
        let mut variables = Vec::new();
        for Case { guard, value, .. } in cases {
            variables.extend(value.numerator.variables().chain(value.denominator.variables()));
            variables.extend(self.formulas.free_variables(*guard));
        }
        variables.retain(|var| self.local_roots.contains_key(var));
        let inner: Vec<Var> = variables.iter().flat_map(|var| &self.local_roots[var].inner).copied().collect();
        variables.extend(inner);
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub(super) fn bind_local_roots(&mut self, roots: &[Var], comparison: Formula) -> Formula {
        if roots.is_empty() || comparison.is_constant() {
            return comparison;
        }
        let definitions = roots.iter().map(|root| self.local_roots[root].definition);
        let body = self.formulas.and(definitions.chain([comparison]));
        self.formulas.exists(roots, body)
    }
}
