//! The portable ring: Montgomery arithmetic on 64-bit words, with every result reduced below the modulus.
//!
//! The products of short moduli are in `unrolled`, and those of any length in `rolled`.

mod rolled;
mod unrolled;

use std::hint::select_unpredictable;

use mwckit_numtheory::WordMontgomery;

use super::layout::{Bit, Layout, LinearLimbs};
use super::moduli::Moduli;
use super::ring::{Ring, Shape};

/// A call works on about this many words, in independent chains that an out-of-order core overlaps.
const WORDS_IN_FLIGHT: usize = 32;
const MAX_LANES: usize = 16;

/// x = x y 2^`doubling` / R + `addend`, where y is x if it is not given.
#[derive(Clone, Copy, Default)]
struct Product<'a> {
    y: Option<&'a [u64]>,
    doubling: Option<Bit<'a>>,
    addend: Option<&'a [u64]>,
}

type Routine = fn(&mut WordRing, &mut [u64], Product);

pub(super) struct WordRing {
    layout: Layout,
    shape: Shape,
    routine: Routine,
    modulus: LinearLimbs,
    moduli: Vec<u64>,
    /// What a quotient digit multiplies: the sparse n + 1 if there is one, and else n.
    reducer: LinearLimbs,
    reducers: Vec<u64>,
    /// -1/n modulo 2^64.
    inverses: Vec<u64>,
    scratch: Vec<u64>,
}

impl WordRing {
    /// For `count` of `moduli`.
    pub(super) fn new(moduli: &Moduli, count: usize) -> Self {
        let (limbs, (sign, twos)) = (moduli.bits().div_ceil(64) as usize, moduli.two_adic_form());
        let needed = Shape { limbs, zero_limbs: (twos as usize / 64).min(limbs - 1), sign };
        let fits = |(shape, _): &(Shape, _)| shape.limbs == limbs && needed.has_zero_limbs_of(*shape);
        let (shape, routine) = unrolled::SHAPES.into_iter().find(fits).unwrap_or((needed, rolled::product));
        let lanes = (WORDS_IN_FLIGHT / limbs).min(count).clamp(1, MAX_LANES);
        let layout = Layout { vectors: lanes, width: 1, limbs, limb_bits: 64 };
        Self {
            layout,
            shape,
            routine,
            modulus: layout.split(&moduli.values),
            moduli: vec![0; lanes * limbs],
            reducer: layout.split(&moduli.values.plus((shape.zero_limbs > 0 && sign < 0).into())),
            reducers: vec![0; lanes * limbs],
            inverses: vec![0; lanes],
            scratch: vec![0; 2 * limbs],
        }
    }

    /// All ones if `bit` is set in the lane.
    #[inline(always)]
    fn flag_mask(&self, bit: Bit, lane: usize) -> u64 {
        (bit.words[lane * self.layout.limbs + bit.limb] >> bit.shift & 1).wrapping_neg()
    }
}

fn evaluate(x: &mut [u64], linear: &LinearLimbs, indices: &[u64]) {
    for (x, &index) in x.chunks_exact_mut(linear.0.len()).zip(indices) {
        let mut carry = 0;
        for (word, &[first, step]) in x.iter_mut().zip(&linear.0) {
            (*word, carry) = step.carrying_mul_add(index, first, carry);
        }
    }
}

/// Brings x + `overflow` R from below 2n to below n.
fn subtract_once(x: &mut [u64], n: &[u64], overflow: bool) {
    let mask = select_unpredictable(overflow || x.iter().rev().ge(n.iter().rev()), u64::MAX, 0);
    let mut borrow = false;
    for (x, n) in x.iter_mut().zip(n) {
        (*x, borrow) = x.borrowing_sub(n & mask, borrow);
    }
}

/// x = 2x modulo n, for x < n.
fn double(x: &mut [u64], n: &[u64]) {
    let mut below = 0;
    for word in x.iter_mut() {
        let top = *word >> 63;
        *word = *word << 1 | below;
        below = top;
    }
    subtract_once(x, n, below == 1);
}

impl Ring for WordRing {
    fn layout(&self) -> Layout {
        self.layout
    }

    fn set_moduli(&mut self, indices: &[u64]) {
        evaluate(&mut self.moduli, &self.modulus, indices);
        evaluate(&mut self.reducers, &self.reducer, indices);
        for (inverse, n) in self.inverses.iter_mut().zip(self.moduli.chunks_exact(self.layout.limbs)) {
            *inverse = WordMontgomery::new(n[0]).inverse.wrapping_neg();
        }
    }

    fn evaluate(&self, x: &mut [u64], linear: &LinearLimbs, indices: &[u64]) {
        evaluate(x, linear, indices);
    }

    fn square(&mut self, x: &mut [u64], addend: Option<&[u64]>) {
        (self.routine)(self, x, Product { addend, ..Product::default() });
    }

    fn square_and_double(&mut self, x: &mut [u64], bit: Bit) {
        (self.routine)(self, x, Product { doubling: Some(bit), ..Product::default() });
    }

    fn multiply(&mut self, x: &mut [u64], y: &[u64], addend: Option<&[u64]>) {
        (self.routine)(self, x, Product { y: Some(y), doubling: None, addend });
    }

    fn double(&self, x: &mut [u64], n: &[u64]) {
        x.chunks_exact_mut(self.layout.limbs).zip(n.chunks_exact(self.layout.limbs)).for_each(|(x, n)| double(x, n));
    }

    fn equal_lanes(&self, x: &[u64], y: &[u64]) -> u64 {
        let lanes = x.chunks_exact(self.layout.limbs).zip(y.chunks_exact(self.layout.limbs));
        lanes
            .enumerate()
            .map(|(lane, (x, y))| u64::from(x.iter().zip(y).fold(0, |any, (x, y)| any | x ^ y) == 0) << lane)
            .sum()
    }

    fn swap(&self, x: &mut [u64], y: &mut [u64], bits: [Bit; 2]) {
        let limbs = self.layout.limbs;
        for lane in 0..self.layout.vectors {
            let mask = self.flag_mask(bits[0], lane) ^ self.flag_mask(bits[1], lane);
            for place in lane * limbs..(lane + 1) * limbs {
                let change = (x[place] ^ y[place]) & mask;
                x[place] ^= change;
                y[place] ^= change;
            }
        }
    }

    fn look_up(&self, x: &mut [u64], table: [&[u64]; 4], [low, high]: [Bit; 2]) {
        let limbs = self.layout.limbs;
        for (lane, x) in x.chunks_exact_mut(limbs).enumerate() {
            let row = table[(self.flag_mask(low, lane) & 1 | self.flag_mask(high, lane) & 2) as usize];
            x.copy_from_slice(&row[lane * limbs..][..limbs]);
        }
    }
}
