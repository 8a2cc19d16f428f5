//! Safe owners of FLINT values. Each type keeps its FLINT value initialised for as long as it
//! lives and clears it once; every `unsafe` block here rests on that.
//!
//! - Numbers: `integer`, `rational`, `ball` with its `elementary` functions, and for tests `oracle`.
//! - Polynomials: `dense` and `residues` in one variable, `multivariate` in several.
//! - Limits: `calls` keeps each call short, `allocator` counts memory, and `hooks` catches errors.
#![allow(unsafe_code)]

mod allocator;
mod ball;
mod calls;
mod dense;
mod elementary;
mod factor;
mod hooks;
mod integer;
mod multivariate;
#[cfg(test)]
pub(crate) mod oracle;
mod rational;
mod residues;
#[cfg(test)]
mod tests;

pub use allocator::{Allocator, use_fast_allocator};
pub(crate) use ball::{Ball, DyadicBounds};
pub(crate) use calls::{
    LONGEST_STEP, SHORT_CALL, gcd_time, integer_gcd_time, permit_bits, permit_time, permit_words, refuse,
};
pub(crate) use dense::Dense;
pub(crate) use factor::Factor;
pub(crate) use hooks::{free_caches_with_thread, prepare};
pub(crate) use integer::{Int, next_prime, product_cost};
pub(crate) use multivariate::{Element, Initial, Ring};
pub(crate) use rational::Rat;

/// The sign of a number, as its order relative to zero.
pub(crate) type Sign = std::cmp::Ordering;
