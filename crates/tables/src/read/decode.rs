//! From bytes to text, a chunk at a time: finds the encoding, and ends every line in `\n`.

use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::Cause;
use super::source::{CHUNK_BYTES, Reader, Source};

/// How the files start that people mistake for a CSV.
const SIGNATURES: [(&[u8], &str); 15] = [
    (b"PK\x03\x04", "a workbook or a zip archive: save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook: save the sheet as CSV"),
    (b"\x1f\x8b", "compressed: unpack it with gunzip"),
    (b"\xfd7zXZ\0", "compressed: unpack it with unxz"),
    (b"\x28\xb5\x2f\xfd", "compressed: unpack it with unzstd"),
    (b"BZh9", "compressed: unpack it with bunzip2"),
    (b"%PDF-", "a PDF document: copy its table into a text file"),
    (b"{\\rtf", "in rich text format: save it as plain text"),
    (b"PAR1\x15", "a Parquet file: save the table as CSV"),
    (b"MATLAB 5.0 MAT", "a MATLAB data file: save the table as CSV"),
    (b"<?xml", "XML, perhaps a workbook: save the sheet as CSV"),
    (b"<!DOCTYPE", "a web page: copy its table into a text file"),
    (b"<html", "a web page, or a workbook saved as one: save the sheet as CSV"),
    (b"\xff\xfe\0\0", "in UTF-32: save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32: save it as UTF-8"),
];

/// How a source is read as text.
#[derive(Clone, Copy)]
pub(super) struct Decoding {
    encoding: &'static Encoding,
    /// The decoded bytes that count. DOS ends a file with Ctrl-Z, and some programs pad one with NULs.
    length: u64,
}

impl Decoding {
    pub(super) fn detect(source: &Source) -> Result<Self, Cause> {
        let head = source.head(1024)?;
        if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature)) {
            return Err(Cause::NotText(kind));
        }
        let encoding = match Encoding::for_bom(&head).map(|(encoding, _)| encoding).or(unmarked_utf16(&head)) {
            Some(encoding) => encoding,
            None if is_mostly_utf8(source)? => UTF_8,
            None => WINDOWS_1252,
        };

        let mut chunks = Self { encoding, length: u64::MAX }.chunks(source);
        let (mut seen, mut seen_nuls, mut length, mut nuls) = (0, 0, 0, 0);
        let count_nuls = |text: &str| text.bytes().filter(|&byte| byte == 0).count() as u64;
        while let Some(chunk) = chunks.decode()? {
            let kept = chunk.trim_end_matches(['\u{1a}', '\0']);
            if !kept.is_empty() {
                length = seen + kept.len() as u64;
                nuls = seen_nuls + count_nuls(kept);
            }
            seen += chunk.len() as u64;
            seen_nuls += count_nuls(&chunk);
        }
        // Fixed-width exports leave a few NULs after their texts.
        if nuls > length / 20 {
            return Err(Cause::NotText("binary, not a table in text"));
        }
        Ok(Self { encoding, length })
    }

    pub(super) fn is_guessed(self) -> bool {
        self.encoding == WINDOWS_1252
    }

    pub(super) fn chunks<'s>(self, source: &'s Source) -> Chunks<'s> {
        let decoder = Some(self.encoding.new_decoder_with_bom_removal());
        Chunks { reader: source.reader(0), decoder, remaining: self.length, held_returns: 0 }
    }

    /// The whole text.
    pub(super) fn text(self, source: &Source) -> Result<String, Cause> {
        let mut text = String::new();
        let length = usize::try_from(self.length).map_err(|_| Cause::OutOfMemory)?;
        text.try_reserve_exact(length).map_err(|_| Cause::OutOfMemory)?;
        let mut chunks = self.chunks(source);
        while let Some(chunk) = chunks.next()? {
            text.push_str(&chunk);
        }
        Ok(text)
    }
}

/// The text of a source, in order.
pub(super) struct Chunks<'s> {
    reader: Reader<'s>,
    /// None after the last chunk.
    decoder: Option<Decoder>,
    remaining: u64,
    /// Carriage returns at the end of the last chunk, whose line feed may start this one.
    held_returns: usize,
}

impl Chunks<'_> {
    /// The next chunk, which may be empty.
    pub(super) fn next(&mut self) -> io::Result<Option<String>> {
        let Some(mut text) = self.decode()? else { return Ok(None) };
        // Joined files have a byte-order mark in the middle.
        if !text.is_ascii() {
            text = text.replace('\u{feff}', "");
        }
        if text.contains('\0') {
            text = text.replace('\0', " ");
        }
        text.insert_str(0, &"\r".repeat(std::mem::take(&mut self.held_returns)));
        if text.contains('\r') {
            if self.decoder.is_some() {
                self.held_returns = text.bytes().rev().take(3).take_while(|&byte| byte == b'\r').count();
                text.truncate(text.len() - self.held_returns);
            }
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Some(text))
    }

    fn decode(&mut self) -> io::Result<Option<String>> {
        let Some(decoder) = &mut self.decoder else { return Ok(None) };
        let mut bytes = Vec::with_capacity(CHUNK_BYTES);
        let is_last = self.reader.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut bytes)? < CHUNK_BYTES;
        let room = decoder.max_utf8_buffer_length(bytes.len()).ok_or(io::ErrorKind::OutOfMemory)?;
        let mut text = String::with_capacity(room);
        // With that much room it takes every byte.
        let _ = decoder.decode_to_string(&bytes, &mut text, is_last);
        text.truncate(text.floor_char_boundary(self.remaining.min(text.len() as u64) as usize));
        self.remaining -= text.len() as u64;
        if is_last || self.remaining == 0 {
            self.decoder = None;
        }
        Ok(Some(text))
    }
}

/// Our tables are mostly ASCII, so in UTF-16 most of every second byte is zero.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let mostly_zero = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > head.len() / 4;
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(parity, _)| mostly_zero(parity)).map(|(_, encoding)| encoding)
}

/// A code page seldom forms valid UTF-8 by chance, so a stray byte among valid letters does not make a file one.
fn is_mostly_utf8(source: &Source) -> io::Result<bool> {
    let (mut valid, mut invalid) = (0, 0);
    let (mut reader, mut bytes) = (source.reader(0), Vec::new());
    loop {
        let is_last = reader.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut bytes)? < CHUNK_BYTES;
        let mut unfinished = 0;
        if !bytes.is_ascii() {
            for chunk in bytes.utf8_chunks() {
                valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
                unfinished = chunk.invalid().len();
                invalid += unfinished;
            }
        }
        if is_last {
            return Ok(valid >= invalid);
        }
        // The end of a chunk may cut a letter in two, so those bytes are judged again with the next.
        invalid -= unfinished;
        bytes.drain(..bytes.len() - unfinished);
    }
}
