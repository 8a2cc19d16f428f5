//! A partial assignment of real numbers to variables, with exact signs and roots over it.

use std::cell::RefCell;
use std::sync::Arc;

use super::roots::line_of_dense;
use super::tower::{FIRST_PRECISION, Tower, evaluate};
use super::{Dense, Int, Line, Map, Poly, Power, Rat, Real, Sign, Var, checks};
use crate::flint::{Ball, permit_bits};
use crate::scheduler::{Step, charge, checkpoint, self_check, spend};

const MOST_CACHED_LINES: usize = 20_000;
/// A sign whose exact value has more bits than this is first tried in balls.
const LONG_VALUE: u64 = 20_000;

/// Each line, with the stamp of the coordinates that it was computed at.
type Lines = Map<(Poly, Var), (u64, Arc<Line>)>;

#[derive(Clone)]
struct Coordinate {
    /// The last value, kept when the variable is unassigned.
    value: Real,
    assigned: bool,
    /// Within a relative error of 2^-48, or NaN.
    approximation: f64,
    /// When the value last changed.
    stamp: u64,
}

#[derive(Default)]
pub(crate) struct Point {
    coordinates: Vec<Coordinate>,
    clock: u64,
    lines: RefCell<Lines>,
}

/// A power with at most `exponent - 1` roundings' worth of error, which `powi` does not promise.
/// Each partial result lies between 1 and the last in size, so it is normal if that is.
#[inline]
fn float_power(base: f64, exponent: u32) -> f64 {
    let mut power = base;
    for bit in (0..exponent.ilog2()).rev() {
        power *= power;
        if exponent >> bit & 1 == 1 {
            power *= base;
        }
    }
    power
}

impl Clone for Point {
    fn clone(&self) -> Self {
        Self { coordinates: self.coordinates.clone(), clock: self.clock, lines: RefCell::default() }
    }
}

impl Point {
    pub fn from_values(values: impl IntoIterator<Item = Real>) -> Step<Self> {
        let mut point = Self::default();
        values.into_iter().enumerate().try_for_each(|(index, value)| point.set(Var::at(index), &value))?;
        Ok(point)
    }

    pub fn set(&mut self, var: Var, value: &Real) -> Step {
        if self.coordinates.len() <= var.index() {
            let unset = Coordinate { value: Real::ZERO, assigned: false, approximation: 0.0, stamp: 0 };
            self.coordinates.resize(var.index() + 1, unset);
        }
        let (value, coordinate) = (value.as_coordinate()?, &mut self.coordinates[var.index()]);
        if !coordinate.value.is_identical(&value) {
            let float = value.to_f64()?;
            let approximation = if float.is_normal() || value.is_identical(&Real::ZERO) { float } else { f64::NAN };
            self.clock += 1;
            *coordinate = Coordinate { value, assigned: true, approximation, stamp: self.clock };
        }
        coordinate.assigned = true;
        Ok(())
    }

    pub fn unset(&mut self, var: Var) {
        if let Some(coordinate) = self.coordinates.get_mut(var.index()) {
            coordinate.assigned = false;
        }
    }

    #[inline]
    pub fn get(&self, var: Var) -> Option<&Real> {
        self.coordinates.get(var.index()).filter(|coordinate| coordinate.assigned).map(|coordinate| &coordinate.value)
    }

    /// The value that the variable has, or last had, or zero.
    pub fn value(&self, var: Var) -> &Real {
        const ZERO: &Real = &Real::ZERO;
        self.coordinates.get(var.index()).map_or(ZERO, |coordinate| &coordinate.value)
    }

    /// A number that is the same for as long as the values of `variables` are. A change gives a
    /// coordinate a stamp above all others, so it raises the largest of any set that has it.
    #[inline]
    pub fn stamp(&self, variables: impl Iterator<Item = Var>) -> u64 {
        variables
            .map(|var| self.coordinates.get(var.index()).map_or(0, |coordinate| coordinate.stamp))
            .max()
            .unwrap_or(0)
    }

    /// The sign in floating point, where the error bound proves it.
    fn filtered_sign(&self, poly: &Poly) -> Option<Sign> {
        charge(10 + 6 * poly.terms().len());
        let (mut sum, mut magnitude, mut highest) = (0.0, 0.0, 0);
        'terms: for term in poly.terms() {
            let (mut product, mut degree) = (term.coefficient.to_f64(), 1);
            for &Power { var, exponent: power } in term.monomial.powers() {
                let x = self.coordinates.get(var.index()).map_or(0.0, |coordinate| coordinate.approximation);
                if x == 0.0 {
                    continue 'terms;
                }
                let factor = float_power(x, power);
                (product, degree) = (product * factor, degree + u64::from(power));
                if !(factor.is_normal() && product.is_normal()) {
                    return None;
                }
            }
            (sum, magnitude, highest) = (sum + product, magnitude + product.abs(), highest.max(degree));
        }
        // Each factor brings at most 2^-47 of error with its multiplication, each addition 2^-53.
        // The bound is twice their sum. After an overflow it is infinite, and nothing exceeds it.
        let error = magnitude * (highest as f64 * 2f64.powi(-46) + poly.terms().len() as f64 * f64::EPSILON);
        (magnitude == 0.0 || sum.abs() > error + f64::MIN_POSITIVE).then(|| sum.partial_cmp(&0.0)).flatten()
    }

    /// The sign of a polynomial, with [`Self::value`] for each variable.
    pub fn sign(&self, poly: &Poly) -> Step<Sign> {
        let Some(sign) = self.filtered_sign(poly) else { return self.exact_sign(poly) };
        self_check("the float filter gives the exact sign", || checks::is_sign_at(sign, poly, self));
        Ok(sign)
    }

    pub(super) fn exact_sign(&self, poly: &Poly) -> Step<Sign> {
        spend(50)?;
        if poly.variables().all(|var| self.value(var).as_rational().is_some()) {
            let value_of = |var| self.value(var).as_rational();
            let bits = poly.growth(&value_of);
            if bits > LONG_VALUE
                && let Some(sign) = self.ball_sign(poly)?
            {
                return Ok(sign);
            }
            permit_bits(bits)?;
            let mut sum = Int::ZERO;
            poly.for_each_specialized_term(&value_of, &checkpoint, |_, value| sum += &value)?;
            return Ok(sum.sign());
        }
        let (tower, poly) = self.localize(poly, None)?;
        tower.sign(&poly)
    }

    /// The sign in ball arithmetic, where that proves it.
    pub(super) fn ball_sign(&self, poly: &Poly) -> Step<Option<Sign>> {
        let variables: Vec<Var> = poly.variables().collect();
        let ball = |&var: &Var| match self.value(var) {
            Real::Rational(value) => Ok(Ball::rational(value, FIRST_PRECISION)),
            Real::Algebraic(root) => root.ball(FIRST_PRECISION),
        };
        let balls = variables.iter().map(ball).collect::<Step<Vec<_>>>()?;
        let compact = poly.rename(|var| Var::at(variables.partition_point(|&other| other < var)));
        Ok(evaluate(&compact, &balls, FIRST_PRECISION)?.sign())
    }

    /// Puts in the rational coordinates, and names the others after a tower over them.
    fn localize(&self, poly: &Poly, free: Option<Var>) -> Step<(Tower, Poly)> {
        let poly = poly.specialize_in_steps(|var| self.value(var).as_rational().filter(|_| Some(var) != free))?;
        let root_of = |var: Var| match self.value(var) {
            Real::Algebraic(root) if Some(var) != free => Some(root),
            _ => None,
        };
        let tower = Tower::over(poly.variables().filter_map(root_of));
        let poly = poly.rename(|var| root_of(var).map_or(tower.free_variable(), |root| tower.variable_of(root)));
        Ok((tower, poly))
    }

    /// The roots and signs of a polynomial along the line on which only `var` moves.
    pub fn line(&self, poly: &Poly, var: Var) -> Step<Arc<Line>> {
        spend(60)?;
        let (key, stamp) = ((poly.clone(), var), self.stamp(poly.variables().filter(|&other| other != var)));
        if let Some((_, line)) = self.lines.borrow().get(&key).filter(|known| known.0 == stamp) {
            return Ok(line.clone());
        }
        let line = Arc::new(self.fresh_line(poly, var)?);
        let mut lines = self.lines.borrow_mut();
        if lines.len() >= MOST_CACHED_LINES {
            lines.clear();
        }
        lines.insert(key, (stamp, line.clone()));
        Ok(line)
    }

    fn fresh_line(&self, poly: &Poly, var: Var) -> Step<Line> {
        spend(300)?;
        poly.permit_degree(var)?;
        let rational = |other: Var| self.value(other).as_rational().filter(|_| other != var);
        if poly.variables().all(|other| other == var || rational(other).is_some()) {
            permit_bits(poly.growth(&rational))?;
            let mut coefficients = vec![Int::ZERO; poly.degree(var) as usize + 1];
            poly.for_each_specialized_term(&rational, &checkpoint, |monomial, value| {
                coefficients[monomial.degree(var) as usize] += &value
            })?;
            return line_of_dense(&Dense::new(coefficients));
        }
        let (tower, poly) = self.localize(poly, Some(var))?;
        if tower.roots.is_empty() { line_of_dense(&poly.to_dense()) } else { tower.line(&poly) }
    }

    /// The polynomial without the leading powers of `var` whose coefficients vanish here.
    pub fn reductum(&self, poly: &Poly, var: Var) -> Step<Poly> {
        let mut reductum = poly.clone();
        while !reductum.is_zero() && self.sign(&reductum.leading_coefficient(var))?.is_eq() {
            reductum = reductum.tail(var);
        }
        Ok(reductum)
    }

    /// The value of `numerator / denominator`, where the denominator is not zero.
    pub fn quotient(&self, numerator: &Poly, denominator: &Poly) -> Step<Real> {
        let var = Var(numerator.main_variable().max(denominator.main_variable()).map_or(0, |last| last.0 + 1));
        let line = self.fresh_line(&(&denominator.times(&Poly::variable(var))? - numerator), var)?;
        Ok(line.roots.first().expect("the denominator is not zero").clone())
    }

    pub fn set_rational(&mut self, var: Var, value: Rat) -> Step {
        self.set(var, &value.into())
    }
}
