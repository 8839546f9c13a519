//! From a stream of bytes to UTF-8, a chunk at a time. Unlike a table, it is read once, so its start decides.

use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

use super::error::Cause;

const CHUNK_BYTES: usize = 1 << 16;

/// The bytes that show a format or an encoding.
const SNIFFED_BYTES: u64 = 1024;

const OTHER_FORMATS: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a workbook or a zip archive: save the outputs as text"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook: save the outputs as text"),
    (crate::read::NPY_MAGIC, "a NumPy array: save it with tofile, and give --raw-bits"),
    (b"\xff\xfe\0\0", "in UTF-32: save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32: save it as UTF-8"),
];

pub(super) type Bytes<'r> = Box<dyn Read + 'r>;

/// The first bytes of a stream, and the whole stream again.
pub(super) fn peek(mut bytes: Bytes<'_>) -> io::Result<(Vec<u8>, Bytes<'_>)> {
    let mut start = Vec::new();
    bytes.by_ref().take(SNIFFED_BYTES).read_to_end(&mut start)?;
    // A terminal would wait again after its end.
    let rest = bytes.take(if (start.len() as u64) < SNIFFED_BYTES { 0 } else { u64::MAX });
    Ok((start.clone(), Box::new(Cursor::new(start).chain(rest))))
}

pub(super) struct Chunks<'r> {
    bytes: Bytes<'r>,
    /// None after the last chunk.
    decoder: Option<Decoder>,
}

impl<'r> Chunks<'r> {
    pub(super) fn new(bytes: Bytes<'r>) -> Result<Self, Cause> {
        let (mut start, mut bytes) = peek(bytes)?;
        if start.starts_with(b"\x1f\x8b\x08") {
            (start, bytes) = peek(Box::new(MultiGzDecoder::new(bytes)))?;
        }
        if let Some((_, format)) = OTHER_FORMATS.iter().find(|(signature, _)| start.starts_with(signature)) {
            return Err(Cause::OtherFormat(format));
        }
        let mostly_zero = |at| start.iter().skip(at).step_by(2).filter(|&&byte| byte == 0).count() > start.len() / 4;
        let encoding = match (Encoding::for_bom(&start), mostly_zero(0), mostly_zero(1)) {
            (Some((encoding, _)), ..) => encoding,
            (None, false, true) => UTF_16LE,
            (None, true, false) => UTF_16BE,
            // Only a header can tell a code page from UTF-8.
            _ => UTF_8,
        };
        let (text, ..) = encoding.decode(&start);
        let text = text.trim_end_matches(['\0', '\u{1a}']);
        let is_control = |letter: &char| letter.is_ascii_control() && !letter.is_whitespace();
        if text.chars().filter(is_control).count() > text.len() / 50 + 1 || (text.is_empty() && start.len() > 4) {
            return Err(Cause::Binary);
        }
        Ok(Self { bytes, decoder: Some(encoding.new_decoder_with_bom_removal()) })
    }

    /// Appends the next chunk, with typeset spaces and signs in ASCII. Returns false after the last.
    pub(super) fn append_to(&mut self, buffer: &mut Vec<u8>) -> io::Result<bool> {
        let Some(decoder) = &mut self.decoder else { return Ok(false) };
        let mut bytes = Vec::with_capacity(CHUNK_BYTES);
        let is_last = self.bytes.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut bytes)? < CHUNK_BYTES;
        let room = decoder.max_utf8_buffer_length(bytes.len()).ok_or(io::ErrorKind::OutOfMemory)?;
        let mut text = String::with_capacity(room);
        // With that much room it takes every byte.
        let _ = decoder.decode_to_string(&bytes, &mut text, is_last);
        if !text.is_ascii() {
            text = text.chars().map(plain_letter).collect();
        }
        buffer.extend_from_slice(text.as_bytes());
        if is_last {
            self.decoder = None;
        }
        Ok(true)
    }
}

fn plain_letter(letter: char) -> char {
    match letter {
        '\u{2212}' | '\u{2013}' => '-',
        // Joined files have a byte-order mark in the middle.
        '\u{feff}' | '\u{200b}' | '\u{2018}'..='\u{201e}' => ' ',
        _ if letter.is_whitespace() && !letter.is_ascii() => ' ',
        _ => letter,
    }
}
