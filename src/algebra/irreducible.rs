//! Quick proofs that a polynomial in several variables is irreducible. Most are, and FLINT, which
//! pays for every variable in every term, is slow to find that out.
//!
//! No polynomial here has a monomial factor. Integer factors do not count.

use super::{Dense, Int, Map, Poly, Set, Var};
use crate::limits::{Random, Step, spend};

impl Poly {
    /// Let p = a*x + b, with a and b free of x. A factor without x divides both a and b. If one of
    /// them is a single term, that factor is a monomial. So p is irreducible.
    pub(super) fn is_plainly_irreducible(&self) -> bool {
        let splits_off_a_term = |var: Var| {
            let with_var = self.terms().iter().filter(|term| term.monomial.degree(var) == 1).count();
            with_var == 1 || with_var + 1 == self.terms().len()
        };
        self.degrees().iter().any(|&(var, degree)| degree == 1 && splits_off_a_term(var))
    }

    /// Let every factor have x. Put in integers for the other variables such that the degree in x
    /// stays. Then each factor keeps its degree too, so the image has at least as many factors as
    /// the polynomial. By Hilbert's irreducibility theorem, it seldom has more.
    pub(super) fn has_irreducible_image(&self) -> Step<bool> {
        let Some(&(var, degree)) = self.degrees().iter().min_by_key(|entry| entry.1) else { return Ok(false) };
        if !self.is_in_every_factor(var)? {
            return Ok(false);
        }
        if degree == 1 {
            return Ok(true);
        }
        let image = self.image(var, 2..100)?;
        Ok(image.degree() == degree as usize && matches!(image.factor()?[..], [(_, 1)]))
    }

    /// A factor without x divides each coefficient of the polynomial in x. So it also lacks every
    /// variable that one of those lacks, and the argument repeats with that variable. If no
    /// variable is left, the factor is a constant.
    pub(super) fn is_in_every_factor(&self, var: Var) -> Step<bool> {
        let mut possible: Vec<Var> = self.variables().filter(|&other| other != var).collect();
        let mut lacking = vec![var];
        while let Some(absent) = lacking.pop() {
            // Neither coefficient is zero, as there is no monomial factor.
            for power in [self.degree(absent), 0] {
                spend(100 + 20 * self.terms().len() + 5 * possible.len())?;
                let terms = self.terms().iter().filter(|term| term.monomial.degree(absent) == power);
                let present: Set<Var> = terms.flat_map(|term| term.monomial.powers()).map(|power| power.0).collect();
                lacking.extend(possible.extract_if(.., |other| !present.contains(other)));
                if possible.is_empty() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The polynomial in `var` alone, with arbitrary integers of the range for the other variables.
    fn image(&self, var: Var, range: std::ops::Range<i64>) -> Step<Dense> {
        let mut random = Random::with_seed(1);
        let values: Map<Var, Int> = self.variables().map(|other| (other, random.i64(range.clone()).into())).collect();
        let mut coefficients = vec![Int::ZERO; self.degree(var) as usize + 1];
        for term in self.terms() {
            spend(20 + 20 * term.monomial.powers().len())?;
            let mut product = Int::ONE;
            for (other, power) in term.monomial.powers().iter().filter(|power| power.0 != var) {
                product *= &values[other].pow(*power);
            }
            coefficients[term.monomial.degree(var) as usize].add_product(&term.coefficient, &product);
        }
        Ok(Dense::new(coefficients))
    }
}
