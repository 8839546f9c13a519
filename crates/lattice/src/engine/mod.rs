//! The shortest vector problem (SVP), solved exactly by LLL reduction and then enumeration.
//!
//! | module | job |
//! |---|---|
//! | `incremental_svp` | SVP in the dual lattices of one LCG for t = 2, 3, ...; it chooses among the methods below |
//! | `radix_expansion` | M in base A, which gives closed forms and a small first basis |
//! | `partial_euclid` | a nearly reduced basis in two dimensions, from a continued fraction |
//! | `lll_f64` | the inner loop of LLL, in doubles |
//! | `basis_f64` | the fast path: a basis whose entries are exact in doubles |
//! | `lll_bigint` | floating-point LLL on a basis of big integers |
//! | `gram_schmidt` | the Gram-Schmidt orthogonalisation (GSO) of either basis, and its condition number |
//! | `enumerate` | Schnorr-Euchner enumeration |
//! | `bkz` | block reduction, which shortens an enumeration past 32 dimensions |
//! | `lanes` | the tuned twin of the path in doubles, for many multipliers side by side |
//! | `sparse_modulus` | SVP in thousands of dimensions, for a modulus such as `a b^r - 1` |
//! | `primal` | LLL-reduced bases of the primal lattice, for Beyer quotients |

mod basis_f64;
mod bkz;
mod enumerate;
mod gram_schmidt;
mod incremental_svp;
mod lanes;
mod lll_bigint;
mod lll_f64;
mod partial_euclid;
mod primal;
mod radix_expansion;
mod sparse_modulus;

pub(crate) use incremental_svp::IncrementalSvp;
pub(crate) use lanes::{Isa, Judge, LaneSvp, sift, sifting_ns};
pub(crate) use primal::PrimalLll;
pub(crate) use sparse_modulus::{MAX_DIMENSIONS_PAST_LAG, SparseModulus};

use crate::{Error, MAX_DIMENSION};

/// Why a reduction did not finish.
enum Failure {
    /// An entry or a rounding error grew too large for doubles. The caller starts again in big integers.
    Overflow,
    Error(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

type Outcome<T = ()> = Result<T, Failure>;

/// A row of the fast path in doubles, which serves the dimensions that a search can score.
type Row = [f64; MAX_DIMENSION];
type Matrix = [Row; MAX_DIMENSION];

const ZERO_ROW: Row = [0.0; MAX_DIMENSION];
const ZERO_MATRIX: Matrix = [ZERO_ROW; MAX_DIMENSION];

/// The delta of Lovász's condition, `|b*_k|^2 >= (delta - mu[k][k-1]^2) |b*_(k-1)|^2`. In low dimensions enumeration
/// is cheap, and a weaker reduction saves swaps.
const fn delta(dimension: usize) -> f64 {
    if dimension <= 12 { 0.75 } else { 0.99 }
}

/// Near this, the doubles are the integers.
const ROUNDING_SHIFT: f64 = (3u64 << 51) as f64;

/// The nearest integer, for |x| < 2^51. `f64::round` is a library call on the baseline x86-64.
#[inline(always)]
fn round(x: f64) -> f64 {
    (x + ROUNDING_SHIFT) - ROUNDING_SHIFT
}

#[inline(always)]
fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(x, y)| x * y).sum()
}
