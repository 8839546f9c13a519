//! Whether birthday spacings will see the lattice of the bits that are not folded.
//!
//! Any d adjacent bits of the digits lie on the `generator` lattice, but for rounding. With birthdays of d bits from each
//! of t outputs, each dual vector h multiplies the repeated spacings by its share of the sum of prod sinc(pi h_i / 2^d)^4.
//! With c = 2/3 * 2^d, that sum is about c / nu_t from the multiples of the shortest vector, and about c^t / m if all the
//! vectors of a basis are short. The *excess* is the greater of the two.

use mwckit_lattice::{Dimensions, Lattice};
use rug::Integer;

use super::{Caution, coefficients};
use crate::prng::Prng;
use crate::stream::{Operand, Returns};
use crate::{Generator, log2};

/// The bits of a birthday, in the batteries and in our own screen. A few million such birthdays show their spacings.
pub(crate) const BIRTHDAY_BITS: u32 = 64;
/// Twice the repeats show within 2^30 bytes.
const MAX_EXCESS_LOG2: f64 = 1.0;
/// Shortest vectors are sought up to this dimension, or up to r + 2, where a multiplier's own have appeared.
const USUAL_VECTOR_DIMENSION: usize = 8;
/// In more dimensions each output gives at most 3 bits, and no vector is short enough to show in those.
const MAX_VECTOR_DIMENSION: usize = 16;
/// In more dimensions each output gives one bit, which shows no lattice.
const MAX_VOLUME_DIMENSION: usize = 32;
/// With fewer bits of each output, only a dual vector of length 1 would show, and none is so short.
const MIN_VISIBLE_BITS: u32 = 3;
/// The logarithm of 2/3, the integral of sinc^4.
const SINC_INTEGRAL_LOG2: f64 = -0.584_962_500_721_156;
/// The shortest vectors of a larger modulus are not sought.
const MAX_MODULUS_BITS: u32 = 1024;

/// The logarithm of the excess in a dimension.
#[derive(Clone, Copy)]
struct Excess {
    dimension: usize,
    log2: f64,
}

pub(super) fn caution(generator: &Generator, returns: Returns) -> Option<Caution> {
    let bits = unfolded_bits(generator, returns);
    if bits == 0 {
        return None;
    }
    let is_large = |excess: &Excess| excess.log2 >= MAX_EXCESS_LOG2;
    // The first two need no shortest vector, and settle the commonest tables: those of lag 1 and base 2^32.
    let excess = (forced_excess(generator, bits).filter(is_large))
        .or_else(|| greatest(volume_excesses(generator, bits)).filter(is_large))
        .or_else(|| greatest(vector_excesses(generator, bits)).filter(is_large))?;
    let unfolded_bits = Some(bits).filter(|&bits| bits < generator.output_width());
    Some(Caution::CoarseLattice { dimension: excess.dimension, unfolded_bits })
}

/// The dimension in which birthday spacings are likeliest to fail. If every bit is folded, that of the digits.
pub(crate) fn coarsest_dimension(prng: &Prng) -> Option<usize> {
    let Prng::Carry { generator, returns, block: None, .. } = prng else { return None };
    let of = |bits| greatest(vector_excesses(generator, bits).chain(volume_excesses(generator, bits)));
    let unfolded = of(unfolded_bits(generator, *returns)).filter(|excess| excess.log2 > 0.0);
    Some(unfolded.or_else(|| of(generator.output_width()))?.dimension)
}

/// The top bits of an output that are those of a digit. A carry is about as large as the coefficients together, and a
/// bit that it seldom reaches counts as unfolded.
fn unfolded_bits(generator: &Generator, returns: Returns) -> u32 {
    let folded_bits = |operand: &Operand| match operand {
        Operand::NewDigit | Operand::PreviousDigit => 0,
        Operand::Carry | Operand::SumQuotient => coefficients::magnitude_log2(generator).round() as u32,
    };
    let folded = returns.operands(generator.family()).iter().map(folded_bits).max().unwrap_or(0);
    generator.output_width().saturating_sub(folded)
}

fn greatest(excesses: impl Iterator<Item = Excess>) -> Option<Excess> {
    excesses.max_by(|one, other| one.log2.total_cmp(&other.log2))
}

/// The logarithm of c, if so many bits of each output are at hand.
fn resolution(dimension: usize, bits: u32) -> f64 {
    f64::from(bits.min(BIRTHDAY_BITS / dimension as u32)) + SINC_INTEGRAL_LOG2
}

/// In dimension r + 2, one multiplier has a vector (k, ..., ka mod b, ka div b) of length at most about sqrt(2b).
fn forced_excess(generator: &Generator, bits: u32) -> Option<Excess> {
    let dimension = generator.lag() + 2;
    let length = (log2(generator.base()) + 1.0) / 2.0;
    let applies = generator.multiplier().is_some() && dimension <= MAX_VECTOR_DIMENSION;
    applies.then(|| Excess { dimension, log2: resolution(dimension, bits) - length })
}

fn volume_excesses(generator: &Generator, bits: u32) -> impl Iterator<Item = Excess> {
    let volume = log2(generator.modulus());
    let excess = move |dimension| Excess { dimension, log2: dimension as f64 * resolution(dimension, bits) - volume };
    (2..=MAX_VOLUME_DIMENSION).map(excess)
}

/// Up to the lag, no vector is shorter than b.
fn vector_excesses(generator: &Generator, bits: u32) -> impl Iterator<Item = Excess> {
    let is_sought = bits >= MIN_VISIBLE_BITS && generator.modulus().significant_bits() <= MAX_MODULUS_BITS;
    let last = (generator.lag() + 2).clamp(USUAL_VECTOR_DIMENSION, MAX_VECTOR_DIMENSION);
    let dimensions = Dimensions::new(generator.lag() + 1, last).ok().filter(|_| is_sought);
    let vectors = dimensions.and_then(|dimensions| {
        Lattice::lcg(generator.modulus().clone(), generator.base().clone()).ok()?.shortest_vectors(dimensions).ok()
    });
    vectors.into_iter().flatten().map(move |vector| {
        let length = log2(&Integer::dot(vector.iter().zip(&vector)).into()) / 2.0;
        Excess { dimension: vector.len(), log2: resolution(vector.len(), bits) - length }
    })
}
