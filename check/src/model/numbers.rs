//! The irrational numbers of a model. Each is a variable, and a point holds their values.
//!
//! A model gives each number by a polynomial of its own, though many may lie in one field. The point learns such
//! relations as it finds polynomials to be zero, and is quick if each brings in just one new number. So a number
//! joins the point only when a sign needs it, and `relate` asks for signs in a good order.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};

use crate::algebra::{Algebraic, Operand, Point, Poly, Var};
use crate::hashing::Table;
use crate::meter::{gcd_cost, spend};
use crate::refusal::Checked;

/// Putting equations in order takes quadratic time, which is slight up to here.
const MOST_ORDERED: usize = 1000;

#[derive(PartialEq, Eq, Hash)]
enum Number {
    Root(Algebraic),
    Reciprocal(Operand),
    Radical(Operand, u32),
}

/// For a root `t` of `a*t^2 + b*t + c`, the polynomial `2*a*t + b` and its square, the discriminant.
struct Surd {
    poly: Poly,
    square: IBig,
}

#[derive(Default)]
pub(super) struct Numbers {
    point: Point,
    /// By variable.
    numbers: Table<Number>,
    /// No two of these have a rational ratio.
    surds: Vec<Surd>,
}

struct Equation {
    poly: Poly,
    variables: Vec<Var>,
}

impl Numbers {
    fn variable(&mut self, number: Number) -> Var {
        Var(self.numbers.insert_full(number, ()).0 as u32)
    }

    pub fn value_of(&mut self, number: &Algebraic) -> Operand {
        Operand::variable(self.variable(Number::Root(number.clone())))
    }

    /// There is none if the value is zero. That of an irrational `v` is a new number, the root of `v*t - 1`.
    pub fn reciprocal(&mut self, value: &Operand) -> Checked<Option<Operand>> {
        if value.numerator().is_constant() || self.sign(value.numerator())?.is_eq() {
            return Ok(value.reciprocal());
        }
        let var = self.variable(Number::Reciprocal(value.clone()));
        let reciprocal = Operand::variable(var);
        if !self.point.has(var) {
            let definition = value.times(&reciprocal)?.sub(&Operand::number(&1.into()))?;
            let root = self.point.roots(definition.numerator(), var)?.remove(0);
            self.point.set(var, root);
        }
        Ok(Some(reciprocal))
    }

    /// The greatest real root of `t^degree - value`, unless there is none.
    pub fn radical(&mut self, value: &Operand, degree: u32) -> Checked<Option<Operand>> {
        let is_even = degree.is_multiple_of(2);
        match self.sign(value.numerator())? {
            Ordering::Less if is_even => return Ok(None),
            Ordering::Equal => return Ok(Some(Operand::integer(0))),
            _ => {}
        }
        let definition = |var| Operand::variable(var).power(degree, Operand::times)?.sub(value);
        if value.numerator().is_constant() {
            let number = Algebraic::new(definition(Var(0))?.numerator(), Var(0), usize::from(is_even))?;
            return Ok(Some(self.value_of(&number)));
        }
        let var = self.variable(Number::Radical(value.clone(), degree));
        if !self.point.has(var) {
            let root = self.point.roots(definition(var)?.numerator(), var)?.remove(usize::from(is_even));
            self.point.set(var, root);
        }
        Ok(Some(Operand::variable(var)))
    }

    /// That of an irrational value is found by doubling an interval around it, and then halving that.
    pub fn floor(&mut self, value: &Operand) -> Checked<IBig> {
        if let Some(rational) = value.as_number() {
            return Ok(rational.floor());
        }
        let mut reaches =
            |bound: &IBig| Ok(self.sign(value.sub(&Operand::integer(bound.clone()))?.numerator())?.is_ge());
        let mut width = IBig::ONE;
        while reaches(&width)? || !reaches(&-&width)? {
            width *= 2;
        }
        let mut floor = -&width;
        while !width.is_zero() {
            if reaches(&(&floor + &width))? {
                floor += &width;
            }
            width /= 2;
        }
        Ok(floor)
    }

    pub fn sign(&mut self, poly: &Poly) -> Checked<Ordering> {
        for var in poly.variables() {
            if !self.point.has(var)
                && let Some((Number::Root(number), ())) = self.numbers.get_index(var.0 as usize)
            {
                number.assign(&mut self.point, var)?;
                if let [c, b, a] = &number.coefficients[..] {
                    let poly = Poly::univariate(var, &[b.clone(), 2 * a]);
                    self.relate_surd(Surd { poly, square: b * b - 4 * a * c })?;
                }
            }
        }
        self.point.sign(poly)
    }

    /// Asks for signs only so that the point learns from them. Without this, each further multiple of one square root
    /// would double the degree of a test for zero.
    fn relate_surd(&mut self, new: Surd) -> Checked {
        for old in &self.surds {
            spend(gcd_cost((old.square.bit_len() + new.square.bit_len()) as u64))?;
            let product = (&old.square * &new.square).unsigned_abs();
            let root = product.sqrt();
            if root.sqr() == product {
                let left = new.poly.map_coefficients(|value| value * &old.square);
                let right = old.poly.map_coefficients(|value| value * &root);
                self.point.sign(&left.sub(&right))?;
                self.point.sign(&left.add(&right))?;
                return Ok(());
            }
        }
        self.surds.push(new);
        Ok(())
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
            self.sign(&pending.remove(next).poly)?;
        }
    }
}
