//! The outline of a certificate: its header, the starts of its sections, and its end.

use super::names::{count, expected};
use crate::refusal::{Checked, Refusal};
use crate::sexp::{Kind, Lexer, Sexp, place};

const VERSION: u64 = 1;

pub(crate) struct Outline<'a> {
    lexer: Lexer<'a>,
    /// The next step or start of a section, or else the closing parenthesis.
    pub next: Sexp<'a>,
}

impl<'a> Outline<'a> {
    pub fn new(text: &'a str) -> Checked<Self> {
        let mut lexer = Lexer::new(text);
        if lexer.peek()?.word() == "unsat" {
            lexer.token()?;
        }
        for wanted in ["(", "cyclad-proof"] {
            let token = lexer.token()?;
            if token.written() != wanted {
                return Err(token.refusal(expected(format!("`{wanted}`"), token.written()).within("not a certificate")));
            }
        }
        let token = lexer.token()?;
        let version: u64 = count(&token, "a version").map_err(|cause| token.refusal(cause))?;
        if version != VERSION {
            return Err(
                token.refusal(format!("the certificate has version {version}, and this checker reads {VERSION}"))
            );
        }
        require_whole(text)?;
        let mut outline = Self { lexer, next: token };
        outline.advance()?;
        Ok(outline)
    }

    pub fn is_at_end(&self) -> bool {
        self.next.kind == Kind::Close
    }

    pub fn advance(&mut self) -> Checked {
        if self.lexer.peek()?.kind != Kind::Close {
            self.next = self.lexer.expression()?.ok_or_else(|| self.next.refusal("the text ends after this"))?;
            return Ok(());
        }
        self.next = self.lexer.token()?;
        let after = self.lexer.token()?;
        if after.kind == Kind::End {
            Ok(())
        } else {
            Err(after.refusal("expected nothing after the closing parenthesis"))
        }
    }

    /// Reads the start of a section.
    pub fn query(&mut self, previous: Option<u64>) -> Checked<u64> {
        let ("query", [number]) = (self.next.head(), self.next.arguments()) else {
            return Err(self.next.refusal("expected a section, which starts with `(query N)`"));
        };
        let number = number.count()?;
        match previous {
            None if number == 0 => Err(self.next.refusal("queries are counted from 1")),
            Some(previous) if number <= previous => {
                Err(self.next.refusal(format!("query {number} comes after {previous}")))
            }
            _ => self.advance().map(|()| number),
        }
    }
}

/// A first pass that only matches parentheses, so that a certificate that was cut short is refused before its steps
/// take their time. Nothing relies on it.
fn require_whole(text: &str) -> Checked {
    let mut depth = 0_isize;
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        depth += isize::from(byte == b'(') - isize::from(byte == b')');
        match byte {
            b';' => _ = bytes.find(|&end| end == b'\n' || end == b'\r'),
            b'|' | b'"' => _ = bytes.find(|&end| end == byte),
            _ => {}
        }
    }
    if depth > 0 {
        let refusal = Refusal::new("the certificate ends before its parentheses are closed; is it cut short?");
        return Err(refusal.within(place(text, text.trim_end().len())));
    }
    Ok(())
}
