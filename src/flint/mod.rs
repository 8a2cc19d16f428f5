//! Safe owners of FLINT values. Each type keeps its FLINT value initialised for as long as it
//! lives and clears it once; every `unsafe` block here rests on that.
#![allow(unsafe_code)]

mod allocator;
mod ball;
mod dense;
mod hooks;
mod integer;
mod multivariate;
#[cfg(test)]
pub(crate) mod oracle;
mod rational;

pub use allocator::{Allocator, use_fast_allocator};
pub(crate) use ball::Ball;
pub(crate) use dense::Dense;
pub(crate) use hooks::{free_caches_with_thread, prepare};
pub(crate) use integer::{Int, next_prime};
pub(crate) use multivariate::{Element, Ring};
pub(crate) use rational::Rat;

/// The sign of a number, as its order relative to zero.
pub(crate) type Sign = std::cmp::Ordering;
