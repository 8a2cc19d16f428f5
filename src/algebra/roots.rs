//! The real roots of a polynomial in one variable, over the integers or over a tower.

use std::sync::Arc;

use super::descartes::{Bracket, Isolation, Outcome};
use super::rolle::{sparse_integer_roots, sparse_multiple};
use super::root::{Definition, Root};
use super::tower::{FIRST_PRECISION, Tower, balls_of, evaluate};
use super::{Dense, Int, Line, Map, Monomial, Poly, Rat, Real, Sign, Term, Var, checks};
use crate::flint::{integer_gcd_time, permit_time, permit_words};
use crate::scheduler::{Step, self_check};

/// Distinct roots in increasing order, and whether all are known to be simple.
pub(super) struct Roots {
    pub values: Vec<Real>,
    pub simple: bool,
}

impl Roots {
    pub fn insert_all(&mut self, others: impl IntoIterator<Item = Real>) -> Step {
        for root in others {
            match Real::locate(&self.values, |value| value, &root)? {
                Ok(place) => (self.values[place], self.simple) = (root, false),
                Err(place) => self.values.insert(place, root),
            }
        }
        Ok(())
    }

    /// Adds the sign of each sector, given that of the last. The sign changes at a simple root.
    fn into_line(self, last_sign: Sign, sign_at: impl Fn(&Rat) -> Step<Sign>) -> Step<Line> {
        let mut signs = vec![last_sign; self.values.len() + 1];
        for (index, root) in self.values.iter().enumerate().rev() {
            let below = index.checked_sub(1).map(|previous| &self.values[previous]);
            signs[index] =
                if self.simple { signs[index + 1].reverse() } else { sign_at(&Real::between(below, Some(root))?)? };
        }
        Ok(Line { roots: self.values, signs })
    }
}

pub(super) fn line_of_dense(poly: &Dense) -> Step<Line> {
    let last_sign = poly.coefficients().last().map_or(Sign::Equal, Int::sign);
    let line = integer_roots(poly)?.into_line(last_sign, |x| poly.sign_in_steps(x))?;
    self_check("roots and signs agree with Sturm's theorem", || checks::is_line_of_dense(&line, poly));
    Ok(line)
}

fn integer_roots(poly: &Dense) -> Step<Roots> {
    match poly.coefficients() {
        [] | [_] => return Ok(Roots { values: Vec::new(), simple: true }),
        [b, a] => {
            permit_time(integer_gcd_time(a.words().min(b.words())))?;
            return Ok(Roots { values: vec![Rat::new(&-b, a).into()], simple: true });
        }
        [_, _, _] => {
            permit_time(poly.factoring_time())?;
            return Ok(quadratic_roots(poly.primitive()?));
        }
        _ => {}
    }
    match sparse_multiple(poly)? {
        Some(multiple) => sparse_integer_roots(poly, &multiple),
        None => dense_integer_roots(poly),
    }
}

pub(super) fn dense_integer_roots(poly: &Dense) -> Step<Roots> {
    let mut rest = poly.squarefree_part()?.primitive()?;
    let simple = rest.degree() == poly.degree();
    let mut rational = Vec::new();
    let values = loop {
        if rest.degree() <= 2 {
            break integer_roots(&rest)?.values;
        }
        match Bracket::exact(&rest).isolate()? {
            Outcome::Isolated(intervals) => {
                let poly = Arc::new(rest);
                let root =
                    |interval| Root::new(Definition::Integer { poly: poly.clone(), irreducible: false }, interval);
                break intervals.into_iter().map(root).map(Real::Algebraic).collect();
            }
            Outcome::Stuck(root) => {
                rest = rest.div_exact(&Poly::offset(Var(0), &root).to_dense())?;
                rational.push(root.into());
            }
        }
    };
    let mut roots = Roots { values, simple };
    roots.insert_all(rational)?;
    Ok(roots)
}

/// For a primitive polynomial of degree 2.
fn quadratic_roots(poly: Dense) -> Roots {
    let [c, b, a] = poly.coefficients() else { unreachable!("the degree is 2") };
    let discriminant = &(b * b) - &(&(a * c) << 2);
    if discriminant.sign().is_lt() {
        return Roots { values: Vec::new(), simple: true };
    }
    let (whole, twice_a) = (discriminant.sqrt(), a << 1);
    if &whole * &whole == discriminant {
        let mut values = vec![Rat::new(&(&-b - &whole), &twice_a), Rat::new(&(&whole - b), &twice_a)];
        values.dedup();
        return Roots { simple: values.len() == 2, values: values.into_iter().map(Real::from).collect() };
    }
    // Both roots are at least 1 / (|a| + |b| + |c|) from zero and 1 / a from each other. Scaled by
    // 2^scale * 2a, each lies strictly between its `top` and the next integer, as it is irrational.
    // So its interval is the unit one around `top / 2a`.
    let scale = 58 + a.bits().max(b.bits()).max(c.bits());
    let (center, radius) = (-&(b << scale), (&discriminant << (2 * scale)).sqrt());
    let tops = [(&(&center - &radius) - &Int::ONE, Sign::Greater), (&center + &radius, Sign::Less)];
    let poly = Arc::new(poly);
    let root = |(top, sign_below): (Int, Sign)| {
        let low = top.div_floor(&twice_a);
        let interval = Isolation { high: &low + &Int::ONE, low, exponent: -(scale as i64), sign_below };
        Real::Algebraic(Root::new(Definition::Integer { poly: poly.clone(), irreducible: true }, interval))
    };
    Roots { values: tops.map(root).into(), simple: true }
}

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
            return Ok(Roots { values: Vec::new(), simple: true });
        }
        // The initials and the content are not zero at the point, so the roots stay as they are.
        let reduced = poly.reduce_if_small(self.triangular_set().iter().rev())?.primitive_part(var)?;
        let plain = univariate_factor(&reduced, var)?;
        let rest = if plain.is_constant() { reduced } else { reduced.div_exact(&plain)? };
        let mut roots = if rest.is_sparse_in(var) { self.sparse_roots(&rest)? } else { self.relative_roots(rest)? };
        let plain_roots = integer_roots(&plain.to_dense())?;
        roots.simple &= plain_roots.simple;
        roots.insert_all(plain_roots.values)?;
        Ok(roots)
    }

    /// Isolation by balls succeeds only if every real root is simple, so the costly squarefree
    /// part is left until it has failed.
    fn relative_roots(&self, mut poly: Poly) -> Step<Roots> {
        let var = self.free_variable();
        let (mut precision, mut simple, mut rational) = (FIRST_PRECISION, true, Vec::new());
        let mut failures = 0;
        let values = loop {
            if poly.degree(var) == 0 {
                break Vec::new();
            }
            let coefficients: Arc<[Poly]> = poly.coefficients(var).into();
            let bracket = self.bracket(&coefficients, precision)?;
            let outcome = if bracket.sign(coefficients.len() - 1).is_some() { Some(bracket.isolate()?) } else { None };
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
            precision *= 3;
        };
        let mut roots = Roots { values, simple };
        roots.insert_all(rational)?;
        Ok(roots)
    }

    fn bracket(&self, coefficients: &[Poly], precision: u64) -> Step<Bracket> {
        let balls = balls_of(&self.roots, coefficients, precision)?;
        let bounds = coefficients.iter().map(|c| Ok(evaluate(c, &balls, precision)?.bounds()));
        let bounds = bounds.collect::<Step<Vec<_>>>()?;
        let common = bounds.iter().map(|bound| bound.2).min().unwrap_or(0);
        permit_words(bounds.iter().map(|bound| (bound.2 - common) as usize / 32).sum())?;
        let align = |(low, high, exponent): &(Int, Int, i64)| {
            (low << (exponent - common) as u64, high << (exponent - common) as u64)
        };
        let (lower, upper) = bounds.iter().map(align).unzip();
        Ok(Bracket::between(lower, upper))
    }

    /// The roots, defined over just those roots of the tower that the coefficients need.
    pub(super) fn relative_to_needed_roots(&self, coefficients: &[Poly], intervals: Vec<Isolation>) -> Vec<Real> {
        let needed = Self::over(coefficients.iter().flat_map(Poly::variables).map(|var| &self.roots[var.index()]));
        let rename = |poly: &Poly| poly.rename(|var| needed.variable_of(&self.roots[var.index()]));
        let coefficients: Arc<[Poly]> = coefficients.iter().map(rename).collect();
        let definition = || Definition::Relative { base: needed.roots.clone(), coefficients: coefficients.clone() };
        intervals.into_iter().map(|interval| Real::Algebraic(Root::new(definition(), interval))).collect()
    }
}
