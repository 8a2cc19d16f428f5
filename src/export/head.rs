//! The head of a document, which names its variables, smallest first.

use serde_json::{Value, json};

use crate::smtlib::Names;

/// The version of the JSON formats.
const VERSION: u32 = 1;

/// A line such as `variables: x < y`.
pub(super) fn text_head(names: &Names) -> String {
    let symbols: Vec<String> = names.reals.iter().map(|name| names.symbol(name)).collect();
    format!("variables: {}\n", symbols.join(" < "))
}

/// An object with the fields that every document has. Further ones are printed in the order they are added.
pub(super) fn json_head(names: &Names) -> Value {
    json!({"version": VERSION, "variables": names.reals})
}
