//! The meaning of a formula at a point, worked out with none of the solver's code.
//!
//! A fault in the reader, the lowering or the kernel makes every engine agree on a wrong answer.
//! Only an oracle that shares nothing with them can tell.

mod field;
mod lemmas;
mod point;
mod polynomial;
mod tests;
mod tree;

pub use field::{FIELDS, Field, Number};
pub use lemmas::{LEMMAS, Lemma};
pub use point::{Point, Value};
pub use polynomial::Polynomial;
pub(crate) use tree::{Tree, list, numeral, tree, word};
