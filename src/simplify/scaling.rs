//! Homogeneity: where a scaling of the variables keeps every sign, one variable needs only the values -1, 0 and 1.
//!
//! Let each variable have a weight, such that within each polynomial all terms weigh the same. Multiplying each
//! variable by `t` to the power of its weight, for a positive `t`, multiplies each polynomial by a positive number.
//! So it takes models to models, and it can take a variable whose weight is not zero to its sign. Integers must have
//! the weight zero. Each model of the result is one of the input.
//!
//! For example, in `a > 0 and r^2 = a*b and 2*r > a + b` all weights are 1, and `a = 1` may be added.

use super::bounds::Bounds;
use super::simplifier::Simplifier;
use crate::algebra::{Monomial, Poly, Rat, Signs, Var};
use crate::scheduler::{Step, count, spend};

/// The weights are found with a dense matrix, and one variable among more would hardly be missed.
const MOST_VARIABLES: usize = 24;

/// Linear forms that are zero at the weights, in echelon form. Each has its first coefficient 1.
#[derive(Default)]
struct Conditions(Vec<Vec<Rat>>);

impl Conditions {
    /// What is left of a form without its part in the conditions, if anything.
    fn reduce(&self, mut form: Vec<Rat>) -> Step<Option<Vec<Rat>>> {
        for condition in &self.0 {
            let first = condition.iter().position(|entry| !entry.is_zero()).expect("a condition is not zero");
            let factor = form[first].clone();
            if !factor.is_zero() {
                spend(30 * form.len())?;
                form.iter_mut().zip(condition).for_each(|(own, other)| *own = &*own - &(&factor * other));
            }
        }
        let first = form.iter().find(|entry| !entry.is_zero());
        Ok(first.map(|first| form.iter().map(|entry| entry / first).collect()))
    }

    fn add(&mut self, form: Vec<Rat>) -> Step {
        let rest = self.reduce(form)?;
        self.0.extend(rest);
        Ok(())
    }
}

/// The variables that some scaling moves.
fn scalable(polys: &[Poly], variables: &[Var], is_fixed: impl Fn(Var) -> bool) -> Step<Vec<Var>> {
    let difference = |a: &Monomial, b: &Monomial| {
        variables.iter().map(|&var| Rat::from(i64::from(a.degree(var)) - i64::from(b.degree(var)))).collect()
    };
    let weight_of = |var: Var| difference(&Monomial::power(var, 1), &Monomial::default());
    let mut conditions = Conditions::default();
    for &var in variables.iter().filter(|&&var| is_fixed(var)) {
        conditions.add(weight_of(var))?;
    }
    for pair in polys.iter().flat_map(|poly| poly.terms().windows(2)) {
        if conditions.0.len() == variables.len() {
            return Ok(Vec::new());
        }
        spend(20 * variables.len())?;
        conditions.add(difference(&pair[0].monomial, &pair[1].monomial))?;
    }
    let mut scalable = Vec::new();
    for &var in variables {
        scalable.extend(conditions.reduce(weight_of(var))?.map(|_| var));
    }
    Ok(scalable)
}

impl Simplifier {
    pub(super) fn fix_scale(&mut self) -> Step {
        let variables = self.formulas.variables(self.root);
        // What is added does not follow from the formula, so a proof cannot have it.
        if self.justifier.is_some() || variables.len() > MOST_VARIABLES {
            return Ok(());
        }
        let polys = self.formulas.polys(self.root);
        let bounds = Bounds::of(&self.formulas, &self.formulas.conjuncts(self.root));
        let drawbacks = |&var: &Var| {
            let degrees: u32 = polys.iter().map(|poly| poly.degree(var).min(100)).sum();
            (bounds.variable_signs(var).iter().count(), std::cmp::Reverse(degrees))
        };
        let candidates = scalable(&polys, &variables, |var| self.integers.contains(var))?;
        let Some(var) = candidates.into_iter().min_by_key(drawbacks) else { return Ok(()) };
        count("scalings", 1);
        let is_sign = |sign| self.formulas.atom(&Poly::offset(var, &Rat::from(sign as i64)), Signs::EQ);
        let cases: Vec<_> = bounds.variable_signs(var).iter().map(is_sign).collect();
        let is_fixed = self.formulas.or(cases);
        self.root = self.formulas.and([self.root, is_fixed]);
        Ok(())
    }
}
