//! Gerbicz's check of a chain of squarings, in Li's form for any exponent (Li and Gallot 2022, "An Efficient
//! Modular Exponentiation Proof Scheme").
//!
//! Cut the exponent into blocks `e_0, e_1, ...` of `B` bits, of which the first may have only `r <= B`. The residues at
//! their ends satisfy `x_1 = x_0^(2^r) g^e_0` and `x_(i+1) = x_i^(2^B) g^e_i`. With `d = x_1 x_2 ... x_(t-1)`, the
//! product of these `t` equations is
//!
//! ```text
//! d x_t = x_0^(2^r) d^(2^B) g^(e_0 + ... + e_(t-1)).
//! ```
//!
//! A wrong product in any block multiplies one side by a factor that the other lacks. The check costs one
//! multiplication for each block and `B` squarings, so `B` is near the square root of the segment's length.

use std::time::Instant;

use rug::Integer;

use super::Chain;
use super::residues::Residues;
use super::segment::{CheckOutcome, ChecksummedState, Segment};
use super::window::SlidingWindow;
use crate::arithmetic::ring::Ring;
use crate::effort::Stopped;

/// With fewer blocks the check would square the same numbers as the chain did, and repeat its errors of rounding.
const FEWEST_BLOCKS: u32 = 3;
const SHORTEST_BLOCK: u32 = 4;

/// From this length an exponent has [`FEWEST_BLOCKS`].
pub(super) const SHORTEST_EXPONENT_BITS: u32 = FEWEST_BLOCKS * SHORTEST_BLOCK;

/// Rough costs of a product, in seconds per bit of the modulus. They only choose the length of a block.
const TRANSFORM_COST: f64 = 3e-10;
const GMP_COST: f64 = 4e-9;

/// The blocks that are complete.
struct Blocks<E> {
    /// `B`.
    length: u32,
    /// `t`.
    count: u32,
    bits_left: u32,
    /// `x_t`.
    last: E,
    /// `d`, unless it is the empty product.
    product: Option<E>,
    /// `e_0 + ... + e_(t-1)`.
    exponent_sum: Integer,
}

/// Runs from `start` until a check is due, and checks.
pub(super) fn segment<R: Ring>(
    ring: &mut Residues<R>,
    chain: &Chain,
    start: &ChecksummedState,
) -> Result<Segment, Stopped> {
    let cost = f64::from(ring.bits()) * if R::EXACT { GMP_COST } else { TRANSFORM_COST };
    let steps = start.bits_left.min((chain.segment_time.as_secs_f64() / cost) as u32);
    let mut blocks = Blocks {
        length: steps.isqrt().max(SHORTEST_BLOCK),
        count: 0,
        bits_left: start.bits_left,
        last: ring.enter(&start.residues[0])?,
        product: None,
        exponent_sum: Integer::new(),
    };
    let began = Instant::now();
    let ones = chain.exponent.count_ones().unwrap_or(0).min(steps);
    let window = SlidingWindow::new(ring, chain.element, ones)?;
    while blocks.bits_left > 0 && (blocks.count < FEWEST_BLOCKS || began.elapsed() < chain.segment_time) {
        if chain.store.is_none() {
            blocks.add(ring, chain, &window)?;
        } else if blocks.count < FEWEST_BLOCKS {
            // A stop is put off until there is something to check and to save.
            chain.monitor.with_grace(|| blocks.add(ring, chain, &window))?;
        } else if chain.monitor.is_stopped() || blocks.add(ring, chain, &window).is_err() {
            break;
        }
    }
    drop(window);
    chain.monitor.with_grace(|| blocks.check(ring, chain, start))
}

impl<E: Clone> Blocks<E> {
    /// Adds the next block. If that is stopped, the blocks before it can still be checked.
    fn add<R: Ring<Element = E>>(
        &mut self,
        ring: &mut Residues<R>,
        chain: &Chain,
        window: &SlidingWindow<R>,
    ) -> Result<(), Stopped> {
        let (mut x, low) = (self.last.clone(), (self.bits_left - 1) / self.length * self.length);
        window.advance(ring, &mut x, chain.exponent, low..self.bits_left, &|left| chain.monitor.set_bits_left(left))?;
        match &mut self.product {
            Some(product) => ring.multiply(product, &self.last)?,
            None => self.product = (self.count > 0).then(|| self.last.clone()),
        }
        self.exponent_sum += Integer::from(chain.exponent >> low).keep_bits(self.bits_left - low);
        self.last = x;
        self.count += 1;
        self.bits_left = low;
        Ok(())
    }

    /// `x_0` and `g` enter the ring afresh and GMP multiplies `d x_t`, so that the conversions are checked as well.
    fn check<R: Ring<Element = E>>(
        self,
        ring: &mut Residues<R>,
        chain: &Chain,
        start: &ChecksummedState,
    ) -> Result<Segment, Stopped> {
        let end = ChecksummedState::new(self.bits_left, vec![ring.leave(&self.last)?]);
        let mut right = self.product.map_or_else(|| ring.enter(Integer::ONE), Ok)?;
        let product = ring.leave(&right)?;

        let (sum, first_length) = (&self.exponent_sum, (start.bits_left - 1) % self.length + 1);
        let window = SlidingWindow::new(ring, chain.element, sum.count_ones().unwrap_or(0))?;
        if sum.significant_bits() > self.length {
            let mut overflow = ring.enter(chain.element)?;
            window.advance(ring, &mut overflow, sum, self.length..sum.significant_bits() - 1, &drop)?;
            ring.multiply(&mut right, &overflow)?;
        }
        window.advance(ring, &mut right, sum, first_length..self.length, &drop)?;
        let first = ring.enter(&start.residues[0])?;
        ring.multiply(&mut right, &first)?;
        window.advance(ring, &mut right, sum, 0..first_length, &drop)?;
        let right = ring.leave(&right)?;

        let left = chain.multiply(&product, &end.residues[0])?;
        Ok(Segment { end, outcome: CheckOutcome::new(left == right, left == 0) })
    }
}
