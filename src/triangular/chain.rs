//! Regular chains: triangular sets in which each initial is regular modulo those below it.
//! A chain stands for its quasi-component, the common zeros at which no initial vanishes.

use super::checks::{has_same_zeros, is_regular};
use crate::algebra::{Int, Monomial, Point, Poly, Var, push_new};
use crate::scheduler::{Step, self_check, spend};

/// Irreducible polynomials, smallest main variable first, each reduced by those before it.
/// They are irreducible over the rationals, not modulo the chain; for one exception see
/// [`Self::canonical`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Chain(Vec<Poly>);

impl Chain {
    pub fn polys(&self) -> &[Poly] {
        &self.0
    }

    /// The number of equations: the larger, the smaller the dimension.
    pub fn height(&self) -> usize {
        self.0.len()
    }

    pub fn at(&self, var: Var) -> Option<&Poly> {
        self.0.iter().find(|poly| poly.main_variable() == Some(var))
    }

    pub fn below(&self, var: Var) -> Self {
        Self(self.0.iter().filter(|poly| poly.main_variable() < Some(var)).cloned().collect())
    }

    pub fn above(&self, var: Var) -> &[Poly] {
        &self.0[self.0.partition_point(|poly| poly.main_variable() <= Some(var))..]
    }

    pub fn reduce(&self, poly: &Poly) -> Step<Poly> {
        poly.reduce(self.0.iter().rev())
    }

    /// The chains with one more polynomial on top, whose initial is regular: one for each factor.
    ///
    /// Reduction comes first, as it can make a polynomial reducible. It multiplies the initial by
    /// regular ones, so the degree stays. Each factor's initial divides the result, and is regular;
    /// so is a factor without the main variable, which vanishes only where the initial does.
    pub fn with(&self, poly: &Poly) -> Step<Vec<Self>> {
        self_check("a chain's new initial is regular", || is_regular(&poly.initial(), self));
        let reduced = self.reduce(poly)?;
        let factors =
            reduced.distinct_factors()?.into_iter().filter(|factor| factor.main_variable() == poly.main_variable());
        Ok(factors.map(|factor| Self([&self.0[..], &[factor]].concat())).collect())
    }

    /// The irreducible factors of the initials.
    pub fn initials(&self) -> Step<Vec<Poly>> {
        let mut factors = Vec::new();
        for poly in &self.0 {
            poly.initial().distinct_factors()?.into_iter().for_each(|factor| _ = push_new(&mut factors, factor));
        }
        Ok(factors)
    }

    /// The irreducible factors of the iterated resultant of a regular polynomial. A resultant is
    /// multiplicative, so it is taken factor by factor.
    pub fn iterated_resultant(&self, poly: &Poly) -> Step<Vec<Poly>> {
        let mut factors = poly.distinct_factors()?;
        for (own, var) in self.0.iter().rev().filter_map(|own| Some((own, own.main_variable()?))) {
            for factor in std::mem::take(&mut factors) {
                let lower = if factor.degree(var) == 0 {
                    vec![factor]
                } else {
                    let resultant = factor.resultant(own, var)?;
                    assert!(!resultant.is_zero(), "the polynomial is regular");
                    resultant.distinct_factors()?
                };
                lower.into_iter().for_each(|factor| _ = push_new(&mut factors, factor));
            }
        }
        Ok(factors)
    }

    /// The chain with the same saturated ideal whose initials have only free variables. It has the
    /// fewest border polynomials (Chen and others 2011, theorem 1).
    ///
    /// Its polynomials may be reducible: one that factored only modulo the chain can come out as a
    /// plain product. So it serves for borders and real zeros, and is never split further.
    pub fn canonical(&self) -> Step<Self> {
        let mut canonical = Self::default();
        for (own, main) in self.0.iter().filter_map(|own| Some((own, own.main_variable()?))) {
            let mut poly = own.clone();
            for (lower, var) in canonical.0.iter().rev().filter_map(|lower| Some((lower, lower.main_variable()?))) {
                if poly.initial().degree(var) > 0 {
                    poly = poly
                        .times(&quasi_inverse(&poly.initial(), lower, var)?)?
                        .pseudo_remainder(lower, var)?
                        .primitive_part(main)?;
                }
            }
            canonical.0.push(canonical.reduce(&poly)?.primitive_part(main)?.normalized());
        }
        self_check("the canonical chain has the same zeros", || has_same_zeros(self, &canonical));
        Ok(canonical)
    }

    /// Visits the real zeros over the point's values of the free variables, until `visit` says no.
    pub fn for_each_real_zero(&self, point: &mut Point, visit: &mut dyn FnMut(&Point) -> Step<bool>) -> Step<bool> {
        lift(&self.0, point, visit)
    }
}

fn lift(polys: &[Poly], point: &mut Point, visit: &mut dyn FnMut(&Point) -> Step<bool>) -> Step<bool> {
    let Some((poly, var)) = polys.first().and_then(|poly| Some((poly, poly.main_variable()?))) else {
        return visit(point);
    };
    for root in &point.line(poly, var)?.roots {
        point.set(var, root)?;
        if !lift(&polys[1..], point, visit)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A multiplier that frees `poly` of `var` modulo `modulus`, by Euclid's algorithm. With the contents
/// removed, the product divides their resultant, so the multiplier is regular if `poly` is.
fn quasi_inverse(poly: &Poly, modulus: &Poly, var: Var) -> Step<Poly> {
    let (mut larger, mut smaller) = ([modulus.clone(), Poly::zero()], [poly.clone(), Poly::one()]);
    while smaller[0].degree(var) > 0 {
        while let Some(gap) = larger[0].degree(var).checked_sub(smaller[0].degree(var)) {
            spend(200)?;
            let scale = smaller[0].leading_coefficient(var);
            let shift = larger[0].leading_coefficient(var).times(&Poly::term(Int::ONE, Monomial::power(var, gap)))?;
            larger = [
                &larger[0].times(&scale)? - &smaller[0].times(&shift)?,
                &larger[1].times(&scale)? - &smaller[1].times(&shift)?,
            ];
        }
        let content = Poly::gcd_of(
            larger.iter().flat_map(|part| part.coefficients(var)).filter(|part| !part.is_zero()).collect(),
        )?;
        let content = content.scale(&larger[0].content().gcd(&larger[1].content()));
        larger = larger.map(|part| part.divide(&content).expect("the content divides"));
        std::mem::swap(&mut larger, &mut smaller);
    }
    Ok(smaller[1].clone())
}
