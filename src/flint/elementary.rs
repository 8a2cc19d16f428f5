//! The elementary functions of balls. Where a ball leaves a function's domain, the result is not finite.

use flint3_sys as sys;

use super::ball::Ball;
use super::integer::product_cost;
use super::{Int, Rat};
use crate::scheduler::charge;

/// A number beyond `2^LARGEST_EXPONENT` gets no rational bounds, and one below its reciprocal counts as that.
const LARGEST_EXPONENT: i64 = 1 << 22;

type Function = unsafe extern "C" fn(*mut sys::arb_struct, *const sys::arb_struct, i64);

/// One end of a ball, as FLINT's floating-point number of any length.
struct End(sys::arf_struct);

impl Drop for End {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and is not used again.
        unsafe { sys::arf_clear(&mut self.0) }
    }
}

impl End {
    fn of(ball: &Ball, is_upper: bool, precision: u64) -> Self {
        let mut end = std::mem::MaybeUninit::uninit();
        let bound = if is_upper { sys::arb_get_ubound_arf } else { sys::arb_get_lbound_arf };
        // SAFETY: `arf_init` initialises the whole structure, which holds no pointer to itself.
        unsafe {
            sys::arf_init(end.as_mut_ptr());
            bound(end.as_mut_ptr(), &ball.0, precision as i64);
            Self(end.assume_init())
        }
    }

    /// It must be finite. `None` if it is too large or too small to write.
    fn to_rational(&self) -> Option<Rat> {
        let mut mantissa = Int::ZERO;
        let mut exponent = Int::ZERO;
        // SAFETY: all three values are initialised, and the number is finite.
        unsafe { sys::arf_get_fmpz_2exp(mantissa.raw_mut(), exponent.raw_mut(), &self.0) };
        let exponent = exponent.small().filter(|exponent| exponent.abs() <= 2 * LARGEST_EXPONENT)?;
        Some(Rat::dyadic(&mantissa, exponent))
    }
}

impl Ball {
    fn mapped(&self, function: Function, precision: u64) -> Self {
        let words = precision as usize / 64 + 1;
        charge(150 + 4 * words.isqrt() * product_cost(words, words));
        let mut result = Self::zero();
        // SAFETY: both values are initialised, and each such function takes any ball.
        unsafe { function(&mut result.0, &self.0, precision as i64) };
        result
    }

    pub fn pi(precision: u64) -> Self {
        charge(50 + precision as usize / 8);
        let mut result = Self::zero();
        // SAFETY: the ball is initialised.
        unsafe { sys::arb_const_pi(&mut result.0, precision as i64) };
        result
    }

    pub fn reciprocal(&self, precision: u64) -> Self {
        self.mapped(sys::arb_inv, precision)
    }

    pub fn exp(&self, precision: u64) -> Self {
        self.mapped(sys::arb_exp, precision)
    }

    pub fn log(&self, precision: u64) -> Self {
        self.mapped(sys::arb_log, precision)
    }

    pub fn sin(&self, precision: u64) -> Self {
        self.mapped(sys::arb_sin, precision)
    }

    pub fn cos(&self, precision: u64) -> Self {
        self.mapped(sys::arb_cos, precision)
    }

    pub fn asin(&self, precision: u64) -> Self {
        self.mapped(sys::arb_asin, precision)
    }

    pub fn atan(&self, precision: u64) -> Self {
        self.mapped(sys::arb_atan, precision)
    }

    /// The angle of the point `(x, self)`, in `(-pi, pi]`.
    pub fn atan2(&self, x: &Self, precision: u64) -> Self {
        charge(400 + 20 * precision as usize);
        let mut result = Self::zero();
        // SAFETY: all three values are initialised.
        unsafe { sys::arb_atan2(&mut result.0, &self.0, &x.0, precision as i64) };
        result
    }

    /// The positive root of a positive ball.
    pub fn root(&self, degree: u32, precision: u64) -> Self {
        charge(200 + 4 * precision as usize);
        let mut result = Self::zero();
        // SAFETY: both values are initialised.
        unsafe { sys::arb_root_ui(&mut result.0, &self.0, degree.into(), precision as i64) };
        result
    }

    pub fn negated(&self) -> Self {
        let mut result = Self::zero();
        // SAFETY: both values are initialised.
        unsafe { sys::arb_neg(&mut result.0, &self.0) };
        result
    }

    /// A ball that also holds all numbers within `|distance|` of this one's.
    pub fn widened(&self, distance: &Self) -> Self {
        let mut result = self.clone();
        // SAFETY: both values are initialised.
        unsafe { sys::arb_add_error(&mut result.0, &distance.0) };
        result
    }

    pub fn contains(&self, other: &Self) -> bool {
        // SAFETY: reads initialised values.
        unsafe { sys::arb_contains(&self.0, &other.0) != 0 }
    }

    pub fn is_finite(&self) -> bool {
        // SAFETY: reads an initialised value.
        unsafe { sys::arb_is_finite(&self.0) != 0 }
    }

    /// A float below the ball, and one above. Either may be infinite.
    pub fn float_bounds(&self) -> [f64; 2] {
        charge(100);
        if !self.is_finite() {
            return [f64::NEG_INFINITY, f64::INFINITY];
        }
        let [low, high] = [false, true].map(|is_upper| End::of(self, is_upper, 64));
        // SAFETY: reads initialised values.
        unsafe {
            [sys::arf_get_d(&low.0, sys::arf_rnd_t_ARF_RND_FLOOR), sys::arf_get_d(&high.0, sys::arf_rnd_t_ARF_RND_CEIL)]
        }
    }

    /// A rational below the ball and one above, of so many bits. `None` if the ball is infinite or immense.
    pub fn rational_bounds(&self, precision: u64) -> Option<[Rat; 2]> {
        charge(200 + precision as usize / 8);
        if !self.is_finite() {
            return None;
        }
        let ends = |ball: &Self| {
            let [low, high] = [false, true].map(|is_upper| End::of(ball, is_upper, precision).to_rational());
            Some([low?, high?])
        };
        ends(self).or_else(|| ends(&self.widened(&Self::dyadic(&Int::ONE, -LARGEST_EXPONENT))))
    }
}
