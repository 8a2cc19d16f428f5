//! Quick proofs that a polynomial in several variables is irreducible. Most are, and FLINT, which
//! pays for every variable in every term, is slow to find that out.
//!
//! No polynomial here has a monomial factor. Integer factors do not count.
//!
//! Most proofs have two steps: every factor has some variable x, and there is only one factor with
//! x. In `x^2 + y^3 + 1`, a factor without x would divide the coefficient 1 of `x^2`. Two factors
//! with x would still be two at y = 2, but `x^2 + 9` is irreducible. `false` never proves anything.

use std::collections::BTreeMap;
use std::ops::Range;

use super::possible_degrees::{PossibleDegrees, Vertex};
use super::{Factor, univariate};
use crate::algebra::size::HIGH_DEGREE;
use crate::algebra::{Dense, Int, Map, Poly, Set, Term, Var};
use crate::scheduler::{Random, Step, bounded, spend};

/// Values for the other variables. They are many, so that few images split by accident, and short.
const GENERIC_VALUES: Range<i64> = 2..100;
/// Tried first, one at a time, as the theorems about sparse polynomials like small coefficients.
const SMALL_VALUES: Range<i64> = -1..3;
/// About half a second for each small value. Where no theorem applies, the work is likely lost.
const SMALL_IMAGE_WORK: u64 = 500_000_000;

impl Poly {
    /// Let p = a*x + b, with a and b free of x. A factor without x divides both a and b. If one of
    /// them is a single term, that factor is a monomial. So p is irreducible.
    pub(super) fn is_plainly_irreducible(&self) -> bool {
        let splits_off_a_term = |var: Var| {
            let with_var = self.terms().iter().filter(|term| term.monomial.degree(var) == 1).count();
            with_var == 1 || with_var + 1 == self.terms().len()
        };
        self.degrees().iter().any(|power| power.exponent == 1 && splits_off_a_term(power.var))
    }

    pub(super) fn variable_of_least_degree(&self) -> Var {
        self.degrees().iter().min_by_key(|entry| entry.exponent).expect("there is a variable").var
    }

    pub(in crate::algebra) fn is_irreducible_by_its_variables(&self) -> Step<bool> {
        let var = self.variable_of_least_degree();
        Ok(self.is_in_every_factor(var)? && self.is_irreducible_if_primitive(var)?)
    }

    /// For a polynomial whose every factor has `var`.
    pub(super) fn is_irreducible_if_primitive(&self, var: Var) -> Step<bool> {
        if self.degree(var) == 1 {
            return Ok(true);
        }
        if self.degree(var) as usize >= HIGH_DEGREE {
            if self.newton_polygons_leave_no_factor(var)? {
                return Ok(true);
            }
            if self.is_sparse_in(var) && self.has_small_irreducible_image(var)? {
                return Ok(true);
            }
        }
        self.has_irreducible_image(var, GENERIC_VALUES)
    }

    fn has_small_irreducible_image(&self, var: Var) -> Step<bool> {
        for value in SMALL_VALUES {
            if bounded(SMALL_IMAGE_WORK, || self.has_irreducible_image(var, value..value + 1))? == Some(true) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The lowest power of another variable in a coefficient is a valuation, and so is minus the highest.
    pub(in crate::algebra) fn newton_polygons_leave_no_factor(&self, var: Var) -> Step<bool> {
        let mut degrees = PossibleDegrees::up_to(self.degree(var) as usize);
        for other in self.variables().filter(|&other| other != var) {
            for direction in [1, -1] {
                spend(60 * self.terms().len())?;
                let mut valuations = BTreeMap::new();
                for Term { monomial, .. } in self.terms() {
                    let valuation = direction * i64::from(monomial.degree(other));
                    let least = valuations.entry(monomial.degree(var).into()).or_insert(valuation);
                    *least = valuation.min(*least);
                }
                let points = valuations.into_iter().map(|(power, valuation)| Vertex { power, valuation });
                degrees.keep_newton_polygon(points);
            }
        }
        Ok(degrees.are_trivial())
    }

    /// Let every factor have x. Put in integers for the other variables such that the degree in x
    /// stays. Then each factor keeps its degree too, so the image has at least as many factors as
    /// the polynomial. By Hilbert's irreducibility theorem, it seldom has more.
    fn has_irreducible_image(&self, var: Var, values: Range<i64>) -> Step<bool> {
        let image = self.image(var, values)?;
        if image.degree() != self.degree(var) as usize {
            return Ok(false);
        }
        Ok(matches!(univariate::factor(&image)?[..], [Factor { multiplicity: 1, .. }]))
    }

    /// A factor without x divides each coefficient of the polynomial in x. So it also lacks every
    /// variable that one of those lacks, and the argument repeats with that variable. If no
    /// variable is left, the factor is a constant.
    pub(super) fn is_in_every_factor(&self, var: Var) -> Step<bool> {
        let mut possible: Vec<Var> = self.variables().filter(|&other| other != var).collect();
        let mut ruled_out = vec![var];
        while let Some(absent) = ruled_out.pop() {
            // Neither coefficient is zero, as there is no monomial factor.
            for power in [self.degree(absent), 0] {
                spend(100 + 20 * self.terms().len() + 5 * possible.len())?;
                let terms = self.terms().iter().filter(|term| term.monomial.degree(absent) == power);
                let present: Set<Var> = terms.flat_map(|term| term.monomial.powers()).map(|power| power.var).collect();
                ruled_out.extend(possible.extract_if(.., |other| !present.contains(other)));
                if possible.is_empty() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The polynomial in `var` alone, with arbitrary integers of the range for the other variables.
    fn image(&self, var: Var, range: Range<i64>) -> Step<Dense> {
        let mut random = Random::with_seed(1);
        let values: Map<Var, Int> = self.variables().map(|other| (other, random.i64(range.clone()).into())).collect();
        let mut coefficients = vec![Int::ZERO; self.degree(var) as usize + 1];
        for term in self.terms() {
            spend(20 + 20 * term.monomial.powers().len())?;
            let mut product = Int::ONE;
            for power in term.monomial.powers().iter().filter(|power| power.var != var) {
                product *= &values[&power.var].pow(power.exponent);
            }
            coefficients[term.monomial.degree(var) as usize].add_product(&term.coefficient, &product);
        }
        Ok(Dense::new(coefficients))
    }
}
