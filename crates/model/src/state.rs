//! States: the step, the valid carries, and the map to and from the equivalent LCG.
//!
//! With digits y_0..y_(r-1), oldest first, and the carry C of the general step, let
//! h = C b^r - sum over k < r of b^k (a_0 y_k + ... + a_k y_0). The digits, continued for ever, are the
//! b-adic expansion of -h/m, and a step turns h into (h + m y_0) / b. States and integers h correspond one to
//! one, and a state lies on a cycle exactly when 0 <= h <= m (Goresky and Klapper 2003).

use std::ops::RangeInclusive;

use rug::Integer;
use rug::ops::RemRounding;

use crate::family::Family;
use crate::generator::Generator;
use crate::radix::{from_digits, power, to_digits};

/// A state as the family's users write it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    /// The last r digits, oldest first.
    pub digits: Vec<Integer>,
    /// The carry, or the borrow.
    pub carry: Integer,
}

impl State {
    /// The state of an LCG or a xorshift, which has no carry.
    #[doc(hidden)]
    pub fn of_words(words: impl IntoIterator<Item: Into<Integer>>) -> Self {
        Self { digits: words.into_iter().map(Into::into).collect(), carry: Integer::new() }
    }
}

/// Why numbers are no state of a generator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum StateError {
    #[error("the state must have as many digits as the lag, {lag}, but has {given}")]
    WrongLength { lag: usize, given: usize },
    #[error("digit {position} of the state must be at least 0 and less than the base, {base}")]
    DigitOutOfRange { position: usize, base: String },
    #[error("a negative word is a signed integer of {bits} bits, so it must be at least -2^{}", bits - 1)]
    WordTooNegative { bits: u32 },
    #[error("a negative word holds one digit and the carry, but the lag is {lag}: give the word without a sign")]
    NegativeWordOfLongLag { lag: usize },
}

impl Generator {
    /// Checks the number and the range of the digits, which the other methods take for granted.
    ///
    /// Any carry is accepted: one outside [`Generator::carry_range`] shrinks into it, and some are published so.
    pub fn check_state(&self, state: &State) -> Result<(), StateError> {
        if state.digits.len() != self.lag() {
            return Err(StateError::WrongLength { lag: self.lag(), given: state.digits.len() });
        }
        match state.digits.iter().position(|digit| digit.is_negative() || digit >= self.base()) {
            Some(index) => Err(StateError::DigitOutOfRange { position: index + 1, base: self.base_text() }),
            None => Ok(()),
        }
    }

    /// Takes one step. The new digit is the last of the state.
    ///
    /// # Panics
    /// If the state has fewer digits than the lag; see [`Generator::check_state`].
    pub fn step(&self, state: &mut State) {
        let (base, lag) = (self.base(), self.lag());
        let constant = &self.terms()[0].1;
        let mut sum = self.general_carry(&state.carry);
        for (index, coefficient) in &self.terms()[1..] {
            sum += coefficient * &state.digits[lag - index];
        }
        let inverse = constant.clone().invert(base).expect("a_0 is coprime to b");
        let digit = (-inverse * &sum).rem_euc(base);
        sum += constant * &digit;
        state.carry = self.written_carry(sum.div_exact(base));
        state.digits[0] = digit;
        state.digits.rotate_left(1);
    }

    /// The valid carries: no step leaves this range, and every cycle longer than one step lies within it.
    pub fn carry_range(&self) -> RangeInclusive<Integer> {
        let coefficients = || self.terms().iter().map(|(_, coefficient)| coefficient);
        let negative: Integer = coefficients().filter(|coefficient| coefficient.is_negative()).sum();
        let positive: Integer = coefficients().filter(|coefficient| coefficient.is_positive()).sum();
        let (one_end, other_end) = (self.written_carry(negative + 1), self.written_carry(positive - 1));
        if one_end <= other_end { one_end..=other_end } else { other_end..=one_end }
    }

    /// The state of the equivalent LCG, from 0 to m - 1. A step multiplies it by [`Generator::lcg_multiplier`].
    pub fn residue(&self, state: &State) -> Integer {
        self.numerator(state).rem_euc(self.modulus())
    }

    /// The state on a cycle whose [`Generator::residue`] is `residue` modulo m.
    pub fn state_from_residue(&self, residue: &Integer) -> State {
        self.state_from_numerator(&Integer::from(residue.rem_euc(self.modulus())))
    }

    /// Whether the state comes back. One that does not enters the cycle of its residue, or gets stuck.
    pub fn is_on_cycle(&self, state: &State) -> bool {
        let numerator = self.numerator(state);
        !numerator.is_negative() && numerator <= *self.modulus()
    }

    /// How many states a step leaves unchanged: gcd(m, b - 1) + 1. Some may have an invalid carry.
    pub fn stuck_count(&self) -> Integer {
        Integer::from(self.base() - 1).gcd(self.modulus()) + 1
    }

    /// The states that a step leaves unchanged, by rising digit, each as (its repeated digit, its carry).
    pub fn stuck_states(&self) -> impl Iterator<Item = (Integer, Integer)> {
        let top = Integer::from(self.base() - 1);
        let spacing = &top / (self.stuck_count() - 1u32);
        let weight: Integer = self.terms().iter().map(|(_, coefficient)| coefficient).sum();
        let last = top.clone();
        std::iter::successors(Some(Integer::new()), move |digit| (*digit < last).then(|| (digit + &spacing).into()))
            .map(move |digit| {
                let carry = self.written_carry(Integer::from(&digit * &weight) / &top);
                (digit, carry)
            })
    }

    /// The integer h of this file's header.
    pub(crate) fn numerator(&self, state: &State) -> Integer {
        self.general_carry(&state.carry) * power(self.base(), self.lag()) - self.low_product(&state.digits)
    }

    /// -h/m modulo `span`, a power of b: the first digits of the state h and of those after it.
    pub(crate) fn expansion(&self, numerator: &Integer, span: &Integer) -> Integer {
        let inverse = self.modulus().clone().invert(span).expect("m is coprime to b");
        (-inverse * numerator).rem_euc(span)
    }

    pub(crate) fn state_from_numerator(&self, numerator: &Integer) -> State {
        let span = power(self.base(), self.lag());
        let digits = to_digits(self.expansion(numerator, &span), self.base(), self.lag());
        let carry = self.written_carry((self.low_product(&digits) + numerator).div_exact(&span));
        State { digits, carry }
    }

    /// The first r terms of the product of coefficients and digits as polynomials, at b.
    fn low_product(&self, digits: &[Integer]) -> Integer {
        let term = |(index, coefficient): &(usize, Integer)| {
            from_digits(&digits[..self.lag() - index], self.base()) * coefficient * power(self.base(), *index)
        };
        self.terms().iter().filter(|(index, _)| *index < self.lag()).map(term).sum()
    }

    pub(crate) fn general_carry(&self, written: &Integer) -> Integer {
        let (sign, offset) = carry_convention(self.family());
        Integer::from(written * sign) + offset
    }

    fn written_carry(&self, general: Integer) -> Integer {
        let (sign, offset) = carry_convention(self.family());
        (general - offset) * sign
    }
}

/// (sign, offset) for which the carry that users write is sign (C - offset), C being that of the general step.
///
/// Complementing the digit moves 1 into the carry, and `swb-ii` subtracts its borrow where the general step adds.
pub(crate) fn carry_convention(family: Family) -> (i64, i64) {
    let descriptor = family.descriptor();
    (descriptor.carry_sign.into(), descriptor.complements.into())
}
