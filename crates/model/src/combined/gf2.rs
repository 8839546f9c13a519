//! Polynomials over GF(2), by schoolbook methods: their degrees are a few thousand at most.

use mwckit_numtheory::Effort;
use rug::Integer;

/// Bit i of the limbs is the coefficient of x^i. The last limb is not 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Polynomial(Vec<u64>);

impl Polynomial {
    pub(super) fn monomial(degree: usize) -> Self {
        let mut limbs = vec![0; degree / 64 + 1];
        limbs[degree / 64] = 1 << (degree % 64);
        Self(limbs)
    }

    pub(super) fn is_one(&self) -> bool {
        self.0 == [1]
    }

    /// None for the zero polynomial.
    pub(super) fn degree(&self) -> Option<usize> {
        self.0.last().map(|top| 64 * (self.0.len() - 1) + top.ilog2() as usize)
    }

    /// The coefficients, from the leading one down.
    pub(super) fn coefficients(&self) -> impl Iterator<Item = bool> {
        (0..self.degree().map_or(0, |degree| degree + 1)).rev().map(|place| self.0[place / 64] >> (place % 64) & 1 == 1)
    }

    /// Adds `other` times x^`shift`.
    pub(super) fn add_shifted(&mut self, other: &Self, shift: usize) {
        let (start, bits) = (shift / 64, shift % 64);
        self.0.resize(self.0.len().max(start + other.0.len() + 1), 0);
        let mut spill = 0;
        for (limb, &added) in self.0[start..].iter_mut().zip(&other.0) {
            *limb ^= added << bits | spill;
            spill = added >> 1 >> (63 - bits);
        }
        self.0[start + other.0.len()] ^= spill;
        while self.0.pop_if(|limb| *limb == 0).is_some() {}
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        let places = (0..=other.degree().unwrap_or(0)).rev().zip(other.coefficients());
        places.filter(|(_, is_set)| *is_set).for_each(|(place, _)| product.add_shifted(self, place));
        product
    }

    /// Squaring is linear here: it spreads the bits apart.
    pub(super) fn square(&self) -> Self {
        let spread = |half: u32| (0..32).fold(0, |limb, bit| limb | u64::from(half >> bit & 1) << (2 * bit));
        let mut limbs: Vec<u64> =
            self.0.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32].map(spread)).collect();
        limbs.pop_if(|limb| *limb == 0);
        Self(limbs)
    }

    /// The remainder. `on_term` gets the degree of each term of the quotient.
    fn divide(mut self, divisor: &Self, mut on_term: impl FnMut(usize)) -> Self {
        while let Some(shift) = self.degree().zip(divisor.degree()).and_then(|(ours, theirs)| ours.checked_sub(theirs))
        {
            self.add_shifted(divisor, shift);
            on_term(shift);
        }
        self
    }

    pub(super) fn modulo(self, divisor: &Self) -> Self {
        self.divide(divisor, drop)
    }

    pub(super) fn quotient(self, divisor: &Self) -> Self {
        let (mut quotient, one) = (Self::default(), Self::monomial(0));
        self.divide(divisor, |degree| quotient.add_shifted(&one, degree));
        quotient
    }

    pub(super) fn gcd(mut self, mut other: Self) -> Self {
        while other.degree().is_some() {
            let remainder = self.modulo(&other);
            self = std::mem::replace(&mut other, remainder);
        }
        self
    }

    /// x^`exponent` modulo this polynomial f, where 1/x is (f - 1) / x. None if the effort ends first.
    pub(super) fn x_power(&self, exponent: &Integer, effort: &Effort) -> Option<Self> {
        let factor = if exponent.is_negative() { self.clone().quotient(&Self::monomial(1)) } else { Self::monomial(1) };
        (0..exponent.significant_bits()).rev().try_fold(Self::monomial(0), |power, bit| {
            let next = if exponent.as_abs().get_bit(bit) { power.square().times(&factor) } else { power.square() };
            (!effort.is_spent()).then(|| next.modulo(self))
        })
    }
}
