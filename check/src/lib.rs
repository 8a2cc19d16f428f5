//! A checker for the certificates and models of Cyclad. It shares no code with the solver.
//!
//! A [`Checker`] reads a script and certificates in the format of `docs/proofs.md`. To audit it, start in
//! `rules`, which has a file for each rule. `certificate` reads the steps, and `store` holds what their names
//! stand for and ties them to the terms of the `script`. `algebra` is the exact arithmetic beneath.

mod algebra;
mod certificate;
mod checker;
mod command;
mod encoding;
mod hashing;
mod meter;
mod model;
mod refusal;
mod rules;
mod script;
mod sexp;
mod store;

pub use checker::Checker;
pub use command::run;
pub use model::check_model;
pub use refusal::Refusal;
