//! From bytes to text: UTF-16 if the first bytes show it, and else UTF-8, with any other byte taken as Latin-1.

use std::borrow::Cow;

use crate::refusal::{Checked, Refusal};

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
            Some(Encoding::Utf8) => append_utf8(&mut self.text, &joined),
            Some(Encoding::Utf16 { is_big_endian }) => append_utf16(&mut self.text, &joined, is_big_endian),
        };
        self.pending = joined[used..].to_vec();
    }

    /// All so far.
    pub fn text(&self) -> Checked<&str> {
        if self.encoding == Some(Encoding::Compressed) {
            return Err(Refusal::new("the file is compressed; unpack it first"));
        }
        Ok(&self.text)
    }
}

/// Returns how many bytes it has used: all but a character that is cut short.
fn append_utf8(text: &mut String, bytes: &[u8]) -> usize {
    if let Ok(valid) = str::from_utf8(bytes) {
        text.push_str(valid);
        return bytes.len();
    }
    let mut used = 0;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        used += chunk.valid().len();
        if used + chunk.invalid().len() < bytes.len() {
            text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
            used += chunk.invalid().len();
        }
    }
    used
}

/// Returns how many bytes it has used: all but a character that is cut short.
fn append_utf16(text: &mut String, bytes: &[u8], is_big_endian: bool) -> usize {
    let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let mut units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
    let leading_surrogates = 0xd800..0xdc00;
    units.pop_if(|last| leading_surrogates.contains(last));
    text.push_str(&String::from_utf16_lossy(&units));
    2 * units.len()
}
