//! The spectral test before the primality tests, where that is cheaper.
//!
//! The lattice of a multiplier does not depend on the lag, and a test does. So from some size of modulus on, it pays
//! to drop first the multipliers that miss a floor in a low dimension. Only those go that the exact score would drop.

use mwckit_lattice::Screen;
use mwckit_model::spectral::LatticeKind;
use rug::Integer;

use crate::space::Line;
use crate::spec::{Candidates, Spec};

/// A screen of the multipliers of a search.
pub(crate) struct EarlyScores {
    pub(crate) screen: Screen,
    /// The lattice's modulus less 1, if that reduces a multiplier, and else all ones.
    mask: u64,
}

impl EarlyScores {
    /// `None` unless a screen serves the lattice, and pays where each multiplier that it drops saves `saved_ns`.
    pub(crate) fn new(spec: &Spec, saved_ns: f64) -> Option<Self> {
        let scoring = spec.scoring.as_ref().filter(|scoring| scoring.stride == 1)?;
        let (modulus, mask) = match scoring.lattice {
            _ if spec.base > 1u128 << 64 => return None,
            LatticeKind::Multiplier => (spec.base.clone(), u64::MAX),
            LatticeKind::Mcg => (Integer::from(&spec.base >> 2), (Integer::from(&spec.base >> 2) - 1u32).to_u64()?),
            _ => return None,
        };
        Some(Self { screen: Screen::cheapest(&scoring.criteria, &modulus, saved_ns)?, mask })
    }

    /// Keeps the offsets of a line whose multipliers may reach the floors.
    pub(crate) fn retain_in_line(&self, line: &Line, offsets: &mut Vec<u32>) {
        // Every multiplier fits in a word, so arithmetic modulo 2^64 is exact.
        let first = line.first.to_u64_wrapping();
        let step = line.step.to_u64_wrapping();
        self.retain(offsets, |offset| first.wrapping_add(step.wrapping_mul(offset.into())));
    }

    /// The same for a block of a list, whose first multiplier has the place `start` in it.
    pub(crate) fn retain_in_list(&self, candidates: &Candidates, start: usize, offsets: &mut Vec<u32>) {
        if let Candidates::List(list) = candidates {
            self.retain(offsets, |offset| list[start + offset as usize].to_u64_wrapping());
        }
    }

    fn retain(&self, offsets: &mut Vec<u32>, multiplier: impl Fn(u32) -> u64) {
        let multipliers: Vec<u64> = offsets.iter().map(|&offset| multiplier(offset) & self.mask).collect();
        let mut kept = 0;
        for (place, may_pass) in self.screen.may_pass(&multipliers).into_iter().enumerate() {
            // A branch here would be mispredicted half of the time.
            offsets[kept] = offsets[place];
            kept += usize::from(may_pass);
        }
        offsets.truncate(kept);
    }
}
