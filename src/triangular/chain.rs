//! Regular chains: triangular sets in which each initial is regular modulo those below it.
//! A chain stands for its quasi-component, the common zeros at which no initial vanishes.
//!
//! The main variables are *algebraic*, and the others *free*. For example, with `x < y < z` the chain
//! `xz - y` has `x` and `y` free, and stands for the points with `z = y/x`. The line `x = y = 0` is left out.

use super::checks::{has_same_zeros, is_regular};
use super::lists::push_new_factors;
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

    /// Each polynomial with its main variable, the smallest first.
    pub(super) fn with_main_variables(&self) -> impl DoubleEndedIterator<Item = (&Poly, Var)> {
        self.0.iter().filter_map(|poly| Some((poly, poly.main_variable()?)))
    }

    /// The polynomial whose main variable is `var`.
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
        self_check("a chain's new initial is regular", || is_regular(&poly.initial(), self.polys()));
        let reduced = self.reduce(poly)?;
        let factors =
            reduced.distinct_factors()?.into_iter().filter(|factor| factor.main_variable() == poly.main_variable());
        Ok(factors.map(|factor| Self([&self.0[..], &[factor]].concat())).collect())
    }

    /// The irreducible factors of the initials.
    pub fn initials(&self) -> Step<Vec<Poly>> {
        let mut factors = Vec::new();
        for poly in &self.0 {
            push_new_factors(&mut factors, &poly.initial())?;
        }
        Ok(factors)
    }

    /// The irreducible factors of the iterated resultant of a regular polynomial. A resultant is
    /// multiplicative, so it is taken factor by factor.
    pub fn iterated_resultant(&self, poly: &Poly) -> Step<Vec<Poly>> {
        let mut factors = poly.distinct_factors()?;
        for (equation, var) in self.with_main_variables().rev() {
            for factor in std::mem::take(&mut factors) {
                if factor.degree(var) == 0 {
                    push_new(&mut factors, factor);
                    continue;
                }
                let resultant = factor.resultant(equation, var)?;
                assert!(!resultant.is_zero(), "the polynomial is regular");
                push_new_factors(&mut factors, &resultant)?;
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
        for (equation, main) in self.with_main_variables() {
            let mut poly = equation.clone();
            for (lower, var) in canonical.with_main_variables().rev() {
                if poly.initial().degree(var) > 0 {
                    let multiplier = quasi_inverse(&poly.initial(), lower, var)?;
                    poly = poly.times(&multiplier)?.pseudo_remainder(lower, var)?.primitive_part(main)?;
                }
            }
            canonical.0.push(canonical.reduce(&poly)?.primitive_part(main)?.normalized());
        }
        self_check("the canonical chain has the same zeros", || has_same_zeros(self.polys(), canonical.polys()));
        Ok(canonical)
    }

    /// Visits the real zeros over the point's values of the free variables, until `visit` says no.
    pub fn for_each_real_zero(&self, point: &mut Point, visit: &mut dyn FnMut(&Point) -> Step<bool>) -> Step<bool> {
        lift(&self.0, point, visit)
    }
}

/// The place of the first chain of the largest dimension.
pub(super) fn place_of_largest(chains: &[Chain]) -> Option<usize> {
    (0..chains.len()).min_by_key(|&place| chains[place].height())
}

fn lift(polys: &[Poly], point: &mut Point, visit: &mut dyn FnMut(&Point) -> Step<bool>) -> Step<bool> {
    let Some((poly, above)) = polys.split_first() else { return visit(point) };
    let var = poly.main_variable().expect("a chain has no constant");
    for root in &point.line(poly, var)?.roots {
        point.set(var, root)?;
        if !lift(above, point, visit)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A multiplier that frees `poly` of `var` modulo `modulus`, by Euclid's algorithm. With the contents
/// removed, the product divides their resultant, so the multiplier is regular if `poly` is.
fn quasi_inverse(poly: &Poly, modulus: &Poly, var: Var) -> Step<Poly> {
    let mut larger = EuclidRow { remainder: modulus.clone(), multiplier: Poly::zero() };
    let mut smaller = EuclidRow { remainder: poly.clone(), multiplier: Poly::one() };
    while smaller.remainder.degree(var) > 0 {
        larger.reduce_by(&smaller, var)?;
        larger.remove_content(var)?;
        std::mem::swap(&mut larger, &mut smaller);
    }
    Ok(smaller.multiplier)
}

/// A row of the extended Euclidean algorithm: `remainder = multiplier * poly`, modulo the modulus.
struct EuclidRow {
    remainder: Poly,
    multiplier: Poly,
}

impl EuclidRow {
    /// Pseudo-division of the remainders, with the same steps done to the multipliers.
    fn reduce_by(&mut self, divisor: &Self, var: Var) -> Step {
        while let Some(gap) = self.remainder.degree(var).checked_sub(divisor.remainder.degree(var)) {
            spend(200)?;
            let scale = divisor.remainder.leading_coefficient(var);
            let leading = self.remainder.leading_coefficient(var);
            let shift = leading.times(&Poly::term(Int::ONE, Monomial::power(var, gap)))?;
            self.remainder = &self.remainder.times(&scale)? - &divisor.remainder.times(&shift)?;
            self.multiplier = &self.multiplier.times(&scale)? - &divisor.multiplier.times(&shift)?;
        }
        Ok(())
    }

    /// Divides by what all coefficients in `var` have in common.
    fn remove_content(&mut self, var: Var) -> Step {
        let mut coefficients = self.remainder.coefficients(var);
        coefficients.extend(self.multiplier.coefficients(var));
        coefficients.retain(|coefficient| !coefficient.is_zero());
        let common_factor = Poly::gcd_of(coefficients)?;
        let content = common_factor.scale(&self.remainder.content().gcd(&self.multiplier.content()));
        self.remainder = self.remainder.divide(&content).expect("the content divides");
        self.multiplier = self.multiplier.divide(&content).expect("the content divides");
        Ok(())
    }
}
