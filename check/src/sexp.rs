//! Tokens and S-expressions, for scripts, models and certificates alike.
//!
//! A [`Lexer`] gives either the next token or the next whole expression. An expression is a flat list of nodes in
//! prefix order, so no depth of nesting needs recursion. Lines are counted only when something is refused.

use std::fmt::Display;

use crate::refusal::{Checked, Refusal};

/// Keeps the nodes of one expression within a gigabyte.
const MOST_NODES: usize = 1 << 26;
/// How much of a token a message quotes.
const MOST_SHOWN_CHARACTERS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `(`, or the list that it opens.
    Open,
    Close,
    /// A symbol, keyword or number.
    Word,
    /// A symbol between bars.
    Quoted,
    String,
    /// The end of the text.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    /// Without bars or outer quotes.
    pub text: &'a str,
    /// Where it starts, in bytes.
    pub offset: usize,
}

/// The line and column of an offset, in words. It takes a pass over the text.
pub(crate) fn place(source: &str, offset: usize) -> String {
    let before = source.get(..offset).unwrap_or(source);
    let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let column = 1 + before.chars().rev().take_while(|letter| !matches!(letter, '\n' | '\r')).count();
    format!("line {line}, column {column}")
}

/// Text from the input, made short and safe to print.
pub(crate) fn shown(text: &str) -> String {
    let mut letters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let start: String = letters.by_ref().take(MOST_SHOWN_CHARACTERS).collect();
    if letters.next().is_some() { start + "..." } else { start }
}

const IS_ASCII_IN_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'(' | b')' | b'"' | b'|' | b';');
        byte += 1;
    }
    table
};

/// The byte-order mark and the zero-width space show no gap, so they do not split a word.
fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{feff}' | '\u{200b}')
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    source: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    /// `encoding::decode` makes the text from bytes.
    pub fn new(source: &'a str) -> Self {
        Self::resume(source, 0)
    }

    /// Goes on from where an earlier lexer stood.
    pub fn resume(source: &'a str, offset: usize) -> Self {
        Self { source, offset }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    #[cold]
    pub fn refusal(&self, offset: usize, cause: impl Display) -> Refusal {
        Refusal::new(format!("{}: {cause}", place(self.source, offset)))
    }

    #[inline]
    pub fn token(&mut self) -> Checked<Token<'a>> {
        loop {
            let offset = self.offset;
            let Some(&byte) = self.source.as_bytes().get(offset) else { return Ok(self.take(Kind::End, 0)) };
            match byte {
                // The last is the end-of-file mark of DOS.
                b' ' | b'\t'..=b'\r' | 0x1a => self.offset += 1,
                b'(' => return Ok(self.take(Kind::Open, 1)),
                b')' => return Ok(self.take(Kind::Close, 1)),
                b';' => self.offset += self.count_bytes(|byte| byte != b'\n' && byte != b'\r'),
                b'|' => return self.delimited(Kind::Quoted, '|'),
                b'"' => return self.delimited(Kind::String, '"'),
                b'!'..=b'~' => return self.word(),
                0x80.. => match self.rest().chars().next() {
                    Some(gap) if gap.is_whitespace() || is_invisible(gap) => self.offset += gap.len_utf8(),
                    _ => return self.wide_word(),
                },
                _ => return Err(self.refusal(offset, format!("byte {byte:#04x} is not text; is this a binary file?"))),
            }
        }
    }

    /// The next token, which stays unread.
    pub fn peek(&self) -> Checked<Token<'a>> {
        self.clone().token()
    }

    fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }

    #[inline]
    fn count_bytes(&self, is_wanted: impl Fn(u8) -> bool) -> usize {
        self.source.as_bytes()[self.offset..].iter().take_while(|&&byte| is_wanted(byte)).count()
    }

    #[inline]
    fn take(&mut self, kind: Kind, length: usize) -> Token<'a> {
        let offset = self.offset;
        self.offset += length;
        Token { kind, text: &self.source[offset..self.offset], offset }
    }

    #[inline]
    fn word(&mut self) -> Checked<Token<'a>> {
        let length = self.count_bytes(|byte| IS_ASCII_IN_WORD[usize::from(byte)]);
        match self.source.as_bytes().get(self.offset + length) {
            Some(0x80..) => self.wide_word(),
            _ => Ok(self.take(Kind::Word, length)),
        }
    }

    /// A word that has, or ends at, a character outside ASCII.
    #[cold]
    fn wide_word(&mut self) -> Checked<Token<'a>> {
        let is_in_word = |c: char| if c.is_ascii() { IS_ASCII_IN_WORD[c as usize] } else { !c.is_whitespace() };
        let after = self.rest().trim_start_matches(is_in_word);
        let mut token = self.take(Kind::Word, self.rest().len() - after.len());
        token.text = token.text.trim_end_matches(is_invisible);
        let is_number = token.text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
        let after_wide_space = after.strip_prefix(|c: char| !c.is_ascii()).unwrap_or("");
        if is_number && after_wide_space.bytes().take_while(u8::is_ascii_digit).count() == 3 {
            return Err(self.refusal(token.offset, "a number may not have a space between its thousands"));
        }
        Ok(token)
    }

    fn delimited(&mut self, kind: Kind, delimiter: char) -> Checked<Token<'a>> {
        let offset = self.offset;
        loop {
            let Some(length) = self.rest()[1..].find(delimiter) else {
                return Err(self.refusal(offset, format!("the text ends before this {delimiter} is closed")));
            };
            self.offset += length + 2;
            // In a string, two quotes stand for one.
            if kind == Kind::Quoted || !self.rest().starts_with('"') {
                return Ok(Token { kind, text: &self.source[offset + 1..self.offset - 1], offset });
            }
        }
    }

    /// The next whole expression, or `None` at the end of the text. Nothing after it is looked at.
    pub fn expression<'t>(&mut self, tree: &'t mut Tree) -> Checked<Option<Sexp<'t>>>
    where
        'a: 't,
    {
        let Tree { nodes, open_lists } = tree;
        nodes.clear();
        open_lists.clear();
        while nodes.is_empty() || !open_lists.is_empty() {
            let Token { kind, text, offset } = self.token()?;
            if nodes.len() == MOST_NODES || u32::try_from(self.offset).is_err() {
                return Err(self.refusal(offset, "the text is too long"));
            }
            match (kind, open_lists.last()) {
                (Kind::End, None) => return Ok(None),
                (Kind::End, Some(_)) => {
                    let cause = "the text ends before this parenthesis is closed; is it cut short?";
                    return Err(self.refusal(nodes[0].offset as usize, cause));
                }
                (Kind::Close, None) => return Err(self.refusal(offset, "this parenthesis closes nothing")),
                (Kind::Close, Some(&list)) => {
                    nodes[list as usize].span = nodes.len() as u32 - list;
                    open_lists.pop();
                }
                (_, parent) => {
                    if let Some(&list) = parent {
                        nodes[list as usize].length += 1;
                    }
                    let length = if kind == Kind::Open { 0 } else { text.len() as u32 };
                    if kind == Kind::Open {
                        open_lists.push(nodes.len() as u32);
                    }
                    nodes.push(Node { kind, offset: offset as u32, length, span: 1 });
                }
            }
        }
        Ok(Some(Sexp { source: self.source, nodes }))
    }
}

struct Node {
    kind: Kind,
    offset: u32,
    /// The bytes of an atom, or the items of a list.
    length: u32,
    /// How many nodes the expression has, with this one.
    span: u32,
}

/// Room for one expression, to be used again for the next.
#[derive(Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    open_lists: Vec<u32>,
}

/// An atom or a list.
#[derive(Clone, Copy)]
pub(crate) struct Sexp<'a> {
    source: &'a str,
    /// Its own first, then those of its items.
    nodes: &'a [Node],
}

impl<'a> Sexp<'a> {
    pub fn kind(self) -> Kind {
        self.nodes[0].kind
    }

    pub fn is_list(self) -> bool {
        self.kind() == Kind::Open
    }

    pub fn offset(self) -> usize {
        self.nodes[0].offset as usize
    }

    #[cold]
    pub fn refusal(self, cause: impl Display) -> Refusal {
        Lexer::new(self.source).refusal(self.offset(), cause)
    }

    /// That of an atom, without bars or outer quotes. Empty for a list.
    #[inline]
    pub fn text(self) -> &'a str {
        let start = self.offset() + usize::from(self.kind() != Kind::Word);
        if self.is_list() { "" } else { &self.source[start..start + self.nodes[0].length as usize] }
    }

    /// The text of an atom without bars or quotes. Empty for anything else.
    #[inline]
    pub fn word(self) -> &'a str {
        if self.kind() == Kind::Word { self.text() } else { "" }
    }

    /// The word that a list starts with, or else empty.
    pub fn head(self) -> &'a str {
        self.items().next().map_or("", Self::word)
    }

    /// Reserved words count as symbols: their place tells them apart.
    #[inline]
    pub fn as_symbol(self) -> Option<&'a str> {
        let is_plain = !matches!(self.word().as_bytes().first(), None | Some(b'0'..=b'9' | b':' | b'#'));
        (is_plain || self.kind() == Kind::Quoted).then(|| self.text())
    }

    pub fn symbol(self) -> Checked<&'a str> {
        self.as_symbol().ok_or_else(|| self.refusal("expected a symbol"))
    }

    /// A number without sign or point.
    pub fn count(self) -> Checked<u64> {
        let count = self.word().parse().ok().filter(|_| !self.word().starts_with('+'));
        count.ok_or_else(|| self.refusal("expected a whole number from 0 to 2^64 - 1"))
    }

    /// An atom has none.
    #[inline]
    pub fn items(self) -> Items<'a> {
        let remaining = if self.is_list() { self.nodes[0].length as usize } else { 0 };
        Items { source: self.source, nodes: &self.nodes[1..], remaining }
    }

    /// The items of what must be a list of `what`.
    pub fn list(self, what: &str) -> Checked<Items<'a>> {
        if self.is_list() { Ok(self.items()) } else { Err(self.refusal(format!("expected {what} in parentheses"))) }
    }

    /// The items of what must be a list of `N`. `shape` shows what they should be.
    pub fn exactly<const N: usize>(self, shape: &str) -> Checked<[Self; N]> {
        let mut items = self.items();
        if !self.is_list() || items.len() != N {
            return Err(self.refusal(format!("expected {shape}")));
        }
        Ok(std::array::from_fn(|_| items.next().unwrap_or(self)))
    }

    /// This expression and all within it, in prefix order.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> {
        let nodes = self.nodes.iter().enumerate();
        nodes.map(move |(index, node)| Self { nodes: &self.nodes[index..][..node.span as usize], ..self })
    }
}

/// The items of a list that are still to come.
#[derive(Clone)]
pub(crate) struct Items<'a> {
    source: &'a str,
    nodes: &'a [Node],
    remaining: usize,
}

impl<'a> Iterator for Items<'a> {
    type Item = Sexp<'a>;

    #[inline]
    fn next(&mut self) -> Option<Sexp<'a>> {
        let (item, rest) = self.nodes.split_at(self.nodes.first()?.span as usize);
        self.nodes = rest;
        self.remaining -= 1;
        Some(Sexp { source: self.source, nodes: item })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Items<'_> {}

#[cfg(test)]
mod tests;
