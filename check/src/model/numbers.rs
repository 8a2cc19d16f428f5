//! The irrational numbers of a model. Each is a variable, and a point holds their values.
//!
//! A model gives each number by a polynomial of its own, though many may lie in one field. The point learns such
//! relations as it finds polynomials to be zero, and is quick if each brings in just one new number. So a number
//! joins the point only when a sign needs it, and `relate` asks for signs in a good order.

use std::cmp::Ordering;

use dashu_int::IBig;

use crate::algebra::{Point, Poly, Var};
use crate::hashing::Map;
use crate::refusal::{Checked, Refusal};
use crate::script::{Algebraic, Fraction, Quotient};

/// Putting equations in order takes quadratic time, which is slight up to here.
const MOST_ORDERED: usize = 1000;

#[derive(Default)]
pub(super) struct Numbers {
    point: Point,
    /// By variable.
    numbers: Vec<Algebraic>,
    variables: Map<Algebraic, Var>,
}

struct Equation {
    poly: Poly,
    variables: Vec<Var>,
}

impl Numbers {
    pub fn value_of(&mut self, number: &Algebraic) -> Fraction {
        let var = self.variables.entry(number.clone()).or_insert_with(|| {
            self.numbers.push(number.clone());
            Var(self.numbers.len() as u32 - 1)
        });
        Fraction::variable(*var)
    }

    pub fn sign(&mut self, value: &Fraction) -> Checked<Ordering> {
        match value {
            Fraction::Rational(number) => Ok(number.numerator().cmp(&IBig::ZERO)),
            Fraction::Polynomial(Quotient { numerator, denominator }) => {
                let sign = self.sign_of(numerator)?;
                Ok(if self.sign_of(denominator)?.is_lt() { sign.reverse() } else { sign })
            }
        }
    }

    fn sign_of(&mut self, poly: &Poly) -> Checked<Ordering> {
        for var in poly.variables() {
            if !self.point.has(var) {
                let Algebraic { coefficients, index } = &self.numbers[var.0 as usize];
                let root = self.point.roots(&Poly::univariate(var, coefficients), var)?.into_iter().nth(*index);
                self.point.set(var, root.ok_or_else(|| Refusal::new("there is no such root"))?);
            }
        }
        self.point.sign(poly)
    }

    /// Shows the point polynomials that should be zero, each time one with the fewest new numbers.
    /// This changes no value, only the time that later signs take.
    pub fn relate(&mut self, polys: Vec<Poly>) -> Checked {
        let equations = polys.into_iter().map(|poly| Equation { variables: poly.variables(), poly });
        let mut pending: Vec<Equation> = equations.take(MOST_ORDERED).collect();
        pending.sort_by_key(|equation| equation.variables.len());
        loop {
            let new_numbers = |equation: &Equation| equation.variables.iter().filter(|&&v| !self.point.has(v)).count();
            let Some(next) = (0..pending.len()).min_by_key(|&place| new_numbers(&pending[place])) else {
                return Ok(());
            };
            self.sign_of(&pending.remove(next).poly)?;
        }
    }
}
