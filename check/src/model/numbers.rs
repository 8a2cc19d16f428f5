//! The irrational numbers of a model. Each is a variable, and a point holds their values.

use std::cmp::Ordering;

use dashu_int::IBig;

use crate::algebra::{Point, Poly, Var};
use crate::hashing::Map;
use crate::refusal::{Checked, Refusal};
use crate::script::{Algebraic, Fraction, Quotient};

#[derive(Default)]
pub(super) struct Numbers {
    point: Point,
    variables: Map<Algebraic, Var>,
}

impl Numbers {
    pub fn value_of(&mut self, number: &Algebraic) -> Checked<Fraction> {
        if let Some(&var) = self.variables.get(number) {
            return Ok(Fraction::variable(var));
        }
        let var = Var(self.variables.len() as u32);
        let roots = self.point.roots(&Poly::univariate(var, &number.coefficients), var)?;
        self.point.set(var, roots.into_iter().nth(number.index).ok_or_else(|| Refusal::new("there is no such root"))?);
        self.variables.insert(number.clone(), var);
        Ok(Fraction::variable(var))
    }

    pub fn sign(&mut self, value: &Fraction) -> Checked<Ordering> {
        match value {
            Fraction::Rational(number) => Ok(number.numerator().cmp(&IBig::ZERO)),
            Fraction::Polynomial(Quotient { numerator, denominator }) => {
                let sign = self.point.sign(numerator)?;
                Ok(if self.point.sign(denominator)?.is_lt() { sign.reverse() } else { sign })
            }
        }
    }
}
