//! Hits in machine words, for listings of millions of rows, where building each generator would cost more than
//! finding it.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::Search;
use crate::hit::{Found, Judgement};
use crate::spec::Candidates;

/// An unscored hit of `mwc`, `fmc` or `cmwc` whose multiplier and index each fit in a word.
///
/// It says all that a [`Hit`](crate::Hit) would. The family and the base are those of the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordHit {
    /// The lag r.
    pub lag: usize,
    /// The multiplier a.
    pub multiplier: u64,
    /// Its place in the scan order, from 0.
    pub position: u128,
    /// (m - 1) / period.
    pub index: u64,
    /// Whether the requirement and the index rest on proofs alone, not on probable primes.
    pub proved: bool,
}

/// Appends the text of a row. It is called on the worker threads.
#[derive(Clone)]
pub struct RowFormat(pub Arc<WriteRow>);

type WriteRow = dyn Fn(&WordHit, &mut Vec<u8>) + Send + Sync;

// These keep `Options` unwind safe, as it is without a format. No state of a search depends on the function's own.
impl UnwindSafe for RowFormat {}
impl RefUnwindSafe for RowFormat {}

impl fmt::Debug for RowFormat {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("RowFormat")
    }
}

/// The text of a block's first rows, as far as they are word hits.
#[derive(Default)]
pub(crate) struct RowTexts {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl RowTexts {
    pub(crate) fn of(search: &Search, found: &[Found], RowFormat(format): &RowFormat) -> Self {
        let mut texts = Self::default();
        for hit in found.iter().map_while(|found| search.word_hit(found)) {
            format(&hit, &mut texts.bytes);
            texts.ends.push(texts.bytes.len());
        }
        texts
    }

    /// The text of at most this many rows, and their number.
    pub(crate) fn first(mut self, most: usize) -> (Vec<u8>, usize) {
        self.ends.truncate(most);
        self.bytes.truncate(self.ends.last().copied().unwrap_or(0));
        (self.bytes, self.ends.len())
    }
}

impl Search {
    /// `None` if the hit does not fit. It allocates nothing unless the search takes a sample.
    pub(crate) fn word_hit(&self, found: &Found) -> Option<WordHit> {
        let Judgement::Hit { index: Some(index), proved } = &found.verdict else { return None };
        let (index, position) = (index.to_u64().filter(|_| found.figures.is_none())?, found.position);
        let section = self.space.section(position);
        let multiplier = match &self.spec.candidates {
            Candidates::Range(range) if self.spec.sample.is_none() => {
                let distance = i128::try_from(position - section.start).ok()?.checked_mul(range.step.to_i128()?)?;
                range.first.to_i128()?.checked_add(distance)?.try_into().ok()?
            }
            _ => self.space.generator(position)?.multiplier()?.to_u64()?,
        };
        Some(WordHit { lag: section.lag, multiplier, position, index, proved: *proved })
    }
}
