//! From the bits of a word and of a state to a base, a lag and a range of multipliers.
//!
//! A state of n bits on words of w has r digits and a carry of k = n - r w bits, with 1 <= k <= w. So b = 2^w, the
//! multiplier has k bits, and m = a b^r - 1 has n.

use std::fmt;

use mwckit_model::caution::Caution;
use mwckit_model::prng::Prng;
use mwckit_model::{Family, Generator};
use rug::Integer;

use crate::Result;

const MIN_WORD_BITS: usize = 8;
const MAX_WORD_BITS: usize = 64;
const DEFAULT_WORDS: usize = 4;
pub(super) const MAX_STATE_BITS: usize = 1024;
/// The first bits of sqrt(3)/2. They have no pattern, and lie in the top quarter as most chosen multipliers do.
const ORDINARY_MULTIPLIER: u64 = 0xddb3_d742_c265_539d;

/// The caution of a generator with the jump that its code has.
pub(super) fn caution(generator: &Generator) -> Option<Caution> {
    let prng = Prng::from(generator.clone());
    prng.caution(Some(&prng.default_jump()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Size {
    pub(super) word_bits: usize,
    pub(super) state_bits: usize,
}

impl Size {
    pub(super) fn new(word_bits: Option<usize>, state_bits: Option<usize>) -> Result<Self> {
        let word_bits = word_bits.unwrap_or(MAX_WORD_BITS);
        if !(MIN_WORD_BITS..=MAX_WORD_BITS).contains(&word_bits) {
            return Err(format!("--word-bits must be from {MIN_WORD_BITS} to {MAX_WORD_BITS}").into());
        }
        let state_bits = state_bits.unwrap_or(DEFAULT_WORDS * word_bits);
        if state_bits <= word_bits {
            let advice = Self { word_bits, state_bits }.with_room_for_a_carry();
            return Err(format!(
                "a state holds a word of {word_bits} bits and a carry, so --state-bits must be more than {word_bits}: \
                 give {advice}"
            )
            .into());
        } else if state_bits > MAX_STATE_BITS {
            let advice = "for a larger state, use `mwckit search` and `mwckit emit`";
            return Err(format!("--state-bits must be at most {MAX_STATE_BITS}: {advice}").into());
        }
        Ok(Self { word_bits, state_bits })
    }

    /// The flags that mend a state of at most one word: more words, or narrower ones.
    fn with_room_for_a_carry(self) -> String {
        let mut longer = (2..=DEFAULT_WORDS).map(|words| Self { state_bits: words * self.word_bits, ..self });
        let narrower = Self { word_bits: self.state_bits / 2, ..self };
        match longer.find(|size| size.is_promising()).map(|size| size.state_bits) {
            Some(bits) if narrower.word_bits >= MIN_WORD_BITS && narrower.is_promising() => {
                format!("--state-bits {bits}, or --word-bits {}", narrower.word_bits)
            }
            Some(bits) => format!("--state-bits {bits}"),
            None => Self { word_bits: 32, state_bits: 64 }.to_string(),
        }
    }

    /// Whether the state is of whole words, and an ordinary multiplier has no caution. It takes no search. A size with a
    /// short carry is never recommended, as the nearest one without a caution is on the edge of failing.
    pub(super) fn is_promising(self) -> bool {
        let multiplier = ORDINARY_MULTIPLIER >> (MAX_WORD_BITS - self.carry_bits());
        let generator = Generator::with_multiplier(Family::Fmc, self.base(), self.lag(), multiplier.into());
        self.carry_bits() == self.word_bits && generator.is_ok_and(|generator| caution(&generator).is_none())
    }

    pub(super) fn base(self) -> Integer {
        Integer::from(1) << self.word_bits
    }

    pub(super) fn lag(self) -> usize {
        (self.state_bits - 1) / self.word_bits
    }

    /// The bits of the carry, and so of the multiplier.
    pub(super) fn carry_bits(self) -> usize {
        self.state_bits - self.lag() * self.word_bits
    }

    /// Whether a < sqrt(b). The dual vector (a, -1) then caps f_2 of the multiplier lattice at about a / sqrt(b).
    pub(super) fn has_short_multiplier(self) -> bool {
        2 * self.carry_bits() <= self.word_bits
    }

    /// The other states on this word, going up or down, as far as they are still near.
    pub(super) fn neighbours(self, direction: isize) -> impl Iterator<Item = Self> {
        let state = move |distance: usize| self.state_bits.checked_add_signed(direction * distance as isize);
        (1..=(2 * self.word_bits).max(32))
            .map_while(move |distance| Self::new(Some(self.word_bits), Some(state(distance)?)).ok())
    }

    /// This state on each wider machine word, rounded up to whole words.
    pub(super) fn on_wider_words(self) -> impl Iterator<Item = Self> {
        [16, 32, 64].into_iter().filter(move |&word_bits| word_bits > self.word_bits).map(move |word_bits| Self {
            word_bits,
            state_bits: self.state_bits.next_multiple_of(word_bits).max(2 * word_bits),
        })
    }
}

/// As flags.
impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "--word-bits {} --state-bits {}", self.word_bits, self.state_bits)
    }
}
