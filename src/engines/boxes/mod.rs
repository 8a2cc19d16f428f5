//! Branch and prune on expressions as they were written. It can refute a system alone, and points to its solutions.
//!
//! A box is pruned by `pruning`, or else split: at a variable's middle, or into the cases of a formula. Each case,
//! and each condition that a box decides, gives a `stage`: the system simplified by what is then known.

mod linear;
mod polynomials;
mod pruning;
mod search;
mod stage;
mod taylor;

pub(crate) use polynomials::solve;
pub(crate) use search::{Pruned, search};
