//! Numbers below 2^64, in machine words: a deterministic Miller-Rabin test, Pollard's rho, and multiplicative orders.

use std::sync::OnceLock;

/// The largest bound that [`primes_below`] serves.
pub(crate) const PRIME_TABLE_LIMIT: u32 = 1 << 20;

/// Trial division hands over to rho here.
const TRIAL_BOUND: u32 = 256;

pub(crate) fn primes_below(bound: u32) -> &'static [u32] {
    // Two tables, so that a run on small numbers never pays for the long one.
    const SHORT_LIMIT: u32 = 1 << 14;
    static SHORT: OnceLock<Vec<u32>> = OnceLock::new();
    static LONG: OnceLock<Vec<u32>> = OnceLock::new();
    let table = if bound <= SHORT_LIMIT {
        SHORT.get_or_init(|| sieve(SHORT_LIMIT))
    } else {
        LONG.get_or_init(|| sieve(PRIME_TABLE_LIMIT))
    };
    &table[..table.partition_point(|&prime| prime < bound)]
}

fn sieve(limit: u32) -> Vec<u32> {
    primal_sieve::Sieve::new(limit as usize).primes_from(2).map(|p| p as u32).take_while(|&p| p < limit).collect()
}

/// The inverse of the odd `n` modulo 2^64.
#[inline]
pub(crate) fn inverse(n: u64) -> u64 {
    // Each step of Newton's iteration doubles the five correct bits of the first guess.
    (0..4).fold(n.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(x))))
}

/// The low and the high word of `x y + a + b`, which cannot overflow.
#[inline]
pub(crate) fn multiply_add(x: u64, y: u64, a: u64, b: u64) -> (u64, u64) {
    let sum = u128::from(x).wrapping_mul(y.into()).wrapping_add(a.into()).wrapping_add(b.into());
    (sum as u64, (sum >> 64) as u64)
}

/// Montgomery arithmetic modulo an odd word n, with R = 2^64 (Montgomery 1985). Residues are the least ones.
#[derive(Clone, Copy)]
pub struct Montgomery {
    /// The modulus.
    pub n: u64,
    /// 1/n modulo R.
    pub inverse: u64,
}

impl Montgomery {
    /// The arithmetic modulo the odd `n`.
    #[inline]
    pub fn new(n: u64) -> Self {
        Self { n, inverse: inverse(n) }
    }

    /// x R modulo n: the Montgomery form of x.
    #[inline]
    pub fn enter(self, x: u64) -> u64 {
        ((u128::from(x) << 64) % u128::from(self.n)) as u64
    }

    /// t / R, for t < n R.
    #[inline]
    pub fn reduce(self, t: u128) -> u64 {
        let multiple = u128::from((t as u64).wrapping_mul(self.inverse)).wrapping_mul(self.n.into());
        self.subtract((t >> 64) as u64, (multiple >> 64) as u64)
    }

    /// x y / R, where one factor is below n.
    #[inline]
    pub fn multiply(self, x: u64, y: u64) -> u64 {
        self.reduce(u128::from(x).wrapping_mul(y.into()))
    }

    /// x - y modulo n.
    #[inline]
    pub fn subtract(self, x: u64, y: u64) -> u64 {
        let (difference, borrow) = x.overflowing_sub(y);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.n), difference)
    }

    /// x + y modulo n.
    #[inline]
    pub fn add(self, x: u64, y: u64) -> u64 {
        self.subtract(x, self.n.wrapping_sub(y))
    }
}

/// `x^exponent` for a positive exponent.
fn power(x: u64, exponent: u64, multiply: impl Fn(u64, u64) -> u64) -> u64 {
    (0..exponent.ilog2()).rev().fold(x, |y, bit| {
        let square = multiply(y, y);
        if exponent >> bit & 1 == 1 { multiply(square, x) } else { square }
    })
}

/// Whether `n` is prime. This is a proof: no composite below 2^64 is a strong probable prime to all the bases used
/// (Jaeschke 1993 below 2^32; Sinclair 2011, from Feitsma's list of pseudoprimes, above).
pub fn is_prime(n: u64) -> bool {
    if let Some(prime) = [2, 3, 5, 7, 11, 13, 61].into_iter().find(|&prime| n.is_multiple_of(prime)) {
        return n == prime;
    }
    if n < 17 * 17 {
        return n > 1;
    }
    let bases: &[u64] = if n >> 32 == 0 { &[2, 7, 61] } else { &[2, 325, 9375, 28178, 450775, 9780504, 1795265022] };
    let ring = Montgomery::new(n);
    let one = ring.enter(1);
    let twos = (n - 1).trailing_zeros();
    bases.iter().all(|&base| {
        let start = power(ring.enter(base), (n - 1) >> twos, |x, y| ring.multiply(x, y));
        let squares = std::iter::successors(Some(start), |&x| Some(ring.multiply(x, x)));
        start == one || squares.take(twos as usize).any(|x| x == n - one)
    })
}

pub(crate) fn gcd(mut x: u64, mut y: u64) -> u64 {
    while y != 0 {
        (x, y) = (y, x % y);
    }
    x
}

/// A proper factor of the odd composite `n`, by Pollard's rho with Brent's cycle finding.
pub(crate) fn split(n: u64) -> u64 {
    const BATCH: u64 = 128;
    let ring = Montgomery::new(n);
    let mut constant = 0;
    loop {
        constant += 1;
        let step = |x| ring.subtract(ring.multiply(x, x), constant);
        let (mut anchor, mut runner, mut steps) = (0, 0, 0u64);
        let common = loop {
            let mut replay = runner;
            let mut product = 1;
            for _ in 0..BATCH {
                runner = step(runner);
                product = ring.multiply(product, runner.abs_diff(anchor));
            }
            if gcd(product, n) != 1 {
                break loop {
                    replay = step(replay);
                    let common = gcd(replay.abs_diff(anchor), n);
                    if common != 1 {
                        break common;
                    }
                };
            }
            steps += BATCH;
            if steps.is_power_of_two() {
                anchor = runner;
            }
        };
        if common != n {
            return common;
        }
    }
}

/// The prime factors of a positive `n`, ascending, with repeats.
pub(crate) fn factor(mut n: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    for prime in primes_below(TRIAL_BOUND).iter().map(|&prime| u64::from(prime)) {
        if prime * prime > n {
            break;
        }
        while n.is_multiple_of(prime) {
            primes.push(prime);
            n /= prime;
        }
    }
    let mut pending = if n > 1 { vec![n] } else { Vec::new() };
    while let Some(n) = pending.pop() {
        if is_prime(n) {
            primes.push(n);
        } else {
            let part = split(n);
            pending.extend([part, n / part]);
        }
    }
    primes.sort_unstable();
    primes
}

/// The prime factors of Euler's totient, given those of the number; both ascending, with repeats.
pub(crate) fn totient_factors(factors: &[u64]) -> Vec<u64> {
    let mut primes = Vec::new();
    for run in factors.chunk_by(|p, q| p == q) {
        primes.extend(factor(run[0] - 1));
        primes.extend(&run[1..]);
    }
    primes.sort_unstable();
    primes
}

/// The prime factors of the order of the unit `element` modulo `n`, given those of the totient.
pub(crate) fn order_factors(element: u64, n: u64, mut primes: Vec<u64>) -> Vec<u64> {
    let mut order: u64 = primes.iter().product();
    let multiply = |x, y| (u128::from(x) * u128::from(y) % u128::from(n)) as u64;
    let mut needed = 0;
    primes.retain(|&prime| {
        if prime != needed && power(element, order / prime, multiply) == 1 {
            order /= prime;
            return false;
        }
        needed = prime;
        true
    });
    primes
}
