//! The number of steps between two states: a discrete logarithm in an interval, by baby-step giant-step (Shanks 1971).
//!
//! A giant step is a product modulo m. A baby step is a step of the generator itself, whose cost does not grow with the
//! lag: it turns h into (h + m y_0) / b, so the digits alone carry the fingerprint h mod p along. The table therefore
//! holds the giant steps, which are the fewer. Every match is confirmed by a modular power.

use rug::Integer;
use rug::integer::Order;

use crate::stream::{Returns, Source, Stream};
use crate::{Generator, State};

/// The reach of the first round. Each further one reaches [`GROWTH`] times as far, so near states are found at once.
const FIRST_REACH: u128 = 1 << 12;
const GROWTH: u128 = 16;
/// No search gets this far, and twice as much still fits an `i128`.
const MAX_REACH: u128 = 1 << 120;
/// The table and its filter then take 72 MB. Beyond that, only the baby steps grow.
const MAX_GIANT_STEPS: u128 = 1 << 22;
/// Limbs of digits made between two calls of `go_on`.
const BATCH: usize = 1 << 12;
/// The fingerprints are modulo a prime above this number, which has no pattern that a base could share.
const PRIMES_FROM: u64 = 0x4f1b_bcdc_bfa5_3e0a;

/// `go_on` said no.
struct Stopped;

impl Generator {
    /// The signed number of steps from `first` to `second` that is nearest to 0, if it is at most `within` in size. A
    /// state off the cycles stands for the one that it merges with.
    ///
    /// The time grows with the square root of `within`, up to about 2^44, and then in proportion. `go_on` is called
    /// often, with the distance that is ruled out so far; the answer is none if it returns false.
    pub fn distance(
        &self,
        first: &State,
        second: &State,
        within: &Integer,
        mut go_on: impl FnMut(u128) -> bool,
    ) -> Option<Integer> {
        let (m, from, to) = (self.modulus(), self.residue(first), self.residue(second));
        if from == to {
            // The residue 0 has two stuck states, h = 0 and h = m.
            let same_end = || self.numerator(first).is_positive() == self.numerator(second).is_positive();
            return (!within.is_negative() && (!from.is_zero() || same_end())).then(Integer::new);
        }
        if !within.is_positive() || Integer::from(from.gcd_ref(m)) != Integer::from(to.gcd_ref(m)) {
            return None;
        }
        // A cycle has fewer than m states.
        let limit = Integer::from(m >> 1).min(within.clone()).min(MAX_REACH.into()).to_u128()?;
        let search = DistanceSearch::new(self, from, to);
        let mut ruled_out = 0;
        while ruled_out < limit {
            let reach = (ruled_out * GROWTH).max(FIRST_REACH).min(limit);
            if let Some(distance) = search.round(reach as i128, &mut || go_on(ruled_out)).ok()? {
                return Some(distance.into());
            }
            ruled_out = reach;
        }
        None
    }
}

struct DistanceSearch<'g> {
    generator: &'g Generator,
    from: Integer,
    to: Integer,
    /// The state of the residue `to`.
    to_state: State,
    prime: u64,
}

impl<'g> DistanceSearch<'g> {
    fn new(generator: &'g Generator, from: Integer, to: Integer) -> Self {
        let mut prime = Integer::from(PRIMES_FROM).next_prime();
        while generator.base().is_divisible(&prime) {
            prime.next_prime_mut();
        }
        Self { generator, to_state: generator.state_from_residue(&to), from, to, prime: prime.to_u64_wrapping() }
    }

    fn fingerprint(&self, number: &Integer) -> u64 {
        Integer::from(number % self.prime).to_u64_wrapping()
    }

    /// `from` after j `stride` - `reach` steps is `to` after i steps, for some i below `stride`.
    fn round(&self, reach: i128, go_on: &mut dyn FnMut() -> bool) -> Result<Option<i128>, Stopped> {
        let (generator, m) = (self.generator, self.generator.modulus());
        // Roughly the baby steps that a giant step costs. It only balances the two halves of the work.
        let limbs = m.significant_digits::<u64>() as u128;
        let giant_cost = 12 + limbs * limbs.isqrt() / 2;
        let span = 2 * reach as u128;
        let stride = span.div_ceil((span / giant_cost).isqrt().clamp(1, MAX_GIANT_STEPS));

        let multiplier = generator.jump_multiplier(&stride.into());
        let mut residue = generator.jump_multiplier(&(-reach).into()) * &self.from % m;
        let giant_steps = span.div_ceil(stride) as usize + 1;
        let mut entries = Vec::with_capacity(giant_steps);
        for index in 0..giant_steps {
            entries.push((self.fingerprint(&residue), index as u32));
            residue *= &multiplier;
            residue %= m;
            if (limbs > 64 || index % BATCH == 0) && !go_on() {
                return Err(Stopped);
            }
        }
        let table = GiantSteps::new(entries);

        let mut nearest: Option<i128> = None;
        let rank = |distance: i128| (distance.abs(), distance < 0);
        self.take_baby_steps(stride, go_on, |steps, fingerprint| {
            for index in table.find(fingerprint) {
                let distance = i128::from(index) * stride as i128 - reach - steps as i128;
                if distance.abs() <= reach
                    && nearest.is_none_or(|nearest| rank(distance) < rank(nearest))
                    && generator.jump_multiplier(&distance.into()) * &self.from % m == self.to
                {
                    nearest = Some(distance);
                }
            }
        })?;
        Ok(nearest)
    }

    /// Visits the fingerprint of `to` after each number of steps below `count`.
    fn take_baby_steps(
        &self,
        count: u128,
        go_on: &mut dyn FnMut() -> bool,
        mut visit: impl FnMut(u128, u64),
    ) -> Result<(), Stopped> {
        let (generator, prime) = (self.generator, u128::from(self.prime));
        let inverse = generator.base().clone().invert(&self.prime.into()).expect("p does not divide b");
        let digit_weight = u128::from(self.fingerprint(&Integer::from(&inverse * generator.modulus())));
        let inverse = inverse.to_u128_wrapping();
        let (mut steps, mut fingerprint) = (0, self.fingerprint(&self.to));
        let mut step = |oldest_digit: u64| {
            visit(steps, fingerprint);
            fingerprint =
                ((u128::from(fingerprint) * inverse + u128::from(oldest_digit) * digit_weight) % prime) as u64;
            steps += 1;
            steps < count
        };
        if !self.to_state.digits.iter().all(|digit| step(self.fingerprint(digit))) {
            return Ok(());
        }
        let mut stream = Stream::new(generator, self.to_state.clone(), Returns::NewDigit).expect("the state is sound");
        let limbs_each = stream.width().div_ceil(64) as usize;
        let mut limbs = vec![0; BATCH.next_multiple_of(limbs_each)];
        let word = |digit: &[u64]| match digit {
            [word] => *word,
            _ => self.fingerprint(&Integer::from_digits(digit, Order::Lsf)),
        };
        while go_on() {
            stream.fill(&mut limbs);
            if !limbs.chunks_exact(limbs_each).all(|digit| step(word(digit))) {
                return Ok(());
            }
        }
        Err(Stopped)
    }
}

/// The fingerprints of the giant steps with their numbers, sorted, behind a bit array that turns away most misses.
struct GiantSteps {
    entries: Vec<(u64, u32)>,
    filter: Vec<u64>,
}

impl GiantSteps {
    fn new(mut entries: Vec<(u64, u32)>) -> Self {
        entries.sort_unstable();
        let mut filter = vec![0; (entries.len() / 4).next_power_of_two().max(1 << 12)];
        for &(fingerprint, _) in &entries {
            let (word, bits) = Self::place(fingerprint, filter.len());
            filter[word] |= bits;
        }
        Self { entries, filter }
    }

    fn place(fingerprint: u64, words: usize) -> (usize, u64) {
        ((fingerprint >> 12) as usize & (words - 1), 1 << (fingerprint & 63) | 1 << (fingerprint >> 6 & 63))
    }

    #[inline]
    fn find(&self, fingerprint: u64) -> impl Iterator<Item = u32> {
        let (word, bits) = Self::place(fingerprint, self.filter.len());
        let entries = if self.filter[word] & bits == bits { &self.entries[..] } else { &[] };
        let first = entries.partition_point(|entry| entry.0 < fingerprint);
        entries[first..].iter().take_while(move |entry| entry.0 == fingerprint).map(|entry| entry.1)
    }
}
