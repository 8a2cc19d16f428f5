//! Facts about polynomials.

use dashu_int::IBig;

use crate::algebra::{Poly, Var};
use crate::refusal::{Checked, Refusal};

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

/// The facts of one section.
pub(crate) struct Facts {}

impl Facts {
    pub fn new(_exact: bool) -> Self {
        Self {}
    }

    /// Checks that the sum of the products is the zero polynomial.
    pub fn check_identity(&mut self, _products: &[Product]) -> Checked {
        Err(Refusal::new("facts are not supported"))
    }

    /// Checks and records that `poly` is the product of the factors times a number other than 0.
    pub fn add_factors(&mut self, _poly: &Poly, _factors: &[Factor]) -> Checked {
        Err(Refusal::new("facts are not supported"))
    }

    /// The same for a principal subresultant coefficient. `None` says that it is the zero polynomial.
    pub fn add_psc(&mut self, _psc: &Psc, _factors: Option<&[Factor]>) -> Checked {
        Err(Refusal::new("facts are not supported"))
    }
}
