//! The words and parentheses of a certificate. No step nests deeply, so none is built as a tree.

use std::fmt::Display;

use dashu_int::{IBig, UBig};

use crate::meter::{gcd_cost, spend};
use crate::refusal::{Checked, Refusal};
use crate::sexp::{Kind, Lexer, Token, place, shown};

pub(crate) struct Reader<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    next: Token<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Checked<Self> {
        let mut lexer = Lexer::new(text);
        let next = lexer.token()?;
        Ok(Self { text, lexer, next })
    }

    /// Where the next token starts.
    pub fn offset(&self) -> usize {
        self.next.offset
    }

    pub fn place(&self, offset: usize) -> String {
        place(self.text, offset)
    }

    /// The next token if it is a word, and otherwise nothing. It stays unread.
    pub fn peek_word(&self) -> &'a str {
        if self.next.kind == Kind::Word { self.next.text } else { "" }
    }

    /// Whether a list comes next that starts with this word.
    pub fn is_at_list(&self, head: &str) -> bool {
        self.next.kind == Kind::Open
            && self.lexer.peek().is_ok_and(|token| token.kind == Kind::Word && token.text == head)
    }

    pub fn is_at_close(&self) -> bool {
        self.next.kind == Kind::Close
    }

    pub fn open(&mut self) -> Checked {
        self.take(Kind::Open, "`(`").map(drop)
    }

    pub fn close(&mut self) -> Checked {
        self.take(Kind::Close, "`)`").map(drop)
    }

    pub fn end(&mut self) -> Checked {
        self.take(Kind::End, "nothing after the closing parenthesis").map(drop)
    }

    pub fn word(&mut self, what: &str) -> Checked<&'a str> {
        self.take(Kind::Word, what)
    }

    /// Reads this word if it comes next.
    pub fn accept(&mut self, word: &str) -> Checked<bool> {
        let is_next = self.peek_word() == word;
        if is_next {
            self.word(word)?;
        }
        Ok(is_next)
    }

    pub fn keyword(&mut self, word: &str) -> Checked {
        if self.accept(word)? { Ok(()) } else { Err(self.unexpected(format!("`{word}`"))) }
    }

    /// A name from the script, without its bars.
    pub fn symbol(&mut self) -> Checked<&'a str> {
        self.take(if self.next.kind == Kind::Quoted { Kind::Quoted } else { Kind::Word }, "the name of a constant")
    }

    pub fn is_at_integer(&self) -> bool {
        self.peek_word().starts_with(|letter: char| letter == '-' || letter.is_ascii_digit())
    }

    /// A small number without a sign.
    pub fn count<T: TryFrom<u64>>(&mut self, what: &str) -> Checked<T> {
        let word = self.word(what)?;
        parse_count(word).ok_or_else(|| expected(what, word))
    }

    pub fn integer(&mut self) -> Checked<IBig> {
        let word = self.word("an integer")?;
        let digits = word.strip_prefix('-').unwrap_or(word);
        let magnitude = IBig::from(parse_natural(digits)?.ok_or_else(|| expected("an integer", word))?);
        Ok(if word.starts_with('-') { -magnitude } else { magnitude })
    }

    #[inline]
    fn take(&mut self, kind: Kind, what: &str) -> Checked<&'a str> {
        if self.next.kind != kind {
            return Err(self.unexpected(what));
        }
        Ok(std::mem::replace(&mut self.next, self.lexer.token()?).text)
    }

    #[cold]
    fn unexpected(&self, what: impl Display) -> Refusal {
        match self.next.kind {
            Kind::End => Refusal::new(format!("expected {what}, but the text ends")),
            Kind::Quoted => expected(what, &format!("|{}|", self.next.text)),
            Kind::String => expected(what, &format!("\"{}\"", self.next.text)),
            Kind::Open | Kind::Close | Kind::Word => expected(what, self.next.text),
        }
    }
}

#[cold]
pub(super) fn expected(what: impl Display, found: &str) -> Refusal {
    Refusal::new(format!("expected {what}, but found `{}`", shown(found)))
}

/// It is `None` unless the text is decimal digits for a number that fits.
#[inline]
pub(super) fn parse_count<T: TryFrom<u64>>(digits: &str) -> Option<T> {
    let count: u64 = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
    count.try_into().ok()
}

/// It is `None` unless the text is decimal digits.
pub(super) fn parse_natural(digits: &str) -> Checked<Option<UBig>> {
    if let Some(short) = parse_count::<u64>(digits) {
        return Ok(Some(short.into()));
    }
    // A number is of no use if one gcd with it is too much work.
    spend(gcd_cost(3 * digits.len() as u64)).map_err(|refusal| refusal.within("a long number"))?;
    Ok(digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok()).flatten())
}
