//! From a generator to the lattice that scores it.
//!
//! ```
//! use mwckit_lattice::{Criteria, Scorer};
//! use mwckit_model::spectral::LatticeKind;
//! use mwckit_model::{Family, Generator};
//!
//! let generator = Generator::with_multiplier(Family::Mwc, (1u64 << 32).into(), 1, 0xfff145f8u32.into())?;
//! let lattice = LatticeKind::Generator.of(&generator, 1)?;
//! let scores = Scorer::new(Criteria::new("2..8".parse()?)).scores(&lattice)?;
//! assert_eq!(format!("{:.6}", scores.geometric), "0.440290");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod defect;
mod points;

use std::fmt;
use std::str::FromStr;

use mwckit_lattice::Lattice;
pub use mwckit_lattice::{Dimensions, Projections};
use rug::Integer;

use crate::{Family, Generator};
pub use defect::Defect;
pub use points::{digit_fractions, lcg_fractions};

/// Which LCG stands for a generator in the spectral test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LatticeKind {
    /// Modulus m and multiplier b: the generator's real structure.
    #[default]
    Generator,
    /// Modulus b and multiplier a: the FMC heuristic, which judges a as a bit mixer.
    Multiplier,
    /// Modulus b/4 and multiplier a: a multiplicative generator, for b a power of two and a = 5 mod 8.
    Mcg,
}

/// Why there is no such lattice.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum SpectralError {
    #[error("unknown lattice `{0}`: choose generator, multiplier or mcg")]
    UnknownKind(String),
    #[error("the family {family} has no single multiplier, so it has no `{kind}` lattice: use the `generator` lattice")]
    NoMultiplier { family: Family, kind: LatticeKind },
    #[error(
        "the `mcg` lattice needs a base or modulus that is a power of two, 8 or more: use the `multiplier` lattice"
    )]
    McgModulus,
    #[error("the `mcg` lattice needs a multiplier that is 5 mod 8, and this one is {0} mod 8")]
    McgMultiplier(u32),
    #[error("the stride must be at least 1")]
    ZeroStride,
    #[error(transparent)]
    Lattice(#[from] mwckit_lattice::Error),
    #[error("only a generator with a carry or an LCG has a lattice, and only alone: test each such part by itself")]
    NoLattice,
}

impl LatticeKind {
    /// The name on the command line and in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Generator => "generator",
            Self::Multiplier => "multiplier",
            Self::Mcg => "mcg",
        }
    }

    /// This lattice of a generator, of which every `stride`-th step is used. For a stride past 64 bits, give 1 here
    /// and call [`Lattice::with_large_stride`].
    pub fn of(self, generator: &Generator, stride: u64) -> Result<Lattice, SpectralError> {
        if self == Self::Generator {
            return self.of_lcg(generator.modulus(), generator.base(), stride);
        }
        let missing = SpectralError::NoMultiplier { family: generator.family(), kind: self };
        self.of_lcg(generator.base(), generator.multiplier().ok_or(missing)?, stride)
    }

    /// This lattice of a plain LCG. Only [`LatticeKind::Mcg`] differs from the LCG's own.
    pub fn of_lcg(self, modulus: &Integer, multiplier: &Integer, stride: u64) -> Result<Lattice, SpectralError> {
        let modulus = match self {
            Self::Mcg if *modulus < 8 || !modulus.is_power_of_two() => return Err(SpectralError::McgModulus),
            Self::Mcg if multiplier.mod_u(8) != 5 => return Err(SpectralError::McgMultiplier(multiplier.mod_u(8))),
            Self::Mcg => Integer::from(modulus >> 2),
            Self::Generator | Self::Multiplier => modulus.clone(),
        };
        let lattice = Lattice::lcg(modulus, multiplier.clone())?;
        match stride {
            0 => Err(SpectralError::ZeroStride),
            1 => Ok(lattice),
            _ => Ok(lattice.with_stride(stride)),
        }
    }
}

impl FromStr for LatticeKind {
    type Err = SpectralError;

    fn from_str(text: &str) -> Result<Self, SpectralError> {
        let kinds = [Self::Generator, Self::Multiplier, Self::Mcg];
        let named = kinds.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(text.trim()));
        named.ok_or_else(|| SpectralError::UnknownKind(text.to_owned()))
    }
}

impl fmt::Display for LatticeKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
