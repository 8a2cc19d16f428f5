//! The options that concern the dialogue with a client, and not the search.

use std::fs::File;
use std::io::{self, Write};
use std::sync::Arc;

use super::numbers::{DECIMAL_PLACES, RealFormat};
use crate::algebra::Map;

/// Where replies go.
#[derive(Clone, Default)]
pub(super) enum Channel {
    #[default]
    Standard,
    Error,
    File(Arc<File>),
}

impl Channel {
    /// `stdout`, `stderr`, or a file to append to.
    pub fn open(name: &str) -> Result<Self, String> {
        match name {
            "stdout" => Ok(Self::Standard),
            "stderr" => Ok(Self::Error),
            path => match File::options().create(true).append(true).open(path) {
                Ok(file) => Ok(Self::File(file.into())),
                Err(error) => Err(format!("cannot write {path}: {error}")),
            },
        }
    }

    pub fn write_line(&self, mut text: String, standard: &mut dyn Write) -> io::Result<()> {
        text.push('\n');
        match self {
            Self::Standard => standard.write_all(text.as_bytes()).and_then(|()| standard.flush()),
            Self::Error => io::stderr().write_all(text.as_bytes()),
            Self::File(file) => file.as_ref().write_all(text.as_bytes()),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub real_format: RealFormat,
    pub(super) prints_decimals: bool,
    pub(super) decimal_places: Option<u32>,
    pub(super) prints_success: bool,
    /// Whether a model follows each `sat`.
    pub(super) prints_models: bool,
    pub(super) has_global_declarations: bool,
    pub(super) keeps_assertions: bool,
    pub(super) channel: Channel,
    /// The value of each option that was set, for those that leave no other trace.
    pub(super) written: Map<String, String>,
}

impl Settings {
    pub(super) fn decimal_places(&self) -> u32 {
        self.decimal_places.unwrap_or(DECIMAL_PLACES)
    }
}
