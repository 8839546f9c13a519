//! What is known of a period, or of the length of a longest cycle.

use mwckit_numtheory::Order;
use rug::Integer;

use crate::Certainty;
use crate::verdict::UNWATCHED_BITS;

#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    /// It divides the length.
    pub(crate) divisor: Integer,
    /// What the divisor rests on.
    pub(crate) certainty: Certainty,
    /// The length divides it, for certain.
    pub(crate) multiple: Option<Integer>,
    /// The length is at most this, for certain.
    pub(crate) longest: Integer,
}

impl Bounds {
    pub(crate) fn exactly(length: Integer) -> Self {
        Self { divisor: length.clone(), certainty: Certainty::Proved, multiple: Some(length.clone()), longest: length }
    }

    /// Nothing but an upper bound.
    pub(crate) fn at_most(longest: Integer) -> Self {
        Self { divisor: 1.into(), certainty: Certainty::Proved, multiple: None, longest }
    }

    /// A multiplicative order, which is at most `longest` in any case.
    pub(crate) fn of_order(order: Order, longest: Integer) -> Self {
        match order {
            Order::Exact(order) => {
                Self { certainty: Certainty::proved_if(order.proof.is_some()), ..Self::exactly(order.value) }
            }
            Order::Partial(order) => Self {
                divisor: order.divisor,
                certainty: Certainty::proved_if(order.divisor_proved),
                longest: order.multiple.iter().cloned().fold(longest, Integer::min),
                multiple: order.multiple,
            },
        }
    }

    pub(crate) fn length(&self) -> Option<&Integer> {
        self.multiple.as_ref().filter(|&multiple| *multiple == self.divisor)
    }

    /// The bounds on the least common multiple of the two lengths.
    pub(crate) fn lcm(self, other: &Self) -> Self {
        let multiple = self.multiple.zip(other.multiple.as_ref()).map(|(one, other)| one.lcm(other));
        // A product of millions of bits takes seconds, and the next power of 2 is as good a bound.
        let bits = [&self.longest, &other.longest].map(Integer::significant_bits);
        let is_slow = bits.iter().all(|&bits| bits > UNWATCHED_BITS);
        let product = if is_slow { Integer::from(1) << (bits[0] + bits[1]) } else { self.longest * &other.longest };
        Self {
            divisor: self.divisor.lcm(&other.divisor),
            certainty: self.certainty.min(other.certainty),
            longest: multiple.iter().cloned().fold(product, Integer::min),
            multiple,
        }
    }
}
