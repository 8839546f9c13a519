//! One model for all carry-based generators: modulus, period, states and claims.
//!
//! A generator with base b and coefficients a_0..a_r is the LCG with modulus m = sum of a_i b^i and
//! multiplier 1/b in disguise. A [`Family`] is only a way to name the coefficients.
//!
//! ```
//! use mwckit_model::{Claim, Family, Generator, PeriodClaim, State, Verdict};
//! use mwckit_numtheory::Effort;
//!
//! let generator = Generator::with_multiplier(Family::Mwc, 10.into(), 1, 7.into())?;
//! assert_eq!(*generator.modulus(), 69);
//!
//! let mut state = State { digits: vec![1.into()], carry: 3.into() };
//! generator.step(&mut state);
//! assert_eq!(generator.residue(&state), 10);
//!
//! let claim = Claim { period: Some(PeriodClaim::Exactly(22.into())), primality: None };
//! assert_eq!(generator.judge(&claim, &Effort::new()).verdict, Verdict::True);
//! # Ok::<(), mwckit_model::GeneratorError>(())
//! ```

mod analysis;
#[doc(hidden)]
#[allow(missing_docs, reason = "only mwckit's own crates use it")]
pub mod caution;
mod claim;
pub mod combined;
mod cycles;
mod family;
mod forms;
mod generator;
#[doc(hidden)]
pub mod identify;
mod period_bounds;
#[doc(hidden)]
#[allow(missing_docs, reason = "only mwckit's own crates use it")]
pub mod prng;
mod radix;
mod relation;
#[doc(hidden)]
pub mod screen;
mod seed;
pub mod spectral;
mod state;
pub mod stream;
mod verdict;

pub use analysis::{Analysis, Certainty};
pub use claim::{Claim, PeriodClaim, PrimalityClaim, UnknownPrimality};
pub use family::{Descriptor, Family, Parameter, UnknownFamily};
pub use forms::OutputsError;
pub use generator::{Generator, GeneratorError, MAX_MODULUS_BITS};
pub use radix::{base_text, log2, log2_hundredths, to_digits};
pub use relation::Ratio;
pub use seed::SeedCheck;
pub use state::{State, StateError};
pub use verdict::{Judgement, ModulusKind, Verdict};
