//! Montgomery products of any number of words, by separated operand scanning (Koç, Acar and Kaliski 1996).

use super::{Product, WordRing, double, subtract_once};

/// Adds `factor` times y to the first words of `t`, and returns the carry.
#[inline(always)]
fn add_row(t: &mut [u64], factor: u64, y: &[u64]) -> u64 {
    let mut carry = 0;
    for (t, &y) in t.iter_mut().zip(y) {
        (*t, carry) = factor.carrying_mul_add(y, *t, carry);
    }
    carry
}

/// t = x^2 for t = 0, with each cross product taken once.
fn square(t: &mut [u64], x: &[u64]) {
    for (i, &factor) in x.iter().enumerate() {
        t[i + x.len()] = add_row(&mut t[2 * i + 1..], factor, &x[i + 1..]);
    }
    let (mut below, mut carry) = (0, 0);
    for ([low, high], &word) in t.as_chunks_mut().0.iter_mut().zip(x) {
        let doubled = [*low << 1 | below, *high << 1 | *low >> 63];
        below = *high >> 63;
        let (square_high, overflow);
        (*low, square_high) = word.carrying_mul_add(word, doubled[0], carry);
        (*high, overflow) = doubled[1].overflowing_add(square_high);
        carry = overflow.into();
    }
}

/// x = t / R, which is below 2n. Returns whether that overflows.
fn reduce(x: &mut [u64], t: &mut [u64], reducer: &[u64], inverse: u64, zero_limbs: usize) -> bool {
    let (skipped, mut pending) = (zero_limbs.max(1), 0);
    for (i, row_carry) in x.iter_mut().enumerate() {
        // The reducer n + 1 has no low word. There the -1 of n cancels the word that `pending` leaves behind.
        let digit = t[i].wrapping_add(pending).wrapping_mul(inverse);
        (_, pending) = digit.carrying_mul_add(reducer[0], t[i], pending);
        *row_carry = add_row(&mut t[i + skipped..], digit, &reducer[skipped..]);
    }
    let limbs = x.len();
    for (x, &high) in x.iter_mut().zip(&t[limbs..]) {
        (*x, pending) = high.carrying_mul_add(1, *x, pending);
    }
    pending != 0
}

pub(super) fn product(ring: &mut WordRing, x: &mut [u64], Product { y, doubling, addend }: Product) {
    let (limbs, mut t) = (ring.shape.limbs, std::mem::take(&mut ring.scratch));
    for (lane, x) in x.chunks_exact_mut(limbs).enumerate() {
        let words = lane * limbs..(lane + 1) * limbs;
        t.fill(0);
        if let Some(y) = y {
            for (i, &factor) in x.iter().enumerate() {
                t[i + limbs] = add_row(&mut t[i..], factor, &y[words.clone()]);
            }
        } else {
            square(&mut t, x);
        }
        let (n, reducer) = (&ring.moduli[words.clone()], &ring.reducers[words.clone()]);
        let overflow = reduce(x, &mut t, reducer, ring.inverses[lane], ring.shape.zero_limbs);
        subtract_once(x, n, overflow);
        if doubling.is_some_and(|bit| ring.flag_mask(bit, lane) != 0) {
            double(x, n);
        }
        if let Some(addend) = addend {
            let mut overflow = false;
            for (x, &addend) in x.iter_mut().zip(&addend[words]) {
                (*x, overflow) = x.carrying_add(addend, overflow);
            }
            subtract_once(x, n, overflow);
        }
    }
    ring.scratch = t;
}
