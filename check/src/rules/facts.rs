//! The facts `identity`, `factors` and `psc`: equations between polynomials, which hold at every point.
//!
//! A fact is tested at random points modulo random primes. If exact checking is asked for, or the fact is too large for
//! that test, both sides are expanded. A false fact passes the test with a chance below 2^-62 (see [`Trials`]). The
//! bound holds for a whole certificate, however many facts it has: to be accepted, its first false one must pass.

#[cfg(test)]
mod tests;

use dashu_int::IBig;

use crate::algebra::{Image, Poly, Trials, Var, subresultants};
use crate::hashing::Map;
use crate::meter::{reserve, spend};
use crate::refusal::{Checked, require};

/// A positive power of a polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    pub poly: Poly,
    pub exponent: u32,
}

/// One term of an identity.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    pub coefficient: IBig,
    pub factors: Vec<Factor>,
}

/// Names the principal subresultant coefficient of `f` and `g` in `var` with this index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Psc {
    pub var: Var,
    pub f: Poly,
    pub g: Poly,
    pub index: u32,
}

/// The facts of one section. They are found by their polynomials, which should be normalized.
pub(crate) struct Facts {
    /// There are none if checking is exact.
    trials: Option<Trials>,
    factors: Map<Poly, Vec<Poly>>,
    pscs: Map<Psc, Vec<Poly>>,
}

impl Facts {
    /// The certificate must be fixed by now, so that it cannot depend on the trials.
    pub fn new(is_exact: bool) -> Self {
        Self { trials: (!is_exact).then(Trials::new), factors: Map::default(), pscs: Map::default() }
    }

    pub fn factors(&self, poly: &Poly) -> Option<&[Poly]> {
        self.factors.get(poly).map(Vec::as_slice)
    }

    /// The factors of a coefficient. If it is zero, so is one of them.
    pub fn psc(&self, psc: &Psc) -> Option<&[Poly]> {
        self.pscs.get(psc).or_else(|| self.pscs.get(&psc.swapped())).map(Vec::as_slice)
    }

    /// Checks that the sum of the products is the zero polynomial.
    pub fn check_identity(&mut self, products: &[Product]) -> Checked {
        const CAUSE: &str = "the sum is not the zero polynomial";
        if let Some(trials) = &mut self.trials {
            let mut sum = trials.integer(&IBig::ZERO);
            for product in products {
                let image = image_of(trials, &product.coefficient, &product.factors)?;
                sum = trials.plus(sum, image);
            }
            if sum.is_light() {
                return require(sum.seems_zero(), CAUSE);
            }
        }
        let mut terms = Vec::new();
        let mut bytes = 0;
        for product in products {
            let expanded = expand(&product.coefficient, &product.factors)?;
            bytes += expanded.size();
            reserve(bytes)?;
            terms.extend_from_slice(expanded.terms());
        }
        require(Poly::from_terms(terms).is_zero(), CAUSE)
    }

    /// Checks and records that `poly` is the product of the factors times a number other than 0.
    pub fn add_factors(&mut self, poly: &Poly, factors: &[Factor]) -> Checked {
        let holds = self.is_multiple(|trials| trials.poly(poly), || Ok(poly.clone()), factors)?;
        require(holds, "the polynomial is not a multiple of the product by a number other than 0")?;
        self.factors.insert(poly.clone(), bases(factors));
        Ok(())
    }

    /// The same for a principal subresultant coefficient. It is zero if a factor is.
    pub fn add_psc(&mut self, psc: Psc, factors: &[Factor]) -> Checked {
        let Psc { var, f, g, index } = &psc;
        spend(10 * (f.terms().len() + g.terms().len()) as u64)?;
        require(*index < f.degree(*var).min(g.degree(*var)), "the index is not below both degrees")?;
        let image = |trials: &mut Trials| trials.psc(f, g, *var, *index as usize);
        let holds = self.is_multiple(image, || psc.expand(), factors)?;
        require(holds, "the subresultant coefficient is not what the step says")?;
        // Swapping the two polynomials changes only the sign of the determinant.
        self.pscs.remove(&psc.swapped());
        self.pscs.insert(psc, bases(factors));
        Ok(())
    }

    /// Whether a polynomial, which can give its image or its terms, is the product times a number other than 0.
    fn is_multiple(
        &mut self,
        image: impl FnOnce(&mut Trials) -> Checked<Image>,
        expanded: impl FnOnce() -> Checked<Poly>,
        factors: &[Factor],
    ) -> Checked<bool> {
        if let Some(trials) = &mut self.trials {
            let whole = image(trials)?;
            let product = image_of(trials, &IBig::ONE, factors)?;
            if whole.is_light() && product.is_light() {
                if factors.iter().any(|factor| factor.poly.is_zero()) {
                    return Ok(whole.seems_zero());
                }
                return Ok(!whole.seems_zero() && trials.seem_proportional(whole, product));
            }
        }
        Ok(expanded()?.normalized()?.poly == expand(&IBig::ONE, factors)?.normalized()?.poly)
    }
}

impl Psc {
    fn swapped(&self) -> Self {
        Self { f: self.g.clone(), g: self.f.clone(), ..*self }
    }

    /// Up to its sign.
    fn expand(&self) -> Checked<Poly> {
        let chain = subresultants(&self.f, &self.g, self.var)?;
        let regular = chain.iter().find(|subresultant| subresultant.degree(self.var) == self.index);
        Ok(regular.map_or_else(Poly::zero, |subresultant| subresultant.initial(self.var)))
    }
}

fn bases(factors: &[Factor]) -> Vec<Poly> {
    factors.iter().map(|factor| factor.poly.clone()).collect()
}

fn expand(coefficient: &IBig, factors: &[Factor]) -> Checked<Poly> {
    let start = Poly::constant(coefficient.clone());
    factors.iter().try_fold(start, |product, factor| product.times(&factor.poly.pow(factor.exponent)?))
}

fn image_of(trials: &mut Trials, coefficient: &IBig, factors: &[Factor]) -> Checked<Image> {
    let mut product = trials.integer(coefficient);
    for factor in factors {
        let base = trials.poly(&factor.poly)?;
        product = trials.times_power(product, base, factor.exponent);
    }
    Ok(product)
}
