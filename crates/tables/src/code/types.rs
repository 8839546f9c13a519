//! Integer types and literals.

use mwckit_model::{Generator, Parameter};
use rug::Integer;

use super::step::largest_carry;
use super::{Entry, Language};

/// The bits of each unsigned type.
pub(super) struct Widths {
    /// A digit. Twice as many bits hold a product of two.
    pub(super) word: u32,
    /// Every value within a step.
    pub(super) step: u32,
    /// A place in the ring of digits.
    pub(super) index: u32,
}

impl Widths {
    pub(super) fn of(Entry { generator, narrow, .. }: &Entry) -> Self {
        let holding = |bits: u32| bits.next_power_of_two().max(if *narrow { 8 } else { 32 });
        let word = holding(generator.output_width());
        let steps_in_a_word = *narrow && largest_in_step(generator).significant_bits() <= word;
        let index = holding(generator.lag().next_power_of_two().ilog2());
        Self { word, step: if steps_in_a_word { word } else { 2 * word }, index }
    }
}

/// A bound on the numbers that a step's statements mention or make.
pub(super) fn largest_in_step(generator: &Generator) -> Integer {
    let base = generator.base();
    match (generator.family().parameter(), generator.multiplier()) {
        (_, Some(multiplier)) => (Integer::from(base - 1) * multiplier + largest_carry(generator)).max(base.clone()),
        (Parameter::ShortLag, _) => Integer::from(base * 2) - 1,
        _ => base.clone().square() - 1,
    }
}

impl Language {
    /// An unsigned number. In Rust and C it has at most 64 bits, and in JavaScript it is a BigInt.
    pub(super) fn literal(self, value: &Integer) -> String {
        let suffix = match self {
            Self::Rust | Self::Python => "",
            Self::C | Self::Cpp => "u",
            Self::JavaScript => "n",
        };
        if *value < 1 << 16 { format!("{value}{suffix}") } else { format!("{value:#x}{suffix}") }
    }

    /// The name of the unsigned type of so many bits.
    pub(super) fn unsigned(self, bits: u32) -> String {
        match (self, bits) {
            (Self::Rust, _) => format!("u{bits}"),
            (_, 128) => "unsigned __int128".to_owned(),
            _ => format!("uint{bits}_t"),
        }
    }
}
