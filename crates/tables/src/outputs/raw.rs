//! Outputs as bytes: their bits with no gaps, lowest first, as `mwckit stream --format raw` writes them.

use std::io::{self, BufRead, BufReader};

use mwckit_model::base_text;
use rug::{Assign, Integer};

use super::MAX_OUTPUT_BITS;
use super::error::Cause;
use super::unicode::{Bytes, peek};

/// So many printable bytes in a row are no chance.
const MIN_TEXT_BYTES: usize = 32;

pub(super) struct RawOutputs<'r> {
    bytes: BufReader<Bytes<'r>>,
    width: u32,
    base: Option<Integer>,
    /// The bits that are read but not yet used, and their number.
    pending: u128,
    pending_bits: u32,
    outputs: u64,
    pub(super) note: Option<String>,
}

impl<'r> RawOutputs<'r> {
    pub(super) fn new(bytes: Bytes<'r>, width: u32, base: Option<&Integer>) -> Result<Self, Cause> {
        if !(1..=MAX_OUTPUT_BITS).contains(&width) {
            return Err(Cause::RawBitsOutOfRange);
        }
        let (start, bytes) = peek(bytes)?;
        let is_printable = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        if start.len() >= MIN_TEXT_BYTES && start.iter().all(is_printable) {
            return Err(Cause::NotRaw);
        }
        let bytes = BufReader::with_capacity(1 << 16, bytes);
        Ok(Self { bytes, width, base: base.cloned(), pending: 0, pending_bits: 0, outputs: 0, note: None })
    }

    /// Reads the next output. Returns false at the end.
    pub(super) fn read(&mut self, output: &mut Integer) -> Result<bool, Cause> {
        self.refill()?;
        // Zeros that fill the last byte are no outputs.
        if self.pending_bits < u8::BITS && self.pending == 0 {
            return Ok(false);
        }
        for done in (0..self.width).step_by(u64::BITS as usize) {
            let bits = (self.width - done).min(u64::BITS);
            self.refill()?;
            if self.pending_bits < bits {
                self.note = Some("the last bytes are no whole output, and are passed over".to_owned());
                return Ok(false);
            }
            let word = self.pending as u64 & u64::MAX >> (u64::BITS - bits);
            self.pending >>= bits;
            self.pending_bits -= bits;
            if done == 0 {
                output.assign(word);
            } else {
                *output += Integer::from(word) << done;
            }
        }
        self.outputs += 1;
        match &self.base {
            Some(base) if *output >= *base => Err(Cause::RawAboveBase { place: self.outputs, base: base_text(base) }),
            _ => Ok(true),
        }
    }

    /// Makes a word of bits pending, unless the input ends before.
    fn refill(&mut self) -> io::Result<()> {
        while self.pending_bits < u64::BITS {
            let bytes = self.bytes.fill_buf()?;
            let (word, count) = match (bytes.first_chunk(), bytes.first()) {
                (Some(&word), _) => (u64::from_le_bytes(word), size_of::<u64>()),
                (None, Some(&byte)) => (byte.into(), 1),
                (None, None) => break,
            };
            self.pending |= u128::from(word) << self.pending_bits;
            self.pending_bits += u8::BITS * count as u32;
            self.bytes.consume(count);
        }
        Ok(())
    }
}
