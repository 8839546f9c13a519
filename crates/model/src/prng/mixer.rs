//! The output of a generator that is made of parts.

use rug::Integer;

use crate::combined::Part;
use crate::stream::{Source, Words};
use crate::{State, StateError};

/// How the states of the parts, after a step, make an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mixer {
    /// The sum of the parts' outputs, modulo 2^w for the narrowest of them.
    Sum,
    /// (2y + 1) v, of a xorshift's five words x, y, z, w, v.
    Xorshift160,
    /// 2^16 z + (w mod 2^16), of the packed words z and w of two MWCs in base 2^16.
    Mwc1616,
    /// 2^16 z + w, of the same.
    Kiss99Mwc,
    /// ((2^16 z + w) XOR x) + y, of the same, an LCG's x and a xorshift's y.
    Kiss99,
}

impl Mixer {
    /// The bits of an output.
    pub(super) fn width(self, parts: &[Part]) -> u32 {
        if self == Self::Sum { parts.iter().map(Part::output_width).min().expect("there is a part") } else { 32 }
    }

    pub(super) fn stream(self, parts: &[Part], states: Vec<State>) -> Result<Box<dyn Source + Send>, StateError> {
        let width = self.width(parts);
        let steps = |place: usize| word_steps(&parts[place], &states[place]);
        Ok(match (self, parts) {
            (Self::Sum, _) => {
                let sources = parts.iter().zip(states).map(|(part, state)| part.stream(state));
                let mut sources = sources.collect::<Result<Vec<_>, _>>()?;
                if sources.len() == 1 { sources.remove(0) } else { Box::new(Sum { width, sources, term: Vec::new() }) }
            }
            (Self::Xorshift160, [Part::Xorshift(xorshift)]) => {
                let xorshift = xorshift.clone();
                let mut words: Vec<u64> = states[0].digits.iter().map(Integer::to_u64_wrapping).collect();
                Box::new(Words(width, move || xorshift.scrambled_step(&mut words)))
            }
            (Self::Xorshift160, _) => unreachable!("the preset is one xorshift"),
            (Self::Mwc1616, _) => {
                let [mut z, mut w] = [0, 1].map(steps);
                Box::new(Words(width, move || (z() << 16) + (w() & 0xffff)))
            }
            (Self::Kiss99Mwc, _) => {
                let [mut z, mut w] = [0, 1].map(steps);
                Box::new(Words(width, move || (z() << 16) + w()))
            }
            (Self::Kiss99, _) => {
                let [mut z, mut w, mut x, mut y] = [0, 1, 2, 3].map(steps);
                Box::new(Words(width, move || (((z() << 16) + w()) ^ x()) + y()))
            }
        })
    }
}

/// For a part of 32 bits: a function that takes a step, and returns the whole state as its source keeps it.
fn word_steps(part: &Part, state: &State) -> Box<dyn FnMut() -> u64 + Send> {
    let mut word = state.digits[0].to_u64_wrapping();
    match part.clone() {
        Part::Carry(generator) => {
            let multiplier = generator.multiplier().expect("the preset has MWCs").to_u64_wrapping();
            word += state.carry.to_u64_wrapping() << 16;
            Box::new(move || {
                word = multiplier * (word & 0xffff) + (word >> 16);
                word
            })
        }
        Part::Lcg(lcg) => Box::new(lcg.word_steps(word)),
        Part::Xorshift(xorshift) => Box::new(move || xorshift.step_words(std::slice::from_mut(&mut word))),
    }
}

/// The low bits of the sums of several sources' outputs.
struct Sum {
    width: u32,
    sources: Vec<Box<dyn Source + Send>>,
    /// The outputs of one of them.
    term: Vec<u64>,
}

impl Source for Sum {
    fn width(&self) -> u32 {
        self.width
    }

    fn fill(&mut self, limbs: &mut [u64]) {
        let limbs_each = self.width.div_ceil(64) as usize;
        limbs.fill(0);
        for source in &mut self.sources {
            let term_limbs = source.width().div_ceil(64) as usize;
            // A source that is much wider than the sum makes few outputs at a time.
            for sums in limbs.chunks_mut(limbs_each * 4096_usize.div_ceil(term_limbs)) {
                self.term.resize(sums.len() / limbs_each * term_limbs, 0);
                source.fill(&mut self.term);
                for (sum, term) in sums.chunks_exact_mut(limbs_each).zip(self.term.chunks_exact(term_limbs)) {
                    let mut carry = false;
                    for (limb, &addend) in sum.iter_mut().zip(term) {
                        (*limb, carry) = limb.carrying_add(addend, carry);
                    }
                }
            }
        }
        let top_mask = u64::MAX >> (self.width.wrapping_neg() % 64);
        limbs.chunks_exact_mut(limbs_each).for_each(|sum| sum[limbs_each - 1] &= top_mask);
    }
}
