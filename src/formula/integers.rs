//! The variables that take only integer values, and what that makes of a constraint.

use std::sync::Arc;

use super::Constraint;
use crate::algebra::{Int, Point, Poly, Rat, Set, Signs, Var};
use crate::scheduler::{Step, charge};

/// Every other variable is real. Clones share the set.
#[derive(Clone, Default)]
pub(crate) struct Integers(Arc<Set<Var>>);

/// A constraint as tight as integers allow. It holds at the same integer points as the one it came from.
#[derive(Clone)]
pub(crate) struct Rounded {
    /// It allows no sign for an equation without a solution, and every sign for the negation of one.
    pub constraint: Constraint,
    /// The two agree wherever `split <= 0` or `split >= 1`.
    pub split: Poly,
}

impl FromIterator<Var> for Integers {
    fn from_iter<I: IntoIterator<Item = Var>>(variables: I) -> Self {
        Self(Arc::new(variables.into_iter().collect()))
    }
}

impl Integers {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, var: Var) -> bool {
        self.0.contains(&var)
    }

    pub fn iter(&self) -> impl Iterator<Item = Var> {
        self.0.iter().copied()
    }

    /// Whether all its variables are integers, and so its values too. The polynomial must not be constant.
    pub fn is_integral(&self, poly: &Poly) -> bool {
        !self.is_empty() && poly.variables().all(|var| self.contains(var))
    }

    /// Whether `equation = 0` makes `var` an integer, whatever values the other variables have.
    pub fn has_integer_solution(&self, equation: &Poly, var: Var) -> bool {
        let initial = equation.leading_coefficient(var);
        let is_unit = initial.is_constant() && initial.constant_term().is_unit();
        equation.degree(var) == 1 && is_unit && self.is_integral(equation)
    }

    /// Those whose value is no integer.
    pub fn fractional_at(&self, point: &Point) -> Step<Vec<Var>> {
        let mut fractional = Vec::new();
        for var in self.iter() {
            if point.value(var).as_integer()?.is_none() {
                fractional.push(var);
            }
        }
        Ok(fractional)
    }

    pub fn are_whole_at(&self, point: &Point) -> Step<bool> {
        Ok(self.fractional_at(point)?.is_empty())
    }

    /// For a normalized constraint. `None` if it has a real variable, or is tight already.
    ///
    /// Divided by the gcd of its other coefficients, it compares an integer sum with a constant, and that can move
    /// to the next integer inward. For example, `2x + 4y < 7` becomes `x + 2y <= 3`, and `2x + 4y = 7` false.
    pub fn rounded(&self, Constraint { poly, signs }: &Constraint) -> Option<Rounded> {
        if !self.is_integral(poly) {
            return None;
        }
        charge(100 + 40 * poly.terms().len());
        let constant = poly.constant_term();
        let scaled_sum = poly - &Poly::constant(constant.clone());
        let gcd = scaled_sum.content();
        let threshold = Rat::new(&-&constant, &gcd);
        if threshold.is_integer() && !matches!(*signs, Signs::LT | Signs::GT) {
            return None;
        }
        let is_threshold_above = threshold.is_integer() && *signs == Signs::LT;
        let last_below = if is_threshold_above { &threshold.floor() - &Int::ONE } else { threshold.floor() };
        let split = &scaled_sum.div_integer(&gcd) - &Poly::constant(last_below);
        let [at_most, at_least] = sides_of(&split);
        let constraint = match *signs {
            Signs::LT | Signs::LE => at_most,
            Signs::GT | Signs::GE => at_least,
            Signs::EQ => Constraint { signs: Signs::NONE, ..at_most },
            _ => Constraint { signs: Signs::ANY, ..at_most },
        };
        Some(Rounded { constraint, split })
    }
}

/// `split <= 0` and `split >= 1`. One of them holds wherever its value is an integer.
pub(crate) fn sides_of(split: &Poly) -> [Constraint; 2] {
    [Constraint::new(split, Signs::LE), Constraint::new(&(split - &Poly::one()), Signs::GE)]
}
