//! Fast, proved searches for the parameters of carry-based generators.
//!
//! A [`Spec`] says what to look for and fixes the result. [`Options`] say how to run it, and never change a row.
//!
//! ```
//! use mwckit_model::Family;
//! use mwckit_search::{Candidates, Progression, Search, Spec};
//! use rug::Integer;
//!
//! // The largest a for which a 2^32 - 1 is a safe prime.
//! let downward = Progression::new(u32::MAX.into(), &2.into(), 1.into())?;
//! let mut spec = Spec::new(Family::Mwc, Integer::from(1) << 32, 1, Candidates::Range(downward));
//! spec.count = Some(1);
//!
//! let hits = Search::new(spec)?.hits()?;
//! assert_eq!(*hits[0].generator.multiplier().unwrap(), 4_294_967_118u32);
//! assert!(hits[0].proved);
//! # Ok::<(), mwckit_search::Error>(())
//! ```

mod admissible;
mod base;
mod batched;
mod block;
mod block_scorer;
mod budget;
mod checkpoint;
mod cost;
pub mod defaults;
mod early_scores;
mod error;
mod estimate;
mod filter;
mod hit;
mod index;
mod kernel;
mod least_index;
mod listed;
mod modular;
mod plan;
mod progression;
mod ranking;
mod requirement;
mod run;
mod search;
mod shard;
mod sieve;
mod space;
mod spec;
mod state;
mod survivor;
mod word_hit;

pub use error::Error;
pub use estimate::Estimate;
pub use hit::{Figures, Hit};
pub use kernel::Kernel;
pub use progression::Progression;
pub use ranking::Ranking;
pub use run::{Event, Options, Summary};
pub use search::Search;
pub use shard::Shard;
pub use spec::{Candidates, Require, Scoring, Spec};
pub use state::Tally;
pub use word_hit::{RowFormat, WordHit};
