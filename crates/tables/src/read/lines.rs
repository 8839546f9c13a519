//! The lines of a text, through a sliding window.

use super::decode::{Chunks, Decoding};
use super::error::Cause;
use super::source::{CHUNK_BYTES, Source};

/// The longest line, and the longest row of JSON: four expressions of the greatest length.
pub(super) const MAX_LINE_BYTES: usize = 1 << 26;

pub(super) struct Lines<'s> {
    chunks: Chunks<'s>,
    window: String,
    /// Where the unread text starts in the window.
    start: usize,
    number: usize,
}

impl<'s> Lines<'s> {
    pub(super) fn new(source: &'s Source, decoding: Decoding) -> Self {
        Self { chunks: decoding.chunks(source), window: String::new(), start: 0, number: 1 }
    }

    /// The line on which the unread text starts, from 1.
    pub(super) fn number(&self) -> usize {
        self.number
    }

    /// The rest of the current line with its `\n`, or none at the end of the text.
    pub(super) fn line(&mut self) -> Result<Option<&str>, Cause> {
        self.through(0, usize::MAX).map(|line| Some(line).filter(|line| !line.is_empty()))
    }

    /// As [`Lines::line`], but a long line is cut after a comma, so that a list on one line is never held whole.
    pub(super) fn line_or_part(&mut self) -> Result<Option<&str>, Cause> {
        self.through(0, CHUNK_BYTES).map(|line| Some(line).filter(|line| !line.is_empty()))
    }

    /// The whole lines that cover the next `bytes` bytes.
    pub(super) fn ahead(&mut self, bytes: usize) -> Result<&str, Cause> {
        self.through(bytes, usize::MAX)
    }

    /// Passes over text that was returned.
    pub(super) fn advance(&mut self, bytes: usize) {
        self.number += self.window.as_bytes()[self.start..][..bytes].iter().filter(|&&byte| byte == b'\n').count();
        self.start += bytes;
    }

    /// The unread text through the first `\n` after `least` bytes, or the first comma after `cut` bytes.
    fn through(&mut self, least: usize, cut: usize) -> Result<&str, Cause> {
        let mut end = least;
        loop {
            let unread = &self.window.as_bytes()[self.start..];
            let is_end = |(at, &byte): (usize, &u8)| (byte == b'\n' || (at >= cut && byte == b',')).then_some(at);
            let found = match self.window.get(self.start.saturating_add(end)..) {
                // This search goes a word at a time.
                Some(rest) if cut == usize::MAX => rest.find('\n').map(|at| end + at),
                _ => unread.iter().enumerate().skip(end).find_map(is_end),
            };
            if let Some(at) = found {
                return Ok(&self.window[self.start..][..=at]);
            }
            end = end.max(unread.len());
            if end - least > MAX_LINE_BYTES {
                return Err(Cause::LongLine(self.number + unread.iter().filter(|&&byte| byte == b'\n').count()));
            }
            let Some(chunk) = self.chunks.next()? else { return Ok(&self.window[self.start..]) };
            self.window.drain(..std::mem::take(&mut self.start));
            self.window.try_reserve(chunk.len()).map_err(|_| Cause::OutOfMemory)?;
            self.window.push_str(&chunk);
        }
    }
}
