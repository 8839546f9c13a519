//! Sources that call a function for each output.

use rug::Integer;
use rug::integer::Order;

use super::Source;

/// So many low bits, at most 64, of what a function returns.
pub(crate) struct Words<F>(pub(crate) u32, pub(crate) F);

impl<F: FnMut() -> u64> Source for Words<F> {
    fn width(&self) -> u32 {
        self.0
    }

    fn fill(&mut self, limbs: &mut [u64]) {
        let mask = u64::MAX >> (64 - self.0);
        limbs.fill_with(|| self.1() & mask);
    }
}

/// What a function returns, which has at most so many bits.
pub(crate) struct Integers<F>(pub(crate) u32, pub(crate) F);

impl<F: FnMut() -> Integer> Source for Integers<F> {
    fn width(&self) -> u32 {
        self.0
    }

    fn fill(&mut self, limbs: &mut [u64]) {
        for output in limbs.chunks_exact_mut(self.0.div_ceil(64) as usize) {
            self.1().write_digits(output, Order::Lsf);
        }
    }
}
