//! The facts `identity`, `factors` and `psc`: equations between polynomials, which hold at every point.
//!
//! A small fact is checked by expanding both sides. A large one is tested at random points modulo random primes, unless
//! exact checking is asked for. A false fact passes that test with a chance below 2^-62 (see [`Trials`]). The bound
//! holds for a whole certificate, however many facts it has: to be accepted, its first false one must pass.

#[cfg(test)]
mod tests;

use dashu_int::IBig;

use crate::algebra::{Image, Poly, Trials, Var, subresultants};
use crate::hashing::Map;
use crate::meter::{reserve, spend};
use crate::refusal::{Checked, require};

/// A product with up to this many terms before they are collected is as quick to expand as to test.
const MOST_CHEAP_TERMS: usize = 16;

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

/// The facts of one section. All polynomials in its tables are normalized.
pub(crate) struct Facts {
    is_exact: bool,
    /// They are drawn when first needed.
    trials: Option<Trials>,
    normal_forms: Map<Poly, Poly>,
    factors: Map<Poly, Vec<Poly>>,
    pscs: Map<Psc, Vec<Poly>>,
}

impl Facts {
    /// The certificate must be fixed by now, so that it cannot depend on the trials.
    pub fn new(is_exact: bool) -> Self {
        Self { is_exact, trials: None, normal_forms: Map::default(), factors: Map::default(), pscs: Map::default() }
    }

    /// The factors of a normalized polynomial.
    pub fn factors(&self, poly: &Poly) -> Option<&[Poly]> {
        self.factors.get(poly).map(Vec::as_slice)
    }

    /// The factors of a coefficient of two normalized polynomials. If it is zero, so is one of them.
    pub fn psc(&self, psc: &Psc) -> Option<&[Poly]> {
        self.pscs.get(psc).or_else(|| self.pscs.get(&psc.swapped())).map(Vec::as_slice)
    }

    /// Checks that the sum of the products is the zero polynomial.
    pub fn check_identity(&mut self, products: &[Product]) -> Checked {
        const CAUSE: &str = "the sum is not the zero polynomial";
        if let Some(trials) = self.trials_unless(products.iter().all(|product| is_cheap(&product.factors))) {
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
        let is_small = poly.terms().len() <= MOST_CHEAP_TERMS && is_cheap(factors);
        let holds = self.is_multiple(is_small, |trials| trials.poly(poly), || Ok(poly.clone()), factors)?;
        require(holds, "the polynomial is not a multiple of the product by a number other than 0")?;
        let (poly, factors) = (self.normal_form(poly)?, self.normal_factors(factors)?);
        self.factors.insert(poly, factors);
        Ok(())
    }

    /// The same for a principal subresultant coefficient. `None` says that it is the zero polynomial.
    pub fn add_psc(&mut self, psc: &Psc, factors: Option<&[Factor]>) -> Checked {
        let Psc { var, f, g, index } = psc;
        spend(10 * (f.terms().len() + g.terms().len()) as u64)?;
        let (f_degree, g_degree) = (f.degree(*var), g.degree(*var));
        require(*index < f_degree.min(g_degree), "the index is not below both degrees")?;
        let zero = [Factor { poly: Poly::zero(), exponent: 1 }];
        let factors = factors.unwrap_or(&zero);
        let is_small = f_degree.max(g_degree) == 1 && f.terms().len() * g.terms().len() <= MOST_CHEAP_TERMS;
        let image = |trials: &mut Trials| trials.psc(f, g, *var, *index as usize);
        let holds = self.is_multiple(is_small && is_cheap(factors), image, || psc.expand(), factors)?;
        require(holds, "the subresultant coefficient is not what the step says")?;
        // Scaling a polynomial or swapping the two only scales the determinant.
        let psc = Psc { f: self.normal_form(f)?, g: self.normal_form(g)?, ..*psc };
        let factors = self.normal_factors(factors)?;
        self.pscs.remove(&psc.swapped());
        self.pscs.insert(psc, factors);
        Ok(())
    }

    /// Whether a polynomial, which can give its image or its terms, is the product times a number other than 0.
    fn is_multiple(
        &mut self,
        is_small: bool,
        image: impl FnOnce(&mut Trials) -> Checked<Image>,
        expanded: impl FnOnce() -> Checked<Poly>,
        factors: &[Factor],
    ) -> Checked<bool> {
        if let Some(trials) = self.trials_unless(is_small) {
            let (whole, product) = (image(trials)?, image_of(trials, &IBig::ONE, factors)?);
            if whole.is_light() && product.is_light() {
                if factors.iter().any(|factor| factor.poly.is_zero()) {
                    return Ok(whole.seems_zero());
                }
                return Ok(!whole.seems_zero() && trials.seem_proportional(whole, product));
            }
        }
        Ok(expanded()?.normalized()?.poly == expand(&IBig::ONE, factors)?.normalized()?.poly)
    }

    fn trials_unless(&mut self, is_small: bool) -> Option<&mut Trials> {
        if self.is_exact || is_small { None } else { Some(self.trials.get_or_insert_with(Trials::new)) }
    }

    fn normal_form(&mut self, poly: &Poly) -> Checked<Poly> {
        if !self.normal_forms.contains_key(poly) {
            self.normal_forms.insert(poly.clone(), poly.normalized()?.poly);
        }
        Ok(self.normal_forms[poly].clone())
    }

    fn normal_factors(&mut self, factors: &[Factor]) -> Checked<Vec<Poly>> {
        factors.iter().map(|factor| self.normal_form(&factor.poly)).collect()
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

fn is_cheap(factors: &[Factor]) -> bool {
    let counts = factors.iter().map(|factor| factor.poly.terms().len().saturating_pow(factor.exponent));
    counts.fold(1, usize::saturating_mul) <= MOST_CHEAP_TERMS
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
