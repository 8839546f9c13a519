//! The sieving primes of a progression m = constant + x b^power, with what gives their roots on any line.
//!
//! Each column of the table is one array, so the loops over the primes vectorise.

use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;

use super::double_fields::{CHUNK, DoubleFields};
use crate::Kernel;
use crate::base::Base;
use crate::space::Line;

/// The primes of one task, when a pool builds the table.
const TASK: usize = 1 << 15;

/// The bits after the point in a quotient. Its product with a class of the wheel fits in 32 bits.
const QUOTIENT_BITS: u32 = 22;
pub(super) const MAX_WHEEL_SIZE: u32 = 1 << (u32::BITS - QUOTIENT_BITS);

/// In class c of a wheel of size W, the prime p divides m at the index -(constant / S + first b^power / S + c / W)
/// modulo p, where S = W step b^power.
#[derive(Default)]
pub(super) struct SievingPrimes {
    /// Ascending. A prime that divides S has no root, and is left out.
    pub(super) primes: Vec<u32>,
    /// 1 / S: how far the root of m = 1 lies beyond that of m = 0.
    pub(super) gaps: Vec<u32>,
    /// b^power / S.
    per_value: Vec<u32>,
    /// 1 / W, and its quotient by p, with which a multiple of it needs no division (Shoup's multiplication).
    per_class: Vec<u32>,
    class_quotients: Vec<u32>,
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

impl SievingPrimes {
    /// `primes` are odd and ascend. The pool of the calling thread helps, if it has one.
    pub(super) fn new(line: &Line, base: &Base, power: usize, wheel_size: u32, primes: &[u32], kernel: Kernel) -> Self {
        let exponent = u64::from(base.exponent) * power as u64;
        let part = |primes: &[u32]| {
            let mut table = Self::default();
            table.columns().into_iter().for_each(|column| column.reserve_exact(primes.len()));
            kernel.vectorised(
                #[inline(always)]
                || {
                    for primes in primes.chunks(CHUNK) {
                        table.push(&line.step, &base.root, exponent, wheel_size, primes);
                    }
                },
            );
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

    fn columns(&mut self) -> [&mut Vec<u32>; 5] {
        let Self { primes, gaps, per_value, per_class, class_quotients } = self;
        [primes, gaps, per_value, per_class, class_quotients]
    }

    /// Adds the rows of a chunk of primes, where b^power = `root`^`exponent`.
    #[inline(always)]
    fn push(&mut self, step: &Integer, root: &Integer, exponent: u64, wheel_size: u32, primes: &[u32]) {
        let fields = DoubleFields::new(primes);
        let bits = u64::BITS - exponent.leading_zeros();
        let weights = fields.powers(&fields.residues(root), bits, |_, bit| exponent.wrapping_shr(bit) & 1 == 1);
        let steps = fields.residues(step);
        let mut strides = fields.residues(&wheel_size.into());
        fields.multiply(&mut strides, &steps);
        fields.multiply(&mut strides, &weights);

        let mut x = fields.inverses(&strides);
        let gaps = fields.least(&x);
        fields.multiply(&mut x, &weights);
        let per_value = fields.least(&x);
        fields.multiply(&mut x, &steps);
        let per_class = fields.least(&x);
        let class_quotients = fields.scaled_quotients(&per_class, QUOTIENT_BITS);

        let len = primes.len();
        self.append([primes, &gaps[..len], &per_value[..len], &per_class[..len], &class_quotients[..len]]);
    }

    /// Appends to each column, but for the rows that have no gap.
    #[inline(never)]
    fn append(&mut self, cells: [&[u32]; 5]) {
        let [_, gaps, ..] = cells;
        let is_whole = !gaps.contains(&0);
        for (column, cells) in self.columns().into_iter().zip(cells) {
            if is_whole {
                column.extend_from_slice(cells);
            } else {
                column.extend(cells.iter().zip(gaps).filter(|&(_, &gap)| gap != 0).map(|(&cell, _)| cell));
            }
        }
    }

    /// The roots of m = 0 in class 0 of `line`.
    #[inline(always)]
    pub(super) fn roots(&self, line: &Line) -> Vec<u32> {
        let [minus_constant, minus_first] = [&line.constant, &line.first].map(|term| Integer::from(-term));
        let mut roots = Vec::with_capacity(self.primes.len());
        for (primes, start) in self.primes.chunks(CHUNK).zip((0..).step_by(CHUNK)) {
            let fields = DoubleFields::new(primes);
            let terms = [&fields.residues(&minus_constant), &fields.residues(&minus_first)];
            let sums = fields.sum_of_products(terms, [&self.gaps[start..], &self.per_value[start..]]);
            roots.extend_from_slice(&fields.least(&sums)[..primes.len()]);
        }
        roots
    }

    /// Writes the roots in `class` of the primes in `range`, from all `roots` in class 0.
    #[inline(always)]
    pub(super) fn roots_in_class(&self, class: u32, roots: &[u32], range: Range<usize>, in_class: &mut [u32]) {
        let len = in_class.len();
        let [primes, per_class, quotients, roots] =
            [&self.primes[..], &self.per_class, &self.class_quotients, roots].map(|column| &column[range.clone()]);
        let (primes, per_class, quotients, roots) =
            (&primes[..len], &per_class[..len], &quotients[..len], &roots[..len]);
        for i in 0..len {
            // This quotient is too small by at most 1.
            let quotient = class.wrapping_mul(quotients[i]) >> QUOTIENT_BITS;
            let shift = class.wrapping_mul(per_class[i]).wrapping_sub(quotient.wrapping_mul(primes[i]));
            in_class[i] = subtract(roots[i], subtract(shift, primes[i], primes[i]), primes[i]);
        }
    }
}
