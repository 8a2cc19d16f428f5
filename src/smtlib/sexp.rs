//! One command as a flat list of tokens, so that no depth of nesting needs recursion.
//!
//! A list is one token, followed by those of its items; a closing parenthesis has none. So `(f (g x) y)`
//! is six tokens: a list of 3 items that ends before token 6, `f`, a list of 2 that ends before 5, `g`, `x`, `y`.

use std::fmt;

use smallvec::SmallVec;

use super::fault::{Fault, Parsed, Place};
use crate::algebra::Set;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    List,
    /// A symbol, keyword or number.
    Word,
    /// A symbol that stood between bars.
    Quoted,
    /// A string literal.
    Text,
}

#[derive(Clone, Copy)]
enum Content {
    /// `end` is the index of the first token after the list.
    List { length: u32, end: u32 },
    /// `start..end` is a range of the command's text.
    Atom { kind: Kind, start: u32, end: u32 },
}

#[derive(Clone, Copy)]
struct Token {
    place: Place,
    content: Content,
}

/// A list whose closing parenthesis is still to come.
struct OpenList {
    /// The index of its token.
    index: usize,
    length: u32,
}

/// It is built token by token, and can be looked at once it is complete.
#[derive(Default)]
pub(crate) struct Command {
    tokens: Vec<Token>,
    /// That of all atoms, without bars and quotes.
    text: String,
    /// Outermost first.
    open_lists: Vec<OpenList>,
}

impl Command {
    pub fn root(&self) -> Sexp<'_> {
        debug_assert!(self.is_complete());
        Sexp { command: self, index: 0 }
    }

    /// Whether a list is closed before the last token.
    pub fn has_inner_close(&self) -> bool {
        let count = self.tokens.len() as u32;
        self.tokens.iter().any(|token| matches!(token.content, Content::List { end, .. } if end < count))
    }

    pub(super) fn clear(&mut self) {
        self.tokens.clear();
        self.text.clear();
        self.open_lists.clear();
    }

    pub(super) fn is_complete(&self) -> bool {
        self.open_lists.is_empty() && !self.tokens.is_empty()
    }

    /// Whether another token might not be numbered, or its text addressed, with 32 bits.
    pub(super) fn is_full(&self) -> bool {
        self.tokens.len().max(self.text.len()) >= 1 << 31
    }

    /// `None` before the first token.
    pub(super) fn start(&self) -> Option<Place> {
        self.tokens.first().map(|token| token.place)
    }

    #[inline]
    fn push(&mut self, token: Token) {
        if let Some(list) = self.open_lists.last_mut() {
            list.length += 1;
        }
        self.tokens.push(token);
    }

    #[inline]
    pub(super) fn push_atom(&mut self, kind: Kind, place: Place, text: &str) {
        debug_assert!(kind != Kind::List);
        let start = self.text.len() as u32;
        self.text.push_str(text);
        let end = self.text.len() as u32;
        self.push(Token { place, content: Content::Atom { kind, start, end } });
    }

    #[inline]
    pub(super) fn open_list(&mut self, place: Place) {
        let index = self.tokens.len();
        self.push(Token { place, content: Content::List { length: 0, end: 0 } });
        self.open_lists.push(OpenList { index, length: 0 });
    }

    /// Whether there was a list to close.
    #[inline]
    pub(super) fn close_list(&mut self) -> bool {
        let Some(OpenList { index, length }) = self.open_lists.pop() else { return false };
        self.tokens[index].content = Content::List { length, end: self.tokens.len() as u32 };
        true
    }
}

/// An atom or a list within a command.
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
        match self.token().content {
            Content::List { .. } => Kind::List,
            Content::Atom { kind, .. } => kind,
        }
    }

    pub fn place(self) -> Place {
        self.token().place
    }

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        self.place().fault(cause)
    }

    /// Empty for a list.
    #[inline]
    pub fn text(self) -> &'a str {
        match self.token().content {
            Content::Atom { start, end, .. } => &self.command.text[start as usize..end as usize],
            Content::List { .. } => "",
        }
    }

    /// The number of items, which is 0 for an atom.
    pub fn len(self) -> usize {
        match self.token().content {
            Content::List { length, .. } => length as usize,
            Content::Atom { .. } => 0,
        }
    }

    /// What follows this expression in its list.
    pub fn next(self) -> Self {
        let index = match self.token().content {
            Content::List { end, .. } => end,
            Content::Atom { .. } => self.index + 1,
        };
        Self { index, ..self }
    }

    pub fn first(self) -> Option<Self> {
        (self.len() > 0).then_some(Self { index: self.index + 1, ..self })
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
        self.first().map_or("", Self::word)
    }

    /// The symbol that a list starts with, with or without bars.
    pub fn head_symbol(self) -> &'a str {
        self.first().and_then(Self::as_symbol).unwrap_or("")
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
    #[inline]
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
        match self.text().strip_prefix(':') {
            Some(name) if self.kind() != Kind::Text => Ok(name),
            _ => Err(self.fault("expected a keyword")),
        }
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
    if text.starts_with('+') { None } else { text.parse().ok() }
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
        let mut open_list_ends = Vec::new();
        let mut gap = "";
        for item in self.descendants() {
            f.write_str(gap)?;
            gap = if item.len() > 0 { "" } else { " " };
            match item.kind() {
                Kind::List => {
                    open_list_ends.push(item.next().index);
                    f.write_str("(")?;
                }
                Kind::Word => f.write_str(item.text())?,
                Kind::Quoted => write!(f, "|{}|", item.text())?,
                Kind::Text => f.write_str(&string_literal(item.text()))?,
            }
            while open_list_ends.pop_if(|end| *end == item.index + 1).is_some() {
                f.write_str(")")?;
            }
        }
        Ok(())
    }
}
