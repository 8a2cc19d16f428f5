//! A partial assignment of real numbers to variables, with exact signs and roots over it.
//!
//! A sign is tried in floats first, and counts only if the sum exceeds a bound on its error. Otherwise
//! it is computed exactly: in integers at a rational point, and over a tower at any other. For example,
//! at `x = 1/3` floats prove `3x - 2` negative, and leave `3x - 1` to the integers.

use std::cell::RefCell;
use std::sync::Arc;

use super::balls::{FIRST_PRECISION, evaluate};
use super::roots::line_of_dense;
use super::tower::Tower;
use super::{Dense, Int, Line, Map, Poly, Power, Rat, Real, Sign, Var};
use crate::flint::{Ball, permit_bits};
use crate::scheduler::{Step, charge, checkpoint, self_check, spend};

/// A full cache is emptied. The size trades memory for repeated isolations, and is not tuned.
const MOST_CACHED_LINES: usize = 20_000;
/// A sign whose exact value has more bits than this is first tried in balls. For shorter ones
/// the integers are cheap, and never fail. Not tuned.
const LONG_VALUE: u64 = 20_000;

#[derive(PartialEq, Eq, Hash)]
struct LineKey {
    poly: Poly,
    var: Var,
}

struct CachedLine {
    /// The stamp of the coordinates that it was computed at.
    stamp: u64,
    line: Arc<Line>,
}

/// A polynomial in the variables of a tower.
struct Localized {
    tower: Tower,
    poly: Poly,
}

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
    lines: RefCell<Map<LineKey, CachedLine>>,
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
        for (index, value) in values.into_iter().enumerate() {
            point.set(Var::at(index), &value)?;
        }
        Ok(point)
    }

    pub fn set(&mut self, var: Var, value: &Real) -> Step {
        if self.coordinates.len() <= var.index() {
            let unset = Coordinate { value: Real::ZERO, assigned: false, approximation: 0.0, stamp: 0 };
            self.coordinates.resize(var.index() + 1, unset);
        }
        let value = value.as_coordinate()?;
        let coordinate = &mut self.coordinates[var.index()];
        if !coordinate.value.is_identical(&value) {
            let float = value.to_f64()?;
            let approximation = if float.is_normal() || value.is_identical(&Real::ZERO) { float } else { f64::NAN };
            self.clock += 1;
            *coordinate = Coordinate { value, assigned: true, approximation, stamp: self.clock };
        }
        coordinate.assigned = true;
        Ok(())
    }

    pub fn set_rational(&mut self, var: Var, value: Rat) -> Step {
        self.set(var, &value.into())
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
        let mut sum: f64 = 0.0;
        let mut magnitude = 0.0;
        let mut most_factors = 0;
        'terms: for term in poly.terms() {
            let mut product = term.coefficient.to_f64();
            let mut factors = 1;
            for &Power { var, exponent } in term.monomial.powers() {
                let x = self.coordinates.get(var.index()).map_or(0.0, |coordinate| coordinate.approximation);
                if x == 0.0 {
                    continue 'terms;
                }
                let power = float_power(x, exponent);
                product *= power;
                factors += u64::from(exponent);
                if !(power.is_normal() && product.is_normal()) {
                    return None;
                }
            }
            sum += product;
            magnitude += product.abs();
            most_factors = most_factors.max(factors);
        }
        // Each factor brings at most 2^-47 of error with its multiplication, each addition 2^-53.
        // The bound is twice their sum. After an overflow it is infinite, and nothing exceeds it.
        let error = magnitude * (most_factors as f64 * 2f64.powi(-46) + poly.terms().len() as f64 * f64::EPSILON);
        let is_proved = magnitude == 0.0 || sum.abs() > error + f64::MIN_POSITIVE;
        if is_proved { sum.partial_cmp(&0.0) } else { None }
    }

    /// The sign of a polynomial, with [`Self::value`] for each variable.
    pub fn sign(&self, poly: &Poly) -> Step<Sign> {
        let Some(sign) = self.filtered_sign(poly) else { return self.exact_sign(poly) };
        self_check("the float filter gives the exact sign", || self.confirms_sign(sign, poly));
        Ok(sign)
    }

    /// The self-check of a sign that was found in floats.
    pub(super) fn confirms_sign(&self, sign: Sign, poly: &Poly) -> Step<bool> {
        let is_rational = poly.variables().all(|var| self.value(var).as_rational().is_some());
        if !is_rational && let Some(by_balls) = self.ball_sign(poly)? {
            return Ok(sign == by_balls);
        }
        Ok(sign == self.exact_sign(poly)?)
    }

    pub(super) fn exact_sign(&self, poly: &Poly) -> Step<Sign> {
        spend(50)?;
        if poly.variables().all(|var| self.value(var).as_rational().is_some()) {
            return self.sign_at_rationals(poly);
        }
        let Localized { tower, poly } = self.localize(poly, None)?;
        tower.sign(&poly)
    }

    fn sign_at_rationals(&self, poly: &Poly) -> Step<Sign> {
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
        Ok(sum.sign())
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
    fn localize(&self, poly: &Poly, free: Option<Var>) -> Step<Localized> {
        let rational = |var: Var| if Some(var) == free { None } else { self.value(var).as_rational() };
        let poly = poly.specialize_in_steps(rational)?;
        let root_of = |var: Var| match self.value(var) {
            Real::Algebraic(root) if Some(var) != free => Some(root),
            _ => None,
        };
        let tower = Tower::over(poly.variables().filter_map(root_of));
        let poly = poly.rename(|var| root_of(var).map_or(tower.free_variable(), |root| tower.variable_of(root)));
        Ok(Localized { tower, poly })
    }

    /// The roots and signs of a polynomial along the line on which only `var` moves.
    pub fn line(&self, poly: &Poly, var: Var) -> Step<Arc<Line>> {
        spend(60)?;
        let key = LineKey { poly: poly.clone(), var };
        let stamp = self.stamp(poly.variables().filter(|&other| other != var));
        if let Some(cached) = self.lines.borrow().get(&key)
            && cached.stamp == stamp
        {
            return Ok(cached.line.clone());
        }
        let line = Arc::new(self.fresh_line(poly, var)?);
        let mut lines = self.lines.borrow_mut();
        if lines.len() >= MOST_CACHED_LINES {
            lines.clear();
        }
        lines.insert(key, CachedLine { stamp, line: line.clone() });
        Ok(line)
    }

    fn fresh_line(&self, poly: &Poly, var: Var) -> Step<Line> {
        spend(300)?;
        poly.permit_degree(var)?;
        let rational = |other: Var| if other == var { None } else { self.value(other).as_rational() };
        if poly.variables().all(|other| other == var || rational(other).is_some()) {
            permit_bits(poly.growth(&rational))?;
            let mut coefficients = vec![Int::ZERO; poly.degree(var) as usize + 1];
            poly.for_each_specialized_term(&rational, &checkpoint, |monomial, value| {
                coefficients[monomial.degree(var) as usize] += &value
            })?;
            return line_of_dense(&Dense::new(coefficients));
        }
        let Localized { tower, poly } = self.localize(poly, Some(var))?;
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
}
