//! Cuts a text into fields, each with its line and column. No line is ever held whole.

use super::MAX_OUTPUT_BITS;
use super::error::{Cause, Fault};
use super::unicode::Chunks;

/// The text from which the layout is learnt.
const HEAD_BYTES: usize = 1 << 16;

/// The digits of the widest output in decimal, and some room.
const MAX_FIELD_BYTES: usize = MAX_OUTPUT_BITS as usize / 3;

/// Besides these and the comma, spaces and control characters separate fields.
const PUNCTUATION: &[u8] = b";:=|[](){}\"'";

/// What a comma between two digits means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comma {
    Separator,
    DecimalPoint,
    Thousands,
}

pub(super) struct Field<'f> {
    pub(super) text: &'f [u8],
    /// Counted from 1.
    pub(super) line: u64,
    /// Counted from 0.
    pub(super) column: usize,
}

pub(super) struct Fields<'r> {
    /// None if the buffer is all there is.
    chunks: Option<Chunks<'r>>,
    buffer: Vec<u8>,
    position: usize,
    line: u64,
    column: usize,
    is_in_comment: bool,
    is_after_return: bool,
    is_separator: [bool; 256],
    pub(super) comma: Comma,
    /// A field without its commas.
    respelt: Vec<u8>,
}

impl<'r> Fields<'r> {
    pub(super) fn new(mut chunks: Chunks<'r>) -> Result<Self, Cause> {
        let mut buffer = Vec::new();
        while buffer.len() < HEAD_BYTES && chunks.append_to(&mut buffer)? {}
        Ok(Self::of(Some(chunks), Comma::meant_in(&buffer), buffer))
    }

    fn of(chunks: Option<Chunks<'r>>, comma: Comma, buffer: Vec<u8>) -> Self {
        let separates =
            |byte: u8| byte <= b' ' || PUNCTUATION.contains(&byte) || (byte, comma) == (b',', Comma::Separator);
        Self {
            chunks,
            buffer,
            position: 0,
            line: 1,
            column: 0,
            is_in_comment: false,
            is_after_return: false,
            is_separator: std::array::from_fn(|byte| separates(byte as u8)),
            comma,
            respelt: Vec::new(),
        }
    }

    /// The fields at the start of the text, before any has been taken: whole lines, or whole fields of a long one.
    pub(super) fn head(&self) -> Self {
        let mut end = self.buffer.len();
        if end >= HEAD_BYTES {
            let last = |is_cut: &dyn Fn(u8) -> bool| self.buffer.iter().rposition(|&byte| is_cut(byte));
            let line_end = last(&|byte| byte == b'\n' || byte == b'\r').filter(|&at| at > end / 2);
            end = line_end.or(last(&|byte| self.is_separator[usize::from(byte)])).unwrap_or(end);
        }
        Self::of(None, self.comma, self.buffer[..end].to_vec())
    }

    pub(super) fn next(&mut self) -> Result<Option<Field<'_>>, Cause> {
        loop {
            self.pass_separators();
            let unread = &self.buffer[self.position..];
            let end = unread.iter().position(|&byte| self.is_separator[usize::from(byte)]);
            let length = end.unwrap_or(unread.len());
            if unread.starts_with(b"#") || unread.starts_with(b"//") {
                self.is_in_comment = true;
            } else if length > MAX_FIELD_BYTES {
                return Err(Fault::TooLong.at(self.line, &unread[..length]));
            } else if end.is_some() || !self.refill()? {
                return Ok((length > 0).then(|| self.take(length)));
            }
        }
    }

    fn pass_separators(&mut self) {
        while let Some(&byte) = self.buffer.get(self.position) {
            if byte == b'\n' || byte == b'\r' {
                self.line += u64::from(byte == b'\r' || !self.is_after_return);
                self.column = 0;
                self.is_in_comment = false;
            } else if !self.is_separator[usize::from(byte)] && byte != b',' && !self.is_in_comment {
                self.is_after_return = false;
                return;
            }
            self.is_after_return = byte == b'\r';
            self.position += 1;
        }
    }

    fn refill(&mut self) -> Result<bool, Cause> {
        let Some(chunks) = &mut self.chunks else { return Ok(false) };
        self.buffer.drain(..std::mem::take(&mut self.position));
        Ok(chunks.append_to(&mut self.buffer)?)
    }

    fn take(&mut self, length: usize) -> Field<'_> {
        let mut text = &self.buffer[self.position..][..length];
        self.position += length;
        self.column += 1;
        if self.comma != Comma::Separator {
            let point = (self.comma == Comma::DecimalPoint).then_some(b'.');
            let inner = text.strip_suffix(b",").unwrap_or(text);
            self.respelt.clear();
            self.respelt.extend(inner.iter().filter_map(|&byte| if byte == b',' { point } else { Some(byte) }));
            text = &self.respelt;
        }
        Field { text, line: self.line, column: self.column - 1 }
    }
}

impl Comma {
    /// Judges by the digits around the commas of the later half, where no header is.
    fn meant_in(text: &[u8]) -> Self {
        let is_digit = |byte: &&u8| byte.is_ascii_digit();
        let mut commas = 0;
        let mut points = 0;
        let mut groups = 0;
        for at in (text.len() / 2..text.len()).filter(|&at| text[at] == b',') {
            let before = text[..at].iter().rev().take_while(is_digit).count();
            let after = text[at + 1..].iter().take_while(is_digit).count();
            let next = text.get(at + 1 + after);
            if before > 0 && after > 0 && (next.is_some() || text.len() < HEAD_BYTES) {
                let is_real = before == 1 && (text[at - 1] == b'0' || matches!(next, Some(b'e' | b'E')));
                commas += 1;
                points += usize::from(is_real && after > 3 && next != Some(&b'.'));
                groups += usize::from(before <= 3 && after == 3);
            }
        }
        // A list of three-digit outputs has more commas on a line than the widest word has.
        let has_list = |line: &[u8]| line.iter().filter(|&&byte| byte == b',').count() > 7;
        if 2 * points > commas {
            Self::DecimalPoint
        } else if commas > 2 && groups == commas && !text.split(u8::is_ascii_whitespace).any(has_list) {
            Self::Thousands
        } else {
            Self::Separator
        }
    }
}
