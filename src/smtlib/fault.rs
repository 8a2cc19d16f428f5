//! Errors in the input, with their places. Both parsers use them.

/// Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub line: u32,
    pub column: u32,
}

/// What is wrong with the input, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}:{}: {cause}", place.line, place.column)]
pub(crate) struct Fault {
    pub place: Place,
    pub cause: String,
}

pub(crate) type Parsed<T = ()> = Result<T, Fault>;

impl Place {
    pub const START: Self = Self { line: 1, column: 1 };

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault { place: self, cause: cause.into() }
    }
}
