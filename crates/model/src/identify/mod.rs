//! Names the generator behind successive outputs, and checks outputs against a generator.
//!
//! The digits of a carry generator are the b-adic expansion of a fraction -h/m, so about 2r of them give m by rational
//! reconstruction (Klapper and Goresky 1997; Arnault, Berger and Necer 2004). The digits of m then give the family.

mod bases;
mod carries;
mod check;
mod congruential;
mod euclid;
mod fraction;
mod reading;
mod search;
mod windows;

pub use check::{Check, Departure, Recurrence};
pub use search::{Unidentified, identify};
pub use windows::MAX_SEARCHED_OUTPUTS;
