//! Where the headings stand in a table whose cells only spaces part. There a blank cell leaves no other trace.

use std::ops::Range;

use super::dialect::Dialect;
use crate::read::cells::Cells;

pub(super) const BLANK_CELL: &str = "a cell is blank, so the later ones have lost their columns: write `-` in it";

/// A blank cell is a space at least, and has two on each side.
const GAP: &str = "     ";

/// The span of each heading, in characters. Empty for a table with separators.
#[derive(Default)]
pub(super) struct Alignment(Vec<Range<usize>>);

impl Alignment {
    pub(super) fn of(dialect: Dialect, line: &str, names: &[String]) -> Self {
        if !matches!(dialect, Dialect::Separated(separator) if separator.starts_with(' ')) {
            return Self::default();
        }
        let mut rest = line;
        let mut column = 0;
        let spans = names.iter().map_while(|name| {
            let (before, after) = rest.split_once(name.as_str())?;
            let start = column + before.chars().count();
            column = start + name.chars().count();
            rest = after;
            Some(start..column)
        });
        Self(spans.collect())
    }

    /// Whether a row is short, has a gap, and ends in a cell that stands under a later heading than its own.
    pub(super) fn has_blank_cell(&self, line: &str, cells: &Cells) -> bool {
        let Some(last) = cells.len().checked_sub(1) else { return false };
        let Some([own, next]) = self.0.get(last..last + 2) else { return false };
        let line = line.trim_end();
        let end = line.chars().count();
        let start = end.saturating_sub(cells.get(last).map_or(0, |cell| cell.chars().count()));
        (line.contains(GAP) || line.starts_with(&GAP[2..])) && start >= own.end && end > next.start
    }
}
