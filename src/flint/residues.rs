//! Polynomials in one variable modulo a word-sized prime, and Hensel's way back from there.

use std::mem::MaybeUninit;

use flint3_sys as sys;

use super::calls::{SHORT_CALL, permit_time};
use super::{Dense, Int};
use crate::scheduler::{Step, charge, spend};

/// FLINT's `nmod_poly`.
struct Residues(sys::nmod_poly_struct);

impl Residues {
    fn zero(prime: u64) -> Self {
        let mut poly = MaybeUninit::uninit();
        // SAFETY: the call initialises the whole structure, which holds no pointer to itself.
        unsafe {
            sys::nmod_poly_init(poly.as_mut_ptr(), prime);
            Self(poly.assume_init())
        }
    }

    fn of(poly: &Dense, prime: u64) -> Self {
        charge(100 + poly.coefficients().iter().map(|coefficient| 8 + 2 * coefficient.words()).sum::<usize>());
        let mut residues = Self::zero(prime);
        // SAFETY: the target is initialised and the view is only read.
        unsafe { sys::fmpz_poly_get_nmod_poly(&mut residues.0, &poly.view()) };
        residues
    }

    fn length(&self) -> usize {
        self.0.length as usize
    }

    fn to_dense(&self) -> Dense {
        // SAFETY: both values are initialised.
        Dense::computed(|result| unsafe { sys::fmpz_poly_set_nmod_poly(result, &self.0) })
    }
}

impl Drop for Residues {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and is not used again.
        unsafe { sys::nmod_poly_clear(&mut self.0) }
    }
}

/// Pays in full for a call, and refuses one that is far too long.
fn pay(time: usize) -> Step {
    if time <= SHORT_CALL { spend(time) } else { permit_time(time) }
}

impl Dense {
    /// Whether the degree of `self` stays modulo the prime, and the two have no common factor
    /// there. Then they have none over the integers, for it would keep its degree too.
    pub fn is_coprime_modulo(&self, other: &Self, prime: u64) -> Step<bool> {
        let length = self.coefficients().len().max(other.coefficients().len());
        pay(500 + length * (4 * length).min(5000))?;
        let f = Residues::of(self, prime);
        let g = Residues::of(other, prime);
        let mut gcd = Residues::zero(prime);
        // SAFETY: all three are initialised, with one prime modulus.
        unsafe { sys::nmod_poly_gcd(&mut gcd.0, &f.0, &g.0) };
        Ok(f.length() == self.coefficients().len() && gcd.length() == 1)
    }

    /// The distinct monic irreducible factors modulo a small prime.
    pub fn factors_modulo(&self, prime: u64) -> Step<Vec<Self>> {
        pay(10_000 + 50 * self.degree() * self.degree())?;
        let residues = Residues::of(self, prime);
        let mut factors = MaybeUninit::uninit();
        // SAFETY: `factors` is initialised first and cleared last, and holds `num` entries between.
        // Each is swapped with an initialised zero.
        unsafe {
            sys::nmod_poly_factor_init(factors.as_mut_ptr());
            let factors = factors.assume_init_mut();
            sys::nmod_poly_factor(factors, &residues.0);
            let entry = |i| {
                let mut factor = Residues::zero(prime);
                std::ptr::swap(&mut factor.0, factors.p.add(i));
                factor.to_dense()
            };
            let result = (0..factors.num as usize).map(entry).collect();
            sys::nmod_poly_factor_clear(factors);
            Ok(result)
        }
    }

    /// From two coprime factors modulo a prime to factors modulo its power, doubling the precision
    /// in each step. All three polynomials are monic, and none is constant.
    pub fn hensel_lift(&self, mut factors: [Self; 2], prime: u64, exponent: u32) -> Step<[Self; 2]> {
        let is_monic_and_not_constant = |poly: &Self| poly.degree() > 0 && poly.coefficients()[poly.degree()].is_one();
        assert!(is_monic_and_not_constant(self) && factors.iter().all(is_monic_and_not_constant));
        assert_eq!(self.degree(), factors[0].degree() + factors[1].degree());
        pay(5000 * self.degree())?;
        let mut inverses = bezout_coefficients(&factors, prime);
        let base = Int::from(prime as i64);
        let mut reached = 1;
        for halvings in (0..exponent.next_power_of_two().ilog2()).rev() {
            let next = exponent.div_ceil(1 << halvings);
            let modulus = base.pow(reached);
            let gain = base.pow(next - reached);
            pay(5000 * self.degree() * modulus.words())?;
            let mut lifted = [Self::EMPTY; 4];
            // The factors `g` and `h`, and their inverses, with `a*g + b*h = 1`.
            let [g, h, a, b] = &mut lifted;
            // SAFETY: the targets are initialised and the views only read. The degrees were checked
            // above, lifting keeps them, and the gain is above 1 and divides the modulus.
            unsafe {
                sys::fmpz_poly_hensel_lift(
                    g,
                    h,
                    a,
                    b,
                    &self.view(),
                    &factors[0].view(),
                    &factors[1].view(),
                    &inverses[0].view(),
                    &inverses[1].view(),
                    modulus.raw(),
                    gain.raw(),
                );
            }
            let [g, h, a, b] = lifted.map(|poly| Self::computed(|result| *result = poly));
            factors = [g, h];
            inverses = [a, b];
            reached = next;
        }
        Ok(factors)
    }
}

/// For coprime `g` and `h`, the least `a` and `b` with `a*g + b*h = 1` modulo the prime.
fn bezout_coefficients(factors: &[Dense; 2], prime: u64) -> [Dense; 2] {
    let [g, h] = factors.each_ref().map(|factor| Residues::of(factor, prime));
    let [mut gcd, mut a, mut b] = [prime; 3].map(Residues::zero);
    // SAFETY: all five are initialised, with one prime modulus.
    unsafe { sys::nmod_poly_xgcd(&mut gcd.0, &mut a.0, &mut b.0, &g.0, &h.0) };
    assert_eq!(gcd.length(), 1, "the factors are coprime");
    [a.to_dense(), b.to_dense()]
}
