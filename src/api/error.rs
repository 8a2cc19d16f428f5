//! What can go wrong, and why a question can stay open.

use crate::scheduler::Stop;

/// Why a question was left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// The limit on time was reached.
    #[error("timeout")]
    Timeout,
    /// The limit on counted work was reached.
    #[error("work limit")]
    WorkLimit,
    /// The limit on memory was reached.
    #[error("memory limit")]
    Memory,
    /// A [`CancelHandle`](crate::CancelHandle) was used.
    #[error("cancelled")]
    Cancelled,
    /// The chosen engine gave up, or a term is too large to expand.
    #[error("incomplete")]
    Incomplete,
    /// A fault in Cyclad itself.
    #[error("internal error")]
    Internal,
}

impl Reason {
    pub(super) fn of(stop: Stop) -> Self {
        match stop {
            Stop::Timeout => Self::Timeout,
            Stop::WorkLimit => Self::WorkLimit,
            Stop::Memory => Self::Memory,
            Stop::Cancelled => Self::Cancelled,
            Stop::Incomplete => Self::Incomplete,
            Stop::Failed => Self::Internal,
        }
    }
}

/// A call that fails leaves the solver as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that could not be read, with its place and the cause.
    #[error("{0}")]
    Syntax(String),
    /// An option that does not exist, or a value that it does not take.
    #[error("{0}")]
    Option(String),
    /// A term is not of the kind that the call needs.
    #[error("{0}")]
    Term(String),
    /// There is no scope to close.
    #[error("there is no scope to pop")]
    NoScope,
    /// The last answer was not `Sat`, or the assertions have changed since.
    #[error("there is no model")]
    NoModel,
    /// The last answer was not `Unsat`, or the assertions have changed since.
    #[error("there is no unsatisfiable core")]
    NoCore,
    /// There is no certificate, for this reason.
    #[error("there is no certificate: {0}")]
    NoProof(String),
    /// The work ended without a result.
    #[error("no result: {0}")]
    Unknown(Reason),
}

pub(super) fn stopped(stop: Stop) -> Error {
    Error::Unknown(Reason::of(stop))
}

pub(super) fn has_no_value() -> Error {
    Error::Term("the term has a quantifier, or rests on a sign that was not found, and so has no value".into())
}

pub(super) fn is_not_algebraic() -> Error {
    Error::Term("the number is not known to be algebraic; ask for its enclosure".into())
}
