//! From candidates to probable primes: the sieve, any early scores, then base-2 Fermat tests in a kernel.
//!
//! Moduli that are too large for a kernel, or as small as the sieving primes, are tested one by one, on the
//! arithmetic of `numtheory`.

use std::ops::Range;

use mwckit_model::Generator;
use mwckit_numtheory::{Effort, Modulus, is_prime_u64, power};
use rug::Integer;
use rug::ops::DivRounding;

use crate::batched::Batched;
use crate::early_scores::EarlyScores;
use crate::sieve::Sieve;
use crate::space::Line;
use crate::survivor::{Stage, Survivor};

/// The candidates of a line that may be hits, in order, and the offsets that were left to the tests, in no order.
pub(crate) fn line(batched: &Batched, sieve: &Sieve, early_scores: Option<&EarlyScores>) -> (Vec<Survivor>, Vec<u32>) {
    let line = batched.line;
    let smallest_power = sieve.target().powers.iter().copied().min().unwrap_or(line.power);
    let tiny = offsets_up_to(line, smallest_power, &Integer::from(&line.base + 1).max(sieve.sound_above().into()));
    let mut offsets = sieve.survivors(line, batched.kernel);
    if !tiny.is_empty() {
        offsets.retain(|offset| !tiny.contains(offset));
    }
    if let Some(early_scores) = early_scores {
        early_scores.retain_in_line(line, &mut offsets);
    }
    let mut survivors = batched.survivors(offsets.clone());
    offsets.extend(tiny.clone());
    let place = survivors.partition_point(|survivor| survivor.offset < tiny.start);
    survivors.splice(place..place, tiny.map(|offset| Survivor { offset, stage: Stage::Untested }));
    (survivors, offsets)
}

/// The offsets whose modulus is at most `bound`: one end of the line, since the moduli are monotonic.
fn offsets_up_to(line: &Line, power: usize, bound: &Integer) -> Range<u32> {
    let (first, step) = line.moduli(power);
    let within = |offset: Integer| offset.clamp(&0, &line.len).to_u32_wrapping();
    if step.is_positive() {
        0..within((bound - first).div_floor(step) + 1)
    } else {
        within((bound - first).div_ceil(step))..line.len
    }
}

/// Whether one of `primes` divides the modulus, or for a safe prime its half. Small moduli are left to the test.
pub(crate) fn has_small_factor(m: &Integer, safe: bool, primes: &[u32]) -> bool {
    let divides =
        |&p: &u32| if p == 2 { m.is_even() || safe && m.mod_u(4) == 1 } else { m.mod_u(p) <= u32::from(safe) };
    m.significant_bits() > 64 && primes.iter().any(divides)
}

/// The base-2 test of one generator's modulus, and for a safe prime of its half. False if `effort` stops it.
pub(crate) fn is_probable(generator: &Generator, safe: bool, effort: &Effort) -> bool {
    let fermat = |n: Modulus| power(&n, &2.into(), &Integer::from(n.value() - 1), effort).is_some_and(|x| x == 1);
    let passes = |n: Integer| match n.to_u64() {
        Some(word) => is_prime_u64(word),
        None => n.is_odd() && Modulus::in_base(n, generator.base()).is_ok_and(fermat),
    };
    passes(generator.modulus().clone()) && (!safe || passes(Integer::from(generator.modulus() >> 1)))
}
