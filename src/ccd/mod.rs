//! Complex cylindrical trees, built incrementally (Chen and Moreno Maza 2012).
//!
//! The nodes at depth `k` partition the values of `Var(k)` over their parent: each but one is the
//! zero set of a polynomial, and the generic one is the rest. Over the parent those polynomials
//! *separate*: their initials do not vanish, and they stay squarefree and coprime.
//!
//! Once a polynomial has been intersected with the tree, it vanishes on all of a path or nowhere on
//! it. That holds because nothing is ever assumed about a coefficient: whenever a gcd or a squarefree
//! part depends on whether one is zero, the nodes below are first split until it has one answer on each.
//! Over a connected real set in a node, polynomials that separate have a constant number of complex
//! roots, which never meet. So their real roots are continuous and keep their order, and one sample
//! speaks for the signs on a whole real cell. Callers must number the variables from `Var(0)` up, in
//! the order of the decomposition.
//!
//! For example, `xy - 1` with `x` first has the initial `x`, which splits the first level into `x = 0`
//! and the rest. Over `x = 0` the polynomial is -1, and nothing is split. Over the rest it splits the
//! second level into `xy - 1 = 0` and the rest. That makes three paths.

mod gcd;
mod intersect;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use gcd::{Branch, Piece, Splitter, regular_gcd};
pub(crate) use intersect::{Focus, Refiner};
pub(crate) use tree::{Path, Tree};
