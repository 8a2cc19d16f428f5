//! SMT-LIB: the reader, elaboration, printing and the command loop; and formulas as people write them.

mod declarations;
mod elaborate;
mod infix;
mod infix_tokens;
mod interpreter;
mod numbers;
mod operators;
mod printer;
mod queries;
mod reader;
mod refusals;
mod roots;
mod script;
mod settings;
mod sexp;
mod signature;
mod sorts;
mod source;
mod term_text;
#[cfg(test)]
mod tests;

pub(crate) use infix::parse_infix;
pub(crate) use interpreter::Interpreter;
pub(crate) use numbers::{RealFormat, parse_rational, real_text, signed_decimal};
pub(crate) use printer::{Names, Notation};
pub(crate) use settings::Support;
pub(crate) use sexp::string_literal;
pub(crate) use source::{decode, open};
pub(crate) use term_text::term_text;
