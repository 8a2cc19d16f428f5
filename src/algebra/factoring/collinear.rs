//! Factoring a polynomial whose exponents lie on one line, as those of a binomial or of a form in
//! two variables do.
//!
//! Up to a monomial it is `profile(up / down)`, where the exponents of that quotient have no common
//! divisor. So the quotient can be made a variable by an invertible change of monomials, and the
//! factors are those of the profile. For `x^4 - y^2` the quotient is `t = x^2 / y`, and the profile
//! `t^2 - 1` gives the factors `x^2 - y` and `x^2 + y`.

use super::possible_degrees::gcd;
use super::{Factor, univariate};
use crate::algebra::{Dense, Int, Monomial, Poly, Power, Term};
use crate::scheduler::{Step, spend};

pub(super) struct Collinear {
    profile: Dense,
    direction: Direction,
}

/// The quotient `up / down` of two coprime monomials.
struct Direction {
    up: Monomial,
    down: Monomial,
}

impl Collinear {
    /// For a polynomial with no monomial factor. If it is collinear, its first and last terms are
    /// thus coprime.
    pub fn of(poly: &Poly) -> Step<Option<Self>> {
        let [first, .., last] = poly.terms() else { return Ok(None) };
        let outer_powers = first.monomial.powers().iter().chain(last.monomial.powers());
        let degree = outer_powers.fold(0, |degree, power| gcd(power.exponent as usize, degree)) as u32;
        let root = |term: &Term| map_exponents(&term.monomial, |exponent| exponent / degree);
        let direction = Direction { up: root(first), down: root(last) };
        if !direction.up.gcd(&direction.down).is_one() {
            return Ok(None);
        }
        let Power { var, exponent: step } = direction.up.powers()[0];
        let mut coefficients = vec![Int::ZERO; degree as usize + 1];
        for term in poly.terms() {
            spend(200)?;
            let power = term.monomial.degree(var) / step;
            if term.monomial != direction.monomial(power, degree) {
                return Ok(None);
            }
            coefficients[power as usize] = term.coefficient.clone();
        }
        Ok(Some(Self { profile: Dense::new(coefficients), direction }))
    }

    pub fn factors(&self) -> Step<Vec<Factor>> {
        let factors = univariate::factor(&self.profile)?;
        Ok(factors.iter().map(|factor| factor.map(|profile| self.direction.substitute_in(profile))).collect())
    }
}

impl Direction {
    /// `up^power * down^(degree - power)`.
    fn monomial(&self, power: u32, degree: u32) -> Monomial {
        let up = map_exponents(&self.up, |exponent| exponent * power);
        let down = map_exponents(&self.down, |exponent| exponent * (degree - power));
        up.times(&down)
    }

    /// `profile(up / down)`, with the denominator cleared.
    fn substitute_in(&self, profile: &Dense) -> Poly {
        let term = |(power, coefficient): (usize, &Int)| Term {
            monomial: self.monomial(power as u32, profile.degree() as u32),
            coefficient: coefficient.clone(),
        };
        Poly::from_terms(profile.terms().map(term).collect())
    }
}

fn map_exponents(monomial: &Monomial, map: impl Fn(u32) -> u32) -> Monomial {
    Monomial::from_descending(monomial.powers().iter().map(|power| (power.var, map(power.exponent))))
}
