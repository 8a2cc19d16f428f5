//! S-expressions, for scripts, models and certificates alike.
//!
//! A [`Lexer`] gives either the next token or the next whole expression. Nothing here recurses on the depth of nesting.
//! Lines are counted only when something is refused.

use std::fmt::Display;
use std::str::FromStr;

use crate::refusal::{Checked, Refusal};

/// Keeps one expression within two gigabytes.
const MOST_TOKENS: usize = 1 << 25;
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

/// A token, or a list with its items.
pub(crate) struct Sexp<'a> {
    pub kind: Kind,
    pub items: Box<[Self]>,
    source: &'a str,
    /// Where the token starts and ends, in bytes.
    start: u32,
    end: u32,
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

fn is_ascii_in_word(byte: u8) -> bool {
    byte.is_ascii_graphic() && !matches!(byte, b'(' | b')' | b'"' | b'|' | b';')
}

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

    fn refusal(&self, offset: usize, cause: impl Display) -> Refusal {
        Refusal::new(format!("{}: {cause}", place(self.source, offset)))
    }

    #[inline(always)]
    pub fn token(&mut self) -> Checked<Sexp<'a>> {
        loop {
            let Some(&byte) = self.source.as_bytes().get(self.offset) else { return self.take(Kind::End, 0) };
            match byte {
                // The last is the end-of-file mark of DOS.
                b' ' | b'\t'..=b'\r' | 0x1a => self.offset += 1,
                b'(' => return self.take(Kind::Open, 1),
                b')' => return self.take(Kind::Close, 1),
                b';' => self.offset += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len()),
                // Some solvers take `\|` for a bar inside the name, and so read other commands from here on.
                b'|' if self.rest()[1..].split('|').next().is_some_and(|name| name.ends_with('\\')) => {
                    return Err(self.refusal(self.offset, "a name between bars may not end in a backslash"));
                }
                b'|' => return self.delimited(Kind::Quoted, '|'),
                b'"' => return self.delimited(Kind::String, '"'),
                b'!'..=b'~' => return self.word(),
                0x80.. => match self.rest().chars().next() {
                    Some(gap) if gap.is_whitespace() || is_invisible(gap) => self.offset += gap.len_utf8(),
                    _ => return self.word(),
                },
                _ => {
                    return Err(
                        self.refusal(self.offset, format!("byte {byte:#04x} is not text; is this a binary file?"))
                    );
                }
            }
        }
    }

    /// The next token, which stays unread.
    pub fn peek(&self) -> Checked<Sexp<'a>> {
        self.clone().token()
    }

    fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }

    #[inline(always)]
    fn take(&mut self, kind: Kind, length: usize) -> Checked<Sexp<'a>> {
        let start = self.offset;
        self.offset += length;
        let end = u32::try_from(self.offset).map_err(|_| self.refusal(start, "the text is too long"))?;
        Ok(Sexp { kind, items: Box::default(), source: self.source, start: start as u32, end })
    }

    #[inline(always)]
    fn word(&mut self) -> Checked<Sexp<'a>> {
        let rest = self.rest();
        let ascii_length = rest.bytes().take_while(|&byte| is_ascii_in_word(byte)).count();
        if rest.as_bytes().get(ascii_length).is_none_or(u8::is_ascii) {
            return self.take(Kind::Word, ascii_length);
        }
        let is_in_word = |c: char| if c.is_ascii() { is_ascii_in_word(c as u8) } else { !c.is_whitespace() };
        let after = rest[ascii_length..].trim_start_matches(is_in_word);
        let word = rest[..rest.len() - after.len()].trim_end_matches(is_invisible);
        if let Some(after_wide_space) = after.strip_prefix(|c: char| !c.is_ascii())
            && after_wide_space.bytes().take_while(u8::is_ascii_digit).count() == 3
            && word.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
        {
            return Err(self.refusal(self.offset, "a number may not have a space between its thousands"));
        }
        self.take(Kind::Word, word.len())
    }

    fn delimited(&mut self, kind: Kind, delimiter: char) -> Checked<Sexp<'a>> {
        let mut length = 0;
        // In a string, two quotes stand for one.
        while length == 0 || kind == Kind::String && self.rest()[length..].starts_with('"') {
            let Some(inner) = self.rest()[length + 1..].find(delimiter) else {
                return Err(self.refusal(self.offset, format!("the text ends before this {delimiter} is closed")));
            };
            length += inner + 2;
        }
        self.take(kind, length)
    }

    /// The next whole expression, or `None` at the end of the text. Nothing after it is looked at.
    pub fn expression(&mut self) -> Checked<Option<Sexp<'a>>> {
        // Each open list, followed by its items so far.
        let mut stack: Vec<Sexp> = Vec::with_capacity(16);
        let mut open_lists = Vec::new();
        for _ in 0..MOST_TOKENS {
            let token = self.token()?;
            match token.kind {
                Kind::End if stack.is_empty() => return Ok(None),
                Kind::End => {
                    return Err(stack[0].refusal("the text ends before this parenthesis is closed; is it cut short?"));
                }
                Kind::Open => {
                    open_lists.push(stack.len());
                    stack.push(token);
                }
                Kind::Close => {
                    let list = open_lists.pop().ok_or_else(|| token.refusal("this parenthesis closes nothing"))?;
                    stack[list].items = stack.split_off(list + 1).into();
                }
                Kind::Word | Kind::Quoted | Kind::String => stack.push(token),
            }
            if open_lists.is_empty() {
                return Ok(stack.pop());
            }
        }
        Err(self.refusal(self.offset, "the expression is too long"))
    }
}

impl<'a> Sexp<'a> {
    pub fn is_list(&self) -> bool {
        self.kind == Kind::Open
    }

    pub fn offset(&self) -> usize {
        self.start as usize
    }

    #[cold]
    pub fn refusal(&self, cause: impl Display) -> Refusal {
        Lexer::new(self.source).refusal(self.offset(), cause)
    }

    /// The token as it is written. That of a list is `(`.
    pub fn written(&self) -> &'a str {
        &self.source[self.start as usize..self.end as usize]
    }

    /// The token without bars or outer quotes.
    pub fn text(&self) -> &'a str {
        let written = self.written();
        if matches!(self.kind, Kind::Quoted | Kind::String) { &written[1..written.len() - 1] } else { written }
    }

    /// The text of an atom without bars or quotes. Empty for anything else.
    pub fn word(&self) -> &'a str {
        if self.kind == Kind::Word { self.written() } else { "" }
    }

    /// The word that a list starts with, or else empty.
    pub fn head(&self) -> &'a str {
        self.items.first().map_or("", Self::word)
    }

    /// The items after the first.
    pub fn arguments(&self) -> &[Self] {
        self.items.get(1..).unwrap_or_default()
    }

    /// Reserved words count as symbols: their place tells them apart.
    pub fn as_symbol(&self) -> Option<&'a str> {
        let is_plain = !matches!(self.word().as_bytes().first(), None | Some(b'0'..=b'9' | b':' | b'#'));
        (is_plain || self.kind == Kind::Quoted).then(|| self.text())
    }

    pub fn symbol(&self) -> Checked<&'a str> {
        self.as_symbol().ok_or_else(|| self.refusal("expected a symbol"))
    }

    pub fn count<T: FromStr>(&self) -> Checked<T> {
        parse_count(self.word()).ok_or_else(|| self.refusal("expected a whole number from 0 to 2^64 - 1"))
    }

    /// The items of what must be a list of `what`.
    pub fn list(&self, what: &str) -> Checked<&[Self]> {
        if self.is_list() { Ok(&self.items) } else { Err(self.refusal(format!("expected {what} in parentheses"))) }
    }

    /// The items of what must be a list of `N`. `shape` shows what they should be.
    pub fn exactly<const N: usize>(&self, shape: &str) -> Checked<&[Self; N]> {
        let items = self.items[..].try_into().ok().filter(|_| self.is_list());
        items.ok_or_else(|| self.refusal(format!("expected {shape}")))
    }

    /// This expression and all within it, in prefix order.
    pub fn descendants(&self) -> Vec<&Self> {
        let mut descendants = Vec::new();
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            descendants.push(next);
            pending.extend(next.items.iter().rev());
        }
        descendants
    }
}

/// The usual way would recurse.
impl Drop for Sexp<'_> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        while !self.items.is_empty() {
            let lists = self.items.iter_mut().filter(|item| !item.items.is_empty());
            pending.extend(lists.map(|list| std::mem::take(&mut list.items)));
            self.items = pending.pop().unwrap_or_default();
        }
    }
}

/// It is `None` unless the text is decimal digits for a number that fits.
pub(crate) fn parse_count<T: FromStr>(digits: &str) -> Option<T> {
    if digits.bytes().all(|byte| byte.is_ascii_digit()) { digits.parse().ok() } else { None }
}

#[cfg(test)]
mod tests;
