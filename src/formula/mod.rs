//! What the user wrote, and what the solver works on.
//!
//! [`Terms`] is the shared graph of the input. [`Lowering`] turns it into [`Formulas`], a Boolean
//! graph over polynomial constraints. A [`Model`] evaluates the input exactly, without lowering.
//! Both graphs number a node after its children, so no traversal needs recursion.

mod analytic;
mod assignment;
mod builders;
mod constraint;
mod domains;
mod evaluation;
mod exponents;
mod expressions;
mod foreign;
mod graph;
mod implicant;
mod integers;
mod lowering;
mod model;
mod op;
mod polarity;
mod prenex;
mod products;
mod rewriting;
mod size;
mod sorts;
mod term;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod value;
mod verdicts;
mod walk;
mod weakening;

pub(crate) use assignment::Assignment;
pub(crate) use constraint::{Constraint, Threshold, isolate};
pub(crate) use domains::Bases;
pub(crate) use expressions::Expressions;
pub(crate) use graph::{Flag, Formula, Formulas, Node};
pub(crate) use implicant::{Circuit, Implicant, KnownParts, Reading};
pub(crate) use integers::{Integers, Rounded, sides_of};
pub(crate) use lowering::{Lowering, Unknown};
pub(crate) use model::{Claim, Model};
pub(crate) use op::{Features, Function, HIGHEST_EXPONENT, Op, Symbol, Variant, short_exponent};
pub(crate) use prenex::Prenex;
pub(crate) use rewriting::Changes;
pub(crate) use sorts::{Constructor, Declaration, Field, Sort, SortApplication, SortKind, Sorts};
pub(crate) use term::{TermId, Terms};
pub(crate) use value::{Row, Table, Value, all_values};
pub(crate) use walk::Walk;
