//! RANLUX as the LCG that it is (Sibidanov, "A revision of the subtract-with-borrow random number generators", 2017).

mod modular;

use core::convert::Infallible;

use rand_core::{SeedableRng, TryRng};

use crate::jump::{Jump, Jumpable, Leap};
use crate::{Ranlux24Base, StateError};
use modular::{LIMBS, Limbs, multiply, power};

const DIGITS: usize = 24;
const DIGIT_BITS: u32 = 24;
const DIGIT_BYTES: usize = 3;

/// RANLUX++: of every 2048 digits of RANLUX's recurrence it makes 24, with one 576-bit multiplication.
///
/// `seed_from_u64` and `next_f64` give the doubles of ROOT's `RanluxppEngine2048` that takes 48 bits for each, for every
/// seed but 0. ROOT has also had an engine of that name with 52 bits a double, whose numbers are different.
///
/// ```
/// use mwckit_rng::rand_core::SeedableRng;
/// use mwckit_rng::{Jumpable, Ranluxpp};
///
/// let mut rng = Ranluxpp::seed_from_u64(314_159_265);
/// assert!((0.0..1.0).contains(&rng.next_f64()));
///
/// // Seeds 1, 2, 3..., at one multiplication each.
/// let mut streams = Ranluxpp::seed_from_u64(1).streams(Ranluxpp::seed_jump());
/// assert_eq!(streams.nth(999), Some(Ranluxpp::seed_from_u64(1000)));
/// ```
pub type Ranluxpp = RanluxLcg<2048>;

/// RANLUX at the luxury level `P`: the stream of `Discard<Ranlux24Base, P, 24>`, at a cost that does not grow with `P`.
///
/// Lüscher's levels 0 to 4 are 24, 48, 97, 223 and 389. The outputs are RANLUX's 24-bit digits, not the bits of the
/// LCG's state, which are biased.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RanluxLcg<const P: u64> {
    lcg: Limbs,
    /// The digits of `lcg`, and padding so that eight bytes can be read from any of them.
    bytes: [u8; 8 * (LIMBS + 1)],
    /// Digits taken from `bytes`; below `DIGITS`.
    pub(crate) used: usize,
}

impl<const P: u64> RanluxLcg<P> {
    const MULTIPLIER: Limbs = {
        assert!(P >= DIGITS as u64, "the luxury level must be at least 24");
        power(&modular::STEP, P as u128)
    };
    const SEED_MULTIPLIER: Limbs = power(&Self::MULTIPLIER, 1 << 96);

    fn at(lcg: Limbs) -> Self {
        let mut rng = Self { lcg, bytes: [0; 8 * (LIMBS + 1)], used: 0 };
        rng.move_to(lcg, 0);
        rng
    }

    #[inline(always)]
    fn move_to(&mut self, lcg: Limbs, used: usize) {
        for (chunk, limb) in self.bytes.chunks_exact_mut(8).zip(modular::to_digits(&lcg)) {
            chunk.copy_from_slice(&limb.to_le_bytes());
        }
        self.lcg = lcg;
        self.used = used;
    }

    /// Starts a block at the next output of `base`.
    pub fn new(base: &Ranlux24Base) -> Self {
        Self::at(multiply(&base.lcg_state(), &const { power(&modular::STEP, DIGITS as u128) }))
    }

    /// The generator whose next 24 outputs are the digits of this LCG state, given least significant limb first.
    ///
    /// # Errors
    /// The state is 0, or not below the modulus 2^576 - 2^240 + 1.
    pub fn from_lcg_state(state: [u64; 9]) -> Result<Self, StateError> {
        check(&state).map(|()| Self::at(state))
    }

    /// The LCG state of the block that holds the next output. [`Ranlux24Base::from_lcg_state`] gives its digits.
    pub fn lcg_state(&self) -> [u64; 9] {
        self.lcg
    }

    /// The distance from one seed of `seed_from_u64` to the next: 2^96 blocks.
    pub fn seed_jump() -> Jump<Self> {
        Jump((Self::SEED_MULTIPLIER, 0))
    }

    /// One 24-bit digit.
    #[inline]
    pub fn next_output(&mut self) -> u32 {
        self.take(1) as u32
    }

    /// A multiple of 2^-48 in [0, 1), from two digits.
    #[inline]
    pub fn next_f64(&mut self) -> f64 {
        self.take(2) as i64 as f64 / (1_u64 << 48) as f64
    }

    /// The low 64 bits of `count` digits, for a count up to 3.
    #[inline(always)]
    fn take(&mut self, count: usize) -> u64 {
        if self.used > DIGITS - count {
            return self.take_across_blocks(count);
        }
        let mut word = [0; 8];
        word.copy_from_slice(&self.bytes[DIGIT_BYTES * self.used..][..8]);
        self.consume(count);
        u64::from_le_bytes(word) & u64::MAX >> 64_u32.saturating_sub(count as u32 * DIGIT_BITS)
    }

    #[cold]
    fn take_across_blocks(&mut self, count: usize) -> u64 {
        crate::output::gather(count as u32 * DIGIT_BITS, DIGIT_BITS, || self.next_output().into())
    }

    #[inline(always)]
    fn consume(&mut self, count: usize) {
        self.used += count;
        if self.used == DIGITS {
            self.next_block();
        }
    }

    #[inline(never)]
    fn next_block(&mut self) {
        self.move_to(multiply(&self.lcg, &Self::MULTIPLIER), 0);
    }
}

fn check(state: &Limbs) -> Result<(), StateError> {
    match (modular::is_reduced(state), *state == [0; LIMBS]) {
        (false, _) => Err(StateError::Residue),
        (_, true) => Err(StateError::Stuck),
        _ => Ok(()),
    }
}

impl Ranlux24Base {
    /// The state of the equivalent LCG, least significant limb first. Each output multiplies it by 2^-24.
    pub fn lcg_state(&self) -> [u64; 9] {
        let (digits, borrow) = self.state();
        let mut bytes = [0; 8 * LIMBS];
        for (chunk, digit) in bytes.chunks_exact_mut(DIGIT_BYTES).zip(digits) {
            chunk.copy_from_slice(&digit.to_le_bytes()[..DIGIT_BYTES]);
        }
        modular::from_digits(&rand_core::utils::read_words(&bytes), borrow == 1)
    }

    /// The state on a cycle that has this [`Self::lcg_state`].
    ///
    /// # Errors
    /// The state is 0, or not below the modulus 2^576 - 2^240 + 1.
    pub fn from_lcg_state(state: [u64; 9]) -> Result<Self, StateError> {
        let mut block = Ranluxpp::from_lcg_state(state)?;
        let borrow = modular::from_digits(&modular::to_digits(&state), false) != state;
        Self::from_state(core::array::from_fn(|_| block.next_output()), u32::from(borrow))
    }
}

impl<const P: u64> TryRng for RanluxLcg<P> {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.take(2) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.take(3))
    }

    fn try_fill_bytes(&mut self, mut bytes: &mut [u8]) -> Result<(), Infallible> {
        while !bytes.is_empty() {
            let ready = &self.bytes[DIGIT_BYTES * self.used..DIGIT_BYTES * DIGITS];
            let (now, later) = bytes.split_at_mut(ready.len().min(bytes.len()));
            now.copy_from_slice(&ready[..now.len()]);
            self.consume(now.len().div_ceil(DIGIT_BYTES));
            bytes = later;
        }
        Ok(())
    }
}

impl<const P: u64> SeedableRng for RanluxLcg<P> {
    type Seed = [u8; 32];

    fn from_seed(seed: [u8; 32]) -> Self {
        Self::new(&Ranlux24Base::from_seed(seed))
    }

    /// Seed n starts 2^96 n blocks after the LCG state 1, so no two seeds overlap. The digits of 1 itself are nearly
    /// all zero, so seed 0 stands for 2^64.
    fn seed_from_u64(seed: u64) -> Self {
        Self::at(power(&Self::SEED_MULTIPLIER, if seed == 0 { 1 << 64 } else { u128::from(seed) }))
    }
}

impl<const P: u64> Leap for RanluxLcg<P> {
    /// The multiplier of the whole blocks, and a number of digits below `DIGITS`.
    type Distance = (Limbs, usize);

    fn unit(outputs: bool) -> Self::Distance {
        (modular::ONE, usize::from(outputs))
    }

    fn unit_back() -> Self::Distance {
        (power(&modular::STEP_BACK, P.into()), DIGITS - 1)
    }

    fn add(first: &Self::Distance, second: &Self::Distance) -> Self::Distance {
        let blocks = multiply(&first.0, &second.0);
        let digits = first.1 + second.1;
        if digits < DIGITS { (blocks, digits) } else { (multiply(&blocks, &Self::MULTIPLIER), digits - DIGITS) }
    }

    fn leap(&mut self, distance: &Self::Distance) {
        let (lcg, used) = Self::add(&(self.lcg, self.used), distance);
        self.move_to(lcg, used);
    }
}

impl<const P: u64> Jumpable for RanluxLcg<P> {}
