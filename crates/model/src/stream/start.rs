//! Where a stream starts: seeds and skips. `mwckit-rng` and emitted code seed in the same way, so it may never change.

use std::ops::RangeInclusive;

use mwckit_numtheory::{Effort, power as modular_power};
use rug::Integer;
use rug::integer::Order;
use rug::ops::RemRounding;

use crate::radix::power;
use crate::state::carry_convention;
use crate::{Family, Generator, State};

/// At least half of all residues are not stuck, unless all are.
const DRAWS: usize = 256;

/// A generator that no seed can start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("every seed gives a stuck state: give a larger lag or multiplier")]
pub struct AllStuck;

/// SplitMix64 (Steele, Lea and Flood 2014, with Stafford's 13th mixer).
pub(crate) struct SplitMix(pub(crate) u64);

impl SplitMix {
    pub(crate) const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;

    pub(crate) fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(Self::INCREMENT);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// As many words as `count - 1` has, at least one, the first lowest, modulo `count`.
    pub(crate) fn below(&mut self, count: &Integer) -> Integer {
        let words = Integer::from(count - 1).significant_digits::<u64>().max(1);
        Integer::from_digits(&(0..words).map(|_| self.word()).collect::<Vec<_>>(), Order::Lsf) % count
    }
}

impl Generator {
    /// The carries that a seed may give. For `mwc` they are 1 to a - 2, which leaves out both stuck states.
    pub fn seed_carries(&self) -> RangeInclusive<Integer> {
        let sum: Integer = self.terms().iter().map(|(_, coefficient)| coefficient).sum();
        let (_, offset) = carry_convention(self.family());
        if sum < 2 { Integer::new()..=Integer::new() } else { Integer::from(1 - offset)..=sum - 1 - offset }
    }

    /// The state of a seed. SplitMix64 draws the digits, oldest first, then one of [`Generator::seed_carries`], each by
    /// a remainder. A state that gets stuck is drawn again.
    pub fn seeded(&self, seed: u64) -> Result<State, AllStuck> {
        self.seeded_in_words(seed).map_or_else(|| self.drawn(&mut SplitMix(seed)), Ok)
    }

    /// The first draw for an MWC of one-word digits, unless that is stuck. Its carry puts it on a cycle, so it gets stuck
    /// only if it is a fixed point: all digits are x, and c (b-1) = x (a-1).
    fn seeded_in_words(&self, seed: u64) -> Option<State> {
        let is_mwc = matches!(self.family(), Family::Mwc | Family::Fmc);
        let multiplier = self.multiplier()?.to_u64().filter(|&a| is_mwc && a > 2)?;
        let top = u64::try_from(self.base().to_u128()? - 1).ok()?;
        let mut words = SplitMix(seed);
        let digit = |word: u64| top.checked_add(1).map_or(word, |base| word % base);
        let digits: Vec<Integer> = (0..self.lag()).map(|_| digit(words.word()).into()).collect();
        let carry = words.word() % (multiplier - 2) + 1;
        let may_be_fixed = u128::from(carry) * u128::from(top) == digits[0].to_u128()? * u128::from(multiplier - 1);
        (!may_be_fixed).then(|| State { digits, carry: carry.into() })
    }

    pub(crate) fn drawn(&self, words: &mut SplitMix) -> Result<State, AllStuck> {
        let (least, greatest) = self.seed_carries().into_inner();
        let carries = greatest - &least + 1;
        let draw = || State {
            digits: (0..self.lag()).map(|_| words.below(self.base())).collect(),
            carry: words.below(&carries) + &least,
        };
        std::iter::repeat_with(draw).take(DRAWS).find(|state| !self.gets_stuck(state)).ok_or(AllStuck)
    }

    /// Whether the state ends in a cycle of one step.
    pub fn gets_stuck(&self, state: &State) -> bool {
        (self.residue(state) * Integer::from(self.base() - 1)).is_divisible(self.modulus())
    }

    /// b^-steps modulo m: what that many steps multiply the residue by. Negative steps go back.
    pub fn jump_multiplier(&self, steps: &Integer) -> Integer {
        self.base().clone().pow_mod(&Integer::from(-steps), self.modulus()).expect("b is coprime to m")
    }

    /// The state after `steps` steps, by one modular power.
    ///
    /// Negative steps go back along the cycle that the state lies on or runs into.
    pub fn skipped(&self, state: State, steps: &Integer) -> State {
        self.skipped_within(state, steps, &Effort::new()).expect("the effort has no limit")
    }

    /// As [`Generator::skipped`]. None if the effort ends first.
    pub fn skipped_within(&self, state: State, steps: &Integer, effort: &Effort) -> Option<State> {
        if steps.is_zero() {
            return Some(state);
        }
        let (m, start) = (self.modulus(), self.numerator(&state));
        drop(state);
        // A residue names only the state on a cycle. Each step divides the distance of h from 0..=m by b.
        let distance =
            if start.is_negative() { Integer::from(-&start) } else { Integer::from(&start - m).max(0.into()) };
        let settling_steps = distance.significant_bits().div_ceil(self.base().significant_bits() - 1);
        let end = match steps.to_u32().filter(|&steps| steps < settling_steps) {
            Some(steps) => {
                let span = power(self.base(), steps as usize);
                (self.expansion(&start, &span) * m + start).div_exact(&span)
            }
            // The residue 0 has two stuck states, h = 0 and h = m.
            None if start.is_divisible(m) => start.clamp(&0, m),
            None => {
                let multiplier = modular_power(&self.special_modulus(), self.base(), &Integer::from(-steps), effort)?;
                (multiplier * start).rem_euc(m)
            }
        };
        Some(self.state_from_numerator(&end))
    }
}
