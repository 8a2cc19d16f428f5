//! What the names of one section stand for, and what a step assumes about them.

mod assumptions;
mod literal;
mod operators;
mod tables;
mod translation;

pub(crate) use assumptions::Assumptions;
pub(crate) use literal::{Literal, SignOf};
pub(crate) use tables::{Beside, Ite, Meaning, NamedRoot, Quotient, Real, Store, Symbol, Witness};
pub(crate) use translation::Translation;
