//! Montgomery products of any length, by separated operand scanning (Koç, Acar and Kaliski 1996) in strips.
//!
//! A strip is four rows of the schoolbook product. Its four factors and a sliding window of columns stay in
//! registers, so a round of the inner loop has four products for two loads and one store.

#![allow(clippy::needless_range_loop, reason = "indices are columns of a product, and the loops must unroll")]

use std::cell::Cell;
use std::mem::take;

use super::{LimbRing, each_vector};
use crate::kernel::layout::Bit;
use crate::kernel::ring::{Shape, unrolled};
use crate::kernel::simd::Simd;

const ROWS: usize = 4;

type Vectors<S, const N: usize> = [<S as Simd>::Vector; N];

/// A sparse reduction must not change the columns that give the quotient digits of its own strip.
pub(super) const fn shape_for(needed: Shape) -> Shape {
    let zero_limbs = if needed.zero_limbs >= ROWS { needed.zero_limbs } else { 0 };
    Shape { limbs: if needed.limbs < ROWS { ROWS } else { needed.limbs }, zero_limbs, ..needed }
}

/// The columns of a product, and room for a last strip that overhangs them. They are zero between products.
pub(super) fn scratch_vectors(limbs: usize) -> usize {
    2 * (limbs + ROWS)
}

pub(super) fn square<S: Simd>(ring: &mut LimbRing<S>, x: &mut [u64], addend: Option<&[u64]>) {
    product(ring, x, None, None, addend);
}

pub(super) fn square_and_double<S: Simd>(ring: &mut LimbRing<S>, x: &mut [u64], bit: Bit) {
    product(ring, x, None, Some(bit), None);
}

pub(super) fn multiply<S: Simd>(ring: &mut LimbRing<S>, x: &mut [u64], y: &[u64], addend: Option<&[u64]>) {
    product(ring, x, Some(y), None, addend);
}

/// x = x y 2^`doubling` / R + `addend`, where y is x if it is not given.
#[inline(never)]
fn product<S: Simd>(
    ring: &mut LimbRing<S>,
    x: &mut [u64],
    y: Option<&[u64]>,
    doubling: Option<Bit>,
    addend: Option<&[u64]>,
) {
    let mut scratch = take(&mut ring.scratch);
    let (this, simd, t) = (&*ring, ring.simd, S::vectors_mut(&mut scratch));
    each_vector!(this, v => {
        let x = this.limbs_mut(x, v);
        match (y, doubling) {
            (Some(y), _) => add_product(simd, t, x, this.limbs(y, v)),
            (None, Some(bit)) => add_square(simd, t, x, this.flag(bit, v)),
            (None, None) => add_square(simd, t, x, simd.splat(0)),
        }
        let mut carry = reduce(this, t, v);
        let high = &mut t[x.len()..][..x.len()];
        if let Some(addend) = addend {
            for (column, &limb) in high.iter_mut().zip(this.limbs(addend, v)) {
                *column = simd.unpack(simd.add(simd.pack(*column), simd.pack(limb)));
            }
        }
        let (mask, limb_bits) = (simd.splat(this.layout.mask()), simd.splat(this.layout.limb_bits.into()));
        for (limb, column) in x.iter_mut().zip(high) {
            let sum = simd.add(simd.pack(take(column)), carry);
            *limb = simd.unpack(simd.and(sum, mask));
            carry = simd.shift_right(sum, limb_bits);
        }
    });
    ring.scratch = scratch;
}

/// The first limbs for a strip, or all of them and zeros.
#[inline(always)]
fn load_padded<S: Simd>(simd: S, limbs: &[S::Lanes]) -> Vectors<S, ROWS> {
    let mut vectors = [simd.splat(0); ROWS];
    unrolled!(k in [0, 1, 2, 3] => {
        if let Some(&limb) = limbs.get(k) {
            vectors[k] = simd.pack(limb);
        }
    });
    vectors
}

#[inline(always)]
fn load<S: Simd, const N: usize>(simd: S, columns: &[S::Lanes]) -> Vectors<S, N> {
    let (mut vectors, columns) = ([simd.splat(0); N], &columns[..N]);
    for k in 0..N {
        vectors[k] = simd.pack(columns[k]);
    }
    vectors
}

/// Stores the lower half of `head` in `t`, and returns the upper half.
#[inline(always)]
fn store_lower<S: Simd>(simd: S, t: &mut [S::Lanes], head: Vectors<S, { 2 * ROWS }>) -> Vectors<S, ROWS> {
    for k in 0..ROWS {
        t[k] = simd.unpack(head[k]);
    }
    [head[4], head[5], head[6], head[7]]
}

/// Adds `factors` times y to `t`, whose first columns are in `window`.
#[inline(always)]
fn add_strip<S: Simd>(
    simd: S,
    t: &mut [S::Lanes],
    mut window: Vectors<S, ROWS>,
    factors: Vectors<S, ROWS>,
    y: &[S::Lanes],
) {
    let t = Cell::from_mut(t).as_slice_of_cells();
    let (entering, last) = (&t[ROWS..][..y.len()], &t[y.len()..][..ROWS]);
    for ((leaving, entering), &y) in t[..y.len()].iter().zip(entering).zip(y) {
        let mut columns = [window[0], window[1], window[2], window[3], simd.pack(entering.get())];
        for k in 0..ROWS {
            simd.accumulate(&mut columns, k, factors[k], simd.pack(y));
        }
        leaving.set(simd.unpack(columns[0]));
        window = [columns[1], columns[2], columns[3], columns[4]];
    }
    for k in 0..ROWS {
        last[k].set(simd.unpack(window[k]));
    }
}

#[inline(always)]
fn add_product<S: Simd>(simd: S, mut t: &mut [S::Lanes], x: &[S::Lanes], y: &[S::Lanes]) {
    for rows in x.chunks(ROWS) {
        add_strip(simd, t, load(simd, t), load_padded(simd, rows), y);
        t = &mut t[ROWS..];
    }
}

/// t = x^2 2^`doubling`, with each cross product taken once.
#[inline(always)]
fn add_square<S: Simd>(simd: S, t: &mut [S::Lanes], x: &[S::Lanes], doubling: S::Vector) {
    let (mut columns, mut rest) = (&mut *t, x);
    while !rest.is_empty() {
        let (limbs, mut head) = (load_padded(simd, rest), load(simd, columns));
        let mut factors = limbs;
        if const { S::WHOLE_PRODUCTS } {
            // A factor may be two bits wider than a limb, which saves the pass below.
            for k in 0..ROWS {
                let once = simd.shift_left(limbs[k], doubling);
                simd.accumulate(&mut head, 2 * k, once, limbs[k]);
                factors[k] = simd.add(once, once);
            }
        }
        unrolled!(k in [0, 1, 2] => {
            for j in k + 1..ROWS {
                simd.accumulate(&mut head, k + j, factors[k], limbs[j]);
            }
        });
        let window = store_lower(simd, columns, head);
        rest = rest.get(ROWS..).unwrap_or_default();
        add_strip(simd, &mut columns[ROWS..], window, factors, rest);
        columns = &mut columns[2 * ROWS..];
    }
    if const { !S::WHOLE_PRODUCTS } {
        for (pair, &limb) in t.as_chunks_mut::<2>().0.iter_mut().zip(x) {
            let (low, high, limb) = (simd.pack(pair[0]), simd.pack(pair[1]), simd.pack(limb));
            let [low, high] = simd.multiply_add([simd.add(low, low), simd.add(high, high)], limb, limb);
            *pair = [simd.unpack(simd.shift_left(low, doubling)), simd.unpack(simd.shift_left(high, doubling))];
        }
    }
}

/// Adds the multiple of n that clears the lower half of `t`, and returns the carry into the upper half.
#[inline(always)]
fn reduce<S: Simd>(ring: &LimbRing<S>, mut t: &mut [S::Lanes], vector: usize) -> S::Vector {
    let (simd, Shape { limbs, zero_limbs, sign }) = (ring.simd, ring.shape);
    let (zero, mask, limb_bits) =
        (simd.splat(0), simd.splat(ring.layout.mask()), simd.splat(ring.layout.limb_bits.into()));
    let (reducer, mut carry, mut left) = (ring.limbs(&ring.reducers, vector), zero, limbs);
    if zero_limbs > 0 {
        // The quotient digit is -t/n modulo a limb: t for n = -1, and ~(t + mask) for n = 1.
        let (bias, reducer) = (if sign > 0 { mask } else { zero }, &reducer[zero_limbs..]);
        while left > 0 {
            let (mut digits, low) = ([zero; ROWS], &mut t[..ROWS]);
            unrolled!(k in [0, 1, 2, 3] => {
                if k < left {
                    let sum = simd.add(simd.add(simd.pack(take(&mut low[k])), bias), carry);
                    digits[k] = simd.and(simd.xor(sum, bias), mask);
                    carry = simd.shift_right(sum, limb_bits);
                }
            });
            let columns = &mut t[zero_limbs..];
            add_strip(simd, columns, load(simd, columns), digits, reducer);
            t = &mut t[ROWS..];
            left = left.saturating_sub(ROWS);
        }
        return carry;
    }
    let (inverse, (lowest, reducer)) = (&S::vectors(&ring.inverses)[vector], reducer.split_at(ROWS));
    while left > 0 {
        let (mut digits, mut head) = ([zero; ROWS], load::<S, { 2 * ROWS }>(simd, t));
        unrolled!(k in [0, 1, 2, 3] => {
            if k < left {
                head[k] = simd.add(head[k], carry);
                digits[k] = simd.and(simd.multiply_add([zero; 2], head[k], simd.pack(*inverse))[0], mask);
                for j in 0..ROWS {
                    simd.accumulate(&mut head, k + j, digits[k], simd.pack(lowest[j]));
                }
                carry = simd.shift_right(head[k], limb_bits);
                head[k] = zero;
            }
        });
        let window = store_lower(simd, t, head);
        t = &mut t[ROWS..];
        left = left.saturating_sub(ROWS);
        add_strip(simd, t, window, digits, reducer);
    }
    carry
}
