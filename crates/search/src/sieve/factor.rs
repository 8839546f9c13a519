//! Factors many terms of an arithmetic progression of words by one sieve (Crandall and Pomerance 2005, section 3.2).

use mwckit_numtheory::{Effort, WordMontgomery, factor, is_prime_u64};
use rug::Integer;

use super::{ecm, primes_to};
use crate::modular::PrimeFields;

/// The sieve's depth for each number to factor. One more prime costs about 20 ns, and beyond this depth that is more
/// than the splitting that it saves.
const DEPTH_PER_NUMBER: u64 = 128;
const DEEPEST: u64 = 1 << 24;
/// Below this, Pollard's rho in `numtheory` is as fast as the elliptic curves.
const SMALLEST_FOR_CURVES: u64 = 1 << 42;

/// The primes of first + step k, ascending and with their exponents, for each k of `offsets`. The offsets ascend, and
/// their terms are from 1 to 2^64 - 1.
pub(crate) fn factor_terms(first: &Integer, step: &Integer, offsets: &[u32]) -> Vec<Vec<(u64, u32)>> {
    let Some((&lowest, &highest)) = offsets.first().zip(offsets.last()) else { return Vec::new() };
    let (start, stride) = (first.to_u64_wrapping(), step.to_u64_wrapping());
    let mut rests: Vec<u64> = offsets.iter().map(|&k| start.wrapping_add(stride.wrapping_mul(k.into()))).collect();
    let largest = rests[0].max(rests[rests.len() - 1]);
    let depth = largest.isqrt().min(DEPTH_PER_NUMBER * offsets.len() as u64).clamp(2, DEEPEST);

    let mut factors: Vec<Vec<(u64, u32)>> = offsets.iter().map(|_| Vec::with_capacity(8)).collect();
    let mut divide = |number: usize, prime: u64| {
        let (rest, mut exponent) = (&mut rests[number], 0);
        while rest.is_multiple_of(prime) {
            *rest /= prime;
            exponent += 1;
        }
        factors[number].extend((exponent > 0).then_some((prime, exponent)));
    };
    (0..offsets.len()).for_each(|number| divide(number, 2));

    let (wanted, span) = (RankedSet::new(offsets), u64::from(highest - lowest) + 1);
    let minus_first = -(Integer::from(step * lowest) + first);
    let mut primes = primes_to(depth as u32).skip(1).map(u64::from).peekable();
    while primes.peek().is_some() {
        let chunk = PrimeFields::new(primes.by_ref().take(PrimeFields::CHUNK));
        let reciprocals = chunk.reciprocals(step);
        let roots = chunk.plain(&chunk.products(&chunk.residues(&minus_first), &reciprocals));
        for ((&WordMontgomery { n: prime, .. }, mut k), reciprocal) in chunk.fields.iter().zip(roots).zip(reciprocals) {
            if reciprocal == 0 {
                // The prime divides the step, and so all terms or none.
                (0..offsets.len()).for_each(|number| divide(number, prime));
                continue;
            }
            while k < span {
                wanted.rank(k as usize).into_iter().for_each(|number| divide(number, prime));
                k += prime;
            }
        }
    }
    for (factors, rest) in factors.iter_mut().zip(rests).filter(|&(_, rest)| rest > 1) {
        push_large_primes(rest, depth, factors);
        factors.sort_unstable();
    }
    factors
}

/// Appends the primes of `n`, which has none up to `depth`, in no order.
fn push_large_primes(n: u64, depth: u64, factors: &mut Vec<(u64, u32)>) {
    let mut push = |prime: u64, exponent: u32| match factors.iter_mut().find(|(known, _)| *known == prime) {
        Some((_, sum)) => *sum += exponent,
        None => factors.push((prime, exponent)),
    };
    if n <= depth * depth || is_prime_u64(n) {
        push(n, 1);
    } else if let Some(part) = (n >= SMALLEST_FOR_CURVES).then(|| ecm::split(n)).flatten() {
        [part, n / part].into_iter().for_each(|part| push_large_primes(part, depth, factors));
    } else {
        let found = factor(&n.into(), &Effort::new()).expect("n is positive");
        found.primes.iter().for_each(|(prime, exponent)| push(prime.to_u64_wrapping(), *exponent));
    }
}

/// Ascending offsets as a bit array from the first of them, with the number of members before each word.
struct RankedSet {
    words: Vec<u64>,
    before: Vec<u32>,
}

impl RankedSet {
    fn new(offsets: &[u32]) -> Self {
        let len = (offsets[offsets.len() - 1] - offsets[0]) as usize / 64 + 1;
        let (mut words, mut before) = (vec![0; len], vec![0; len]);
        for (number, place) in offsets.iter().map(|offset| (offset - offsets[0]) as usize).enumerate().rev() {
            words[place / 64] |= 1 << (place % 64);
            before[place / 64] = number as u32;
        }
        Self { words, before }
    }

    /// Which member lies at `place`, if any.
    #[inline]
    fn rank(&self, place: usize) -> Option<usize> {
        let (word, bit) = (self.words[place / 64], 1 << (place % 64));
        (word & bit != 0).then(|| (self.before[place / 64] + (word & (bit - 1)).count_ones()) as usize)
    }
}
