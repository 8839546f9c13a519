//! Residues modulo an odd number of no special form: Montgomery multiplication (1985) on a fixed number of words up to
//! 1024 bits, and GMP beyond.

use rug::Integer;
use rug::integer::Order::Lsf;

use crate::word;

/// Evaluates `$body` with `$ring` bound to the fastest arithmetic modulo the odd `$n`.
macro_rules! with_residues {
    ($n:expr, |$ring:ident| $body:expr) => {{
        use $crate::residues::{Gmp, Montgomery};
        macro_rules! on {
            ($residues:expr) => {{
                let $ring = &$residues;
                $body
            }};
        }
        match $n.significant_bits().div_ceil(64) {
            ..=2 => on!(Montgomery::<2>::new($n)),
            3 => on!(Montgomery::<3>::new($n)),
            4 => on!(Montgomery::<4>::new($n)),
            5 | 6 => on!(Montgomery::<6>::new($n)),
            7 | 8 => on!(Montgomery::<8>::new($n)),
            9..=12 => on!(Montgomery::<12>::new($n)),
            13..=16 => on!(Montgomery::<16>::new($n)),
            _ => on!(Gmp($n)),
        }
    }};
}
pub(crate) use with_residues;

pub(crate) trait Residues {
    type Value: Clone;

    fn modulus(&self) -> &Integer;
    /// Whether a few hundred products take so long that the clock must be read between them.
    fn is_slow(&self) -> bool {
        self.modulus().significant_bits() > 1 << 14
    }
    fn enter(&self, x: &Integer) -> Self::Value;
    /// The least residue that `x` stands for.
    fn leave(&self, x: &Self::Value) -> Integer;
    /// The greatest common divisor of `x` and the modulus.
    fn gcd(&self, x: &Self::Value) -> Integer;
    fn add(&self, x: &Self::Value, y: &Self::Value) -> Self::Value;
    fn sub(&self, x: &Self::Value, y: &Self::Value) -> Self::Value;
    fn mul(&self, x: &Self::Value, y: &Self::Value) -> Self::Value;
}

/// Sums and differences are left unreduced, and may be negative.
pub(crate) struct Gmp<'a>(pub(crate) &'a Integer);

impl Residues for Gmp<'_> {
    type Value = Integer;

    fn modulus(&self) -> &Integer {
        self.0
    }

    fn enter(&self, x: &Integer) -> Integer {
        Integer::from(x % self.0)
    }

    fn leave(&self, x: &Integer) -> Integer {
        x.modulo_ref(self.0).into()
    }

    fn gcd(&self, x: &Integer) -> Integer {
        Integer::from(x.gcd_ref(self.0))
    }

    fn add(&self, x: &Integer, y: &Integer) -> Integer {
        Integer::from(x + y)
    }

    fn sub(&self, x: &Integer, y: &Integer) -> Integer {
        Integer::from(x - y)
    }

    fn mul(&self, x: &Integer, y: &Integer) -> Integer {
        Integer::from(x * y) % self.0
    }
}

/// For a modulus of at most `N` words. Values are below it.
pub(crate) struct Montgomery<'a, const N: usize> {
    n: &'a Integer,
    words: [u64; N],
    negative_inverse: u64,
}

impl<'a, const N: usize> Montgomery<'a, N> {
    pub(crate) fn new(n: &'a Integer) -> Self {
        let words = to_words(n);
        Self { n, words, negative_inverse: word::inverse(words[0]).wrapping_neg() }
    }

    #[inline(always)]
    fn product(&self, x: &[u64; N], y: &[u64; N]) -> [u64; N] {
        let (mut sum, mut overflow) = ([0; N], false);
        for &digit in y {
            let (low, mut carry) = word::multiply_add(x[0], digit, sum[0], 0);
            let quotient = low.wrapping_mul(self.negative_inverse);
            let (_, mut reduction_carry) = word::multiply_add(self.words[0], quotient, low, 0);
            for i in 1..N {
                let (low, high) = word::multiply_add(x[i], digit, sum[i], carry);
                carry = high;
                (sum[i - 1], reduction_carry) = word::multiply_add(self.words[i], quotient, low, reduction_carry);
            }
            let top = u128::from(carry) + u128::from(reduction_carry) + u128::from(overflow);
            sum[N - 1] = top as u64;
            overflow = top >> 64 != 0;
        }
        self.reduce(sum, overflow)
    }

    #[inline(never)]
    fn product_by_call(&self, x: &[u64; N], y: &[u64; N]) -> [u64; N] {
        self.product(x, y)
    }

    /// Reduces a number below twice the modulus, whose top bit is `overflow`.
    fn reduce(&self, x: [u64; N], overflow: bool) -> [u64; N] {
        let (difference, borrow) = ripple(&x, &self.words, u64::overflowing_sub);
        select(borrow && !overflow, x, difference)
    }
}

fn to_words<const N: usize>(x: &Integer) -> [u64; N] {
    let mut words = [0; N];
    x.write_digits(&mut words, Lsf);
    words
}

/// A sum or a difference, and the carry out of it.
fn ripple<const N: usize>(x: &[u64; N], y: &[u64; N], step: impl Fn(u64, u64) -> (u64, bool)) -> ([u64; N], bool) {
    let mut carry = false;
    let words = std::array::from_fn(|i| {
        let (partial, first) = step(x[i], y[i]);
        let (word, second) = step(partial, u64::from(carry));
        carry = first | second;
        word
    });
    (words, carry)
}

/// Without a branch: the condition is a coin toss.
fn select<const N: usize>(condition: bool, yes: [u64; N], no: [u64; N]) -> [u64; N] {
    std::array::from_fn(|i| std::hint::select_unpredictable(condition, yes[i], no[i]))
}

impl<const N: usize> Residues for Montgomery<'_, N> {
    type Value = [u64; N];

    fn modulus(&self) -> &Integer {
        self.n
    }

    fn enter(&self, x: &Integer) -> [u64; N] {
        to_words(&Integer::from(x << (64 * N)).modulo(self.n))
    }

    fn leave(&self, x: &[u64; N]) -> Integer {
        Integer::from_digits(&self.product_by_call(x, &to_words(Integer::ONE)), Lsf)
    }

    fn gcd(&self, x: &[u64; N]) -> Integer {
        Integer::from_digits(x, Lsf).gcd(self.n)
    }

    fn add(&self, x: &[u64; N], y: &[u64; N]) -> [u64; N] {
        let (sum, overflow) = ripple(x, y, u64::overflowing_add);
        self.reduce(sum, overflow)
    }

    fn sub(&self, x: &[u64; N], y: &[u64; N]) -> [u64; N] {
        let (difference, borrow) = ripple(x, y, u64::overflowing_sub);
        select(borrow, ripple(&difference, &self.words, u64::overflowing_add).0, difference)
    }

    #[inline(always)]
    fn mul(&self, x: &[u64; N], y: &[u64; N]) -> [u64; N] {
        // Short products gain by overlapping each other. Long ones would only swell the code.
        if N <= 3 { self.product(x, y) } else { self.product_by_call(x, y) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fixed_width_agrees_with_gmp_up_to_a_full_top_word() {
        for bits in [65, 128, 191, 192] {
            let n = (Integer::from(1) << bits) - 159u32;
            let ring = Montgomery::<3>::new(&n);
            let edges = [0, 1, -1, -2].map(Integer::from).into_iter().chain([n.clone() / 2, n.clone() * 5 / 7]);
            for (x, y) in edges.clone().flat_map(|x| edges.clone().map(move |y| (x.clone(), y))) {
                let (left, right) = (ring.enter(&x), ring.enter(&y));
                assert_eq!(ring.leave(&left), x.clone().modulo(&n));
                assert_eq!(ring.add(&left, &right), ring.enter(&Integer::from(&x + &y)), "{x} + {y} mod {n}");
                assert_eq!(ring.sub(&left, &right), ring.enter(&Integer::from(&x - &y)), "{x} - {y} mod {n}");
                assert_eq!(ring.mul(&left, &right), ring.enter(&Integer::from(&x * &y)), "{x} * {y} mod {n}");
            }
        }
    }
}
