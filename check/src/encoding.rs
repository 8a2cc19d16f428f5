//! From bytes to text: UTF-16 if the first bytes show it, and else UTF-8, with any other byte taken as Latin-1.
//! Where that could make one name of two, the file is refused.

use std::borrow::Cow;

use crate::refusal::{Checked, Refusal, require};

/// So many bytes tell the encoding.
const TELLING_BYTES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Utf8,
    Utf16 { is_big_endian: bool },
    Compressed,
}

impl Encoding {
    fn of(start: &[u8]) -> Self {
        match start {
            [0x1f, 0x8b, ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] | [0xfd, b'7', b'z', b'X', ..] => Self::Compressed,
            [b'B', b'Z', b'h', b'1'..=b'9', ..] | [b'P', b'K', 3, 4, ..] => Self::Compressed,
            // Without a byte-order mark, UTF-16 shows in the zero that goes with each ASCII character.
            [0xff, 0xfe, ..] | [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] => Self::Utf16 { is_big_endian: false },
            [0xfe, 0xff, ..] | [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] => Self::Utf16 { is_big_endian: true },
            _ => Self::Utf8,
        }
    }
}

/// The text of a whole file. UTF-8 is not copied.
pub(crate) fn decode(bytes: &[u8]) -> Checked<Cow<'_, str>> {
    if let (Encoding::Utf8, Ok(text)) = (Encoding::of(bytes), str::from_utf8(bytes)) {
        return Ok(text.into());
    }
    let mut decoder = Decoder::default();
    decoder.feed(bytes);
    decoder.text()?;
    if !decoder.pending.is_empty() {
        decoder.text.push(char::REPLACEMENT_CHARACTER);
    }
    Ok(decoder.text.into())
}

/// Decodes bytes that come in pieces, which may be cut anywhere.
#[derive(Default)]
pub(crate) struct Decoder {
    encoding: Option<Encoding>,
    /// Bytes whose meaning depends on those to come.
    pending: Vec<u8>,
    text: String,
    /// Bit `n` tells whether the character `128 + n` has come as one byte.
    as_latin1: u128,
    /// The same for its two bytes in UTF-8.
    as_utf8: u128,
    has_lone_surrogate: bool,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) {
        let joined = if self.pending.is_empty() { Cow::from(bytes) } else { [&self.pending, bytes].concat().into() };
        if self.encoding.is_none() && joined.len() >= TELLING_BYTES {
            self.encoding = Some(Encoding::of(&joined));
        }
        let used = match self.encoding {
            None => 0,
            Some(Encoding::Compressed) => joined.len(),
            Some(Encoding::Utf8) => self.append_utf8(&joined),
            Some(Encoding::Utf16 { is_big_endian }) => self.append_utf16(&joined, is_big_endian),
        };
        self.pending = joined[used..].to_vec();
    }

    /// All so far.
    pub fn text(&self) -> Checked<&str> {
        if self.encoding == Some(Encoding::Compressed) {
            return Err(Refusal::new("the file is compressed; unpack it first"));
        }
        require(self.as_latin1 & self.as_utf8 == 0, "the file has one letter in both UTF-8 and Latin-1")?;
        require(!self.has_lone_surrogate, "the file is not valid UTF-16")?;
        Ok(&self.text)
    }

    /// Returns how many bytes it has used: all but a character that is cut short.
    fn append_utf8(&mut self, bytes: &[u8]) -> usize {
        let mut used = 0;
        for chunk in bytes.utf8_chunks() {
            self.text.push_str(chunk.valid());
            used += chunk.valid().len();
            if !chunk.valid().is_ascii() {
                self.as_utf8 |= upper_half(chunk.valid().chars().filter_map(|letter| u8::try_from(letter).ok()));
            }
            if used + chunk.invalid().len() < bytes.len() {
                self.text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
                self.as_latin1 |= upper_half(chunk.invalid().iter().copied());
                used += chunk.invalid().len();
            }
        }
        used
    }

    /// Returns how many bytes it has used: all but a character that is cut short.
    fn append_utf16(&mut self, bytes: &[u8], is_big_endian: bool) -> usize {
        let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let mut units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        let leading_surrogates = 0xd800..0xdc00;
        units.pop_if(|last| leading_surrogates.contains(last));
        match String::from_utf16(&units) {
            Ok(text) => self.text.push_str(&text),
            Err(_) => self.has_lone_surrogate = true,
        }
        2 * units.len()
    }
}

/// A bit for each code from 128 on.
fn upper_half(codes: impl Iterator<Item = u8>) -> u128 {
    codes.filter_map(|code| code.checked_sub(128)).fold(0, |bits, place| bits | 1 << place)
}
