//! The sieving primes of a progression m = constant + x b^power, with what gives their roots on any line.
//!
//! Each column of the table is one array, and its arithmetic is Montgomery's with R = 2^32, so the loops over the
//! primes vectorise.

use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;
use rug::integer::Order;

use crate::base::Base;
use crate::modular::PrimeFields;
use crate::space::Line;

/// The primes of a table stay below this, so that sums of a few products stay within 64 bits.
pub(crate) const DEEPEST: u32 = 1 << 26;
/// The primes of one task, when a pool builds the table.
const TASK: usize = 1 << 15;

/// In class c of a wheel of size W, the prime p divides m at the index -(constant / S + first b^power / S + c / W)
/// modulo p, where S = W step b^power.
#[derive(Default)]
pub(super) struct SievingPrimes {
    /// Ascending. A prime that divides S has no root, and is left out.
    pub(super) primes: Vec<u32>,
    /// 1 / S: how far the root of m = 1 lies beyond that of m = 0.
    pub(super) gaps: Vec<u32>,
    /// 1/p modulo R.
    inverses: Vec<u32>,
    /// R^2, R b^power / S and R / W.
    radix_squared: Vec<u32>,
    per_value: Vec<u32>,
    per_class: Vec<u32>,
}

/// t / R modulo p, for t < p R.
#[inline(always)]
fn reduce(t: u64, p: u32, inverse: u32) -> u32 {
    let multiple = u64::from((t as u32).wrapping_mul(inverse)).wrapping_mul(p.into());
    subtract((t >> 32) as u32, (multiple >> 32) as u32, p)
}

#[inline(always)]
fn subtract(x: u32, y: u32, p: u32) -> u32 {
    let difference = x.wrapping_sub(y);
    difference.min(difference.wrapping_add(p))
}

#[inline(always)]
pub(super) fn add(x: u32, y: u32, p: u32) -> u32 {
    subtract(x, p.wrapping_sub(y), p)
}

#[inline(always)]
fn product(x: u32, y: u32) -> u64 {
    u64::from(x).wrapping_mul(y.into())
}

impl SievingPrimes {
    /// `primes` are odd. The pool of the calling thread helps, if it has one.
    pub(super) fn new(line: &Line, base: &Base, power: usize, wheel_size: u32, primes: &[u32]) -> Self {
        let part = |primes: &[u32]| {
            let mut table = Self::default();
            primes.chunks(PrimeFields::CHUNK).for_each(|primes| table.push(line, base, power, wheel_size, primes));
            table
        };
        if rayon::current_thread_index().is_none() {
            return part(primes);
        }
        let mut table = Self::default();
        for mut part in primes.par_chunks(TASK).map(part).collect::<Vec<_>>() {
            table.columns().into_iter().zip(part.columns()).for_each(|(whole, part)| whole.append(part));
        }
        table
    }

    fn columns(&mut self) -> [&mut Vec<u32>; 6] {
        let Self { primes, gaps, inverses, radix_squared, per_value, per_class } = self;
        [primes, gaps, inverses, radix_squared, per_value, per_class]
    }

    fn push(&mut self, line: &Line, base: &Base, power: usize, wheel_size: u32, primes: &[u32]) {
        let chunk = PrimeFields::new(primes.iter().map(|&p| p.into()));
        let per_value = chunk.reciprocals(&Integer::from(&line.step * wheel_size));
        let per_class = chunk.products(&per_value, &chunk.residues(&line.step));
        let gaps = chunk.plain(&chunk.products(&per_value, &base.inverse_powers(&chunk, power)));
        for (i, field) in chunk.fields.iter().enumerate().filter(|&(i, _)| gaps[i] != 0) {
            // From R = 2^64 to R = 2^32.
            let narrow = |x: u64| field.reduce(u128::from(x) << 32);
            let radix_squared = field.n.wrapping_neg() % field.n;
            let row = [field.n, gaps[i], field.inverse, radix_squared, narrow(per_value[i]), narrow(per_class[i])];
            self.columns().into_iter().zip(row).for_each(|(column, cell)| column.push(cell as u32));
        }
    }

    /// The roots of m = 0 in class 0 of `line`.
    #[inline(always)]
    pub(super) fn roots(&self, line: &Line) -> Vec<u32> {
        let terms = [&line.constant, &line.first].map(|term| (term.is_negative(), term.to_digits::<u32>(Order::Msf)));
        let mut roots = vec![0; self.primes.len()];
        let (mut per_constant, mut sums) = ([0; PrimeFields::CHUNK], [0; PrimeFields::CHUNK]);
        for (roots, start) in roots.chunks_mut(PrimeFields::CHUNK).zip((0..).step_by(PrimeFields::CHUNK)) {
            let len = roots.len();
            let [primes, gaps, inverses, squares, per_value] =
                [&self.primes, &self.gaps, &self.inverses, &self.radix_squared, &self.per_value]
                    .map(|x| &x[start..][..len]);
            let (per_constant, sums) = (&mut per_constant[..len], &mut sums[..len]);
            for i in 0..len {
                per_constant[i] = reduce(product(gaps[i], squares[i]), primes[i], inverses[i]);
            }
            for ((is_negative, digits), weights) in terms.iter().zip([&per_constant[..len], &per_value[..len]]) {
                // Horner's rule. Taking p R off the sum of two products keeps it below p R.
                sums.fill(0);
                for &digit in digits {
                    for i in 0..len {
                        let t = product(sums[i], squares[i]).wrapping_add(product(digit, weights[i]));
                        let high = ((t >> 32) as u32).min(((t >> 32) as u32).wrapping_sub(primes[i]));
                        sums[i] = reduce(u64::from(high) << 32 | t & 0xffff_ffff, primes[i], inverses[i]);
                    }
                }
                for i in 0..len {
                    let term = if *is_negative { primes[i].wrapping_sub(sums[i]) } else { sums[i] };
                    roots[i] = subtract(roots[i], term, primes[i]);
                }
            }
        }
        roots
    }

    /// Writes the roots in `class` of the primes in `range`, from all `roots` in class 0.
    #[inline(always)]
    pub(super) fn roots_in_class(&self, class: u32, roots: &[u32], range: Range<usize>, in_class: &mut [u32]) {
        let len = in_class.len();
        let [primes, inverses, per_class, roots] =
            [&self.primes[..], &self.inverses, &self.per_class, roots].map(|column| &column[range.clone()]);
        let (primes, inverses, per_class, roots) = (&primes[..len], &inverses[..len], &per_class[..len], &roots[..len]);
        for i in 0..len {
            in_class[i] = subtract(roots[i], reduce(product(class, per_class[i]), primes[i], inverses[i]), primes[i]);
        }
    }
}
