//! The binary Lucas chain for `V_e(P, 1)` (Crandall and Pomerance, *Prime Numbers*, section 3.6), and its check.
//!
//! The chain keeps `(x, y) = (V_k, V_(k+1))`, by `V_2k = V_k^2 - 2` and `V_(2k+1) = V_k V_(k+1) - P`. The pair stands
//! for an element of norm 1 in the quadratic ring, which is to say that
//!
//! ```text
//! N(x, y) = x^2 - P x y + y^2 + P^2 - 4 = 0.
//! ```
//!
//! For any pair at all, a step multiplies `N` by `x^2` or by `y^2`. So once a wrong product has made `N` nonzero it
//! stays so, and one evaluation at the end checks every step.

use std::time::Instant;

use rug::Integer;

use super::Chain;
use super::residues::Residues;
use super::segment::{CheckOutcome, ChecksummedState, Segment};
use crate::arithmetic::ring::{Adjustment, Ring};
use crate::effort::Stopped;

/// The steps between two readings of the clock.
const STEPS_PER_READING: u32 = 16;

struct LucasChain<E> {
    /// `V_k` and `V_(k+1)`.
    terms: [E; 2],
    two: E,
    p: E,
}

impl<E> LucasChain<E> {
    fn new<R: Ring<Element = E>>(ring: &mut Residues<R>, p: &Integer, [x, y]: [&Integer; 2]) -> Result<Self, Stopped> {
        Ok(Self { terms: [ring.enter(x)?, ring.enter(y)?], two: ring.enter(&Integer::from(2))?, p: ring.enter(p)? })
    }

    /// From `k` to `2 k + bit`.
    fn step<R: Ring<Element = E>>(&mut self, ring: &mut Residues<R>, bit: bool) -> Result<(), Stopped> {
        let [x, y] = &mut self.terms;
        ring.lucas_step(if bit { [y, x] } else { [x, y] }, [&self.two, &self.p])
    }
}

/// `V_2(P, 1)`.
pub(super) fn second_term(chain: &Chain, p: &Integer) -> Result<Integer, Stopped> {
    Ok((chain.multiply(p, p)? - 2u32).modulo(chain.n))
}

/// The whole chain, with no check. Then `V_k` alone is enough for the trailing zeros of the exponent.
pub(super) fn unverified_term<R: Ring>(ring: &mut Residues<R>, chain: &Chain) -> Result<Integer, Stopped> {
    let zeros = chain.exponent.find_one(0).unwrap_or(0);
    let mut lucas = LucasChain::new(ring, chain.element, [chain.element, &second_term(chain, chain.element)?])?;
    for bit in (zeros..chain.total_bits()).rev() {
        lucas.step(ring, chain.exponent.get_bit(bit))?;
    }
    for _ in 0..zeros {
        ring.square(&mut lucas.terms[0], Adjustment::Subtract(&lucas.two))?;
    }
    ring.leave(&lucas.terms[0])
}

/// Runs from `start` until a check is due, and checks.
pub(super) fn segment<R: Ring>(
    ring: &mut Residues<R>,
    chain: &Chain,
    start: &ChecksummedState,
) -> Result<Segment, Stopped> {
    let began = Instant::now();
    let x = &start.residues[0];
    // Within the trailing zeros a state need not hold V_(k+1). There V_(jk)(P) = V_j(V_k) starts a new chain.
    let (p, y) = if start.bits_left <= chain.exponent.find_one(0).unwrap_or(0) {
        (x, second_term(chain, x)?)
    } else {
        (chain.element, start.residues[1].clone())
    };
    let mut lucas = LucasChain::new(ring, p, [x, &y])?;
    let mut left = start.bits_left;
    while left > 0 && lucas.step(ring, chain.exponent.get_bit(left - 1)).is_ok() {
        left -= 1;
        chain.monitor.set_bits_left(left);
        if left.is_multiple_of(STEPS_PER_READING) && began.elapsed() >= chain.segment_time {
            break;
        }
    }
    if chain.monitor.is_stopped() && (chain.store.is_none() || left == start.bits_left) {
        return Err(Stopped);
    }
    chain.monitor.with_grace(|| {
        let end = ChecksummedState::new(left, vec![ring.leave(&lucas.terms[0])?, ring.leave(&lucas.terms[1])?]);
        let (x, y) = (&end.residues[0], &end.residues[1]);
        let mixed = chain.multiply(x, &(x - chain.multiply(p, y)?))?;
        let norm = mixed + chain.multiply(y, y)? + chain.multiply(p, p)? - 4u32;
        // A cleared register leads to V = -2 and then stays at V = 2.
        let outcome = CheckOutcome::new(norm.is_divisible(chain.n), *x == 2);
        Ok(Segment { end, outcome })
    })
}
