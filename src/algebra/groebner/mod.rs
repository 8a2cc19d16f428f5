//! Candidates for the real solutions of equations that have finitely many complex ones.
//!
//! All is done modulo primes: a Gröbner basis (`f4`, repeated by its `trace`), and from its `quotient` ring each
//! coordinate as a fraction in one number. The `reconstruction` of that is right unless the primes are unlucky, which
//! nothing here rules out. So a candidate must be checked, and the lack of one proves nothing.

mod exponents;
mod f4;
mod quotient;
mod reconstruction;
#[cfg(test)]
mod tests;
mod trace;
mod univariate;

use super::prime_field::Field;
use super::{Dense, Int, Point, Poly, Real, Term, Var};
use crate::scheduler::{Step, count};
use exponents::{Exponents, HIGHEST_DEGREE, MOST_VARIABLES};
use f4::{Basis, Equation};
use quotient::{Image, Quotient};
use reconstruction::Reconstruction;

/// That is 120,000 bits.
const MOST_PRIMES: usize = 2000;

/// At each root of a polynomial, each variable is its numerator over that polynomial's derivative.
pub(crate) struct Parametrization {
    roots: Dense,
    /// The variable that is the root itself, if one is. It has no numerator.
    parameter: Option<Var>,
    numerators: Vec<(Var, Dense)>,
}

/// `variables` has the smallest first.
fn equation(poly: &Poly, variables: &[Var]) -> Equation {
    let exponents = |term: &Term| {
        Exponents(std::array::from_fn(|place| variables.get(place).map_or(0, |&var| term.monomial.degree(var) as u8)))
    };
    let mut terms: Equation = poly.terms().iter().map(|term| (exponents(term), term.coefficient.clone())).collect();
    terms.sort_by_key(|term| std::cmp::Reverse(term.0));
    terms
}

fn quotient_of(equations: &[Poly], variables: &[Var]) -> Step<Option<(Quotient, Image)>> {
    let Some(basis) = Basis::of(equations.iter().map(|poly| equation(poly, variables)).collect())? else {
        return Ok(None);
    };
    let Some(quotient) = Quotient::of(basis, variables.len())? else { return Ok(None) };
    Ok(quotient.image(Field::nth(0))?.map(|image| (quotient, image)))
}

/// `None` also for a system that leaves no room for one more variable, or has too few equations.
fn first_quotient(equations: &[Poly], variables: &[Var]) -> Step<Option<(Quotient, Image)>> {
    let is_small = (1..MOST_VARIABLES).contains(&variables.len())
        && equations.iter().all(|poly| poly.total_degree() <= HIGHEST_DEGREE);
    if is_small && equations.len() >= variables.len() { quotient_of(equations, variables) } else { Ok(None) }
}

/// All coefficients in one list, with the same number for each numerator.
fn flattened(Image { roots: mut all, numerators, .. }: Image) -> Vec<u64> {
    let length = all.len();
    for mut numerator in numerators {
        numerator.resize(length, 0);
        all.append(&mut numerator);
    }
    all
}

impl Parametrization {
    /// `variables` has those of the equations, none of which is zero. The first is tried as the parameter, and then a sum
    /// of all. `None` if there seem to be no solutions, or too many.
    pub fn of(equations: &[Poly], variables: &[Var]) -> Step<Option<Self>> {
        let Some((quotient, image)) = first_quotient(equations, variables)? else { return Ok(None) };
        if image.is_generated {
            let found = Self::reconstruct(|field| quotient.image(field), image, &variables[1..])?;
            return Ok(found.map(|found| Self { parameter: Some(variables[0]), ..found }));
        }
        let parameter = Var(variables.iter().max().map_or(0, |last| last.0 + 1));
        let summand = |(&var, place): (&Var, i64)| Poly::variable(var).scale(&Int::from(place * place + place / 2));
        let definition =
            variables.iter().zip(1..).map(summand).fold(Poly::variable(parameter), |rest, summand| &rest - &summand);
        let Some((quotient, image)) =
            quotient_of(&[equations, &[definition]].concat(), &[&[parameter], variables].concat())?
        else {
            return Ok(None);
        };
        Self::reconstruct(|field| quotient.image(field), image, variables)
    }

    /// Those solutions that the first variable tells from all others, with it as the parameter. `None` also if
    /// [`Self::of`] has that parameter too.
    pub fn of_some(equations: &[Poly], variables: &[Var]) -> Step<Option<Self>> {
        let Some((quotient, Image { is_generated: false, .. })) = first_quotient(equations, variables)? else {
            return Ok(None);
        };
        let Some(image) = quotient.partial_image(Field::nth(0))?.filter(|image| image.roots.len() > 1) else {
            return Ok(None);
        };
        let found = Self::reconstruct(|field| quotient.partial_image(field), image, &variables[1..])?;
        Ok(found.map(|found| Self { parameter: Some(variables[0]), ..found }))
    }

    /// The last numerators are those of `variables`.
    fn reconstruct(
        image_in: impl Fn(Field) -> Step<Option<Image>>,
        first: Image,
        variables: &[Var],
    ) -> Step<Option<Self>> {
        let length = first.roots.len();
        let first = flattened(first);
        let mut reconstruction = Reconstruction::new(first.len());
        reconstruction.add(&first, Field::nth(0))?;
        let mut next_try = 1;
        let mut guess = None;
        for number in 1..MOST_PRIMES {
            count("primes", 1);
            let field = Field::nth(number);
            let Some(image) = image_in(field)?.filter(|image| image.roots.len() == length) else { continue };
            reconstruction.add(&flattened(image), field)?;
            if number < next_try {
                continue;
            }
            let earlier = std::mem::replace(&mut guess, reconstruction.numerators()?);
            next_try = number + 1 + if guess.is_some() { 0 } else { number / 4 };
            // The primes lie near a power of two, so a long number can look short. One more prime must agree.
            if let Some(coefficients) = earlier.filter(|earlier| guess.as_ref() == Some(earlier)) {
                let polys: Vec<Dense> = coefficients.chunks(length).map(|chunk| Dense::new(chunk.to_vec())).collect();
                let numerators =
                    variables.iter().copied().zip(polys[polys.len() - variables.len()..].to_vec()).collect();
                return Ok(Some(Self { roots: polys[0].clone(), parameter: None, numerators }));
            }
        }
        Ok(None)
    }

    /// The first candidate that is wanted.
    pub fn find(&self, mut is_wanted: impl FnMut(&Point) -> Step<bool>) -> Step<Option<Point>> {
        let [roots, denominator] = [&self.roots, &self.roots.derivative()].map(|poly| Poly::from_dense(poly, Var(0)));
        for root in Real::minimal_roots_of(&roots)? {
            let parameter = Point::from_values([root])?;
            if parameter.sign(&denominator)?.is_eq() {
                continue;
            }
            let mut point = Point::default();
            if let Some(var) = self.parameter {
                point.set(var, parameter.value(Var(0)))?;
            }
            for (var, numerator) in &self.numerators {
                point.set(*var, &parameter.quotient(&Poly::from_dense(numerator, Var(0)), &denominator)?)?;
            }
            if is_wanted(&point)? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}
