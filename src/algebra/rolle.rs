//! The real roots of a polynomial of high degree with few terms, by Rolle's theorem.
//!
//! Descartes' method shifts the polynomial, which makes it dense. Here instead the derivative, less
//! its power of x, has one term fewer, and its roots are found first. They and zero are the turns:
//! between two of them the polynomial is strictly monotone. So it has a root there, a simple one,
//! just if its signs at the two are opposite. All its other roots are turns, and multiple.
//!
//! For example, `x^100 - 2x + 1` has the derivative `100x^99 - 2`, with one real root `t`, near 0.96. At
//! minus infinity, 0, `t` and infinity the signs are +, +, - and +. So there is one root between 0 and
//! `t`, one beyond `t`, and no other.

use super::balls::evaluate;
use super::descartes::Isolation;
use super::real::roots_in_intervals;
use super::root::{FLOAT_ACCURACY, balls_of};
use super::root_list::Roots;
use super::size::HIGH_DEGREE;
use super::tower::Tower;
use super::{Dense, Enclosure, Int, Monomial, Poly, Rat, Real, Set, Sign, Var, times};
use crate::flint::Ball;
use crate::scheduler::{Step, spend};

/// The work here is about cubic in the number of terms, as that of Descartes' method is in the degree,
/// but with a far larger constant. This ratio is a rough guess at where the two meet.
const LEAST_DEGREE_PER_TERM: usize = 25;
/// The recursion is as deep as the terms are many. Not tuned.
const MOST_TERMS: usize = 200;
/// The `k` for which `x^k - 1` is tried as a multiplier. The last covers all the others, which are
/// there as they add fewer terms.
const PERIODS: [usize; 6] = [1, 2, 3, 4, 6, 12];

fn is_sparse(degree: usize, terms: usize) -> bool {
    degree >= HIGH_DEGREE && terms <= (degree / LEAST_DEGREE_PER_TERM).min(MOST_TERMS)
}

impl Poly {
    pub(super) fn is_sparse_in(&self, var: Var) -> bool {
        let powers = || self.terms().iter().map(|term| term.monomial.degree(var)).collect::<Set<u32>>();
        let degree = self.degree(var) as usize;
        degree >= HIGH_DEGREE && is_sparse(degree, powers().len())
    }

    fn without_power_of(&self, var: Var) -> Self {
        let power = Monomial::power(var, self.monomial_content().degree(var));
        self.map_terms(|monomial, coefficient| (monomial.div_exact(&power), coefficient.clone()))
    }
}

/// The polynomial if it is sparse, or else its product with some `x^k - 1` that is. Taking the root 1
/// out of a sparse polynomial leaves a dense one, and so does taking out -1, i and their kin.
pub(super) fn sparse_multiple(poly: &Dense) -> Step<Option<Dense>> {
    if poly.degree() < HIGH_DEGREE {
        return Ok(None);
    }
    if is_sparse(poly.degree(), poly.terms().count()) {
        return Ok(Some(poly.clone()));
    }
    let coefficients = poly.coefficients();
    for period in PERIODS {
        spend(2 * coefficients.len())?;
        let changes = coefficients.iter().zip(&coefficients[period..]).filter(|(a, b)| a != b).count();
        if is_sparse(poly.degree(), changes + 2 * period) {
            let mut binomial = vec![Int::ZERO; period + 1];
            binomial[0] = Int::from(-1);
            binomial[period] = Int::ONE;
            return poly.times(&Dense::new(binomial)).map(Some);
        }
    }
    Ok(None)
}

/// The roots of an integer polynomial, from its [`sparse_multiple`]. Rational ones are found as such.
pub(super) fn sparse_integer_roots(poly: &Dense, multiple: &Dense) -> Step<Roots> {
    let Roots { values, simple } = Tower::over([]).sparse_roots(&Poly::from_dense(multiple, Var(0)))?;
    let mut roots = Roots { values: Vec::new(), simple };
    for value in values {
        let Some(rational) = rational_value(&value, multiple)? else {
            roots.values.push(value);
            continue;
        };
        // The multiplier's real roots are 1 and perhaps -1, which need not be roots of `poly`.
        if poly == multiple || poly.sign_in_steps(&rational)?.is_eq() {
            roots.values.push(rational.into());
        }
    }
    Ok(roots)
}

/// Let the second highest term be `gap` powers below the highest. Then for a root `p/q`, the leading
/// coefficient is a multiple of `q^gap`, which bounds `q` by some `Q`. Two fractions within that bound
/// are `1/Q^2` apart, so in a narrower interval the root is the one with the least denominator.
fn rational_value(root: &Real, poly: &Dense) -> Step<Option<Rat>> {
    let leading = &poly.coefficients()[poly.degree()];
    let gap = poly.degree() - poly.terms().nth_back(1).map_or(0, |(power, _)| power);
    let distance = Rat::dyadic(&Int::ONE, -2 * leading.bits().div_ceil(gap as u64) as i64);
    let mut bits = FLOAT_ACCURACY;
    loop {
        let Enclosure { low, high } = root.bounds(bits)?;
        if &high - &low < distance {
            let candidate = low.simplest_between(&high);
            let is_root =
                leading.is_multiple_of(candidate.denominator()) && root.compare(&candidate.clone().into())?.is_eq();
            return Ok(is_root.then_some(candidate));
        }
        bits *= 2;
    }
}

/// An end of a stretch on which the polynomial is monotone.
struct Turn {
    /// `None` at either infinity.
    place: Option<Real>,
    sign: Sign,
}

impl Tower {
    /// The roots of `poly` in the free variable. Its leading coefficient is not zero at the point.
    pub(super) fn sparse_roots(&self, poly: &Poly) -> Step<Roots> {
        let var = self.free_variable();
        let mut powers: Vec<u32> = poly.terms().iter().map(|term| term.monomial.degree(var)).collect();
        powers.dedup();
        let mut present = Vec::new();
        for power in powers {
            if self.sign(&poly.coefficient(var, power))?.is_ne() {
                present.push(power);
            }
        }
        let terms = poly.terms().iter().filter(|term| present.contains(&term.monomial.degree(var)));
        let mut roots = self.nonzero_roots(&Poly::from_descending(terms.cloned().collect()))?;
        if let Some(&multiplicity @ 1..) = present.last() {
            roots.insert_all([Real::ZERO])?;
            roots.simple &= multiplicity == 1;
        }
        Ok(roots)
    }

    /// No coefficient of `poly` vanishes at the point, unless it is the zero polynomial.
    fn nonzero_roots(&self, poly: &Poly) -> Step<Roots> {
        let var = self.free_variable();
        let poly = poly.without_power_of(var).normalized();
        let mut roots = Roots::none();
        if poly.degree(var) == 0 {
            return Ok(roots);
        }
        let turns = self.turns(&poly)?;
        let stretches = || turns.iter().zip(&turns[1..]);
        let crosses_zero = |left: &Turn, right: &Turn| times(left.sign, right.sign).is_lt();
        let mut intervals = Vec::new();
        for (left, right) in stretches() {
            if crosses_zero(left, right) {
                intervals.push(self.isolate_between(&poly, left, right)?);
            }
        }
        let mut simple_roots = self.define_roots(&poly, intervals).into_iter();
        for (left, right) in stretches() {
            if right.sign.is_eq() {
                roots.values.extend(right.place.clone());
                roots.simple = false;
            } else if crosses_zero(left, right) {
                roots.values.extend(simple_roots.next());
            }
        }
        Ok(roots)
    }

    /// Zero and the roots of the derivative, in order between the two infinities.
    fn turns(&self, poly: &Poly) -> Step<Vec<Turn>> {
        let var = self.free_variable();
        let mut places = self.nonzero_roots(&poly.derivative(var))?;
        places.insert_all([Real::ZERO])?;
        let last_sign = self.sign(&poly.leading_coefficient(var))?;
        let first_sign = if poly.degree(var).is_multiple_of(2) { last_sign } else { last_sign.reverse() };
        let mut turns = vec![Turn { place: None, sign: first_sign }];
        for place in places.values {
            turns.push(Turn { sign: self.sign_at_turn(poly, &place)?, place: Some(place) });
        }
        turns.push(Turn { place: None, sign: last_sign });
        Ok(turns)
    }

    fn sign_at_turn(&self, poly: &Poly, place: &Real) -> Step<Sign> {
        let var = self.free_variable();
        match place {
            Real::Rational(value) => self.sign_with(poly, var, value),
            // The turn is the newest root, so it takes the place of the free variable.
            Real::Algebraic(root) => Self::over(self.roots.iter().chain([root])).sign(poly),
        }
    }

    /// Moves two dyadic numbers toward the turns, from between them, until they have their signs.
    fn isolate_between(&self, poly: &Poly, left: &Turn, right: &Turn) -> Step<Isolation> {
        let mut effort = 1;
        loop {
            spend(500)?;
            let bits = effort.max(FLOAT_ACCURACY);
            let far = Rat::dyadic(&Int::ONE, effort as i64);
            let minus_far = -&far;
            let low = match &left.place {
                Some(place) => place.bounds(bits)?.high,
                None => minus_far,
            };
            let high = match &right.place {
                Some(place) => place.bounds(bits)?.low,
                None => far,
            };
            let precision = 2 * bits + 64;
            let sign_at = |end: &Rat| {
                let mut balls = balls_of(&self.roots, std::slice::from_ref(poly), precision)?;
                balls.push(Ball::rational(end, precision));
                Ok(evaluate(poly, &balls, precision)?.sign())
            };
            if low < high && sign_at(&low)? == Some(left.sign) && sign_at(&high)? == Some(right.sign) {
                let exponent = 1 - low.denominator().max(high.denominator()).bits() as i64;
                let low = low.floor_at(exponent);
                let high = high.floor_at(exponent);
                return Ok(Isolation { low, high, exponent, sign_below: left.sign });
            }
            effort *= 2;
        }
    }

    fn define_roots(&self, poly: &Poly, intervals: Vec<Isolation>) -> Vec<Real> {
        if poly.degrees().len() > 1 {
            return self.relative_to_needed_roots(&poly.coefficients(self.free_variable()), intervals);
        }
        roots_in_intervals(poly.to_dense(), intervals)
    }
}
