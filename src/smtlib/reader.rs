//! Reads one command at a time, and never waits for input beyond its last parenthesis.

use super::sexp::{Command, Kind, Parsed, Place, Token};
use super::source::Source;

/// Tokens are numbered, and their text addressed, with 32 bits.
const LARGEST_COMMAND: usize = 1 << 31;

/// The bytes of a symbol, keyword or number. All that are not ASCII count, and are sorted out later.
const IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0);
    while byte < 128 {
        table[byte] = byte > 32 && byte < 127 && !matches!(byte as u8, b'(' | b')' | b'"' | b'|' | b';');
        byte += 1;
    }
    table
};

pub(crate) struct Reader<'a> {
    source: Source<'a>,
    buffer: Vec<u8>,
    next: usize,
    place: Place,
    after_return: bool,
    /// Nothing after this can be trusted.
    broken: bool,
    /// The bytes of the token at hand.
    word: Vec<u8>,
    open: Vec<usize>,
}

impl<'a> Reader<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let (buffer, word, open) = Default::default();
        Self {
            source,
            buffer,
            next: 0,
            place: Place { line: 1, column: 1 },
            after_return: false,
            broken: false,
            word,
            open,
        }
    }

    /// After a fault, whether the rest of the input is lost. If not, the fault was a stray parenthesis.
    pub fn is_broken(&self) -> bool {
        self.broken
    }

    #[inline]
    fn peek(&mut self) -> Parsed<Option<u8>> {
        if self.next == self.buffer.len() {
            self.refill()?;
        }
        Ok(self.buffer.get(self.next).copied())
    }

    #[cold]
    fn refill(&mut self) -> Parsed {
        self.next = 0;
        self.buffer.clear();
        loop {
            match self.source.fill_buf() {
                Ok(bytes) => self.buffer.extend_from_slice(&bytes[..bytes.len().min(1 << 16)]),
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(self.place.fault(format!("cannot read the input: {error}"))),
            }
            self.source.consume(self.buffer.len());
            return Ok(());
        }
    }

    #[inline]
    fn advance(&mut self, byte: u8) {
        self.next += 1;
        match byte {
            b'\n' if self.after_return => {}
            b'\n' | b'\r' => self.place = Place { line: self.place.line.saturating_add(1), column: 1 },
            _ => self.place.column = self.place.column.saturating_add(u32::from(byte & 0xc0 != 0x80)),
        }
        self.after_return = byte == b'\r';
    }

    /// Appends bytes to the word at hand while they are wanted.
    #[inline]
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Parsed {
        while let Some(byte) = self.peek()?.filter(|&byte| wanted(byte)) {
            self.word.push(byte);
            self.advance(byte);
        }
        Ok(())
    }

    /// Whether there was another command. After a fault, reading may go on.
    pub fn read(&mut self, command: &mut Command) -> Parsed<bool> {
        command.tokens.clear();
        command.text.clear();
        self.open.clear();
        if std::mem::replace(&mut self.broken, true) {
            return Ok(false);
        }
        while command.tokens.is_empty() || !self.open.is_empty() {
            let place = self.place;
            let Some(byte) = self.peek()? else {
                let truncated = |first: &Token| {
                    Err(first.place.fault("the input ends before this parenthesis is closed; is the file cut short?"))
                };
                return command.tokens.first().map_or(Ok(false), truncated);
            };
            if command.tokens.len().max(command.text.len()) >= LARGEST_COMMAND {
                return Err(place.fault("a command may not be longer than 2 GB"));
            }
            self.word.clear();
            match byte {
                b' ' | b'\t' | b'\n' | b'\r' | 0x0b | 0x0c | 0x1a => self.advance(byte),
                b'(' => {
                    self.advance(byte);
                    self.push(command, Token { kind: Kind::List, place, extent: (0, 0) });
                    self.open.push(command.tokens.len() - 1);
                }
                b')' => {
                    self.advance(byte);
                    let Some(list) = self.open.pop() else {
                        self.broken = false;
                        return Err(place.fault("this parenthesis closes nothing"));
                    };
                    command.tokens[list].extent.1 = command.tokens.len() as u32;
                }
                b';' => self.take_while(|byte| byte != b'\n' && byte != b'\r')?,
                b'|' | b'"' => self.delimited(command, byte)?,
                _ if IN_WORD[usize::from(byte)] => self.words(command)?,
                _ => return Err(place.fault(format!("byte {byte:#04x} is not text; is this a binary file?"))),
            }
        }
        self.broken = false;
        Ok(true)
    }

    #[inline]
    fn push(&self, command: &mut Command, token: Token) {
        if let Some(&list) = self.open.last() {
            command.tokens[list].extent.0 += 1;
        }
        command.tokens.push(token);
    }

    #[inline]
    fn push_text(&self, command: &mut Command, kind: Kind, place: Place, text: &str) {
        let start = command.text.len() as u32;
        command.text.push_str(text);
        self.push(command, Token { kind, place, extent: (start, command.text.len() as u32) });
    }

    /// What is not UTF-8 is taken as Latin-1.
    fn decoded(&self) -> std::borrow::Cow<'_, str> {
        std::str::from_utf8(&self.word)
            .map_or_else(|_| self.word.iter().map(|&byte| char::from(byte)).collect(), Into::into)
    }

    /// One word, or several with spaces between them that are not ASCII.
    fn words(&mut self, command: &mut Command) -> Parsed {
        let mut place = self.place;
        self.take_while(|byte| IN_WORD[usize::from(byte)])?;
        let text = self.decoded();
        if text.is_ascii() {
            self.push_text(command, Kind::Word, place, &text);
            return Ok(());
        }
        for piece in pieces(&text) {
            let word = piece.trim_matches(is_invisible);
            if !word.is_empty() {
                self.push_text(command, Kind::Word, place, word);
            }
            place.column = place.column.saturating_add(piece.chars().count() as u32 + 1);
        }
        Ok(())
    }

    fn delimited(&mut self, command: &mut Command, delimiter: u8) -> Parsed {
        let place = self.place;
        loop {
            self.advance(delimiter);
            self.take_while(|byte| byte != delimiter)?;
            if self.peek()?.is_none() {
                return Err(place.fault(format!("the input ends before this {} is closed", char::from(delimiter))));
            }
            self.advance(delimiter);
            if delimiter == b'|' || self.peek()? != Some(b'"') {
                break;
            }
            self.word.push(b'"');
        }
        self.push_text(command, if delimiter == b'|' { Kind::Quoted } else { Kind::Text }, place, &self.decoded());
        Ok(())
    }
}

/// These show no gap, so they do not split a word.
fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{feff}' | '\u{200b}')
}

/// Splits at spaces, but not at one that may set off thousands: that number is then refused as a whole.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for (index, space) in text.match_indices(char::is_whitespace) {
        let before = text[start..index].trim_start_matches('-');
        let after = &text[index + space.len()..];
        let is_digit = |letter: char| letter.is_ascii_digit();
        let sets_off_thousands = before.starts_with(is_digit)
            && before.ends_with(is_digit)
            && after.bytes().take_while(u8::is_ascii_digit).count() == 3;
        if !sets_off_thousands {
            pieces.push(&text[start..index]);
            start = index + space.len();
        }
    }
    pieces.push(&text[start..]);
    pieces
}
