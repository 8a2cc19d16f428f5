//! The real roots of a polynomial in one variable whose coefficients are polynomials over a tower.
//!
//! Balls bound each coefficient, and Descartes' method isolates the roots of every polynomial within
//! the bounds at once, the true one among them. Where it gets stuck, the cause is a rational root, which
//! is divided out, a multiple root, which a gcd removes, or too little precision, which is raised.
//! Nothing is concluded from a failure, so no root is lost.
//!
//! For example, over the square root `x` of 2, the polynomial `y^2 - 2xy + 2` has the double root `x`,
//! and no precision isolates it. Dividing by the gcd with the derivative leaves `y - x`.

use std::sync::Arc;

use super::balls::{FIRST_PRECISION, evaluate};
use super::descartes::{Bracket, Outcome};
use super::root::balls_of;
use super::root_list::Roots;
use super::roots::integer_roots;
use super::tower::Tower;
use super::{Line, Map, Monomial, Poly, Term, Var, checks};
use crate::flint::{DyadicBounds, permit_words};
use crate::scheduler::{Step, self_check};

/// The factor by which the precision rises. A larger one repeats the isolation less often, and
/// overshoots further. Not tuned.
const PRECISION_GROWTH: u64 = 3;

/// The largest factor of `poly` in `var` alone.
fn univariate_factor(poly: &Poly, var: Var) -> Step<Poly> {
    let mut groups: Map<Monomial, Vec<Term>> = Map::default();
    for Term { monomial, coefficient } in poly.terms() {
        let term = Term { monomial: Monomial::power(var, monomial.degree(var)), coefficient: coefficient.clone() };
        groups.entry(monomial.without(var)).or_default().push(term);
    }
    Poly::gcd_of(groups.into_values().map(Poly::from_terms).collect())
}

impl Tower {
    /// The roots and signs of `poly` in the free variable.
    pub fn line(&self, poly: &Poly) -> Step<Line> {
        let var = self.free_variable();
        let poly = self.trim(poly, var)?;
        let last_sign = self.sign(&poly.leading_coefficient(var))?;
        let line = self.roots(&poly)?.into_line(last_sign, |x| self.sign_with(&poly, var, x))?;
        self_check("roots and signs over a point agree with Sturm's theorem", || checks::is_line(&line, &poly, self));
        Ok(line)
    }

    fn roots(&self, poly: &Poly) -> Step<Roots> {
        let var = self.free_variable();
        if poly.degree(var) == 0 {
            return Ok(Roots::none());
        }
        // The initials and the content are not zero at the point, so the roots stay as they are.
        let reduced = poly.reduce_if_small(self.triangular_set().iter().rev())?.primitive_part(var)?;
        let univariate = univariate_factor(&reduced, var)?;
        let rest = if univariate.is_constant() { reduced } else { reduced.div_exact(&univariate)? };
        let mut roots = if rest.is_sparse_in(var) { self.sparse_roots(&rest)? } else { self.relative_roots(rest)? };
        let univariate_roots = integer_roots(&univariate.to_dense())?;
        roots.simple &= univariate_roots.simple;
        roots.insert_all(univariate_roots.values)?;
        Ok(roots)
    }

    /// Isolation by balls succeeds only if every real root is simple, so the costly squarefree
    /// part is left until it has failed.
    fn relative_roots(&self, mut poly: Poly) -> Step<Roots> {
        let var = self.free_variable();
        let mut precision = FIRST_PRECISION;
        let mut simple = true;
        let mut rational = Vec::new();
        let mut failures = 0;
        let values = loop {
            if poly.degree(var) == 0 {
                break Vec::new();
            }
            let coefficients: Arc<[Poly]> = poly.coefficients(var).into();
            let bracket = self.bracket(&coefficients, precision)?;
            let knows_leading_sign = bracket.sign(coefficients.len() - 1).is_some();
            let outcome = if knows_leading_sign { Some(bracket.isolate()?) } else { None };
            match outcome {
                Some(Outcome::Isolated(intervals)) => break self.relative_to_needed_roots(&coefficients, intervals),
                Some(Outcome::Stuck(x)) if self.sign_with(&poly, var, &x)?.is_eq() => {
                    poly = poly.pseudo_quotient(&Poly::offset(var, &x), var)?.normalized();
                    rational.push(x.into());
                    continue;
                }
                // Long coefficients can cancel, so a failure at a lower precision means nothing.
                _ => failures += u32::from(2 * precision > poly.height()),
            }
            if failures == 1 && poly.degree(var) > 1 {
                let repeated = self.gcd(&poly, &poly.derivative(var), var)?;
                if repeated.degree(var) > 0 {
                    poly = self.reduce(&poly.pseudo_quotient(&repeated, var)?)?.primitive_part(var)?;
                    simple = false;
                    continue;
                }
            }
            precision *= PRECISION_GROWTH;
        };
        let mut roots = Roots { values, simple };
        roots.insert_all(rational)?;
        Ok(roots)
    }

    /// Integer bounds on the coefficients, all scaled by one power of two.
    fn bracket(&self, coefficients: &[Poly], precision: u64) -> Step<Bracket> {
        let balls = balls_of(&self.roots, coefficients, precision)?;
        let mut bounds = Vec::with_capacity(coefficients.len());
        for coefficient in coefficients {
            bounds.push(evaluate(coefficient, &balls, precision)?.bounds());
        }
        let exponents = bounds.iter().map(|bounds| bounds.exponent);
        let common = exponents.clone().min().unwrap_or(0);
        permit_words(exponents.map(|exponent| (exponent - common) as usize / 32).sum())?;
        let mut lower = Vec::with_capacity(bounds.len());
        let mut upper = Vec::with_capacity(bounds.len());
        for DyadicBounds { low, high, exponent } in &bounds {
            let shift = (exponent - common) as u64;
            lower.push(low << shift);
            upper.push(high << shift);
        }
        Ok(Bracket::between(lower, upper))
    }
}
