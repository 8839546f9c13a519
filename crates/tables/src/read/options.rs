//! What the user and the job say of a file.

use std::ops::RangeInclusive;

use super::heading::fold_name;
use crate::claims::CLAIM_COLUMNS;
use crate::gpu::Layout;

/// What the user says of a file beside its name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InputOptions {
    /// The layout of a GPU code's table, where it is not to be detected.
    pub layout: Option<Layout>,
    /// A column and its text in every row, for columns that the file lacks. Each stands for the flag of its name.
    ///
    /// A column that the file has is refused. So is one that its layout implies, unless the two agree.
    pub fill: Vec<(&'static str, String)>,
    /// The columns by which the header is found, where those are not the columns of a claims file.
    pub known_columns: Option<&'static [&'static str]>,
    /// The columns that the job reads, where those are not the known ones. `f#` stands for `f2`, `f3` and so on.
    ///
    /// The summary calls the others ignored. A heading that may mean one of these, and is not plain, is refused.
    pub used_columns: Option<&'static [&'static str]>,
    /// The only lines to read, from 1: the rows of a table on them, or else their integer literals, in comments too.
    pub lines: Option<RangeInclusive<usize>>,
    /// The column of each number of a row in turn, for a text without a header. `_` skips a number.
    pub fields: Vec<String>,
}

impl InputOptions {
    pub(super) fn job(&self) -> Job<'static> {
        let known = self.known_columns.unwrap_or(&CLAIM_COLUMNS);
        Job { known, used: self.used_columns.unwrap_or(known) }
    }
}

/// The columns by which a job finds the header, and those that it reads.
#[derive(Clone, Copy)]
pub(super) struct Job<'c> {
    pub(super) known: &'c [&'c str],
    pub(super) used: &'c [&'c str],
}

impl Job<'_> {
    /// Whether it reads a score of one dimension under this heading.
    pub(super) fn uses_score(self, heading: &str) -> bool {
        self.used.contains(&"f#") && fold_name(heading).strip_prefix('f').is_some_and(|t| t.parse::<u32>().is_ok())
    }
}
