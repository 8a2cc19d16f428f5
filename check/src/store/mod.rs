//! What the names of one section stand for, and what a step assumes about them.

mod assumptions;
mod clauses;
mod literal;
mod operand;
mod operators;
mod sharing;
mod tables;
mod translation;

pub(crate) use assumptions::Assumptions;
pub(crate) use clauses::{ClauseId, Clauses};
pub(crate) use literal::{Literal, SignOf};
pub(crate) use operand::Operand;
pub(crate) use sharing::Sharing;
pub(crate) use tables::{Beside, Ite, Meaning, Quotient, Real, Store, Witness};
pub(crate) use translation::Translation;
