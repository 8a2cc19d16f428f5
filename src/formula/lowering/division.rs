//! Division is a partial function, and SMT-LIB leaves open how it is made total: `t / 0` is some
//! number that depends on the value of `t` alone.
//!
//! So each division whose divisor may vanish gets a variable for its value there. Two of these are
//! equal where both divisors vanish and the dividends are equal (Ackermann's reduction). Any function
//! gives values that meet those conditions, and any values that meet them are part of a function.

use super::cases::{Case, Cases, restricted};
use super::state::{Division, Lowering};
use crate::algebra::{Poly, Rat, Signs, Var};
use crate::formula::{Assignment, Formula, Fraction, Model};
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
        if divisor_is_zero != Formula::FALSE {
            let value = if self.may_name {
                Fraction::variable(self.name_quotient_by_zero(dividend, divisor_is_zero)?)
            } else {
                Fraction::number(&Rat::ZERO)
            };
            cases.push(Case { guard: divisor_is_zero, value, is_undefined: !self.may_name });
        }
        Ok(cases)
    }

    fn name_quotient_by_zero(&mut self, dividend: &Cases, divisor_is_zero: Formula) -> Step<Var> {
        let quotient = self.fresh_variable();
        for index in 0..self.divisions.len() {
            let earlier_dividend = self.divisions[index].dividend.clone();
            let same_dividend = self.are_equal(dividend, &earlier_dividend)?;
            let earlier = &self.divisions[index];
            let difference = &Poly::variable(quotient) - &Poly::variable(earlier.quotient);
            let same_quotient = self.formulas.atom(&difference, Signs::EQ);
            let congruence = [!divisor_is_zero, !earlier.divisor_is_zero, !same_dividend, same_quotient];
            self.definitions.push(self.formulas.or(congruence));
        }
        self.divisions.push(Division { dividend: dividend.clone(), divisor_is_zero, quotient });
        Ok(quotient)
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

    /// Tells `model` the quotient of each division whose divisor vanishes at `at`.
    pub(super) fn define_quotients_by_zero(&self, model: &mut Model, at: &Assignment) -> Step {
        for division in &self.divisions {
            for case in &division.dividend {
                if self.formulas.holds(division.divisor_is_zero, at)? && self.formulas.holds(case.guard, at)? {
                    let dividend = at.point.quotient(&case.value.numerator, &case.value.denominator)?;
                    model.define_division(dividend, at.point.value(division.quotient).clone())?;
                }
            }
        }
        Ok(())
    }
}
