//! Lüscher's decimation, with lengths that are chosen at run time.
//!
//! The kept digits are the start of the b-adic expansion of -h/m, and a whole block multiplies h by b^-length. So a block
//! costs two products, however long it is (Sibidanov 2017).

use rug::integer::Order;
use rug::{Assign, Integer};

use crate::radix::power;
use crate::stream::Source;
use crate::{Generator, State};

/// Lüscher's decimation: of every `length` digits, `kept` successive ones are outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// The digits of a block.
    pub length: usize,
    /// The digits that are kept.
    pub kept: usize,
    /// The low bits of a digit that are no part of its output.
    pub(super) dropped_bits: u32,
}

/// Why a generator cannot run in blocks of some length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BlockError {
    #[error("--block is for RANLUX, and others that have two lags and a base 2^w of at most 64 bits")]
    NoRanlux,
    #[error("this generator keeps {kept} digits of a block, so --block must be at least {kept}")]
    TooShort { kept: usize },
}

impl Block {
    /// For a base 2^w of at most 64 bits.
    #[doc(hidden)]
    pub fn new(length: usize, kept: usize, dropped_bits: u32) -> Self {
        Self { length, kept, dropped_bits }
    }

    /// The steps that skip so many outputs, `used` outputs into a block, and how far into its block that ends.
    pub(super) fn steps(self, used: usize, outputs: &Integer) -> (Integer, usize) {
        let (blocks, then_used) = Integer::from(outputs + used).div_rem_euc(self.kept.into());
        (blocks * self.length + &then_used - used, then_used.to_usize_wrapping())
    }
}

pub(super) struct Discarding {
    block: Block,
    digit_bits: u32,
    modulus: Integer,
    /// -1/m modulo b^kept.
    digit_factor: Integer,
    /// b^-length modulo m. A stuck state has none, as h = m must not be reduced to 0.
    block_multiplier: Option<Integer>,
    /// The h of the state that holds the next block's outputs.
    numerator: Integer,
    /// Room for a product.
    product: Integer,
    /// The current block's outputs, side by side.
    limbs: Vec<u64>,
    used: usize,
}

impl Discarding {
    pub(super) fn new(generator: &Generator, state: State, block: Block, used: usize) -> Self {
        let numerator = generator.numerator(&generator.skipped(state, &(Integer::from(generator.lag()) - used)));
        let is_stuck = numerator.is_divisible(generator.modulus());
        let mut stream = Self {
            block,
            digit_bits: generator.output_width(),
            modulus: generator.modulus().clone(),
            digit_factor: generator.expansion(Integer::ONE, &power(generator.base(), block.kept)),
            block_multiplier: (!is_stuck).then(|| generator.jump_multiplier(&block.length.into())),
            numerator,
            product: Integer::new(),
            limbs: vec![0; (block.kept * generator.output_width() as usize).div_ceil(64) + 1],
            used,
        };
        stream.next_block();
        stream
    }

    fn next_block(&mut self) {
        self.product.assign(&self.numerator * &self.digit_factor);
        self.product.keep_bits_mut(self.block.kept as u32 * self.digit_bits);
        self.product.write_digits(&mut self.limbs, Order::Lsf);
        if let Some(multiplier) = &self.block_multiplier {
            // A product in place would be copied first.
            self.product.assign(&self.numerator * multiplier);
            self.numerator.assign(self.product.modulo_ref(&self.modulus));
        }
    }
}

impl Source for Discarding {
    fn width(&self) -> u32 {
        self.digit_bits - self.block.dropped_bits
    }

    fn fill(&mut self, mut outputs: &mut [u64]) {
        let mask = u64::MAX >> (64 - self.width());
        let digit_bits = self.digit_bits as usize;
        while !outputs.is_empty() {
            if self.used == self.block.kept {
                self.next_block();
                self.used = 0;
            }
            let (now, later) = outputs.split_at_mut(outputs.len().min(self.block.kept - self.used));
            let starts = (self.used * digit_bits + self.block.dropped_bits as usize..).step_by(digit_bits);
            for (output, start) in now.iter_mut().zip(starts) {
                let pair = u128::from(self.limbs[start / 64]) | u128::from(self.limbs[start / 64 + 1]) << 64;
                *output = (pair >> (start % 64)) as u64 & mask;
            }
            self.used += now.len();
            outputs = later;
        }
    }
}
