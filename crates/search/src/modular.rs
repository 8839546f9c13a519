//! Montgomery arithmetic (Montgomery 1985) modulo many primes of one word at once, for the sieves.

use mwckit_numtheory::WordMontgomery;
use rug::Integer;
use rug::integer::Order;

/// One step of Horner's rule: the Montgomery form of v R + `word`, where x is that of v.
#[inline]
fn append_word(field: WordMontgomery, x: u64, word: u64, radix_squared: u64) -> u64 {
    // x + word may pass R by less than n. Taking n off then keeps it a word.
    let (sum, overflow) = x.overflowing_add(word);
    field.multiply(if overflow { sum.wrapping_sub(field.n) } else { sum }, radix_squared)
}

/// Odd primes below 2^63. Each operation runs over all of them, so that their chains of products overlap. Its results
/// are in Montgomery form.
pub(crate) struct PrimeFields {
    pub(crate) fields: Vec<WordMontgomery>,
    radix_squared: Vec<u64>,
}

impl PrimeFields {
    /// So many primes pay for the calls to GMP, and their residues stay in the L1 cache.
    pub(crate) const CHUNK: usize = 512;

    pub(crate) fn new(primes: impl IntoIterator<Item = u64>) -> Self {
        let fields: Vec<_> = primes.into_iter().map(WordMontgomery::new).collect();
        Self {
            radix_squared: fields.iter().map(|field| field.enter(field.n.wrapping_neg() % field.n)).collect(),
            fields,
        }
    }

    fn map(&self, x: &[u64], operation: impl Fn(WordMontgomery, u64) -> u64) -> Vec<u64> {
        self.fields.iter().zip(x).map(|(&field, &x)| operation(field, x)).collect()
    }

    pub(crate) fn products(&self, x: &[u64], y: &[u64]) -> Vec<u64> {
        self.fields.iter().zip(x.iter().zip(y)).map(|(field, (&x, &y))| field.multiply(x, y)).collect()
    }

    /// Out of Montgomery form.
    pub(crate) fn plain(&self, x: &[u64]) -> Vec<u64> {
        self.map(x, |field, x| field.reduce(x.into()))
    }

    /// `value` modulo each prime, by Horner's rule.
    pub(crate) fn residues(&self, value: &Integer) -> Vec<u64> {
        let mut residues = vec![0; self.fields.len()];
        for word in value.to_digits::<u64>(Order::Msf) {
            for ((x, field), &square) in residues.iter_mut().zip(&self.fields).zip(&self.radix_squared) {
                *x = append_word(*field, *x, word, square);
            }
        }
        if value.is_negative() { self.map(&residues, |field, x| field.subtract(0, x)) } else { residues }
    }

    /// `value`, which is not negative, modulo the prime number `i`.
    pub(crate) fn residue(&self, i: usize, value: &Integer) -> u64 {
        let step = |x, &word: &u64| append_word(self.fields[i], x, word, self.radix_squared[i]);
        match value.to_u64() {
            Some(word) => step(0, &word),
            None => value.to_digits::<u64>(Order::Msf).iter().fold(0, step),
        }
    }

    pub(crate) fn powers(&self, x: &[u64], exponent: u64) -> Vec<u64> {
        let Some(top) = exponent.checked_ilog2() else { return self.plain(&self.radix_squared) };
        let mut powers = x.to_vec();
        for bit in (0..top).rev() {
            powers.iter_mut().zip(&self.fields).for_each(|(y, field)| *y = field.multiply(*y, *y));
            if exponent >> bit & 1 == 1 {
                powers.iter_mut().zip(&self.fields).zip(x).for_each(|((y, field), &x)| *y = field.multiply(*y, x));
            }
        }
        powers
    }

    /// 1/`value` modulo each prime, or 0 where the prime divides it. `value` is not 0.
    pub(crate) fn reciprocals(&self, value: &Integer) -> Vec<u64> {
        let by_euclid = || self.map(&self.plain(&self.residues(value)), |field, x| euclid_inverse(x, field.n));
        let mut plain = value.as_abs().to_u64().and_then(|word| self.reciprocals_of_word(word));
        if value.is_negative() {
            plain = plain.map(|plain| self.map(&plain, |field, x| field.subtract(0, x)));
        }
        self.products(&plain.unwrap_or_else(by_euclid), &self.radix_squared)
    }

    /// For odd u, 1/u modulo p is (1 + p t) / u with t = -1/p modulo u. All the t have one modulus, so they take one
    /// inversion and three products each (Montgomery 1987). `None` if one of the primes divides `word`.
    fn reciprocals_of_word(&self, word: u64) -> Option<Vec<u64>> {
        let twos = word.trailing_zeros();
        let (u, mut results) = (WordMontgomery::new(word >> twos), vec![1; self.fields.len()]);
        if u.n > 1 {
            let mut product = 1;
            for (prefix, field) in results.iter_mut().zip(&self.fields) {
                *prefix = product;
                product = u.multiply(product, field.n);
            }
            let mut inverse = Integer::from(product).invert(&u.n.into()).ok()?.to_u64()?;
            for (result, field) in results.iter_mut().zip(&self.fields).rev() {
                let t = u.n - u.multiply(inverse, *result);
                *result = field.n.wrapping_mul(t).wrapping_add(1).wrapping_mul(u.inverse);
                inverse = u.multiply(inverse, field.n);
            }
        }
        Some(self.map(&results, |field, x| field.reduce(u128::from(x) << (64 - twos))))
    }
}

/// 1/x modulo the prime p by the extended Euclidean algorithm, or 0 for x = 0.
fn euclid_inverse(x: u64, p: u64) -> u64 {
    let (mut remainders, mut factors) = ((p, x), (0i64, i64::from(x != 0)));
    while remainders.1 > 1 {
        let quotient = remainders.0 / remainders.1;
        remainders = (remainders.1, remainders.0 % remainders.1);
        factors = (factors.1, factors.0 - quotient.cast_signed() * factors.1);
    }
    factors.1.rem_euclid(p.cast_signed()).cast_unsigned()
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    #[test]
    fn residues_powers_and_reciprocals_are_those_of_gmp() {
        let large = [1u64 << 31, 1 << 40, (1 << 63) - 1000].map(|n| Integer::from(n).next_prime().to_u64().unwrap());
        let values = [1, -1, 2, 105, -420, 1 << 63, u32::MAX.into(), u64::MAX.into(), 1 << 64, i128::MIN + 1];
        for primes in [&[3, 5, 7, 11, 257, 65537][..], &large] {
            let fields = PrimeFields::new(primes.iter().copied());
            for value in values.map(Integer::from).into_iter().chain([Integer::from(7).pow(200)]) {
                let by_gmp = |exponent: i64| -> Vec<u64> {
                    let power = |&p: &u64| value.clone().pow_mod(&exponent.into(), &p.into()).unwrap_or_default();
                    primes.iter().map(|p| power(p).to_u64().unwrap()).collect()
                };
                assert_eq!(fields.plain(&fields.reciprocals(&value)), by_gmp(-1), "1/{value}");
                for exponent in [0, 1, 2, 8191] {
                    let powers = fields.powers(&fields.residues(&value), exponent);
                    assert_eq!(fields.plain(&powers), by_gmp(exponent.cast_signed()), "{value}^{exponent}");
                }
            }
        }
    }
}
