//! The elliptic curve method (Lenstra 1987) on one word, for the products of two large primes that a sieve leaves.
//!
//! It uses Montgomery's curves and standard second stage (Montgomery 1987), with Suyama's parametrisation. At 64 bits
//! it is several times as fast as Pollard's rho, which would cost a search of base 2^64 more than all its powers.

use std::sync::LazyLock;

use mwckit_numtheory::WordMontgomery;
use rug::Integer;

/// The bounds of the two stages suit factors of 22 to 32 bits.
const B1: u32 = 120;
const B2: u32 = 3600;
/// The second stage looks for primes k `GIANT_STEP` ± j, where j is coprime to that.
const GIANT_STEP: u32 = 60;
const BABY_STEPS: [usize; 8] = [1, 7, 11, 13, 17, 19, 23, 29];
/// A curve finds a factor of 32 bits about one time in twenty.
const CURVES: u64 = 100;

/// The bits of lcm(1, ..., `B1`), from the second highest down.
static STAGE_ONE: LazyLock<Vec<bool>> = LazyLock::new(|| bits(&(1..=B1).fold(Integer::from(1), Integer::lcm_u)));
static GIANT: LazyLock<Vec<bool>> = LazyLock::new(|| bits(&GIANT_STEP.into()));

fn bits(k: &Integer) -> Vec<bool> {
    (0..k.significant_bits() - 1).rev().map(|bit| k.get_bit(bit)).collect()
}

/// (X : Z).
type Point = (u64, u64);

struct Curve {
    ring: WordMontgomery,
    /// (A + 2) / 4 as a fraction.
    numerator: u64,
    denominator: u64,
}

impl Curve {
    /// A curve whose order is a multiple of 12, and a point on it. The formulas are homogeneous, so u and v need not
    /// be brought into Montgomery form.
    fn suyama(ring: WordMontgomery, sigma: u64) -> (Self, Point) {
        let (u, v) = (sigma * sigma - 5, 4 * sigma);
        let cube = |x: u64| ring.multiply(ring.multiply(x, x), x);
        let numerator = ring.multiply(cube(ring.subtract(v, u)), 3 * u + v);
        (Self { ring, numerator, denominator: ring.multiply(cube(u), 16 * v) }, (cube(u), cube(v)))
    }

    #[inline(always)]
    fn double(&self, (x, z): Point) -> Point {
        let ring = self.ring;
        let [sum, difference] = [ring.add(x, z), ring.subtract(x, z)].map(|value| ring.multiply(value, value));
        let (four_xz, scaled) = (ring.subtract(sum, difference), ring.multiply(difference, self.denominator));
        (ring.multiply(sum, scaled), ring.multiply(four_xz, ring.add(scaled, ring.multiply(four_xz, self.numerator))))
    }

    /// p + q, from p - q.
    #[inline(always)]
    fn add(&self, p: Point, q: Point, difference: Point) -> Point {
        let ring = self.ring;
        let u = ring.multiply(ring.subtract(p.0, p.1), ring.add(q.0, q.1));
        let v = ring.multiply(ring.add(p.0, p.1), ring.subtract(q.0, q.1));
        let [x, z] = [ring.add(u, v), ring.subtract(u, v)].map(|value| ring.multiply(value, value));
        (ring.multiply(x, difference.1), ring.multiply(z, difference.0))
    }

    /// Montgomery's ladder.
    fn multiple(&self, point: Point, bits: &[bool]) -> Point {
        let step = |(low, high): (Point, Point), &bit: &bool| {
            let (sum, doubled) = (self.add(low, high, point), self.double(if bit { high } else { low }));
            if bit { (sum, doubled) } else { (doubled, sum) }
        };
        bits.iter().fold((point, self.double(point)), step).0
    }

    /// The product of X_i Z_j - X_j Z_i over the giant steps i and the baby steps j.
    fn second_stage(&self, point: Point) -> u64 {
        let (ring, doubled) = (self.ring, self.double(point));
        let mut odd_multiples = [point; GIANT_STEP as usize / 4];
        for i in 1..odd_multiples.len() {
            odd_multiples[i] = self.add(odd_multiples[i - 1], doubled, odd_multiples[i.saturating_sub(2)]);
        }
        let babies = BABY_STEPS.map(|j| odd_multiples[j / 2]).map(|(x, z)| (x, z, ring.multiply(x, z)));
        let step = self.multiple(point, &GIANT);
        let (mut previous, mut giant, mut products) = (step, self.double(step), [point.1; 4]);
        for _ in 2..=B2 / GIANT_STEP {
            let xz = ring.multiply(giant.0, giant.1);
            for (j, &(x, z, baby_xz)) in babies.iter().enumerate() {
                let cross = ring.multiply(ring.subtract(giant.0, x), ring.add(giant.1, z));
                products[j % 4] = ring.multiply(products[j % 4], ring.add(ring.subtract(cross, xz), baby_xz));
            }
            let next = self.add(giant, step, previous);
            previous = giant;
            giant = next;
        }
        products.into_iter().fold(1, |x, y| ring.multiply(x, y))
    }
}

/// A proper factor of the odd `n` > 2^32, if the curves find one.
pub(super) fn split(n: u64) -> Option<u64> {
    (6..6 + CURVES).find_map(|sigma| {
        let (curve, start) = Curve::suyama(WordMontgomery::new(n), sigma);
        let product = curve.second_stage(curve.multiple(start, &STAGE_ONE));
        Integer::from(product).gcd(&n.into()).to_u64().filter(|&factor| factor != 1 && factor != n)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nearly_every_product_of_two_large_primes_is_split() {
        let prime_after = |n: u64| Integer::from(n).next_prime().to_u64().unwrap();
        let pairs = (0..200).map(|i| (prime_after((1 << 22) + i * 20_000_000), prime_after(4_100_000_000 + i * 1000)));
        assert!(pairs.filter(|&(p, q)| split(p * q).is_some_and(|factor| factor == p || factor == q)).count() >= 195);
    }
}
