//! Exact shortest vectors, reduced bases and spectral scores.
//!
//! For an LCG with modulus M and multiplier A, `nu_t` is the length of the shortest nonzero integer vector `h` with
//! `h_1 + h_2 A + ... + h_t A^(t-1) = 0 mod M`, and the score is `f_t = nu_t / (sqrt(gamma_t) M^(1/t))`, with
//! Hermite's constant `gamma_t`. This is the spectral test (Coveyou and MacPherson 1967; Knuth, TAOCP 2, 3.3.4).
//! Floating point only steers the search: every `nu_t^2` is an exact integer.
//!
//! A [`Scorer`] scores and ranks many lattices. A [`SpectrumRequest`] looks at one, in higher dimensions too.
//!
//! ```
//! use mwckit_lattice::{Criteria, Lattice, Scorer};
//!
//! // RANDU, whose triples lie on 15 planes.
//! let randu = Lattice::lcg((1u32 << 29).into(), 65539.into())?;
//! let scores = Scorer::new(Criteria::new("2..6".parse()?)).scores(&randu)?;
//! assert_eq!(scores.dimensions[1].nu_squared, 118);
//! assert!(scores.min < 0.02);
//! # Ok::<(), mwckit_lattice::Error>(())
//! ```

mod beyer;
mod criteria;
mod dimensions;
mod early_exit;
mod engine;
mod error;
mod hermite;
mod lattice;
mod projections;
mod scorer;
mod scores;
mod screen;
mod spectrum;

pub use beyer::MinkowskiBasis;
pub use criteria::{Aggregate, Criteria};
pub use dimensions::{DimensionRange, Dimensions};
pub use error::{Error, Result};
pub use hermite::hermite_constant;
pub use lattice::Lattice;
pub use projections::{Projection, Projections};
pub use scorer::Scorer;
pub use scores::{Score, Scores};
#[doc(hidden)]
pub use screen::Screen;
pub use spectrum::{ShortestVector, Spectrum, SpectrumRequest};

/// The highest dimension that can be scored: the last for which [`hermite_constant`] has a normaliser.
pub const MAX_DIMENSION: usize = 32;

/// The highest dimension in which a [`SpectrumRequest`] finds a shortest vector of any lattice.
pub const MAX_ENUMERATED_DIMENSION: usize = 48;
