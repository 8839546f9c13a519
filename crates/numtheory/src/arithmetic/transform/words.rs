//! Integers as strings of balanced words, and where a word is stored.

use rug::Integer;
use rug::integer::Order::Lsf;

/// The index of word `j` in rows of vectors of `width` lanes: a row has the even words first, and then the odd ones.
pub(super) fn position(j: usize, width: usize) -> usize {
    let within = j & (2 * width - 1);
    j - within + within % 2 * width + within / 2
}

/// The remainder of least size modulo `2^bits`, and the quotient.
pub(super) fn balanced_shift(x: i64, bits: u32) -> (i64, i64) {
    let quotient = x.wrapping_add(1 << (bits - 1)) >> bits;
    (x.wrapping_sub(quotient << bits), quotient)
}

/// Writes `x` to `words`, of which word `j` has `bits(j) <= 32` bits and is balanced. The last takes the final carry,
/// so `x` may be as large as all the bits allow.
pub(super) fn split_binary(x: &Integer, bits: impl Fn(usize) -> u32, words: &mut [f64], width: usize) {
    let sign = if *x < 0 { -1 } else { 1 };
    let mut limbs = x.to_digits::<u32>(Lsf).into_iter();
    let (mut window, mut filled, mut carry) = (0u64, 0, 0);
    let count = words.len();
    for j in 0..count {
        let bits = bits(j);
        if filled < bits {
            window |= u64::from(limbs.next().unwrap_or(0)) << filled;
            filled += 32;
        }
        let mut word = sign * (window & ((1 << bits) - 1)) as i64 + carry;
        window >>= bits;
        filled -= bits;
        if j + 1 < count {
            (word, carry) = balanced_shift(word, bits);
        }
        words[position(j, width)] = word as f64;
    }
}

/// The inverse of [`split_binary`], for words of any size.
pub(super) fn join_binary(bits: impl Fn(usize) -> u32, words: &[f64], width: usize) -> Integer {
    let mut limbs = Vec::<u32>::with_capacity(words.len());
    let (mut window, mut filled) = (0i128, 0);
    for j in 0..words.len() {
        window += i128::from(words[position(j, width)] as i64) << filled;
        filled += bits(j);
        if filled >= 32 {
            limbs.push(window as u32);
            window >>= 32;
            filled -= 32;
        }
    }
    (Integer::from(window) << (32 * limbs.len())) + Integer::from_digits(&limbs, Lsf)
}

/// The residue of `0 <= x < m` that is least in size.
pub(super) fn balanced_residue(x: Integer, m: &Integer) -> Integer {
    let negative = Integer::from(&x - m);
    if negative.cmp_abs(&x).is_lt() { negative } else { x }
}
