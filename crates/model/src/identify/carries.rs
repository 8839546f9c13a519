//! Follows the carry of a generator of which only the digits are seen.
//!
//! The carries that fit the digits so far are an interval. A new digit keeps every b-th of them, and a step maps those
//! to an interval again. It soon holds one carry, and a digit that leaves it empty departs from the recurrence.

use std::collections::VecDeque;

use rug::ops::DivRoundingAssign;
use rug::{Assign, Integer};

use crate::stream::{Returns, Source, Stream};
use crate::{Generator, State};

/// What an output says about the recurrence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    /// The output was needed to learn the state.
    Learnt,
    Follows,
    Departs,
}

#[derive(Clone)]
pub(super) struct Carries {
    /// The generator as a `gmwc`, whose carry is that of the general step in every family.
    general: Generator,
    /// The least and the greatest carry while nothing is known: the valid ones, and b at least, as a seed may have any.
    unknown: [Integer; 2],
    /// The least and the greatest carry that fit.
    bounds: [Integer; 2],
    /// The last r digits, oldest first.
    digits: VecDeque<Integer>,
    sum: Integer,
}

impl Carries {
    pub(super) fn new(generator: &Generator) -> Self {
        let general = Generator::with_coefficients(generator.base().clone(), generator.coefficients())
            .expect("every generator is a gmwc");
        let (least, greatest) = general.carry_range().into_inner();
        let greatest = greatest.max(Integer::from(&least + general.base()) - 1);
        let unknown = [least, greatest];
        Self { general, bounds: unknown.clone(), unknown, digits: VecDeque::new(), sum: Integer::new() }
    }

    /// So many outputs of the generator always fix its state.
    pub(super) fn outputs_to_learn(&self) -> usize {
        let spread = Integer::from(&self.unknown[1] - &self.unknown[0]);
        let digit_bits = self.general.base().significant_bits() - 1;
        self.general.lag() + spread.significant_bits().div_ceil(digit_bits) as usize
    }

    /// Takes the next digit. After a departure the carry is whatever would have made that digit.
    pub(super) fn step(&mut self, digit: &Integer) -> Fit {
        let lag = self.general.lag();
        let is_digit = digit < self.general.base();
        if self.digits.len() < lag {
            self.digits.push_back(digit.clone());
            return if is_digit { Fit::Learnt } else { Fit::Departs };
        }
        let terms = self.general.terms();
        self.sum.assign(&terms[0].1 * digit);
        for (index, coefficient) in &terms[1..] {
            self.sum += coefficient * &self.digits[lag - index];
        }
        self.digits.rotate_left(1);
        self.digits[lag - 1].assign(digit);

        let was_known = self.bounds[0] == self.bounds[1];
        if self.advance_bounds() && is_digit {
            return if was_known { Fit::Follows } else { Fit::Learnt };
        }
        self.bounds.clone_from(&self.unknown);
        self.advance_bounds();
        Fit::Departs
    }

    /// Maps each carry c to (c + sum) / b, where that is whole. Returns whether any is left.
    fn advance_bounds(&mut self) -> bool {
        let [least, greatest] = &mut self.bounds;
        *least += &self.sum;
        least.div_ceil_assign(self.general.base());
        *greatest += &self.sum;
        greatest.div_floor_assign(self.general.base());
        least <= greatest
    }

    /// Takes all these digits at the speed of a [`Stream`], if the state is known and they all follow from it.
    pub(super) fn leap(&mut self, digits: &[Integer]) -> bool {
        let tail = self.outputs_to_learn();
        if self.general.output_width() > u64::BITS || digits.len() < 2 * tail {
            return false;
        }
        let Some(Ok(mut stream)) = self.state().map(|state| Stream::new(&self.general, state, Returns::NewDigit))
        else {
            return false;
        };
        let mut words = [0; 1024];
        for chunk in digits.chunks(words.len()) {
            stream.fill(&mut words[..chunk.len()]);
            if chunk.iter().zip(&words).any(|(digit, &word)| digit.to_u64() != Some(word)) {
                return false;
            }
        }
        self.digits.clear();
        self.bounds.clone_from(&self.unknown);
        for digit in &digits[digits.len() - tail..] {
            self.step(digit);
        }
        true
    }

    /// The digit that must come next, if the state is known.
    pub(super) fn next_digit(&self) -> Option<Integer> {
        let mut state = self.state()?;
        self.general.step(&mut state);
        state.digits.pop()
    }

    /// The greatest factor that the state's residue shares with m, if the state is known.
    pub(super) fn shared_factor(&self) -> Option<Integer> {
        Some(self.general.residue(&self.state()?).gcd(self.general.modulus()))
    }

    fn state(&self) -> Option<State> {
        (self.bounds[0] == self.bounds[1])
            .then(|| State { digits: self.digits.iter().cloned().collect(), carry: self.bounds[0].clone() })
    }
}
