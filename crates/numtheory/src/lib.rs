//! Primality proofs, factoring and multiplicative orders on GMP. Every answer says how much of it is proved.
//!
//! ```
//! use mwckit_numtheory::{Effort, Modulus, Order, Primality, analyse};
//! use rug::Integer;
//!
//! // RANLUX: m = b^24 - b^10 + 1 for b = 2^24.
//! let base = Integer::from(1) << 24;
//! let m: Integer = (Integer::from(1) << 576) - (Integer::from(1) << 240) + 1;
//! let analysis = analyse(&Modulus::in_base(m.clone(), &base)?, &base, &Effort::new())?;
//!
//! assert!(matches!(analysis.primality, Primality::Proved(_)));
//! let Order::Exact(order) = analysis.order else { panic!("m - 1 is easy to factor") };
//! assert_eq!(order.value, (m - 1) / 48);
//! assert!(order.proof.is_some());
//! # Ok::<(), mwckit_numtheory::Error>(())
//! ```

mod arithmetic;
mod checkpoint;
mod context;
mod coprime_base;
mod ecpp;
mod effort;
mod factoring;
mod huge;
mod modulus;
mod order;
mod order_valuations;
mod primality;
mod probable_prime;
mod proof;
mod residues;
mod trial_division;
mod word;

pub use arithmetic::power;
pub use checkpoint::{ChainState, ChainStore};
pub use effort::{Effort, Fact, Progress, Stage};
pub use factoring::{Factorization, factor};
pub use modulus::{Modulus, least_root};
pub use order::{Analysis, ExactOrder, Order, PartialOrder, analyse, order, order_dividing, order_upper_bound};
pub use primality::{Compositeness, Primality, primality};
pub use probable_prime::is_base2_probable_prime;
pub use proof::{Checker, EllipticStep, Flaw, Proof, Step, Witness};
#[doc(hidden)]
pub use word::Montgomery as WordMontgomery;
pub use word::is_prime as is_prime_u64;

/// A number and its exponent in a product.
pub type Power = (rug::Integer, u32);

/// A question that has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A modulus, a number to factor or a multiple of an order is zero or negative.
    #[error("the number must be positive")]
    NotPositive,
    /// No power of the element is 1.
    #[error("the base shares a factor with the modulus, so it has no order")]
    NotCoprime,
}

fn product<'a>(powers: impl IntoIterator<Item = &'a Power>) -> rug::Integer {
    use rug::ops::Pow;
    powers.into_iter().map(|(value, exponent)| rug::Integer::from(value.pow(*exponent))).product()
}
