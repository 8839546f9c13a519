//! The generators of mwckit-rng as NumPy draws from them: one call for each output, with the state in memory.

use std::mem::MaybeUninit;

use mwckit_rng::rand_core::Rng;
use mwckit_rng::rule::Rule;
use mwckit_rng::{CarryRng, Ranluxpp};

/// Up to this lag a step moves every digit down a place. Longer lags use a ring.
const LONGEST_SHIFTED_LAG: usize = 4;

pub(super) trait Generator {
    fn next_word(&mut self) -> u64;
    /// One output at the generator's own width: the unit of a jump.
    fn next_raw(&mut self) -> u64;
    /// Uniform in [0, 1).
    fn next_double(&mut self) -> f64 {
        double_of(self.next_word())
    }
    /// None if 32-bit draws are the halves of a word.
    fn next_short_word(&mut self) -> Option<u32> {
        None
    }
}

/// The top 53 bits over 2^53, as in NumPy's own generators: exactly (1 + h 2^-52) - (1 - l 2^-53), for the top 52
/// bits h and the next bit l. A cast would be x86's `cvtsi2sd`, which waits for the result of the call before.
#[inline]
pub(super) fn double_of(word: u64) -> f64 {
    const ONE: u64 = 1.0_f64.to_bits();
    f64::from_bits(ONE | word >> 12) - f64::from_bits(ONE - (word >> 11 & 1))
}

impl<R: Rule<Word = u64>, const LAG: usize> Generator for CarryRng<R, LAG> {
    /// Left alone, the compiler moves two digits with one vector load. The call before stored them apart, so store
    /// forwarding fails, and `Fmc256` takes three times as long (Granite Rapids, benches/run).
    #[inline]
    fn next_word(&mut self) -> u64 {
        if LAG > LONGEST_SHIFTED_LAG {
            return self.next_u64();
        }
        let mut rng = load_word_by_word(self);
        let word = rng.next_u64();
        *self = rng;
        word
    }

    #[inline]
    fn next_raw(&mut self) -> u64 {
        self.next_word()
    }
}

/// A copy by volatile loads, which the compiler may not merge.
#[inline(always)]
fn load_word_by_word<R: Rule<Word = u64>, const LAG: usize>(rng: &CarryRng<R, LAG>) -> CarryRng<R, LAG> {
    const { assert!(align_of::<CarryRng<R, LAG>>() == 8 && !std::mem::needs_drop::<CarryRng<R, LAG>>()) };
    let mut copy = MaybeUninit::<CarryRng<R, LAG>>::uninit();
    let (from, to) = (std::ptr::from_ref(rng).cast::<MaybeUninit<u64>>(), copy.as_mut_ptr().cast::<MaybeUninit<u64>>());
    for word in 0..size_of_val(rng) / 8 {
        // SAFETY: both values are aligned to whole words, and this one lies within them. `MaybeUninit` allows padding.
        unsafe { to.add(word).write(from.add(word).read_volatile()) };
    }
    // SAFETY: every byte was copied, and the generator is plain integers that own nothing.
    unsafe { copy.assume_init() }
}

impl Generator for Ranluxpp {
    fn next_word(&mut self) -> u64 {
        self.next_u64()
    }

    fn next_raw(&mut self) -> u64 {
        self.next_output().into()
    }

    fn next_double(&mut self) -> f64 {
        self.next_f64()
    }
}
