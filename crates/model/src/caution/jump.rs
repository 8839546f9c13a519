//! Jumps after which two streams overlap soon, or keep a simple ratio.

use rug::Integer;

use super::Caution;
use crate::Generator;

/// A stream should give so many bytes before it runs into the next.
const MIN_STREAM_BYTES: u32 = 1 << 30;
/// A ratio with longer terms than this does not show in the top bits of two outputs.
const MAX_RATIO_BITS: u32 = 16;
/// For a larger modulus, the jump's multiplier would take more than milliseconds.
const MAX_MODULUS_BITS: u32 = 4096;

pub(super) fn caution(generator: &Generator, steps: &Integer) -> Option<Caution> {
    overlap(generator.output_width(), steps).or_else(|| simple_ratio(generator, steps))
}

/// The caution of a jump that is too short for outputs of `width` bits.
pub(super) fn overlap(width: u32, steps: &Integer) -> Option<Caution> {
    let steps = steps.clone().abs();
    (Integer::from(&steps * width) / 8 < MIN_STREAM_BYTES).then_some(Caution::ShortJump { steps })
}

fn simple_ratio(generator: &Generator, steps: &Integer) -> Option<Caution> {
    if generator.modulus().significant_bits() > MAX_MODULUS_BITS {
        return None;
    }
    let start = generator.state_from_residue(Integer::ONE);
    let ratio = generator.ratio(&start, &generator.state_from_residue(&generator.jump_multiplier(steps)))?;
    let bits = ratio.numerator.significant_bits() + ratio.denominator.significant_bits();
    (bits <= MAX_RATIO_BITS).then_some(Caution::SimpleJump { ratio })
}
