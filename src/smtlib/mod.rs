//! SMT-LIB: the reader, elaboration, printing and the command loop; and formulas as people write them.
//!
//! A command passes through `source` (bytes), `reader` (tokens, kept as in `sexp`) and `command_loop`, which
//! hands it to `declarations`, `assertions`, `queries`, `option_commands`, `tactics` or `labels`. These work on
//! the state in `interpreter`, and have `elaborate` make their terms. After an error, `refusals` keeps later
//! answers safe.

mod applications;
mod assertions;
mod certificates;
mod command_loop;
mod command_names;
mod datatypes;
mod declarations;
mod elaborate;
mod enclosures;
mod error_effects;
mod fault;
mod infix;
mod infix_tokens;
mod interpreter;
mod labels;
mod messages;
mod models;
mod numbers;
mod opaque;
mod operators;
mod option_commands;
mod patterns;
mod printer;
mod proof_commands;
mod queries;
mod readable;
mod reader;
mod refusals;
mod roots;
mod script;
mod settings;
mod sexp;
mod signature;
mod sorts;
mod source;
mod tactics;
mod term_text;
#[cfg(test)]
mod tests;
mod z3_options;

pub(crate) use certificates::{Auditor, Section};
pub(crate) use enclosures::{bits_for, decimal_ends, enclosure_text, places_between, transcendental_text};
pub(crate) use infix::{Reading, parse_infix};
pub(crate) use interpreter::Interpreter;
pub(crate) use messages::NO_ANALYSIS;
pub(crate) use numbers::{RealFormat, parse_rational, real_text, signed_decimal};
pub(crate) use printer::{Names, Notation};
pub(crate) use readable::{readable_text, transcendental_digits};
pub(crate) use sexp::string_literal;
pub(crate) use source::{Source, decode, open};
pub(crate) use term_text::{script_text, term_text};
pub(crate) use z3_options::Support;
