//! Why a subcommand has no result.

use std::io;
use std::path::Path;

use crate::scheduler::Stop;

pub(super) enum Failure {
    /// The work was cut short, and the reply is `unknown`.
    Stopped(Stop),
    /// The request cannot be met, and the reply is an error with this cause.
    Error(String),
}

impl Failure {
    pub fn cannot_write(path: &Path, error: &io::Error) -> Self {
        Self::Error(format!("cannot write {}: {error}", path.display()))
    }
}

impl From<String> for Failure {
    fn from(cause: String) -> Self {
        Self::Error(cause)
    }
}
