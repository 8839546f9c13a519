//! The state of a combined generator.

use mwckit_model::State;
use mwckit_model::combined::Combined;
use mwckit_numtheory::Effort;
use mwckit_tables::write::Cell;
use rug::Integer;

use super::digits;
use crate::ColumnType::{Expression, Text};
use crate::{Columns, Result};

/// The state of a generator that is made of parts, or that has no carry.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CombinedState {
    /// A word for each part in turn, and for each word of a xorshift.
    pub words: Vec<Integer>,
    /// The length of the cycle that the joint state lies on or runs into, if that was found.
    pub cycle_length: Option<Integer>,
}

impl CombinedState {
    pub(super) fn new(parts: &Combined, states: &[State], effort: Option<Effort>) -> Result<Self> {
        let words = parts.words(states).ok_or("a part's carry is negative and invalid, so it has no word")?;
        Ok(Self { words, cycle_length: effort.and_then(|effort| parts.cycle_length(states, &effort)) })
    }

    /// The columns of `mwckit state`.
    pub fn columns() -> Columns<Self> {
        Columns::<Self>::new().with("words", Text, |row| Cell::plain(digits::text(&row.words))).with(
            "cycle_length",
            Expression,
            |row| row.cycle_length.as_ref().map(|length| Cell::plain(length.to_string())),
        )
    }
}
