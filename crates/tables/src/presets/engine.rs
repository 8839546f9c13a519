//! The presets whose stream is more than their recurrence: how each seeds, and what it discards.

use mwckit_model::prng::{Block, Mixer};
use mwckit_model::stream::{Cong, LibrarySeeding, Xorshift160};

pub(super) const ENGINES: [(&str, Engine); 14] = [
    ("cong", Engine::Cong),
    ("xorshift160", Engine::Xorshift160),
    ("ranlux24_base", Engine::Ranlux24Base),
    ("ranlux48_base", Engine::Ranlux48Base),
    ("ranlux24", Engine::Ranlux24),
    ("ranlux48", Engine::Ranlux48),
    ("ranluxpp", Engine::Ranluxpp),
    ("gsl-ranlux", Engine::GslRanlux),
    ("gsl-ranlux389", Engine::GslRanlux389),
    ("gsl-ranlxs0", Engine::GslRanlxs0),
    ("gsl-ranlxs1", Engine::GslRanlxs1),
    ("gsl-ranlxs2", Engine::GslRanlxs2),
    ("gsl-ranlxd1", Engine::GslRanlxd1),
    ("gsl-ranlxd2", Engine::GslRanlxd2),
];

/// The output of a combined preset, and the words of its published start, if it has one.
pub(super) fn running_combined(name: &str) -> (Mixer, Vec<u64>) {
    match name {
        "cong" => (Mixer::Sum, vec![Cong::default().0.into()]),
        "xorshift160" => (Mixer::Xorshift160, Xorshift160::default().0.map(u64::from).to_vec()),
        "mwc1616" | "mwc1616-marsaglia" => (Mixer::Mwc1616, Vec::new()),
        "kiss99" => (Mixer::Kiss99, vec![362_436_069, 521_288_629, 380_116_160, 123_456_789]),
        "kiss99-mwc" => (Mixer::Kiss99Mwc, vec![362_436_069, 521_288_629]),
        "kiss99-shr3" => (Mixer::Sum, vec![123_456_789]),
        "jkiss" => (Mixer::Sum, vec![(6_543_217 << 32) + 43_219_876, 123_456_789, 987_654_321]),
        _ => (Mixer::Sum, Vec::new()),
    }
}

/// A named generator whose stream is more than a recurrence with a carry: it has none, seeds in its own way, or
/// discards digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Marsaglia's congruential generator of 2003.
    Cong,
    /// Marsaglia's xorshift generator of five words.
    Xorshift160,
    /// `std::ranlux24_base`.
    Ranlux24Base,
    /// `std::ranlux48_base`.
    Ranlux48Base,
    /// `std::ranlux24`, which keeps 23 digits of 223.
    Ranlux24,
    /// `std::ranlux48`, which keeps 11 digits of 389.
    Ranlux48,
    /// Sibidanov's RANLUX++, which keeps 24 digits of 2048.
    Ranluxpp,
    /// GSL's `gsl_rng_ranlux`.
    GslRanlux,
    /// GSL's `gsl_rng_ranlux389`.
    GslRanlux389,
    /// GSL's `gsl_rng_ranlxs0`.
    GslRanlxs0,
    /// GSL's `gsl_rng_ranlxs1`.
    GslRanlxs1,
    /// GSL's `gsl_rng_ranlxs2`.
    GslRanlxs2,
    /// GSL's `gsl_rng_ranlxd1`.
    GslRanlxd1,
    /// GSL's `gsl_rng_ranlxd2`.
    GslRanlxd2,
}

impl Engine {
    /// Its blocks, if it discards digits.
    pub fn block(self) -> Option<Block> {
        let (length, kept) = match self {
            Self::Cong | Self::Xorshift160 | Self::Ranlux24Base | Self::Ranlux48Base => return None,
            Self::Ranlux24 => (223, 23),
            Self::Ranlux48 => (389, 11),
            Self::Ranluxpp => (2048, 24),
            Self::GslRanlux => (223, 24),
            Self::GslRanlux389 => (389, 24),
            Self::GslRanlxs0 => (218, 24),
            Self::GslRanlxs1 => (404, 24),
            Self::GslRanlxs2 => (794, 24),
            Self::GslRanlxd1 => (202, 12),
            Self::GslRanlxd2 => (397, 12),
        };
        // `gsl_rng_get` takes the top 32 bits of a digit of 48.
        let dropped_bits = if matches!(self, Self::GslRanlxd1 | Self::GslRanlxd2) { 16 } else { 0 };
        Some(Block::new(length, kept, dropped_bits))
    }

    /// The seeding of its library, if that is C++ or GSL.
    pub fn seeding(self) -> Option<LibrarySeeding> {
        match self {
            Self::Cong | Self::Xorshift160 | Self::Ranluxpp => None,
            Self::Ranlux24Base | Self::Ranlux48Base | Self::Ranlux24 | Self::Ranlux48 => Some(LibrarySeeding::Cpp),
            Self::GslRanlux | Self::GslRanlux389 => Some(LibrarySeeding::GslRanlux),
            Self::GslRanlxs0 | Self::GslRanlxs1 | Self::GslRanlxs2 => Some(LibrarySeeding::GslRanlxs),
            Self::GslRanlxd1 | Self::GslRanlxd2 => Some(LibrarySeeding::GslRanlxd),
        }
    }
}
