//! The functions that have a domain. Outside it, a model's table gives their values.

use super::Evaluation;
use super::numbers::Operand;
use crate::algebra::{Int, Rat, Sign};
use crate::analysis::{Analytic, Case, Id};
use crate::formula::{Op, Table, Value, short_exponent};
use crate::scheduler::Step;

/// The numerator and the denominator together.
const LOW_EXPONENT_BITS: u64 = 10;

impl Evaluation<'_> {
    fn outside_domain(&mut self, op: Op, operands: &[&Operand]) -> Step<Operand> {
        let arguments = self.values_of(operands)?;
        let result = self.look_up(&op, &arguments, || Ok(Value::ZERO))?;
        if matches!(op, Op::Analytic(_)) {
            let table = self.outside_domains.entry(op).or_insert_with(|| Table::new(Value::ZERO));
            table.set(&arguments, self.numbers.value(&result)?)?;
        }
        Ok(result)
    }

    pub(super) fn quotient(&mut self, dividend: &Operand, divisor: &Operand) -> Step<Operand> {
        match self.numbers.sign(divisor)? {
            None => Ok(Operand::Undecided),
            Some(Sign::Equal) => self.outside_domain(Op::Divide, &[dividend]),
            Some(_) => {
                let reciprocal = self.numbers.reciprocal(divisor);
                self.numbers.product(dividend, &reciprocal)
            }
        }
    }

    pub(super) fn radical(&mut self, radicand: &Operand, power: u32, degree: u32) -> Step<Operand> {
        match self.numbers.sign(radicand)? {
            None => Ok(Operand::Undecided),
            Some(Sign::Equal) => Ok(Operand::Rational(Rat::ZERO)),
            Some(Sign::Less) if degree.is_multiple_of(2) => {
                self.outside_domain(Op::Radical { power, degree }, &[radicand])
            }
            Some(_) => {
                let root = self.numbers.root(radicand, degree)?;
                self.numbers.power(&root, power)
            }
        }
    }

    pub(super) fn analytic(&mut self, function: Analytic, operands: &[&Operand]) -> Step<Operand> {
        // At the end of a domain, only an exact argument gives a value that balls can enclose.
        let operands: Vec<Operand> =
            operands.iter().map(|operand| self.numbers.simplified(operand)).collect::<Step<_>>()?;
        let operands: Vec<&Operand> = operands.iter().collect();
        if function == Analytic::Pow
            && let Some(power) = self.special_power(operands[0], operands[1])?
        {
            return Ok(power);
        }
        self.by_cases(function, &operands)
    }

    fn by_cases(&mut self, function: Analytic, operands: &[&Operand]) -> Step<Operand> {
        let arguments: Vec<Id> = operands.iter().map(|operand| self.numbers.node(operand)).collect::<Step<_>>()?;
        for Case { condition, value } in function.cases(&mut self.numbers.calculator.graph, &arguments) {
            match self.numbers.calculator.truth(condition)? {
                Some(true) => return Ok(self.numbers.of_node(value)),
                Some(false) => {}
                None => return Ok(Operand::Undecided),
            }
        }
        self.outside_domain(Op::Analytic(function), operands)
    }

    /// A power whose exponent happens to be rational is the same as if that had been written. `None` if the
    /// function's cases are right for it.
    fn special_power(&mut self, base: &Operand, exponent: &Operand) -> Step<Option<Operand>> {
        let one = Operand::Rational(Rat::ONE);
        let minus_one = Operand::Rational(Rat::from(-1));
        let exponent_value = self.numbers.value(exponent)?;
        let rational =
            if let Value::Real(real) = &exponent_value { real.minimal()?.as_rational().cloned() } else { None };
        let signs = (self.numbers.sign(base)?, self.numbers.sign(exponent)?);
        if signs == (Some(Sign::Equal), Some(Sign::Less)) {
            return self.quotient(&one, base).map(Some);
        }
        let Some(rational) = rational else {
            let may_be_rational = matches!(exponent_value, Value::Transcendental(_));
            return Ok((may_be_rational && signs.0 == Some(Sign::Less)).then_some(Operand::Undecided));
        };
        let is_odd = |part: &Int| part.residue(2) == 1;
        // Algebra is slow at high degrees, and is needed only where analysis has no value.
        let is_low = rational.bits() <= LOW_EXPONENT_BITS;
        let needs_table = signs.0 == Some(Sign::Less) && !is_odd(rational.denominator());
        if let Some((numerator, degree)) = short_exponent(&rational).filter(|_| is_low || needs_table) {
            let size = numerator.unsigned_abs();
            return Ok(Some(
                match if degree == 1 { self.numbers.power(base, size)? } else { self.radical(base, size, degree)? } {
                    power if numerator >= 0 || matches!(power, Operand::Undecided) => power,
                    power => self.quotient(&one, &power)?,
                },
            ));
        }
        if signs.0 != Some(Sign::Less) || needs_table {
            return Ok(None);
        }
        let size = self.numbers.product(base, &minus_one)?;
        Ok(Some(match self.by_cases(Analytic::Pow, &[&size, exponent])? {
            power if !is_odd(rational.numerator()) || matches!(power, Operand::Undecided) => power,
            power => self.numbers.product(&power, &minus_one)?,
        }))
    }
}
