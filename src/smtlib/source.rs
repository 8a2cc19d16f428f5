//! Files as people save them: compressed or not, in UTF-8 or UTF-16.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

/// Enough to make system calls rare; not tuned.
pub(super) const BUFFER_BYTES: usize = 1 << 16;
const BYTE_ORDER_MARK_BYTES: usize = 2;

pub(crate) type Source<'a> = Box<dyn BufRead + 'a>;

pub(crate) fn open(path: &Path) -> Result<Source<'static>, String> {
    let described = |error: io::Error| format!("cannot read {}: {error}", path.display());
    if path.is_dir() {
        return Err(format!("{} is a folder, not a script", path.display()));
    }
    decode(std::fs::File::open(path).map_err(described)?).map_err(described)
}

/// Goes by the first bytes, not by a name, and waits for no more than the first read gives.
pub(crate) fn decode<'a>(input: impl Read + 'a) -> io::Result<Source<'a>> {
    let mut input: Source = Box::new(BufReader::with_capacity(BUFFER_BYTES, input));
    match *input.fill_buf()? {
        [0x1f, 0x8b, ..] => decode(flate2::bufread::MultiGzDecoder::new(input)),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => decode(Zstandard::new(input)?),
        [0xff, 0xfe, ..] => from_utf16(input, BYTE_ORDER_MARK_BYTES, u16::from_le_bytes),
        [0xfe, 0xff, ..] => from_utf16(input, BYTE_ORDER_MARK_BYTES, u16::from_be_bytes),
        // Without a mark, UTF-16 shows in the zero that goes with each ASCII character.
        [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] => from_utf16(input, 0, u16::from_le_bytes),
        [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] => from_utf16(input, 0, u16::from_be_bytes),
        _ => Ok(input),
    }
}

/// All of the input after its first `skipped` bytes, as UTF-8.
fn from_utf16(mut input: Source<'_>, skipped: usize, code_unit: fn([u8; 2]) -> u16) -> io::Result<Source<'_>> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let units: Vec<u16> = bytes[skipped..].chunks_exact(2).map(|pair| code_unit([pair[0], pair[1]])).collect();
    Ok(Box::new(io::Cursor::new(String::from_utf16_lossy(&units).into_bytes())))
}

/// All frames of a Zstandard file. The library's decoder ends with the first, and compares no checksum.
struct Zstandard<'a> {
    /// `None` after the last.
    frame: Option<StreamingDecoder<Source<'a>, FrameDecoder>>,
}

impl<'a> Zstandard<'a> {
    fn new(mut input: Source<'a>) -> io::Result<Self> {
        if input.fill_buf()?.is_empty() {
            return Ok(Self { frame: None });
        }
        Ok(Self { frame: Some(StreamingDecoder::new(input).map_err(io::Error::other)?) })
    }
}

impl Read for Zstandard<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut frame) = self.frame.take() {
            let length = frame.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                self.frame = Some(frame);
                return Ok(length);
            }
            let (input, decoder) = frame.into_parts();
            let stated = decoder.get_checksum_from_data();
            if stated.is_some() && stated != decoder.get_calculated_checksum() {
                return Err(io::Error::other("the checksum is wrong, so the file is damaged"));
            }
            *self = Self::new(input)?;
        }
        Ok(0)
    }
}
