//! Why an input is not accepted.

use std::fmt;

/// The place and the cause of a refusal, in plain words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    message: String,
}

pub(crate) type Checked<T = ()> = Result<T, Refusal>;

impl Refusal {
    /// A refusal with this cause.
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into() }
    }

    /// The same refusal, after the name of a place that holds it.
    #[cold]
    pub fn within(self, place: impl fmt::Display) -> Self {
        Self::new(format!("{place}: {}", self.message))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

/// Refuses with `cause` unless the condition holds.
pub(crate) fn require(condition: bool, cause: &str) -> Checked {
    if condition { Ok(()) } else { Err(Refusal::new(cause)) }
}
