//! The index (m - 1) / ord(b) of a line's probable primes, from orders in a kernel.
//!
//! It needs the factors of m - 1 = c K, where c is a word that one sieve factors, and K is common to the line: c = a
//! and K = b^r for m = a b^r + 1, or c = m - 1 and K = 1 for any m below 2^64. With a small divisor S of K, the kernel
//! finds the order of y = b^(K/S), which divides T = c S. Then T / ord(y) divides the index. It is the whole index,
//! unless it takes in the whole power in T of some prime of K/S.

use mwckit_model::Generator;
use mwckit_numtheory::{Effort, Order, order_dividing};
use rug::Integer;
use rug::ops::Pow;

use crate::Kernel;
use crate::base::Base;
use crate::hit::Judgement;
use crate::kernel::{Factored, Moduli};
use crate::sieve::factor_terms;
use crate::space::Line;

/// S has so much of each prime that at most one index in this many is left open.
const RARELY_OPEN: u64 = 256;

/// What the order of b shows about a probable prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Index {
    /// The index, and whether so long an order proves the modulus prime.
    Exact { index: u64, proves_prime: bool },
    /// The modulus is composite, or its index is above the bound.
    Rejected,
    /// The kernel could not tell.
    Open,
}

/// The factors of m - 1 on a line.
pub(crate) struct Orders {
    /// c = first + step k at the offset k.
    first: Integer,
    step: Integer,
    /// Each prime of K, with its exponents in S and in K.
    common: Vec<(u64, u32, u32)>,
    bound: Option<Integer>,
}

impl Orders {
    /// For the moduli with x in the place of b^`power`. `None` unless m - 1 has one of the two forms.
    pub(crate) fn new(
        line: &Line,
        power: usize,
        moduli: &Moduli,
        base: &Base,
        bound: Option<&Integer>,
    ) -> Option<Self> {
        let is_word = |value: &Integer| value.significant_bits() <= 64;
        let radical: Integer = base.factors.iter().map(|(prime, _)| prime).product();
        let has_word_multipliers = is_word(&line.first) && is_word(&line.value(line.len - 1));
        if line.constant != 1 || power == 0 || !has_word_multipliers || !base.is_factored || !is_word(&radical) {
            let (first, step) = is_word(moduli.greatest()).then(|| line.moduli(power))?;
            return Some(Self { first: first - 1, step, common: Vec::new(), bound: bound.cloned() });
        }

        let mut s = radical.to_u64()?;
        let mut common = Vec::new();
        for (prime, exponent) in &base.factors {
            // b is an e-th power, and often a 2e-th one, so that much of the prime is in most indices.
            let (_, forced) = Integer::from(2 * base.exponent).remove_factor(prime);
            let usual = Integer::from(prime.pow(forced)) * RARELY_OPEN;
            let enough = bound.map_or(&usual, |bound| bound.min(&usual));
            let (l, in_k, mut in_s) = (prime.to_u64()?, exponent * power as u32, 1);
            while in_s < in_k
                && l.pow(in_s) <= *enough
                && let Some(larger) = s.checked_mul(l)
            {
                s = larger;
                in_s += 1;
            }
            common.push((l, in_s, in_k));
        }
        Some(Self { first: line.first.clone(), step: line.step.clone(), common, bound: bound.cloned() })
    }

    /// One answer for each of `offsets`, which ascend. Gives up if `stopped`.
    pub(crate) fn indices(
        &self,
        kernel: Kernel,
        moduli: &Moduli,
        base: &Integer,
        offsets: &[u32],
        stopped: &dyn Fn() -> bool,
    ) -> Vec<Index> {
        let factors = factor_terms(&self.first, &self.step, offsets).into_iter().map(|factors| self.times_s(factors));
        let mut factored: Vec<_> =
            offsets.iter().zip(factors).map(|(&offset, factors)| Factored { offset, factors }).collect();
        factored.sort_by_key(|modulus| modulus.factors.len());
        let k_over_s: Integer = self.common.iter().map(|&(l, in_s, in_k)| Integer::from(l).pow(in_k - in_s)).product();
        let divisors = kernel.indices(moduli, [base, &k_over_s], &factored, stopped);

        let proving = self.largest_proving_index(moduli);
        let mut indices = vec![Index::Open; offsets.len()];
        for (modulus, divisor) in factored.iter().zip(divisors) {
            let divisor = divisor.filter(|divisor| self.bound.as_ref().is_none_or(|bound| bound >= divisor));
            indices[offsets.partition_point(|&offset| offset < modulus.offset)] = match divisor.map(u64::try_from) {
                None => Index::Rejected,
                Some(Ok(index)) if self.is_whole(index, modulus) => {
                    Index::Exact { index, proves_prime: proving >= index }
                }
                Some(_) => Index::Open,
            };
        }
        indices
    }

    /// The factors of T, descending, from those of c, ascending.
    fn times_s(&self, mut factors: Vec<(u64, u32)>) -> Vec<(u64, u32)> {
        for &(l, in_s, _) in &self.common {
            match factors.binary_search_by_key(&l, |&(prime, _)| prime) {
                Ok(place) => factors[place].1 += in_s,
                Err(place) => factors.insert(place, (l, in_s)),
            }
        }
        factors.reverse();
        factors
    }

    /// Whether `divisor` = T / ord(y) is the whole index.
    fn is_whole(&self, divisor: u64, modulus: &Factored) -> bool {
        let divides_k_over_s = |prime: u64| self.common.iter().any(|&(l, in_s, in_k)| l == prime && in_s < in_k);
        let is_exhausted = |l: u64, in_t: u32| l.checked_pow(in_t).is_some_and(|power| divisor.is_multiple_of(power));
        !modulus.factors.iter().any(|&(l, in_t)| divides_k_over_s(l) && is_exhausted(l, in_t))
    }

    /// An order of m - 1 proves m prime (Lucas). So does an order with a prime power f >= sqrt(m): some prime p of m
    /// is then 1 modulo f, so m/p is too, and m/p > 1 would make m >= (f + 1)^2.
    fn largest_proving_index(&self, moduli: &Moduli) -> Integer {
        let powers = self.common.iter().map(|&(l, _, in_k)| Integer::from(l).pow(in_k));
        (powers.max().unwrap_or_default() / (moduli.greatest().clone().sqrt() + 1u32)).max(1.into())
    }
}

/// The verdict on a proved prime of which no index is required. The index is found as far as `effort` factors m - 1.
pub(crate) fn verdict_on_prime(generator: &Generator, effort: &Effort) -> Option<Judgement> {
    let size = Integer::from(generator.modulus() - 1);
    Some(match order_dividing(&generator.special_modulus(), generator.base(), &size, effort).ok()?? {
        Order::Exact(order) => Judgement::Hit { index: Some(size / &order.value), proved: order.proof.is_some() },
        Order::Partial(_) => Judgement::Hit { index: None, proved: true },
    })
}
