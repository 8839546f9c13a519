//! Tables in text: finds the header and the separator, and splits the rows.
//!
//! The `csv` crate is not used here because it keeps a quote that follows a space as text, lets a quote
//! that is never closed swallow the rows after it without a word, and cannot split aligned columns.

use super::decode::Decoding;
use super::error::Cause;
use super::header::{Header, folded};
use super::lines::Lines;
use super::source::Source;
use super::survey::{Record, Survey, Visit};

/// Two spaces stand between the columns of our own `table` format.
const ALIGNED: &str = "  ";
const SEPARATORS: [&str; 6] = [",", ";", "\t", "|", ALIGNED, " "];

/// How many lines, not counting blank ones and comments, may stand above the header.
const TITLE_LINES: usize = 50;

/// The longest header, and how far a quoted cell may run on past its first line.
const LOOKAHEAD_BYTES: usize = 1 << 20;

/// Every line may open a quote whose end is looked for through the whole lookahead. So that this cannot take hours,
/// the searches that go far and fail have a limit between them.
const SHORT_SEARCH_BYTES: usize = 1 << 10;
const MAX_VAIN_SEARCH_BYTES: usize = 64 * LOOKAHEAD_BYTES;

/// Four times the columns of a spreadsheet. Cells past these are dropped, so that a line of commas costs no memory.
const MAX_CELLS: usize = 1 << 16;

const OPEN_QUOTE: &str = "a quote is opened and not closed";
const EXTRA_CELLS: &str =
    "the row has more cells than the header: put quotes around a cell that contains the separator";

/// The line that names the columns.
pub(super) struct HeaderLine {
    pub(super) number: usize,
    separator: &'static str,
    pub(super) header: Header,
}

pub(super) fn survey(source: &Source, decoding: Decoding, top: HeaderLine) -> Result<Survey, Cause> {
    let columns = top.header.names().to_vec();
    let width = columns.len();
    let (mut row_count, mut all_padded) = (0, true);
    walk(source, decoding, &top, &mut |record| {
        row_count += 1;
        all_padded &= record.cells.len() == width + 1;
        Ok(())
    })?;
    Ok(Survey::new(columns, "line", row_count, move |source, visit| {
        walk(source, decoding, &top, &mut |mut record| {
            // In `4,294,967,118,,` the extra cells are empty, yet all have moved. Only padding that every row has
            // is harmless.
            if record.cells.get(width).is_some_and(|extra| !(all_padded && extra.is_empty())) {
                record.defect.get_or_insert(EXTRA_CELLS.into());
            }
            visit(record)
        })
    }))
}

fn walk(source: &Source, decoding: Decoding, top: &HeaderLine, visit: Visit) -> Result<(), Cause> {
    let (mut lines, mut searched_in_vain) = (Lines::new(source, decoding), 0);
    loop {
        let line = lines.number();
        let Some(text) = lines.line()? else { return Ok(()) };
        let line_length = text.len();
        if line <= top.number || is_comment(text) {
            lines.advance(line_length);
            continue;
        }
        let (cells, length, defect) = match split_record(text, top.separator) {
            Ok((cells, length)) => (cells, length, None),
            Err(_) => {
                let text = lines.ahead(line_length + LOOKAHEAD_BYTES)?;
                let unquoted = text[..line_length].split(top.separator).take(MAX_CELLS);
                match split_record(text, top.separator) {
                    Ok((cells, length)) => (cells, length, None),
                    Err(searched) => {
                        searched_in_vain += searched.saturating_sub(SHORT_SEARCH_BYTES);
                        if searched_in_vain > MAX_VAIN_SEARCH_BYTES {
                            return Err(Cause::Refused(format!(
                                "line {line}: {OPEN_QUOTE}, as in many lines before it"
                            )));
                        }
                        (unquoted.map(|cell| cell.trim().to_owned()).collect(), line_length, Some(OPEN_QUOTE))
                    }
                }
            }
        };
        lines.advance(length);
        if !is_filler(&cells, &top.header) {
            visit(Record { line, cells, defect: defect.map(Into::into) })?;
        }
    }
}

/// A remark, or the fence of a table pasted from Markdown.
fn is_comment(line: &str) -> bool {
    line.trim_start_matches(' ').starts_with('#') || line.starts_with("```")
}

/// A blank row, a ruled line, or the header again.
fn is_filler(cells: &[String], header: &Header) -> bool {
    let is_rule = |cell: &String| cell.bytes().all(|byte| matches!(byte, b'-' | b'=' | b':' | b'+'));
    (cells.len() < MAX_CELLS && cells.iter().all(is_rule))
        || (cells.len() == header.names().len()
            && cells.iter().zip(header.names()).all(|(cell, name)| folded(cell).eq(folded(name))))
}

/// The first line that names the most of the expected columns.
pub(super) fn find_header(source: &Source, decoding: Decoding, expected: &[&str]) -> Result<Option<HeaderLine>, Cause> {
    let mut lines = Lines::new(source, decoding);
    let (mut best, mut best_count, mut tried) = (None, 0, 0);
    // Only the start of a line is kept, since a whole list may stand on one.
    let mut line = String::new();
    while tried <= TITLE_LINES {
        let number = lines.number();
        line.clear();
        while lines.number() == number {
            let Some(part) = lines.line_or_part()? else { break };
            let length = part.len();
            if line.len() <= LOOKAHEAD_BYTES {
                line.push_str(&part[..part.ceil_char_boundary(LOOKAHEAD_BYTES + 1)]);
            }
            lines.advance(length);
        }
        if line.is_empty() {
            break;
        }
        if line.trim().is_empty() || is_comment(&line) {
            continue;
        }
        tried += 1;
        for separator in SEPARATORS.into_iter().filter(|_| line.len() <= LOOKAHEAD_BYTES) {
            let Ok((names, _)) = split_record(&line, separator) else { continue };
            let header = Header::new("", "line", names);
            let count = expected.iter().filter(|column| header.position(column).is_some()).count();
            // Prose has single spaces too, so with them every word must be a column.
            let is_prose = separator == " " && count < header.names().len();
            if count > best_count && !is_prose && header.names().len() < MAX_CELLS {
                best = Some(HeaderLine { number, separator, header });
                best_count = count;
            }
        }
    }
    Ok(best)
}

/// The cells of the record at the start of `text`, and its length. If a quote is not closed, how far
/// its end was looked for.
fn split_record(text: &str, separator: &str) -> Result<(Vec<String>, usize), usize> {
    let is_padding = |letter: char| letter.is_whitespace() && letter != '\n' && !(letter == '\t' && separator == "\t");
    let mut cells = Vec::with_capacity(8);
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(is_padding);
        let mut cell = String::new();
        if separator != ALIGNED && rest.starts_with('"') {
            let (quoted, after) = split_quoted(&rest[1..]).ok_or(text.len())?;
            cell = quoted;
            rest = after;
        }
        let end = cell_end(rest, separator);
        // Text after a quote that spans lines: that was the opening quote of a later row.
        if cell.contains('\n') && !rest[..end].trim().is_empty() {
            return Err(text.len() - rest.len() + end);
        }
        if cells.len() < MAX_CELLS {
            cells.push(if cell.is_empty() { rest[..end].trim().into() } else { (cell + &rest[..end]).trim().into() });
        }
        rest = &rest[end..];
        let after = rest.trim_start_matches(is_padding);
        if after.is_empty() || after.starts_with('\n') {
            return Ok((cells, text.len() - after.len().saturating_sub(1)));
        }
        rest = &rest[separator.len()..];
    }
}

fn cell_end(text: &str, separator: &str) -> usize {
    let (bytes, separator) = (text.as_bytes(), separator.as_bytes());
    (0..bytes.len())
        .find(|&at| bytes[at] == b'\n' || (bytes[at] == separator[0] && bytes[at..].starts_with(separator)))
        .unwrap_or(bytes.len())
}

/// The text up to the closing quote, with doubled quotes made single, and what follows.
fn split_quoted(mut rest: &str) -> Option<(String, &str)> {
    let mut cell = String::new();
    loop {
        let (part, after) = rest.split_once('"')?;
        cell.push_str(part);
        match after.strip_prefix('"') {
            Some(after) => rest = after,
            None => return Some((cell, after)),
        }
        cell.push('"');
    }
}
