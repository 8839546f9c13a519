//! From outputs to the bytes that are printed.

use std::io::Write;

use rug::Integer;
use rug::integer::Order;

use crate::Result;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// Bytes: the outputs' bits with no gaps, lowest first
    Raw,
    /// One to a line
    Decimal,
    /// One to a line, after 0x
    Hex,
    /// One to a line, divided by their range, and so in [0, 1)
    Real,
}

/// Selects bits of each output and prints them.
pub(super) struct Encoder {
    format: Format,
    limbs_each: usize,
    shift: u32,
    bits: u32,
    /// The selected bits are below this.
    range: Integer,
    bytes: Vec<u8>,
    /// Raw bits that do not fill a word yet, and how many.
    pending: (u64, u32),
}

impl Encoder {
    pub(super) fn new(format: Format, width: u32, range: Integer, shift: u32, bits: Option<u32>) -> Result<Self> {
        let bits = bits.unwrap_or(width.saturating_sub(shift));
        if bits == 0 || bits.saturating_add(shift) > width {
            return Err(format!("an output has {width} bits: --shift and --bits must select some of those").into());
        }
        let range = (((range - 1_u32) >> shift) + 1_u32).min(Integer::from(1) << bits);
        Ok(Self {
            format,
            limbs_each: width.div_ceil(64) as usize,
            shift,
            bits,
            range,
            bytes: Vec::new(),
            pending: (0, 0),
        })
    }

    pub(super) fn encode(&mut self, limbs: &[u64]) -> &[u8] {
        self.bytes.clear();
        if self.limbs_each == 1 {
            self.encode_words(limbs);
        } else {
            for output in limbs.chunks_exact(self.limbs_each) {
                self.encode_integer(&(Integer::from_digits(output, Order::Lsf) >> self.shift).keep_bits(self.bits));
            }
        }
        &self.bytes
    }

    /// The last raw bits, padded with zeros to a byte.
    pub(super) fn finish(&mut self) -> &[u8] {
        let (word, count) = self.pending;
        self.bytes = word.to_le_bytes()[..count.div_ceil(8) as usize].to_vec();
        &self.bytes
    }

    fn encode_words(&mut self, outputs: &[u64]) {
        let (shift, mask) = (self.shift, u64::MAX >> (64 - self.bits));
        let words = outputs.iter().map(|output| output >> shift & mask);
        match (self.format, self.bits) {
            (Format::Raw, 64) => self.bytes.extend(words.flat_map(u64::to_le_bytes)),
            (Format::Raw, 32) => self.bytes.extend(words.flat_map(|word| (word as u32).to_le_bytes())),
            (Format::Raw, bits) => words.for_each(|word| self.pack(word, bits)),
            (Format::Real, _) => words.for_each(|word| self.print_real(&word.into())),
            _ => words.for_each(|word| self.print(word)),
        }
    }

    fn encode_integer(&mut self, output: &Integer) {
        match self.format {
            Format::Raw => {}
            Format::Real => return self.print_real(output),
            _ => return self.print(output),
        }
        let mut limbs = vec![0; self.bits.div_ceil(64) as usize];
        output.write_digits(&mut limbs, Order::Lsf);
        for (limb, done) in limbs.into_iter().zip((0..).step_by(64)) {
            self.pack(limb, (self.bits - done).min(64));
        }
    }

    #[inline]
    fn pack(&mut self, word: u64, bits: u32) {
        let (pending, count) = self.pending;
        let joined = u128::from(word) << (count % 64) | u128::from(pending);
        self.pending = if count + bits < 64 {
            (joined as u64, count + bits)
        } else {
            self.bytes.extend((joined as u64).to_le_bytes());
            ((joined >> 64) as u64, count + bits - 64)
        };
    }

    /// The nearest double, as C's division gives it. A wider output is cut to 53 bits, so that none rounds up to 1.
    fn print_real(&mut self, output: &Integer) {
        const DOUBLE_BITS: u32 = f64::MANTISSA_DIGITS;
        let real = if self.range.significant_bits() <= DOUBLE_BITS {
            output.to_f64() / self.range.to_f64()
        } else {
            (Integer::from(output << DOUBLE_BITS) / &self.range).to_f64() / (1_u64 << DOUBLE_BITS) as f64
        };
        let _ = writeln!(self.bytes, "{real}");
    }

    fn print(&mut self, output: impl std::fmt::Display + std::fmt::LowerHex) {
        // Writing to a Vec cannot fail.
        if self.format == Format::Hex {
            let digits = format!("{output:x}");
            let zeros = "0".repeat(self.bits.div_ceil(4) as usize - digits.len());
            let _ = writeln!(self.bytes, "0x{zeros}{digits}");
        } else {
            let _ = writeln!(self.bytes, "{output}");
        }
    }
}
