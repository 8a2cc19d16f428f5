//! What the user wrote, and what the solver works on.
//!
//! [`Terms`] is the shared graph of the input. [`Lowering`] turns it into [`Formulas`], a Boolean
//! graph over polynomial constraints. A [`Model`] evaluates the input exactly, without lowering.
//! Both graphs number a node after its children, so no traversal needs recursion.

mod fraction;
mod graph;
mod implicant;
mod lowering;
mod model;
mod prenex;
mod rewriting;
mod size;
mod term;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub(crate) use fraction::Fraction;
pub(crate) use graph::{Assignment, Constraint, Flag, Formula, Formulas, Node, Threshold};
pub(crate) use implicant::{Circuit, Implicant};
pub(crate) use lowering::{Lowering, Unknown};
pub(crate) use model::{Model, Value};
pub(crate) use prenex::Prenex;
pub(crate) use term::{Op, Sort, Symbol, TermId, Terms};
