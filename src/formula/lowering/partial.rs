//! Division and even roots are partial functions, and it is left open how they are made total: `t / 0` is
//! some number that depends on the value of `t` alone, and so is the square root of a negative `t`.
//!
//! So each application that may lie outside the domain gets a variable for its value there. Two of one
//! function are equal where both are outside and their arguments are equal (Ackermann's reduction). Any
//! function gives values that meet those conditions, and any values that meet them are part of a function.

use super::cases::{Case, Cases, restricted};
use super::state::{Lowering, PartialApplication};
use crate::algebra::{Fraction, Poly, Rat, Signs, Var, push_new};
use crate::formula::{Assignment, Formula, Model, Op};
use crate::scheduler::Step;

impl Lowering {
    pub(super) fn divide(&mut self, dividend: &Cases, divisor: &Cases) -> Step<Cases> {
        let mut reciprocal = Cases::new();
        let mut ways_to_vanish = Vec::new();
        for case in divisor {
            let vanishes = self.formulas.atom(&case.value.numerator, Signs::EQ);
            ways_to_vanish.push(self.formulas.and([case.guard, vanishes]));
            if vanishes != Formula::TRUE {
                let guard = self.formulas.and([case.guard, !vanishes]);
                reciprocal.push(Case { guard, value: case.value.reciprocal(), ..*case });
            }
        }
        let divisor_is_zero = self.formulas.or(ways_to_vanish);
        let quotients = self.combine(dividend, &reciprocal, Fraction::times)?;
        let mut cases = restricted(&mut self.formulas, !divisor_is_zero, &quotients);
        cases.extend(self.case_outside_domain(Op::Divide, dividend, divisor_is_zero)?);
        Ok(cases)
    }

    pub(super) fn case_outside_domain(
        &mut self,
        function: Op,
        argument: &Cases,
        is_outside: Formula,
    ) -> Step<Option<Case>> {
        if is_outside == Formula::FALSE {
            return Ok(None);
        }
        let value = if self.may_name {
            Fraction::variable(self.name_value_outside(function, argument, is_outside)?)
        } else {
            push_new(&mut self.undefined_functions, function);
            Fraction::number(&Rat::ZERO)
        };
        Ok(Some(Case { guard: is_outside, value, is_undefined: !self.may_name }))
    }

    fn name_value_outside(&mut self, function: Op, argument: &Cases, is_outside: Formula) -> Step<Var> {
        let value = self.fresh_variable();
        for index in 0..self.partial_applications.len() {
            if self.partial_applications[index].function != function {
                continue;
            }
            let earlier_argument = self.partial_applications[index].argument.clone();
            let same_argument = self.are_equal(argument, &earlier_argument)?;
            let earlier = &self.partial_applications[index];
            let difference = &Poly::variable(value) - &Poly::variable(earlier.value);
            let same_value = self.formulas.atom(&difference, Signs::EQ);
            let congruence = [!is_outside, !earlier.is_outside, !same_argument, same_value];
            self.definitions.push(self.formulas.or(congruence));
        }
        self.partial_applications.push(PartialApplication { function, argument: argument.clone(), is_outside, value });
        Ok(value)
    }

    fn are_equal(&mut self, a: &Cases, b: &Cases) -> Step<Formula> {
        let mut ways = Vec::new();
        for case in self.difference(a, b)? {
            debug_assert!(!case.is_undefined);
            let vanishes = self.formulas.atom(&case.value.numerator, Signs::EQ);
            ways.push(self.formulas.and([case.guard, vanishes]));
        }
        Ok(self.formulas.or(ways))
    }

    /// Tells `model` the value of each application that lies outside its domain at `at`.
    pub(super) fn complete_partial_functions(&self, model: &mut Model, at: &Assignment) -> Step {
        for PartialApplication { function, argument, is_outside, value } in &self.partial_applications {
            for case in argument {
                if self.formulas.holds(*is_outside, at)? && self.formulas.holds(case.guard, at)? {
                    let argument = at.point.quotient(&case.value.numerator, &case.value.denominator)?;
                    model.complete(function, argument, at.point.value(*value).clone())?;
                }
            }
        }
        for function in self.undefined_functions.iter().filter(|_| self.has_undefined_comparisons()) {
            push_new(&mut model.partial_functions, function.clone());
        }
        Ok(())
    }
}
