//! Declared functions, arrays, data types, integer division, analysis and axioms, reduced to arithmetic.
//!
//! Each foreign term gets a fresh symbol. A value that is neither a Boolean nor a number is stood for by a
//! real, of which only equality matters. Every lemma holds in the theories, for some values of its fresh
//! symbols. So each model of the input gives one of the abstraction, and its `unsat` is the input's.
//!
//! A model of the abstraction is only a suggestion. A true model is built from it, and the input is evaluated
//! in that. If that fails, the lemmas that the suggestion breaks are added, and all starts again. So no `sat`
//! rests on the lemmas being enough.
//!
//! For example, `x = y and f(x) < f(y)` becomes `x = y and a < b`. No function has both values, and the lemma
//! `x = y => a = b` refutes it.

mod abstraction;
mod analytic;
mod arithmetic;
mod arrays;
mod candidate;
mod closure;
mod congruence;
mod construction;
mod counterexamples;
mod datatypes;
mod instantiation;
mod integers;
mod lemmas;
mod matching;
mod refinement;
mod relevance;
mod skolem;
mod triggers;

pub(crate) use arithmetic::{Arithmetic, Outcome};
pub(crate) use refinement::{Universals, solve};
pub(crate) use skolem::without_quantifiers;
