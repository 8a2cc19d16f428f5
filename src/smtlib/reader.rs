//! Reads one command at a time, and never waits for input beyond its last parenthesis.

use std::borrow::Cow;

use super::fault::{Parsed, Place};
use super::sexp::{Command, Kind};
use super::source::{BUFFER_BYTES, Source};

/// The bytes of a symbol, keyword or number. All that are not ASCII count, and are sorted out later.
const IN_WORD: [bool; 256] = {
    let mut table = [true; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte] = (byte as u8).is_ascii_graphic() && !matches!(byte as u8, b'(' | b')' | b'"' | b'|' | b';');
        byte += 1;
    }
    table
};

pub(crate) struct Reader<'a> {
    source: Source<'a>,
    buffer: Vec<u8>,
    /// The index in the buffer of the next byte.
    next: usize,
    /// That of the next byte.
    place: Place,
    /// A line feed after a carriage return starts no further line.
    follows_return: bool,
    /// Nothing after this can be trusted.
    is_broken: bool,
    /// The bytes of the token at hand.
    word: Vec<u8>,
}

impl<'a> Reader<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            next: 0,
            place: Place::START,
            follows_return: false,
            is_broken: false,
            word: Vec::new(),
        }
    }

    /// After a fault, whether the rest of the input is lost. If not, the fault was a stray parenthesis.
    pub fn is_broken(&self) -> bool {
        self.is_broken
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
                Ok(bytes) => self.buffer.extend_from_slice(&bytes[..bytes.len().min(BUFFER_BYTES)]),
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
            b'\n' if self.follows_return => {}
            b'\n' | b'\r' => self.place = Place { line: self.place.line.saturating_add(1), column: 1 },
            0x80..=0xbf => {} // In UTF-8 these go on with a character.
            _ => self.place.column = self.place.column.saturating_add(1),
        }
        self.follows_return = byte == b'\r';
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
        command.clear();
        if self.is_broken {
            return Ok(false);
        }
        // Only a complete command or a stray parenthesis lets reading go on.
        self.is_broken = true;
        while !command.is_complete() {
            let place = self.place;
            let Some(byte) = self.peek()? else {
                let Some(start) = command.start() else { return Ok(false) };
                return Err(start.fault("the input ends before this parenthesis is closed; is the file cut short?"));
            };
            if command.is_full() {
                return Err(place.fault("a command may not be longer than 2 GB"));
            }
            self.word.clear();
            match byte {
                // The last three are the vertical tab, the form feed, and the end-of-file mark of DOS.
                b' ' | b'\t' | b'\n' | b'\r' | 0x0b | 0x0c | 0x1a => self.advance(byte),
                b'(' => {
                    self.advance(byte);
                    command.open_list(place);
                }
                b')' => {
                    self.advance(byte);
                    if !command.close_list() {
                        self.is_broken = false;
                        return Err(place.fault("this parenthesis closes nothing"));
                    }
                }
                b';' => self.take_while(|byte| byte != b'\n' && byte != b'\r')?,
                b'|' | b'"' => self.read_delimited(command, byte)?,
                _ if IN_WORD[usize::from(byte)] => self.read_words(command)?,
                _ => return Err(place.fault(format!("byte {byte:#04x} is not text; is this a binary file?"))),
            }
        }
        self.is_broken = false;
        Ok(true)
    }

    /// The token at hand. What is not UTF-8 is taken as Latin-1.
    fn decoded(&self) -> Cow<'_, str> {
        match std::str::from_utf8(&self.word) {
            Ok(text) => text.into(),
            Err(_) => self.word.iter().map(|&byte| char::from(byte)).collect(),
        }
    }

    /// The next word, if it is ASCII and ends within the buffer. Nearly all do, and need no decoding.
    #[inline]
    fn buffered_ascii_word(&self) -> Option<&str> {
        let rest = &self.buffer[self.next..];
        let length = rest.iter().position(|&byte| !byte.is_ascii() || !IN_WORD[usize::from(byte)])?;
        if !rest[length].is_ascii() {
            return None;
        }
        std::str::from_utf8(&rest[..length]).ok()
    }

    /// One word, or several with spaces between them that are not ASCII.
    fn read_words(&mut self, command: &mut Command) -> Parsed {
        let mut place = self.place;
        if let Some(word) = self.buffered_ascii_word() {
            command.push_atom(Kind::Word, place, word);
            let length = word.len();
            self.next += length;
            self.place.column = place.column.saturating_add(length as u32);
            self.follows_return = false;
            return Ok(());
        }
        self.take_while(|byte| IN_WORD[usize::from(byte)])?;
        for piece in pieces(&self.decoded()) {
            let word = piece.trim_matches(is_invisible);
            if !word.is_empty() {
                command.push_atom(Kind::Word, place, word);
            }
            place.column = place.column.saturating_add(piece.chars().count() as u32 + 1);
        }
        Ok(())
    }

    /// A symbol between bars, or a string, in which two quotes stand for one.
    fn read_delimited(&mut self, command: &mut Command, delimiter: u8) -> Parsed {
        let place = self.place;
        let kind = if delimiter == b'|' { Kind::Quoted } else { Kind::Text };
        loop {
            self.advance(delimiter);
            self.take_while(|byte| byte != delimiter)?;
            if self.peek()?.is_none() {
                return Err(place.fault(format!("the input ends before this {} is closed", char::from(delimiter))));
            }
            self.advance(delimiter);
            if kind == Kind::Quoted || self.peek()? != Some(b'"') {
                break;
            }
            self.word.push(b'"');
        }
        command.push_atom(kind, place, &self.decoded());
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
