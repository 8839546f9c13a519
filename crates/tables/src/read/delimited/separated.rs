//! Cells between separators, with the quotes of CSV.
//!
//! The `csv` crate is not used here because it keeps a quote that follows a space as text, lets a quote
//! that is never closed swallow the rows after it without a word, and cannot split aligned columns.

use super::MAX_CELLS;
use crate::read::cells::Cells;

/// Two spaces stand between the columns of our own `table` format.
const ALIGNED: &str = "  ";
pub(super) const SEPARATORS: [&str; 6] = [",", ";", "\t", "|", ALIGNED, " "];

/// The cells of the record at the start of `text`, and its length. If a quote is not closed, how far
/// its end was looked for. About `width` cells are expected.
pub(super) fn split(text: &str, separator: &str, width: usize) -> Result<(Cells, usize), usize> {
    let line = text.find('\n').map_or(text, |end| &text[..=end]);
    let cells = Cells::with_capacity(width, line.len());
    match separator.as_bytes() {
        &[separator] if separator != b' ' && !line.contains('"') => {
            Ok((split_bare(line, separator, cells), line.len()))
        }
        _ => split_with_quotes(text, separator, cells),
    }
}

/// A line without quotes, as nearly all of a long table are.
fn split_bare(line: &str, separator: u8, mut cells: Cells) -> Cells {
    let mut start = 0;
    for bytes in line.as_bytes().split(|&byte| byte == separator).take(MAX_CELLS) {
        let cell = &line[start..][..bytes.len()];
        let is_bare = |end: Option<&u8>| end.is_some_and(u8::is_ascii_alphanumeric);
        cells.push(if is_bare(bytes.first()) && is_bare(bytes.last()) { cell } else { unguarded(cell.trim()) });
        start += bytes.len() + 1;
    }
    cells
}

fn split_with_quotes(text: &str, separator: &str, mut cells: Cells) -> Result<(Cells, usize), usize> {
    let is_padding = |letter: char| letter.is_whitespace() && letter != '\n' && !(letter == '\t' && separator == "\t");
    let mut rest = text;
    let mut cell = String::new();
    loop {
        rest = rest.trim_start_matches(is_padding);
        cell.clear();
        if separator != ALIGNED && rest.starts_with('"') {
            rest = take_quoted(&rest[1..], &mut cell).ok_or(text.len())?;
        }
        let end = cell_end(rest, separator);
        // Text after a quote that spans lines: that was the opening quote of a later row.
        if cell.contains('\n') && !rest[..end].trim().is_empty() {
            return Err(text.len() - rest.len() + end);
        }
        if cells.len() < MAX_CELLS {
            cell.push_str(&rest[..end]);
            let is_hidden_comment = separator == ALIGNED && cells.len() == 0 && cell.starts_with("'#");
            cells.push(if is_hidden_comment { cell[1..].trim() } else { unguarded(cell.trim()) });
        }
        rest = &rest[end..];
        let after = rest.trim_start_matches(is_padding);
        if after.is_empty() || after.starts_with('\n') {
            return Ok((cells, text.len() - after.len().saturating_sub(1)));
        }
        rest = &rest[separator.len()..];
    }
}

/// Without the apostrophe that keeps a spreadsheet from running a text as a formula.
fn unguarded(cell: &str) -> &str {
    let Some(rest) = cell.strip_prefix('\'') else { return cell };
    let text = rest.trim_start_matches('\'');
    let is_formula =
        text.starts_with(['\t', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { rest } else { cell }
}

fn cell_end(text: &str, separator: &str) -> usize {
    let (bytes, separator) = (text.as_bytes(), separator.as_bytes());
    (0..bytes.len())
        .find(|&at| bytes[at] == b'\n' || (bytes[at] == separator[0] && bytes[at..].starts_with(separator)))
        .unwrap_or(bytes.len())
}

/// Appends the text up to the closing quote, with doubled quotes made single. Returns what follows.
fn take_quoted<'t>(mut rest: &'t str, cell: &mut String) -> Option<&'t str> {
    loop {
        let (part, after) = rest.split_once('"')?;
        cell.push_str(part);
        match after.strip_prefix('"') {
            Some(after) => rest = after,
            None => return Some(after),
        }
        cell.push('"');
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_short_cut_for_lines_without_quotes_agrees(line in "[a7,;\t| '=é]{0,12}\n?", at in 0..4usize) {
            let [short, full] = [split(&line, SEPARATORS[at], 0), split_with_quotes(&line, SEPARATORS[at], Cells::default())]
                .map(|split| split.map(|(cells, length)| (cells.to_vec(), length)));
            prop_assert_eq!(short, full);
        }
    }
}
