//! One command as a flat list of tokens, so that no depth of nesting needs recursion.

use std::fmt;

use smallvec::SmallVec;

use crate::algebra::Set;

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

    /// Whether a list is closed before the last token.
    pub fn has_inner_close(&self) -> bool {
        self.tokens.iter().any(|token| token.kind == Kind::List && (token.extent.1 as usize) < self.tokens.len())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sexp<'a> {
    command: &'a Command,
    index: u32,
}

/// A keyword, without its colon, and the value that it may have.
pub(super) struct Attribute<'a> {
    pub name: &'a str,
    pub key: Sexp<'a>,
    pub value: Option<Sexp<'a>>,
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

    /// The text of a token that stands without bars or quotes; empty for anything else.
    pub fn word(self) -> &'a str {
        if self.kind() == Kind::Word { self.text() } else { "" }
    }

    /// The word that a list starts with. Between bars, a reserved word is only a symbol.
    pub fn head(self) -> &'a str {
        self.items().next().map_or("", Self::word)
    }

    /// The symbol that a list starts with, with or without bars.
    pub fn head_symbol(self) -> &'a str {
        self.items().next().and_then(Self::as_symbol).unwrap_or("")
    }

    /// The tokens of this expression, at any depth.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.next().index).map(move |index| Self { index, ..self })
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

    /// Reserved words count too: clients use them as names, and their place tells them apart.
    pub fn as_symbol(self) -> Option<&'a str> {
        let text = self.text();
        let is_symbol = match self.kind() {
            Kind::Word => !matches!(text.as_bytes()[0], b'0'..=b'9' | b':' | b'#'),
            Kind::Quoted => true,
            Kind::List | Kind::Text => false,
        };
        is_symbol.then_some(text)
    }

    pub fn symbol(self) -> Parsed<&'a str> {
        self.as_symbol().ok_or_else(|| self.fault("expected a symbol"))
    }

    /// Without the colon.
    fn as_keyword(self) -> Option<&'a str> {
        self.word().strip_prefix(':').filter(|name| !name.is_empty())
    }

    /// The name of an option or a flag, without the colon. The Python package puts it between bars.
    pub fn key(self) -> Parsed<&'a str> {
        let name = self.text().strip_prefix(':').filter(|_| self.kind() != Kind::Text);
        name.ok_or_else(|| self.fault("expected a keyword"))
    }

    pub fn count(self) -> Parsed<u64> {
        whole_number(self.word())
            .ok_or_else(|| self.fault("expected a whole number that is not negative, and below 2^64"))
    }

    /// The items of a list after its first `skipped`, which must all be keywords and their values.
    pub(super) fn attributes(self, skipped: usize) -> Parsed<Vec<Attribute<'a>>> {
        let mut attributes = Vec::new();
        let mut items = self.items().skip(skipped).peekable();
        while let Some(key) = items.next() {
            let name = key.as_keyword().ok_or_else(|| key.fault("expected a keyword or a closing parenthesis"))?;
            let value = items.next_if(|item| item.as_keyword().is_none());
            attributes.push(Attribute { name, key, value });
        }
        Ok(attributes)
    }
}

/// Digits alone, with no sign.
pub(super) fn whole_number(text: &str) -> Option<u64> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// Checks that these are symbols, and that no two are the same.
pub(super) fn expect_distinct<'a>(names: impl Iterator<Item = Sexp<'a>>) -> Parsed {
    // Most lists are short, and a hash table for each would slow reading.
    let mut first_few: SmallVec<[&str; 8]> = SmallVec::new();
    let mut others = Set::default();
    for name in names {
        let text = name.symbol()?;
        let has_room = first_few.len() < first_few.inline_size();
        if first_few.contains(&text) || !has_room && !others.insert(text) {
            return Err(name.fault(format!("{name} is bound twice in this list")));
        }
        if has_room {
            first_few.push(text);
        }
    }
    Ok(())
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
