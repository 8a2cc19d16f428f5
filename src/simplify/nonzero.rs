//! A variable that is not negative is positive, if at zero the bounds contradict some conjunct. Likewise for one that
//! is not positive. The result is equivalent.
//!
//! This is what a root needs. For example, `r >= 0 and r^2 = a^2 + 8*b and b > 0` has `r > 0`, and so no division by `r`
//! is one by zero.

use super::bounds::Bounds;
use super::simplifier::Simplifier;
use crate::algebra::{Poly, Power, Signs, Var};
use crate::formula::{Constraint, Formula};
use crate::proof::{Identity, follows};
use crate::scheduler::{Step, spend};

impl Simplifier {
    pub(super) fn exclude_zeros(&mut self) -> Step {
        let mut conjuncts = self.formulas.conjuncts(self.root);
        let bounds = Bounds::of(&self.formulas, &conjuncts);
        let mut news = Vec::new();
        for &conjunct in &conjuncts {
            let Some(Constraint { poly, signs }) = self.formulas.constraint(conjunct) else { continue };
            // Linear occurrences are too many to try.
            for &Power { var, .. } in poly.degrees().iter().filter(|power| power.exponent > 1) {
                if !matches!(bounds.variable_signs(var), Signs::GE | Signs::LE) {
                    continue;
                }
                spend(30 * poly.terms().len())?;
                let at_zero = bounds.signs(&poly.coefficient(var, 0));
                if at_zero != Signs::NONE && at_zero & signs == Signs::NONE {
                    news.push(self.derive_nonzero(var, conjunct, &poly, &bounds));
                }
            }
        }
        if !news.is_empty() {
            conjuncts.append(&mut news);
            self.root = self.formulas.and(conjuncts);
        }
        Ok(())
    }

    /// `poly` is that of the conjunct.
    fn derive_nonzero(&mut self, var: Var, conjunct: Formula, poly: &Poly, bounds: &Bounds) -> Formula {
        let variable = Poly::variable(var);
        let is_nonzero = self.formulas.atom(&variable, Signs::NE);
        let Some(justifier) = &mut self.justifier else { return is_nonzero };
        let rest = poly.coefficient(var, 0);
        let mut premises = vec![justifier.fact(&self.formulas, conjunct)];
        if !rest.is_constant() {
            premises.push(justifier.bound_facts(&self.formulas, bounds, &rest).sign_of(&rest, bounds.signs(&rest)));
        }
        let poly = poly.clone();
        let literal = justifier.literal(&self.formulas, is_nonzero);
        let derivation = follows([literal.clone()], premises, move |prover, _| {
            let quotient = Poly::from_coefficients(&poly.coefficients(var)[1..], var);
            prover.add_identity(Identity::default().plus(-1, [&poly]).plus(1, [&variable, &quotient]).plus(1, [&rest]));
            Ok(())
        });
        justifier.ledger.record(literal, derivation);
        is_nonzero
    }
}
