//! One command as a flat list of tokens, so that no depth of nesting needs recursion.

use std::fmt;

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
    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault { place: self, cause: cause.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    List,
    /// A symbol, keyword or number.
    Word,
    /// A symbol that stood between bars.
    Quoted,
    Text,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub place: Place,
    /// A range of the text; for a list, its number of items and the index of the token after it.
    pub extent: (u32, u32),
}

#[derive(Default)]
pub(crate) struct Command {
    pub(super) tokens: Vec<Token>,
    pub(super) text: String,
}

impl Command {
    pub fn root(&self) -> Sexp<'_> {
        Sexp { command: self, index: 0 }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sexp<'a> {
    command: &'a Command,
    index: u32,
}

impl<'a> Sexp<'a> {
    fn token(self) -> &'a Token {
        &self.command.tokens[self.index as usize]
    }

    pub fn kind(self) -> Kind {
        self.token().kind
    }

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        self.token().place.fault(cause)
    }

    /// Empty for a list.
    pub fn text(self) -> &'a str {
        let Token { kind, extent: (start, end), .. } = *self.token();
        if kind == Kind::List { "" } else { &self.command.text[start as usize..end as usize] }
    }

    pub fn len(self) -> usize {
        if self.kind() == Kind::List { self.token().extent.0 as usize } else { 0 }
    }

    /// What follows this expression in its list.
    pub fn next(self) -> Self {
        Self { index: if self.kind() == Kind::List { self.token().extent.1 } else { self.index + 1 }, ..self }
    }

    pub fn items(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        let mut next = Self { index: self.index + 1, ..self };
        (0..self.len()).map(move |_| {
            let item = next;
            next = item.next();
            item
        })
    }

    pub fn head(self) -> &'a str {
        self.items().next().map_or("", Self::text)
    }

    pub fn list(self, what: &str) -> Parsed<impl ExactSizeIterator<Item = Self> + Clone + use<'a>> {
        if self.kind() == Kind::List {
            Ok(self.items())
        } else {
            Err(self.fault(format!("expected {what} in parentheses")))
        }
    }

    /// Exactly `N` items; `shape` shows what they should be.
    pub fn exactly<const N: usize>(self, shape: &str) -> Parsed<[Self; N]> {
        let mut items = self.items();
        if self.kind() == Kind::List && self.len() == N {
            Ok(std::array::from_fn(|_| items.next().unwrap_or(self)))
        } else {
            Err(self.fault(format!("expected {shape}")))
        }
    }

    pub fn symbol(self) -> Parsed<&'a str> {
        let is_plain = self.kind() == Kind::Word
            && !self.text().starts_with(|first: char| first.is_ascii_digit() || ":#".contains(first));
        if is_plain || self.kind() == Kind::Quoted { Ok(self.text()) } else { Err(self.fault("expected a symbol")) }
    }

    pub fn count(self) -> Parsed<u64> {
        self.text().parse().map_err(|_| self.fault("expected a whole number that is not negative, and below 2^64"))
    }
}

pub(crate) fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// As it was written, but for white space and comments.
impl fmt::Display for Sexp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (mut ends, mut gap) = (Vec::new(), "");
        for index in self.index..self.next().index {
            let item = Self { index, ..*self };
            f.write_str(std::mem::replace(&mut gap, if item.len() > 0 { "" } else { " " }))?;
            match item.kind() {
                Kind::List => {
                    ends.push(item.next().index);
                    f.write_str("(")?;
                }
                Kind::Word => f.write_str(item.text())?,
                Kind::Quoted => write!(f, "|{}|", item.text())?,
                Kind::Text => f.write_str(&string_literal(item.text()))?,
            }
            while ends.pop_if(|end| *end == index + 1).is_some() {
                f.write_str(")")?;
            }
        }
        Ok(())
    }
}
