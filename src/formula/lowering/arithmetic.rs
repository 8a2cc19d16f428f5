//! Sums, products and choices of cases. Where they would multiply out of hand, an operand is named
//! by a fresh variable.

use super::cases::{Case, Cases, as_unconditional, negated, restricted, size, unconditional};
use super::state::Lowering;
use crate::algebra::{Dense, Fraction, Poly, Signs, Var};
use crate::formula::{Constraint, Formula, isolate};
use crate::scheduler::{Step, spend};

/// Each case is an atom in every comparison above it, while a name is one more dimension to search.
/// This allows three independent choices. It is not tuned.
const MOST_CASES: usize = 8;
/// The pairs of terms in one product. It is high, as a name hides the factors from the engines.
const MOST_TERM_PAIRS: usize = 200_000;

fn add(a: &Fraction, b: &Fraction) -> Step<Fraction> {
    Fraction::sum(&[a, b])
}

impl Lowering {
    /// A variable for the real root of `poly` that has `index` others below it.
    pub(super) fn root(&mut self, poly: &Dense, index: usize) -> Step<Cases> {
        let var = self.fresh_variable();
        for Constraint { poly, signs } in isolate(poly, index, var)? {
            self.definitions.push(self.formulas.atom(&poly, signs));
        }
        Ok(unconditional(Fraction::variable(var)))
    }

    /// A variable that equals the value. Some guard holds and its denominator is not zero, so the
    /// definition can always be met, and asks nothing of the other variables.
    pub(super) fn name(&mut self, cases: &Cases) -> Step<Cases> {
        debug_assert!(self.may_name && cases.iter().all(|case| !case.is_undefined));
        if cases.len() == 1 && cases[0].value.size() <= 1 {
            return Ok(cases.clone());
        }
        let var = self.fresh_variable();
        let name = Fraction::variable(var);
        let mut is_integer = !self.integers.is_empty();
        for case in cases {
            let difference = add(&name, &case.value.negated())?;
            is_integer = is_integer && self.gives_integer(&difference.numerator, var);
            let equal = self.formulas.atom(&difference.numerator, Signs::EQ);
            self.definitions.push(self.formulas.or([!case.guard, equal]));
        }
        if is_integer {
            self.integers.insert(var);
        }
        Ok(unconditional(name))
    }

    /// Whether `equation = 0`, which is linear in `var`, makes that a polynomial in integers.
    fn gives_integer(&self, equation: &Poly, var: Var) -> bool {
        let initial = equation.leading_coefficient(var);
        let is_unit = initial.is_constant() && initial.constant_term().is_unit();
        is_unit && equation.variables().all(|other| other == var || self.integers.contains(&other))
    }

    pub(super) fn ite(&mut self, condition: Formula, then: &Cases, otherwise: &Cases) -> Step<Cases> {
        let mut cases = restricted(&mut self.formulas, condition, then);
        cases.extend(restricted(&mut self.formulas, !condition, otherwise));
        if self.may_name && cases.len() > MOST_CASES / 2 { self.name(&cases) } else { Ok(cases) }
    }

    /// The summands with one case are added in one go, which keeps a long sum linear.
    pub(super) fn sum(&mut self, summands: &[Cases]) -> Step<Cases> {
        let values: Vec<&Fraction> = summands.iter().filter_map(as_unconditional).collect();
        let mut sum = unconditional(Fraction::sum(&values)?);
        for summand in summands.iter().filter(|summand| as_unconditional(summand).is_none()) {
            sum = self.combine(&sum, summand, add)?;
        }
        Ok(sum)
    }

    pub(super) fn difference(&mut self, a: &Cases, b: &Cases) -> Step<Cases> {
        self.combine(a, &negated(b), add)
    }

    pub(super) fn product(&mut self, factors: &[Cases]) -> Step<Cases> {
        let mut product = factors[0].clone();
        for factor in &factors[1..] {
            product = self.multiply(&product, factor)?;
        }
        Ok(product)
    }

    pub(super) fn multiply(&mut self, a: &Cases, b: &Cases) -> Step<Cases> {
        if self.may_name && size(a).min(size(b)) > 1 && size(a) * size(b) > MOST_TERM_PAIRS {
            let named_a = self.name(a)?;
            let named_b = if a == b { named_a.clone() } else { self.name(b)? };
            return self.combine(&named_a, &named_b, Fraction::times);
        }
        self.combine(a, b, Fraction::times)
    }

    /// One case for each pair of cases that can hold together. `operation` must be commutative.
    pub(super) fn combine(
        &mut self,
        a: &Cases,
        b: &Cases,
        operation: impl Fn(&Fraction, &Fraction) -> Step<Fraction>,
    ) -> Step<Cases> {
        if self.may_name && a.len() * b.len() > MOST_CASES {
            let (longer, shorter) = if a.len() >= b.len() { (a, b) } else { (b, a) };
            let named = self.name(longer)?;
            return self.combine(&named, shorter, operation);
        }
        let mut cases = Cases::new();
        for x in a {
            for y in b {
                spend(100)?;
                let guard = if y.guard == Formula::TRUE { x.guard } else { self.formulas.and([x.guard, y.guard]) };
                if guard != Formula::FALSE {
                    let value = operation(&x.value, &y.value)?;
                    cases.push(Case { guard, value, is_undefined: x.is_undefined || y.is_undefined });
                }
            }
        }
        Ok(cases)
    }
}
