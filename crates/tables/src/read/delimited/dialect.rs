//! The ways in which a text parts its cells.

use super::{MAX_CELLS, latex, markdown, separated};
use crate::read::cells::Cells;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Separated(&'static str),
    Markdown,
    Latex,
}

impl Dialect {
    /// Those in which a line may be a header, the likeliest first.
    pub(super) fn of_header(line: &str) -> impl Iterator<Item = Self> {
        let line = line.trim();
        let markup =
            if line.starts_with('|') { Some(Self::Markdown) } else { latex::may_be_row(line).then_some(Self::Latex) };
        markup.into_iter().chain(separated::SEPARATORS.map(Self::Separated))
    }

    /// The cells of the row at the start of a text, and its length. If it does not end, how far its end was looked for.
    pub(super) fn split(self, text: &str, width: usize) -> Result<(Cells, usize), usize> {
        match self {
            Self::Separated(separator) => separated::split(text, separator, width),
            Self::Markdown => Ok(markdown::split(text)),
            Self::Latex => latex::split(text).ok_or(text.len()),
        }
    }

    /// The cells of a line whose row does not end, and what is wrong with it.
    pub(super) fn split_unfinished(self, line: &str) -> (Cells, Option<&'static str>) {
        match self {
            Self::Separated(separator) => {
                let cells = line.split(separator).take(MAX_CELLS).map(str::trim).collect();
                (cells, Some("a quote is opened and not closed"))
            }
            // The last row of a pasted fragment needs no `\\`.
            _ => (latex::split(&format!("{line}\n\\\\")).map(|(cells, _)| cells).unwrap_or_default(), None),
        }
    }

    /// The number of cells on a line.
    pub(super) fn width_of(self, line: &str) -> usize {
        self.split(line, 0).map_or(0, |(cells, _)| cells.len())
    }

    /// Whether a line of a document ends its table, or is text after that.
    pub(super) fn is_prose(self, line: &str, is_outside: bool) -> bool {
        match self {
            Self::Separated(_) => false,
            Self::Markdown => !line.contains('|') && !is_ruled(line.trim()),
            Self::Latex => latex::ends_table(line) || (is_outside && !latex::may_be_row(line)),
        }
    }

    /// Whether a row is one text across a typeset table.
    pub(super) fn is_subheading(self, cells: &Cells, width: usize) -> bool {
        self == Self::Latex && width > 1 && cells.len() == 1
    }
}

/// A remark, or the fence of a table pasted from Markdown.
pub(super) fn is_comment(line: &str) -> bool {
    line.trim_start_matches(' ').starts_with('#') || line.starts_with("```")
}

/// A blank row or a ruled line.
pub(super) fn is_rule(cells: &Cells) -> bool {
    cells.len() < MAX_CELLS && cells.iter().all(is_ruled)
}

fn is_ruled(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b'-' | b'=' | b':' | b'+'))
}
