//! A row of a table in Markdown.

use super::MAX_CELLS;
use crate::number::raised;
use crate::read::cells::Cells;

/// The cells between the bars of the first line of a text, and the length of that line.
pub(super) fn split(text: &str) -> (Cells, usize) {
    let line = text.find('\n').map_or(text, |end| &text[..=end]);
    let inner = line.trim();
    let inner = inner.strip_prefix('|').unwrap_or(inner);
    let mut cells = Cells::default();
    let mut start = 0;
    let mut is_escaped = false;
    for (at, byte) in inner.bytes().enumerate() {
        if byte == b'|' && !is_escaped && cells.len() < MAX_CELLS {
            cells.push(&plain(&inner[start..at]));
            start = at + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    if start < inner.len() {
        cells.push(&plain(&inner[start..]));
    }
    (cells, line.len())
}

/// A cell without its escapes, and without emphasis or the marks of code around all of it.
fn plain(cell: &str) -> String {
    let mut cell = cell.trim();
    for mark in ["**", "__", "*", "_", "`"] {
        cell = inside(cell, mark).unwrap_or(cell);
    }
    cell = inside(cell, "\"").filter(|inner| inner.starts_with(|first: char| first.is_ascii_digit())).unwrap_or(cell);
    let mut text = String::with_capacity(cell.len());
    while let Some(letter) = cell.chars().next() {
        let after = &cell[letter.len_utf8()..];
        cell = if letter == '\\' && after.starts_with(|next: char| next.is_ascii_punctuation()) {
            text.push_str(&after[..1]);
            &after[1..]
        } else if let Some((exponent, rest)) = superscript(cell) {
            text.push_str(&exponent);
            rest
        } else {
            text.push(letter);
            after
        };
    }
    text
}

fn inside<'t>(cell: &'t str, mark: &str) -> Option<&'t str> {
    cell.strip_prefix(mark)?.strip_suffix(mark).filter(|inner| !inner.is_empty() && !inner.ends_with('\\'))
}

/// The raised form of a leading `<sup>32</sup>`, and what follows it.
fn superscript(text: &str) -> Option<(String, &str)> {
    let inner = text.strip_prefix("<sup>")?;
    let (exponent, rest) = inner.split_at(inner.find('<')?);
    Some((raised(exponent)?, rest.strip_prefix("</sup>")?))
}
