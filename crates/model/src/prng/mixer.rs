//! The output of a generator that is made of parts.

use rug::Integer;

use crate::State;
use crate::combined::Part;
use crate::stream::Source;

/// How the states of the parts, after a step, make an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mixer {
    /// The sum of the parts' outputs, modulo 2^w for the narrowest of them.
    Sum,
    /// (2y + 1) v, of a xorshift's five words x, y, z, w, v.
    Xorshift160,
}

impl Mixer {
    pub(super) fn stream(self, parts: &[Part], states: Vec<State>) -> Box<dyn Source + Send> {
        let width = parts.iter().map(Part::output_width).min().expect("there is a part");
        match (self, parts) {
            (Self::Xorshift160, [Part::Xorshift(xorshift)]) => {
                let xorshift = xorshift.clone();
                let mut words: Vec<u64> = states[0].digits.iter().map(Integer::to_u64_wrapping).collect();
                Box::new(Words(width, move || xorshift.scrambled_step(&mut words)))
            }
            _ => {
                let mut outputs: Vec<_> = parts.iter().zip(states).map(|(part, state)| part.outputs(state)).collect();
                Box::new(Words(width, move || outputs.iter_mut().map(|next| next()).fold(0, u64::wrapping_add)))
            }
        }
    }
}

/// The low bits, at most 64, of what a function returns.
struct Words<F>(u32, F);

impl<F: FnMut() -> u64> Source for Words<F> {
    fn width(&self) -> u32 {
        self.0
    }

    fn fill(&mut self, limbs: &mut [u64]) {
        let mask = u64::MAX >> (64 - self.0);
        limbs.fill_with(|| self.1() & mask);
    }
}
