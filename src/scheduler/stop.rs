//! How work ends without a result.

/// The job must stop: a limit was reached, or its result is no longer wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interrupted;

/// The result of anything that polls the budget.
pub(crate) type Step<T = ()> = Result<T, Interrupted>;

/// Why a job ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Timeout,
    WorkLimit,
    Memory,
    Cancelled,
    /// No engine could decide, or the input is too large to expand.
    Incomplete,
    Failed,
}

impl Stop {
    /// As `:reason-unknown` gives it.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::WorkLimit => "resourceout",
            Self::Memory => "memout",
            Self::Cancelled => "interrupted",
            Self::Incomplete => "incomplete",
            Self::Failed => "internal-error",
        }
    }
}
