//! The sieve of Eratosthenes on an arithmetic progression m = M + k S, with wheel factorisation (Pritchard 1982).
//!
//! A prime p divides m for k = -M/S (mod p). For safe primes it also strikes k = (1 - M)/S, where p divides (m-1)/2:
//! the combined sieve (Wiener 2003). The wheel splits the line into residue classes modulo a divisor of 420, and drops
//! those that 2, 3, 5 or 7 rule out. Each remaining class is one bit array, small enough for the L2 cache.
//!
//! The sieve is only a filter: it may pass a composite, but it never strikes a prime above `Sieve::sound_above`.

mod deep;
mod double_fields;
mod ecm;
mod factor;
mod segment;
mod table;
mod target;
#[cfg(test)]
mod tests;

pub(crate) use deep::{DeepSieve, SHALLOW};
pub(crate) use double_fields::DEEPEST;
pub(crate) use factor::factor_terms;
use segment::Segment;
use table::SievingPrimes;
pub(crate) use target::Target;

use crate::Kernel;
use crate::base::Base;
use crate::space::Line;

/// Only so many of a target's powers are sieved. That bounds the tables, and hardly a candidate is left after them.
pub(crate) const MAX_POWERS: usize = 17;

const WHEEL: [u32; 4] = [4, 3, 5, 7];
const _: () = assert!(WHEEL[0] * WHEEL[1] * WHEEL[2] * WHEEL[3] <= table::MAX_WHEEL_SIZE);
/// A class shorter than this spends more time on its primes' first multiples than the wheel saves.
const SHORTEST_CLASS: u32 = 1 << 14;
/// The segments that are sieved together stay within an L2 cache of 1 MB.
const BITS_AT_ONCE: u32 = 7 << 20;

pub(crate) fn primes_to(depth: u32) -> impl Iterator<Item = u32> {
    primal_sieve::Primes::all().map(|p| p as u32).take_while(move |&p| p <= depth)
}

/// The tables for all lines with one base, step and target.
pub(crate) struct Sieve {
    target: Target,
    depth: u32,
    wheel: Vec<u32>,
    /// For each power of the target, its primes and the patterns of the smallest.
    tables: Vec<(SievingPrimes, Vec<Vec<u8>>)>,
}

impl Sieve {
    /// For lines like `line`, of about its length. `depth` is at most [`DEEPEST`].
    pub(crate) fn new(line: &Line, base: &Base, target: Target, depth: u32, kernel: Kernel) -> Self {
        let mut wheel = Vec::new();
        for modulus in WHEEL {
            if target.varies(line, modulus)
                && (modulus == 4 || line.len / modulus / wheel.iter().product::<u32>() >= SHORTEST_CLASS)
            {
                wheel.push(modulus);
            }
        }
        let wheel_size: u32 = wheel.iter().product();
        let odd_primes: Vec<u32> = primes_to(depth).skip(1).collect();
        let tables = target.powers.iter().take(MAX_POWERS).map(|&power| {
            let table = SievingPrimes::new(line, base, power, wheel_size, &odd_primes, kernel);
            let patterns = segment::patterns(&table, target.safe, line.len / wheel_size);
            (table, patterns)
        });
        Self { tables: tables.collect(), target, depth, wheel }
    }

    pub(crate) fn target(&self) -> &Target {
        &self.target
    }

    /// A modulus up to this may be struck for being a sieving prime, or for its half being one.
    pub(crate) fn sound_above(&self) -> u32 {
        2 * self.depth.max(7) + 1
    }

    /// The offsets in `line` that no prime struck, class by class. Their moduli are odd, and so are safe ones' halves.
    pub(crate) fn survivors(&self, line: &Line, kernel: Kernel) -> Vec<u32> {
        let wheel_size: u32 = self.wheel.iter().product();
        let mut classes: Vec<u32> = (0..wheel_size.min(line.len)).collect();
        for modulus in WHEEL.into_iter().filter(|&m| self.wheel.contains(&m) || !self.target.varies(line, m)) {
            let excluded = self.target.excluded(line, modulus);
            classes.retain(|class| !excluded[(class % modulus) as usize]);
        }
        let longest = line.len.div_ceil(wheel_size);
        let at_once = ((BITS_AT_ONCE / longest) as usize).min(classes.len()).max(1);
        let (mut segments, mut roots, mut survivors) = (vec![Segment::default(); at_once], Vec::new(), Vec::new());
        kernel.vectorised(
            #[inline(always)]
            || {
                for (table, _) in self.tables.iter().filter(|_| !classes.is_empty()) {
                    roots.push(table.roots(line));
                }
                for classes in classes.chunks(segments.len()) {
                    for (segment, &class) in segments.iter_mut().zip(classes) {
                        segment.reset((line.len - class).div_ceil(wheel_size));
                        for ((table, patterns), roots) in self.tables.iter().zip(&roots) {
                            match self.target.safe {
                                true => segment.strike_class::<2>(table, patterns, roots, class, longest),
                                false => segment.strike_class::<1>(table, patterns, roots, class, longest),
                            }
                        }
                    }
                    for ((table, _), roots) in self.tables.iter().zip(&roots) {
                        segment::strike_large_primes(&mut segments, classes, table, roots, self.target.safe, longest);
                    }
                    for (segment, &class) in segments.iter().zip(classes) {
                        segment.for_each_survivor(|index| survivors.push(class + index * wheel_size));
                    }
                }
            },
        );
        survivors
    }
}
