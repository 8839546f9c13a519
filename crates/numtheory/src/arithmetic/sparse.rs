//! Montgomery multiplication (Montgomery 1985) modulo `m = h 2^k ± 1` with a short `h`, on GMP's product.
//!
//! REDC returns `(z + q m) / R` for `q = -z / m mod R`. Since `m = ±1 mod 2^k`, `q` is `∓z mod 2^k`, so the reduction
//! is one multiplication by `h` and takes linear time.

use rug::integer::Order::Lsf;
use rug::{Assign, Integer};

use super::monitor::Monitor;
use super::ring::{Adjustment, Ring};
use crate::effort::Stopped;
use crate::word;

/// With `R > 16 m`, operands below `4 m` give a product below `2 m`, so nothing needs a conditional step.
const HEADROOM_BITS: u32 = 4;

/// An element is `x R`, with `R = 2^(64 words)`.
pub(super) struct Sparse {
    modulus: Integer,
    twice: Integer,
    ends_in_plus_one: bool,
    words: usize,
    /// The zero words below `h`.
    gap: usize,
    high: Vec<u64>,
    product: Integer,
    buffer: Vec<u64>,
}

impl Sparse {
    /// `None` unless `h` fills at most a third of the modulus.
    pub(super) fn new(modulus: &Integer) -> Option<Self> {
        let ends_in_plus_one = !modulus.get_bit(1);
        let multiple = Integer::from(modulus - if ends_in_plus_one { 1 } else { -1 });
        let gap = multiple.find_one(0)? as usize / 64;
        let high: Vec<u64> = (multiple >> (64 * gap)).to_digits(Lsf);
        let words = (modulus.significant_bits() + HEADROOM_BITS).div_ceil(64) as usize;
        (2 * high.len() <= gap).then(|| Self {
            modulus: modulus.clone(),
            twice: Integer::from(modulus * 2),
            ends_in_plus_one,
            words,
            gap,
            high,
            product: Integer::new(),
            buffer: vec![0; 2 * words],
        })
    }

    fn reduce_into(&mut self, x: &mut Integer) {
        self.product.write_digits(&mut self.buffer, Lsf);
        for start in [0, self.gap] {
            let (done, rest) = self.buffer.split_at_mut((start + self.gap).min(self.words));
            let skipped = start + self.gap - done.len();
            // The quotient is the low part itself for a modulus that ends in -1, and its negative otherwise.
            let quotient = &mut done[start..];
            if self.ends_in_plus_one && negate(quotient) {
                add_word(rest, 1);
            }
            for (place, &digit) in self.high.iter().enumerate() {
                let (target, above) = rest[skipped + place..].split_at_mut(quotient.len());
                let mut carry = 0;
                for (sum, &q) in target.iter_mut().zip(&*quotient) {
                    (*sum, carry) = word::multiply_add(q, digit, *sum, carry);
                }
                add_word(above, carry);
            }
        }
        x.assign_digits(&self.buffer[self.words..], Lsf);
    }
}

/// The two's complement. False if all words are zero.
fn negate(words: &mut [u64]) -> bool {
    let Some(first) = words.iter().position(|&word| word != 0) else { return false };
    words[first] -= 1;
    words[first..].iter_mut().for_each(|word| *word = !*word);
    true
}

fn add_word(words: &mut [u64], mut carry: u64) {
    for word in words {
        let (sum, overflow) = word.overflowing_add(carry);
        *word = sum;
        if !overflow {
            return;
        }
        carry = 1;
    }
}

impl Ring for Sparse {
    type Element = Integer;

    const EXACT: bool = true;

    fn enter(&mut self, x: &Integer, _: &Monitor) -> Result<Integer, Stopped> {
        Ok(Integer::from(x << (64 * self.words)) % &self.modulus)
    }

    fn leave(&mut self, x: &Integer, _: &Monitor) -> Result<Integer, Stopped> {
        let mut plain = Integer::new();
        self.product.assign(x);
        self.reduce_into(&mut plain);
        Ok(plain)
    }

    fn product(
        &mut self,
        x: &mut Integer,
        y: Option<&Integer>,
        adjustment: Adjustment<&Integer>,
        _: &Monitor,
    ) -> Result<(), Stopped> {
        match y {
            Some(y) => self.product.assign(&*x * y),
            None => self.product.assign(x.square_ref()),
        }
        self.reduce_into(x);
        match adjustment {
            Adjustment::None => {}
            Adjustment::Double => *x <<= 1,
            Adjustment::Subtract(y) => {
                *x += &self.twice;
                *x -= y;
            }
        }
        Ok(())
    }
}
