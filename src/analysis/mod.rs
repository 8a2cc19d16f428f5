//! Expressions with `exp`, `sin` and their kin, as they were written, and what can be proved of their values.
//!
//! | For | See |
//! |---|---|
//! | Expressions and formulas in one shared graph | `id`, `node`, `graph`, built by `arithmetic`, `logic` and `notation` |
//! | The functions that users write, by a few primitive ones | `functions` |
//! | Derivatives | `gradient` |
//! | Conjunctions, and their simplification | `system` |
//! | Values over a box | `tape`, with `ranges`, `affine` and `narrowing`; `floats` for guesses |
//! | Exact signs | `calculator`, with `balls` and `normal_form` |
//! | Numbers that are not known to be algebraic | `transcendental`, and `zero` for those that equations define |

mod affine;
mod arithmetic;
mod balls;
mod calculator;
mod floats;
mod functions;
mod gradient;
mod graph;
mod id;
mod logic;
mod narrowing;
mod node;
mod normal_form;
mod notation;
mod ranges;
mod system;
mod tape;
#[cfg(test)]
mod tests;
mod transcendental;
mod zero;

pub(crate) use affine::{Enclosures, Form};
pub(crate) use balls::Balls;
pub(crate) use calculator::Calculator;
pub(crate) use floats::Floats;
pub(crate) use functions::{Analytic, Case};
pub(crate) use graph::Graph;
pub(crate) use id::Id;
pub(crate) use narrowing::Narrowing;
pub(crate) use node::{Constant, Node, Unary};
pub(crate) use notation::{Expr, Sheet};
pub(crate) use system::System;
pub(crate) use tape::Tape;
pub(crate) use transcendental::Transcendental;
pub(crate) use zero::Zero;
