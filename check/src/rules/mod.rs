//! The rules, one a file.

pub(crate) mod cell;
pub(crate) mod facts;
