//! The general step in machine words.
//!
//! A term a x with a < 0 is |a| (b-1-x) less a constant. With the sum N of those |a| added to the carry, the
//! constants cancel, and every family steps in unsigned double-width arithmetic.

use rug::Integer;

use super::{Operand, Returns};
use crate::state::carry_convention;
use crate::{Family, Generator, State};

#[derive(Clone, Copy, Debug)]
struct Term {
    /// The place of its digit in the state, the oldest being 0.
    place: usize,
    magnitude: u64,
    negative: bool,
}

#[derive(Clone, Debug)]
pub(super) struct WordStream {
    /// b - 1.
    top: u64,
    /// a_0.
    constant: Term,
    /// -1/|a_0| modulo b.
    digit_factor: u64,
    terms: Vec<Term>,
    /// The last `lag` of these are the state.
    digits: Vec<u64>,
    lag: usize,
    /// The general step's carry plus N.
    carry: u64,
    /// The written carry is `carry_sign * (carry - carry_offset)`, modulo 2^64.
    carry_sign: u64,
    carry_offset: u64,
    operands: &'static [Operand],
    is_mwc: bool,
}

impl WordStream {
    /// `None` when a digit, the sum of the |a_i| or the carry does not fit a word.
    pub(super) fn new(generator: &Generator, state: &State, returns: Returns) -> Option<Self> {
        let (base, lag) = (generator.base(), generator.lag());
        let term = |(index, coefficient): &(usize, Integer)| {
            let magnitude = coefficient.as_abs().to_u64()?;
            Some(Term { place: lag - index, magnitude, negative: coefficient.is_negative() })
        };
        let mut terms = generator.terms().iter().map(term).collect::<Option<Vec<_>>>()?;
        terms.iter().try_fold(0_u64, |sum, term| sum.checked_add(term.magnitude))?;
        let negatives: u64 = terms.iter().filter(|term| term.negative).map(|term| term.magnitude).sum();
        let constant = terms.remove(0);
        let (sign, offset) = carry_convention(generator.family());
        Some(Self {
            top: Integer::from(base - 1).to_u64()?,
            constant,
            digit_factor: (base - Integer::from(constant.magnitude).invert(base).ok()?).to_u64()?,
            terms,
            digits: state.digits.iter().map(Integer::to_u64).collect::<Option<_>>()?,
            lag,
            carry: (Integer::from(&state.carry * sign) + offset + negatives).to_u64()?,
            carry_sign: sign as u64,
            carry_offset: negatives.wrapping_add_signed(offset),
            operands: returns.operands(generator.family()),
            is_mwc: generator.family().has_states_of(Family::Mwc),
        })
    }

    pub(super) fn fill(&mut self, outputs: &mut [u64]) {
        let top = self.top;
        let bits = top.trailing_ones();
        if top == u64::MAX {
            self.run(outputs, |value| (value as u64, (value >> 64) as u64));
        } else if (top + 1).is_power_of_two() {
            self.run(outputs, |value| (value as u64 & top, (value >> (bits % 64)) as u64));
        } else {
            self.run(outputs, |value| {
                let quotient = match u64::try_from(value) {
                    Ok(narrow) => narrow / (top + 1),
                    Err(_) => (value / u128::from(top + 1)) as u64,
                };
                ((value as u64).wrapping_sub(quotient.wrapping_mul(top + 1)), quotient)
            });
        }
    }

    /// `split` gives the remainder and the quotient by b.
    fn run(&mut self, outputs: &mut [u64], split: impl Fn(u128) -> (u64, u64)) {
        if self.digits.len() >= 2 * self.lag {
            self.digits.drain(..self.digits.len() - self.lag);
        }
        let start = self.digits.len() - self.lag;
        self.digits.resize(self.digits.len() + outputs.len(), 0);
        let mask = u64::MAX >> self.top.leading_zeros();
        let is_mwc = self.is_mwc && self.carry >= self.carry_offset;
        match self.operands {
            [Operand::NewDigit] if is_mwc => self.run_mwc(start, outputs, split, |digit, _, _| digit),
            [Operand::PreviousDigit] if is_mwc => self.run_mwc(start, outputs, split, |_, previous, _| previous),
            [Operand::PreviousDigit, Operand::Carry] if is_mwc => {
                self.run_mwc(start, outputs, split, |_, previous, carry| (previous ^ carry) & mask)
            }
            _ => self.run_general(start, outputs, split, mask),
        }
    }

    /// The commonest case, in half the time. `output` takes the new digit, the one before, and the carry before.
    fn run_mwc(
        &mut self,
        start: usize,
        outputs: &mut [u64],
        split: impl Fn(u128) -> (u64, u64),
        output: impl Fn(u64, u64, u64) -> u64,
    ) {
        let (multiplier, lag, digits) = (self.terms[0].magnitude, self.lag, &mut self.digits[start..]);
        let (mut previous, mut carry) = (digits[lag - 1], self.carry - self.carry_offset);
        for (index, slot) in outputs.iter_mut().enumerate() {
            let (digit, next_carry) = split(product(multiplier, digits[index]) + u128::from(carry));
            *slot = output(digit, previous, carry);
            digits[index + lag] = digit;
            previous = digit;
            carry = next_carry;
        }
        self.carry = carry + self.carry_offset;
    }

    fn run_general(&mut self, start: usize, outputs: &mut [u64], split: impl Fn(u128) -> (u64, u64), mask: u64) {
        let Self { top, constant, digit_factor, lag, mut carry, carry_sign, carry_offset, operands, .. } = *self;
        let signed = |term: &Term, digit: u64| if term.negative { top - digit } else { digit };
        let digits = &mut self.digits[start..];

        for (index, output) in outputs.iter_mut().enumerate() {
            let window = &mut digits[index..=index + lag];
            let products = self.terms.iter().map(|term| product(term.magnitude, signed(term, window[term.place])));
            let (low, high) = split(products.sum::<u128>() + u128::from(carry));
            let (cancelling, overflow) = if constant.magnitude == 1 {
                if low == 0 { (0, 0) } else { (top - low + 1, 1) }
            } else {
                let cancelling = split(product(digit_factor, low)).0;
                (cancelling, split(product(constant.magnitude, cancelling) + u128::from(low)).1)
            };
            let digit = signed(&constant, cancelling);
            let old_carry = std::mem::replace(&mut carry, high + overflow);
            window[lag] = digit;
            let value = |operand: &Operand| match operand {
                Operand::NewDigit => digit,
                Operand::PreviousDigit => window[lag - 1],
                Operand::Carry => old_carry.wrapping_sub(carry_offset).wrapping_mul(carry_sign),
                Operand::SumQuotient => {
                    // t div b is the new carry plus (-a_0 x_n) div b.
                    let (rest, whole) = split(product(constant.magnitude, digit));
                    let shift = if constant.negative { whole } else { (whole + u64::from(rest > 0)).wrapping_neg() };
                    carry.wrapping_sub(carry_offset).wrapping_add(shift)
                }
            };
            *output = mask & operands.iter().map(value).fold(0, |xor, value| xor ^ value);
        }
        self.carry = carry;
    }
}

fn product(x: u64, y: u64) -> u128 {
    u128::from(x) * u128::from(y)
}
