//! The state of a combined generator as its code keeps it: a word for each part, or for each word of a xorshift.

use rug::Integer;

use super::{Combined, Part};
use crate::State;
use crate::radix::to_digits;

/// Why some numbers are no state of a combined generator.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum WordsError {
    #[error("the state has {expected} word{}, in the order of the parts, but {given} came", if *.expected == 1 { "" } else { "s" })]
    Count { expected: usize, given: usize },
    #[error("word {place} does not fit its part, `{part}`")]
    OutOfRange { place: usize, part: String },
}

impl Combined {
    /// The states of these words. A xorshift's words are oldest first, or else packed into one with the oldest lowest.
    /// A negative word of a part of w bits is its two's complement.
    #[doc(hidden)]
    pub fn states_from_words(&self, words: &[Integer]) -> Result<Vec<State>, WordsError> {
        let is_packed = words.len() == self.0.len();
        let expected = self.0.iter().map(Part::word_count).sum();
        if !is_packed && words.len() != expected {
            return Err(WordsError::Count { expected, given: words.len() });
        }
        let mut states = Vec::new();
        let mut rest = words.iter().zip(1..);
        for part in &self.0 {
            let fault = |place| WordsError::OutOfRange { place, part: format!("{part:#}") };
            states.push(match part {
                Part::Xorshift(xorshift) if !is_packed => {
                    let own = rest.by_ref().take(part.word_count());
                    let checked = own.map(|(word, place)| below(word, &xorshift.base()).ok_or_else(|| fault(place)));
                    State::of_words(checked.collect::<Result<Vec<_>, _>>()?)
                }
                _ => {
                    let (word, place) = rest.next().expect("the words were counted");
                    part.state_from_word(word).ok_or_else(|| fault(place))?
                }
            });
        }
        Ok(states)
    }

    /// The words of these states. None if a carry is negative and invalid, which no word can hold.
    #[doc(hidden)]
    pub fn words(&self, states: &[State]) -> Option<Vec<Integer>> {
        let words = |(part, state): (&Part, &State)| match part {
            Part::Carry(generator) => Some(vec![generator.word(state)?]),
            _ => Some(state.digits.clone()),
        };
        Some(self.0.iter().zip(states).map(words).collect::<Option<Vec<_>>>()?.concat())
    }
}

impl Part {
    fn word_count(&self) -> usize {
        if let Self::Xorshift(xorshift) = self { xorshift.words as usize } else { 1 }
    }

    /// A carry may be invalid, as in published seeds, if it is no wider than a digit.
    fn state_from_word(&self, word: &Integer) -> Option<State> {
        match self {
            Self::Carry(generator) => generator.state_from_word(word).ok().filter(|state| {
                state.carry.significant_bits() <= generator.output_width()
                    || generator.carry_range().contains(&state.carry)
            }),
            Self::Lcg(lcg) => Some(State::of_words([below(word, lcg.modulus())?])),
            Self::Xorshift(xorshift) => {
                let packed = below(word, &(Integer::from(1) << xorshift.state_bits()))?;
                Some(State::of_words(to_digits(packed, &xorshift.base(), self.word_count())))
            }
        }
    }
}

fn below(word: &Integer, range: &Integer) -> Option<Integer> {
    let is_signed = word.is_negative() && range.is_power_of_two() && word.signed_bits() < range.significant_bits();
    Some(if is_signed { Integer::from(word + range) } else { word.clone() })
        .filter(|word| !word.is_negative() && word < range)
}
