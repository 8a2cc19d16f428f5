//! SMT-LIB 2.6: the reader, elaboration, printing and the command loop; and formulas as people write them.

mod declarations;
mod elaborate;
mod infix;
mod interpreter;
mod numbers;
mod operators;
mod printer;
mod queries;
mod reader;
mod settings;
mod sexp;
mod signature;
mod source;

pub(crate) use infix::parse_infix;
pub(crate) use interpreter::{Interpreter, Script};
pub(crate) use numbers::{RealFormat, decimal_digits, parse_rational, real_text};
pub(crate) use operators::apply as apply_operator;
pub(crate) use printer::{Names, Notation};
pub(crate) use sexp::string_literal;
pub(crate) use source::{decode, open};
