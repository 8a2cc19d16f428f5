//! A checker for the certificates and models of Cyclad. It shares no code with the solver.

mod algebra;
mod meter;
mod refusal;
mod rules;

pub use refusal::Refusal;
