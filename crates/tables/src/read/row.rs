//! A row, whose cells are found by the name of their column.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use rug::Integer;

use super::error::printable;
use super::header::Header;
use super::survey::Record;
use crate::number;

/// What is wrong with one row, and where it is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct RowError {
    place: String,
    cause: String,
}

/// One row of a table.
#[derive(Clone, Debug)]
pub struct Row {
    header: Arc<Header>,
    record: Record,
    /// Its cells as texts of their own, which are made only if they are asked for.
    texts: OnceLock<Vec<String>>,
}

impl Row {
    pub(super) fn new(header: &Arc<Header>, record: Record) -> Self {
        Self { header: Arc::clone(header), record, texts: OnceLock::new() }
    }

    /// The line on which it starts, from 1; in JSON or a binary file, its number among the rows.
    pub fn line(&self) -> usize {
        self.record.line
    }

    /// Where it is in its file: `line 7`, `row 7` in JSON and NumPy, or `entry 7` in a binary table.
    pub fn place(&self) -> String {
        [self.header.unit, " ", itoa::Buffer::new().format(self.record.line)].concat()
    }

    /// Its cells in the order of the columns. A short row has fewer.
    pub fn cells(&self) -> &[String] {
        self.texts.get_or_init(|| self.record.cells.to_vec())
    }

    /// A cell as written, trimmed; empty if there is no such column.
    pub fn text(&self, column: &str) -> &str {
        self.header.text(&self.record.cells, column)
    }

    /// A cell's value: none if it is empty or says so (`-`, `NA`, `null`).
    pub fn get(&self, column: &str) -> Option<&str> {
        self.header.value(&self.record.cells, column)
    }

    /// A cell's value as an integer expression.
    pub fn integer(&self, column: &str) -> Result<Integer, RowError> {
        self.check()?;
        let text = self.get(column).ok_or_else(|| self.error(format!("the {column} is missing")))?;
        number::parse(text).map_err(|error| self.error(format!("the {column} {error}")))
    }

    /// A cell's list of integers, none of which a spreadsheet may have rounded.
    #[doc(hidden)]
    pub fn integers(&self, column: &str) -> Result<Vec<Integer>, RowError> {
        let text = self.get(column).ok_or_else(|| self.error(format!("the cell `{column}` is empty")))?;
        if let Some(cut) = text.split_whitespace().find(|number| number::looks_cut(number)) {
            return Err(self.error(number::cut_message("number", cut)));
        }
        number::parse_list(text, &Default::default()).map_err(|error| self.error(format!("in `{column}`, {error}")))
    }

    /// Fails if the cells cannot be matched to the columns, as after a stray separator or quote.
    pub fn check(&self) -> Result<(), RowError> {
        self.record.defect.as_ref().map_or(Ok(()), |defect| Err(self.error(defect)))
    }

    /// An error that names this row's file and line.
    pub fn error(&self, cause: impl Display) -> RowError {
        RowError { place: format!("{}, {}", self.header.file, self.place()), cause: printable(cause) }
    }

    pub(crate) fn unit(&self) -> &'static str {
        self.header.unit
    }

    /// Whether the file has such a column, and no flag has filled it.
    pub(crate) fn has_own_column(&self, column: &str) -> bool {
        self.header.own_position(column).is_some()
    }

    pub(crate) fn has_column(&self, column: &str) -> bool {
        self.header.position(column).is_some()
    }
}
