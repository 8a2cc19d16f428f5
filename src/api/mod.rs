//! The public types, which are promised for good. The crates in `c/` and `python/` are built on them.

mod analytic;
pub(crate) mod cancel;
pub(crate) mod decomposition;
pub(crate) mod enclosure;
pub(crate) mod error;
pub(crate) mod integer;
pub(crate) mod interpreter;
mod node;
pub(crate) mod solver;
pub(crate) mod term;
pub(crate) mod value;
mod variables;
