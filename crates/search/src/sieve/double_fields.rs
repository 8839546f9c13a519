//! Arithmetic modulo many primes below 2^26 at once, in doubles. A product of two residues is exact there, and so every
//! loop over the primes vectorises, on any CPU.

use rug::Integer;
use rug::integer::Order;

/// The primes stay below this.
pub(crate) const DEEPEST: u32 = 1 << 26;

/// So many primes pay for reading an integer's digits, and their residues stay in the L1 cache.
pub(super) const CHUNK: usize = 256;

/// Adding this rounds to an integer, which is then in the low bits of the sum.
const ROUNDING_SHIFT: f64 = (3u64 << 51) as f64;

/// An integer for each prime p, of absolute value at most (p + 1) / 2.
pub(super) type Residues = [f64; CHUNK];

/// Up to [`CHUNK`] odd primes. All its methods are inlined, so that they take the instructions of their caller.
pub(super) struct DoubleFields<'p> {
    primes: &'p [u32],
    moduli: [f64; CHUNK],
    reciprocals: [f64; CHUNK],
}

impl<'p> DoubleFields<'p> {
    #[inline(always)]
    pub(super) fn new(primes: &'p [u32]) -> Self {
        let mut fields = Self { primes, moduli: [0.0; CHUNK], reciprocals: [0.0; CHUNK] };
        for ((modulus, reciprocal), p) in fields.moduli.iter_mut().zip(&mut fields.reciprocals).zip(primes) {
            *modulus = p.cast_signed().into();
            *reciprocal = 1.0 / *modulus;
        }
        fields
    }

    #[inline(always)]
    fn places(&self) -> std::ops::Range<usize> {
        0..self.primes.len().min(CHUNK)
    }

    /// An integer x with |x| < 2^26 p, modulo the prime p at place `i`. The quotient is off by less than 1/2 + 2^-26.
    #[inline(always)]
    fn reduce(&self, i: usize, x: f64) -> f64 {
        let quotient = (x * self.reciprocals[i] + ROUNDING_SHIFT) - ROUNDING_SHIFT;
        x - quotient * self.moduli[i]
    }

    /// `value` modulo each prime, by Horner's rule.
    #[inline(always)]
    pub(super) fn residues(&self, value: &Integer) -> Residues {
        let sign = if value.is_negative() { -1.0 } else { 1.0 };
        let mut residues = [0.0; CHUNK];
        for digit in value.to_digits::<u16>(Order::Msf) {
            for i in self.places() {
                residues[i] = self.reduce(i, residues[i] * 65536.0 + sign * f64::from(digit));
            }
        }
        residues
    }

    #[inline(always)]
    pub(super) fn multiply(&self, x: &mut Residues, y: &Residues) {
        for i in self.places() {
            x[i] = self.reduce(i, x[i] * y[i]);
        }
    }

    /// x to a power below 2^`bits`, which for the prime p has the bits for which `has_bit(p, bit)`.
    #[inline(always)]
    pub(super) fn powers(&self, x: &Residues, bits: u32, has_bit: impl Fn(u32, u32) -> bool) -> Residues {
        let mut powers = [1.0; CHUNK];
        for bit in (0..bits).rev() {
            for (i, &p) in self.places().zip(self.primes) {
                let factor = if has_bit(p, bit) { x[i] } else { 1.0 };
                powers[i] = self.reduce(i, self.reduce(i, powers[i] * powers[i]) * factor);
            }
        }
        powers
    }

    /// 1/x as x^(p - 2) (Fermat), or 0 for x = 0. The primes must ascend.
    #[inline(always)]
    pub(super) fn inverses(&self, x: &Residues) -> Residues {
        let bits = self.primes.last().map_or(0, |p| p.ilog2() + 1);
        self.powers(x, bits, |p, bit| p.wrapping_sub(2) & 1u32.wrapping_shl(bit) != 0)
    }

    /// The least non-negative residues.
    #[inline(always)]
    pub(super) fn least(&self, x: &Residues) -> [u32; CHUNK] {
        let mut least = [0; CHUNK];
        for (i, &p) in self.places().zip(self.primes) {
            let signed = (x[i] + ROUNDING_SHIFT).to_bits() as u32;
            least[i] = signed.min(signed.wrapping_add(p));
        }
        least
    }

    /// x y + z w, where y and w are least residues.
    #[inline(always)]
    pub(super) fn sum_of_products(&self, [x, z]: [&Residues; 2], [y, w]: [&[u32]; 2]) -> Residues {
        let mut sums = [0.0; CHUNK];
        for (i, (y, w)) in self.places().zip(y.iter().zip(w)) {
            sums[i] = self.reduce(i, x[i] * f64::from(y.cast_signed()) + z[i] * f64::from(w.cast_signed()));
        }
        sums
    }

    /// The floor of x 2^`shift` / p, for least residues x and a shift of at most 22 bits. Unless it is 0, that quotient
    /// is at least 2^-26 from any integer, and its error is below 2^-29.
    #[inline(always)]
    pub(super) fn scaled_quotients(&self, x: &[u32; CHUNK], shift: u32) -> [u32; CHUNK] {
        let mut quotients = [0; CHUNK];
        for i in self.places() {
            let quotient = f64::from(x[i].cast_signed()) * f64::from(1u32 << shift) * self.reciprocals[i];
            quotients[i] = ((quotient - 0.5) + ROUNDING_SHIFT).to_bits() as u32;
        }
        quotients
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;
    use crate::sieve::primes_to;

    #[test]
    fn the_smallest_and_the_largest_primes_give_what_gmp_gives() {
        let is_prime = |&n: &u32| mwckit_numtheory::is_prime_u64(n.into());
        let primes: Vec<u32> = primes_to(300).skip(1).chain((DEEPEST - 3000..DEEPEST).filter(is_prime)).collect();
        let fields = DoubleFields::new(&primes);
        let values = [0, 1, -1, 2, -420, (DEEPEST / 2).into(), u64::MAX.into(), 1 << 64, i128::MIN + 1];
        for value in values.map(Integer::from).into_iter().chain([Integer::from(7).pow(200)]) {
            let by_gmp = |x: &Integer, exponent: i32| -> Vec<u32> {
                let power = |&p: &u32| x.clone().pow_mod(&exponent.into(), &p.into()).unwrap_or_default();
                primes.iter().map(|p| power(p).to_u32().unwrap()).collect()
            };
            let least = |x: &Residues| fields.least(x)[..primes.len()].to_vec();
            let x = fields.residues(&value);
            assert_eq!(least(&fields.inverses(&x)), by_gmp(&value, -1), "1/{value}");
            assert_eq!(least(&fields.powers(&x, 13, |_, bit| 8190 >> bit & 1 == 1)), by_gmp(&value, 8190), "{value}");
            let sums = fields.sum_of_products([&x, &x], [&least(&x), &least(&x)]);
            assert_eq!(least(&sums), by_gmp(&(value.clone().square() * 2), 1), "{value}");
            let quotients = least(&x).into_iter().zip(&primes).map(|(x, &p)| (u64::from(x) << 22) / u64::from(p));
            assert!(quotients.zip(fields.scaled_quotients(&fields.least(&x), 22)).all(|(a, b)| a == u64::from(b)));
        }
    }
}
