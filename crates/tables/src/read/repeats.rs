//! The rows that repeat the generator of an earlier one.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::places::Places;
use crate::number::plain_u128;

/// The generators that are remembered, in about a mebibyte. Every row is held against these.
pub(super) const MAX_REMEMBERED: usize = 50_000;

#[derive(Default)]
pub(super) struct Repeats {
    pub(super) places: Places,
    /// The line that the first of them repeats.
    pub(super) original: usize,
    /// Whether a repeat of a generator that was not remembered may have been missed.
    pub(super) is_partial: bool,
    /// The line of each generator by its hash. In 64 bits a false match is too rare to matter for a note.
    lines: HashMap<u64, usize>,
    previous: Option<u128>,
    direction: Option<Ordering>,
    /// Multipliers that only rise or only fall cannot repeat, however many they are.
    is_unsorted: bool,
    is_overfull: bool,
}

impl Repeats {
    pub(super) fn add(&mut self, line: usize, multiplier: Option<&str>, others: [Option<&str>; 5]) {
        if !self.is_unsorted {
            self.follow(multiplier.and_then(plain_u128));
        }
        let is_full = self.lines.len() == MAX_REMEMBERED;
        self.is_overfull |= is_full;
        if is_full && !self.is_unsorted {
            return;
        }
        let mut hasher = DefaultHasher::new();
        for (position, text) in [multiplier].into_iter().chain(others).enumerate() {
            if let Some(text) = text {
                (position as u8, plain_u128(text).ok_or(text)).hash(&mut hasher);
            }
        }
        let hash = hasher.finish();
        if let Some(&original) = self.lines.get(&hash) {
            self.places.add(line);
            if self.original == 0 {
                self.original = original;
            }
        } else if !is_full {
            self.lines.insert(hash, line);
        }
    }

    fn follow(&mut self, multiplier: Option<u128>) {
        let step = self.previous.zip(multiplier).map(|(previous, multiplier)| multiplier.cmp(&previous));
        let is_turn = self.direction.is_some_and(|direction| step != Some(direction));
        self.is_unsorted = multiplier.is_none() || step == Some(Ordering::Equal) || is_turn;
        self.direction = step;
        self.previous = multiplier;
    }

    /// Frees the memory.
    pub(super) fn finish(&mut self) {
        self.is_partial = self.is_overfull && self.is_unsorted;
        self.lines = HashMap::new();
    }
}
