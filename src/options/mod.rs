//! The options that steer a search.

mod table;

pub(crate) use table::{Options, Setting};
