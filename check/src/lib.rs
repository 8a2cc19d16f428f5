//! A checker for the certificates and models of Cyclad. It shares no code with the solver.

mod algebra;
mod encoding;
mod hashing;
mod meter;
mod model;
mod refusal;
mod rules;
mod script;
mod sexp;

pub use model::check_model;
pub use refusal::Refusal;
