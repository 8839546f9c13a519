//! Square roots modulo a probable prime, by Tonelli and Shanks (Cohen 1993, algorithm 1.5.1), with a cache for those of
//! the prime discriminants. The root of any other discriminant is a product of these.

use std::collections::BTreeMap;

use rug::Integer;

use super::small_powers::{self, SmallPower};
use crate::word;

/// The one of `±p` that is 1 modulo 4, for an odd prime `p`.
pub(super) fn prime_discriminant(p: u32) -> i32 {
    if p % 4 == 1 { p as i32 } else { -(p as i32) }
}

/// For `n - 1 = t 2^s` with an odd `t`.
pub(super) struct SquareRoots<'a> {
    pub(super) n: &'a Integer,
    s: u32,
    t: Integer,
    non_square: Integer,
    /// `non_square^t`, which has order `2^s`. It is computed when it is first needed.
    generator: Option<Integer>,
    cache: BTreeMap<i32, Option<Integer>>,
    /// How many of the least prime discriminants have been looked at for spare lanes.
    scanned: usize,
}

impl<'a> SquareRoots<'a> {
    /// `None` if no non-square turns up, as for a perfect square.
    pub(super) fn new(n: &'a Integer) -> Option<Self> {
        let non_square = (2..100_000).map(Integer::from).find(|g| g.jacobi(n) == -1)?;
        let s = n.find_one(1)?;
        Some(Self { n, s, t: Integer::from(n >> s), non_square, generator: None, cache: BTreeMap::new(), scanned: 0 })
    }

    /// `None` if `a` is no square, or `n` no prime.
    pub(super) fn of(&mut self, a: &Integer) -> Option<Integer> {
        let power = a.clone().pow_mod(&Integer::from(&self.t >> 1), self.n).ok()?;
        self.finish(a, power)
    }

    /// The root of `a`, given `a^((t-1)/2)`.
    fn finish(&mut self, a: &Integer, power: Integer) -> Option<Integer> {
        let n = self.n;
        let mut root = Integer::from(a * &power).modulo(n);
        // Throughout, root^2 = a * error, and the order of the error divides 2^(s - 1).
        let mut error = (power * &root).modulo(n);
        if error <= 1 {
            return Some(root);
        }
        if self.generator.is_none() {
            self.generator = self.non_square.clone().pow_mod(&self.t, n).ok();
        }
        let (mut generator, mut s) = (self.generator.clone()?, self.s);
        while error != 1 {
            let squares = std::iter::successors(Some(error.clone()), |x| Some(Integer::from(x * x) % n));
            let log_order = squares.take(s as usize).position(|x| x == 1)? as u32;
            let factor = (log_order + 1..s).fold(generator, |x, _| x.square() % n);
            generator = Integer::from(&factor * &factor) % n;
            s = log_order;
            root = root * factor % n;
            error = error * &generator % n;
        }
        Some(root)
    }

    /// The product of the roots of these prime discriminants. Each always gets the same of its two roots.
    pub(super) fn of_product(&mut self, primes: impl IntoIterator<Item = i32>) -> Option<Integer> {
        let mut product = Integer::from(1);
        for prime in primes {
            if !self.cache.contains_key(&prime) {
                self.add_to_cache(prime);
            }
            product = product * self.cache[&prime].as_ref()? % self.n;
        }
        Some(product)
    }

    /// Spare lanes take the least prime discriminants that are squares, which are the likeliest to be wanted next.
    fn add_to_cache(&mut self, wanted: i32) {
        let spare = small_powers::lanes(self.n.significant_bits()) - 1;
        let odd = word::primes_below(1 << 14)[1..].iter().map(|&prime| prime_discriminant(prime));
        let others = [-4, 8, -8].into_iter().chain(odd).skip(self.scanned).inspect(|_| self.scanned += 1);
        let is_missing = |prime: &i32| *prime != wanted && !self.cache.contains_key(prime);
        let squares = others.filter(is_missing).filter(|&prime| Integer::from(prime).jacobi(self.n) == 1);
        let primes: Vec<i32> = squares.take(spare).chain([wanted]).collect();

        let exponent = &Integer::from(&self.t >> 1);
        let powers: Vec<_> =
            primes.iter().map(|p| SmallPower { base: p.unsigned_abs(), exponent, modulus: self.n }).collect();
        for (prime, power) in primes.into_iter().zip(small_powers::evaluate(&powers)) {
            let root = self.finish(&prime.into(), if prime < 0 && exponent.is_odd() { -power } else { power });
            self.cache.insert(prime, root);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_squares_have_roots() {
        for n in [103, 101, 97, 257, 769].map(Integer::from) {
            let mut roots = SquareRoots::new(&n).unwrap();
            for a in (-300..300).map(Integer::from) {
                let squared = roots.of(&a).map(|root| root.square() % &n);
                assert_eq!(squared, (a.jacobi(&n) >= 0).then(|| a.clone().modulo(&n)), "{a} mod {n}");
            }
        }
    }
}
