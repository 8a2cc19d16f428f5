//! Results as text, JSON, Graphviz and SVG, for the command and the libraries alike.
//!
//! Printing a number may refine it, so most of this counts work and must run inside a job.

pub(crate) mod cells;
mod head;
pub(crate) mod plot;
pub(crate) mod points;
mod ticks;
pub(crate) mod tree;
pub(crate) mod triangular;
