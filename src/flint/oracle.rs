//! FLINT's algebraic numbers, `qqbar`: slow, independent of ours, and so the judge in tests.

use std::mem::MaybeUninit;

use flint3_sys as sys;

use super::{Dense, Int, Sign};

pub(crate) struct Exact(sys::qqbar_struct);

impl Exact {
    pub fn integer(value: &Int) -> Self {
        let mut number = MaybeUninit::uninit();
        // SAFETY: the number is initialised before it is set.
        unsafe {
            sys::qqbar_init(number.as_mut_ptr());
            sys::qqbar_set_fmpz(number.as_mut_ptr(), value.raw());
            Self(number.assume_init())
        }
    }

    /// The distinct real roots, in increasing order.
    pub fn real_roots(poly: &Dense) -> Vec<Self> {
        let mut roots: Vec<Self> = (0..poly.degree()).map(|_| Self::integer(&Int::ZERO)).collect();
        // SAFETY: there is one initialised number for each root.
        unsafe {
            sys::qqbar_roots_fmpz_poly(roots.as_mut_ptr().cast(), &poly.view(), 0);
            roots.retain(|root| sys::qqbar_is_real(&root.0) != 0);
            roots.sort_by(|a, b| sys::qqbar_cmp_re(&a.0, &b.0).cmp(&0));
            roots.dedup_by(|a, b| sys::qqbar_equal(&a.0, &b.0) != 0);
        }
        roots
    }

    pub fn add(&mut self, other: &Self) {
        let this = &raw mut self.0;
        // SAFETY: both are initialised, and FLINT allows aliasing.
        unsafe { sys::qqbar_add(this, this, &other.0) }
    }

    pub fn multiply(&mut self, other: &Self) {
        let this = &raw mut self.0;
        // SAFETY: both are initialised, and FLINT allows aliasing.
        unsafe { sys::qqbar_mul(this, this, &other.0) }
    }

    pub fn sign(&self) -> Sign {
        // SAFETY: reads an initialised number.
        unsafe { sys::qqbar_sgn_re(&self.0) }.cmp(&0)
    }
}

impl Drop for Exact {
    fn drop(&mut self) {
        // SAFETY: the number is initialised and is not used again.
        unsafe { sys::qqbar_clear(&mut self.0) }
    }
}
