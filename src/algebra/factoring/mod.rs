//! Factoring over the integers. The way in is [`Poly::factors`](super::Poly::factors).
//!
//! Callers rely on the factors being irreducible: two different ones are then coprime, and their
//! resultant is not zero. FLINT could find them all, but a call into it cannot be stopped. So it gets
//! what is small, and for the rest there are proofs of irreducibility and methods that poll. A
//! criterion that fails proves nothing, and the next is tried.
//!
//! | | In several variables | In one |
//! |---|---|---|
//! | Choosing a method | `multivariate` | `univariate` |
//! | Proving irreducibility | `multivariate_criteria` | `univariate_criteria`, `ljunggren` |
//! | Finding factors | `by_flint`, `collinear`, `sparse_lifting` | `zassenhaus` |
//!
//! Both sides use `possible_degrees`. The result's type is in `factor`, and its self-check in `check`.

pub(super) mod by_flint;
pub(super) mod check;
mod collinear;
mod factor;
pub(super) mod ljunggren;
pub(super) mod multivariate;
mod multivariate_criteria;
mod possible_degrees;
pub(super) mod sparse_lifting;
pub(super) mod univariate;
pub(super) mod univariate_criteria;
pub(super) mod zassenhaus;

pub(crate) use factor::{Factor, Factors};
