//! Block Korkine-Zolotarev reduction (BKZ; Schnorr and Euchner 1994), with rising block sizes.
//!
//! A tour makes each `b*_k` a shortest vector of the projection of the block of rows that starts at k. That flattens
//! the `|b*_k|`, and so shrinks the enumeration that follows. Only unimodular row operations are applied, so a rounding
//! error here can cost time but cannot change the answer.

use std::f64::consts::PI;

use rug::Integer;

use super::enumerate::{Enumerator, Radius};
use super::gram_schmidt::Gso;
use super::lll_bigint::LllBigint;
use crate::{MAX_DIMENSION, Result};

/// Each block size, with the number of nodes in the enumeration above which a tour of that size pays.
const BLOCK_SIZES: [(usize, f64); 4] = [(10, 1e5), (20, 1e6), (26, 2e7), (30, 2e8)];

/// Most of the gain of a block size comes in its first tours.
const MAX_TOURS: usize = 8;

/// A vector is inserted only if it shortens `|b*_k|^2` by this fraction.
const MIN_GAIN: f64 = 0.01;

/// [`LllBigint::shortest`], after as much further reduction of the LLL-reduced basis as saves time.
pub(super) fn shortest<const D: usize>(basis: &mut LllBigint<D>, length: &mut Integer) -> Result<()> {
    if basis.rank() <= MAX_DIMENSION {
        return basis.shortest(length);
    }
    let mut workspace = Box::new((Gso::EMPTY, Enumerator::NEW));
    for (block_size, least_nodes) in BLOCK_SIZES {
        for _ in 0..MAX_TOURS {
            if expected_nodes(basis.gso()) < least_nodes || !tour(basis, block_size, &mut workspace)? {
                break;
            }
        }
    }
    basis.shortest(length)
}

/// One tour over the rows that can be part of a shortest vector. Says whether the basis changed.
fn tour<const D: usize>(
    basis: &mut LllBigint<D>,
    block_size: usize,
    (block, enumerator): &mut (Gso<D>, Enumerator<D>),
) -> Result<bool> {
    let (rank, mut changed) = (useful_rank(basis.gso()), false);
    for k in 0..rank - 1 {
        let gso = basis.gso();
        block.rank = block_size.min(rank - k);
        for i in 0..block.rank {
            block.r[i] = gso.r[k + i];
            block.mu[i][..i].copy_from_slice(&gso.mu[k + i][k..k + i]);
        }
        let mut shortest = None;
        let radius = Radius { margin: 0.0, gap: MIN_GAIN * block.r[0] };
        enumerator.run(block, radius, || false, |x| shortest = Some(x.iter().map(|&x| x as i64).collect()));
        if let Some(coefficients) = shortest {
            insert(basis, k, coefficients)?;
            changed = true;
        }
    }
    Ok(changed)
}

/// Makes row k the primitive vector in the direction of `sum of x_i b_(k+i)`, and reduces the basis again.
fn insert<const D: usize>(basis: &mut LllBigint<D>, k: usize, mut x: Vec<i64>) -> Result<()> {
    // Euclid's algorithm on neighbouring coefficients, with the inverse steps on the rows.
    for i in (1..x.len()).rev() {
        while x[i] != 0 {
            basis.add_and_swap(k + i, x[i - 1] / x[i]);
            x[i - 1] %= x[i];
            x.swap(i - 1, i);
        }
    }
    basis.reduce_from(k)
}

/// The number of rows up to the last with `|b*_k| <= |b_0|`. A vector shorter than `b_0` needs no later one.
fn useful_rank<const D: usize>(gso: &Gso<D>) -> usize {
    gso.r[..gso.rank].iter().rposition(|&r| r <= gso.r[0]).map_or(1, |last| last + 1)
}

/// The nodes of an enumeration by the Gaussian heuristic: at depth d, half the volume of the d-ball of radius `|b_0|`
/// over the product of the last d lengths `|b*_k|`.
fn expected_nodes<const D: usize>(gso: &Gso<D>) -> f64 {
    let (mut ln_volume, mut nodes) = (0.0, 0.0);
    for (depth, r) in (1..).zip(gso.r[..useful_rank(gso)].iter().rev()) {
        ln_volume += libm::log(PI * gso.r[0] / r) / 2.0;
        nodes += libm::exp(ln_volume - libm::lgamma(1.0 + f64::from(depth) / 2.0)) / 2.0;
    }
    nodes
}
