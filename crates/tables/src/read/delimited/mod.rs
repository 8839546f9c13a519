//! Tables in text: separated by a character, aligned, or set in Markdown or LaTeX.

mod alignment;
mod dialect;
mod latex;
mod markdown;
mod separated;
mod top;

use super::cells::Cells;
use super::decode::Decoding;
use super::error::Cause;
use super::header::{DEFINING_COLUMNS, Header};
use super::heading::folded;
use super::lines::Lines;
use super::source::Source;
use super::survey::{Record, Survey, Visit};
use dialect::{Dialect, is_comment, is_rule};
pub(super) use top::{HeaderLine, find_header};

/// The longest header, and how far a row may run on past its first line.
const LOOKAHEAD_BYTES: usize = 1 << 20;

/// Four times the columns of a spreadsheet. Cells past these are dropped, so that a line of commas costs no memory.
const MAX_CELLS: usize = 1 << 16;

/// Every line may open a quote whose end is looked for through the whole lookahead. So that this cannot take hours,
/// the searches that go far and fail have a limit between them.
const SHORT_SEARCH_BYTES: usize = 1 << 10;
const MAX_VAIN_SEARCH_BYTES: usize = 64 * LOOKAHEAD_BYTES;

/// The rows under a header, up to a line.
pub(super) fn survey(decoding: Decoding, top: HeaderLine, last_line: usize) -> Survey {
    let columns = top.header.names().to_vec();
    let walk = move |source: &Source, visit: Visit| walk(Lines::new(source, decoding), &top, last_line, visit);
    Survey { has_headings: true, ..Survey::new(columns, "line", walk) }
}

fn walk(mut lines: Lines, top: &HeaderLine, last_line: usize, visit: Visit) -> Result<(), Cause> {
    let dialect = top.dialect;
    let width = top.header.names().len();
    let mut searched_in_vain = 0;
    // Whether a table in Markdown or LaTeX has ended. Its header starts it again.
    let mut is_outside = false;
    loop {
        let line = lines.number();
        let Some(text) = lines.line()?.filter(|_| line <= last_line) else { return Ok(()) };
        let line_length = text.len();
        // In LaTeX a row may follow the header on its line.
        let is_above = line < top.number || (line == top.number && dialect != Dialect::Latex);
        if is_above || (is_comment(text) && !top.is_numbered_row(text)) {
            let has_form_of_row = !is_above && width > 1 && dialect.width_of(text) == width;
            lines.advance(line_length);
            if has_form_of_row {
                visit(Record::skipped(line))?;
            }
            continue;
        }
        if dialect.is_prose(text, is_outside) {
            is_outside = true;
            lines.advance(line_length);
            continue;
        }
        let mut defect = None;
        let (cells, length) = match dialect.split(text, width) {
            Ok(split) => {
                defect = top.alignment.has_blank_cell(text, &split.0).then_some(alignment::BLANK_CELL);
                split
            }
            Err(_) => {
                let text = lines.ahead(line_length + LOOKAHEAD_BYTES)?;
                dialect.split(text, width).unwrap_or_else(|searched| {
                    searched_in_vain += searched.saturating_sub(SHORT_SEARCH_BYTES);
                    let (cells, cause) = dialect.split_unfinished(&text[..line_length]);
                    defect = cause;
                    (cells, line_length)
                })
            }
        };
        if searched_in_vain > MAX_VAIN_SEARCH_BYTES {
            let cause = defect.unwrap_or("a row does not end");
            return Err(Cause::Refused(format!("line {line}: {cause}, as in many lines before it")));
        }
        lines.advance(length);
        if is_rule(&cells) {
            continue;
        }
        if repeats(&cells, &top.header) {
            is_outside = false;
        } else if is_other_header(&cells, is_outside) {
            return Err(Cause::Refused(format!(
                "line {line} starts a second table, with other columns than that of line {}: \
                 read one at a time, as with --lines {}..{}",
                top.number,
                top.number,
                line - 1
            )));
        } else if is_outside || dialect.is_subheading(&cells, width) {
            visit(Record::skipped(line))?;
        } else {
            visit(Record { defect: defect.map(Into::into), ..Record::new(line, cells) })?;
        }
    }
}

fn repeats(cells: &Cells, header: &Header) -> bool {
    cells.len() == header.names().len()
        && cells.iter().zip(header.names()).all(|(cell, name)| folded(cell).eq(folded(name)))
}

/// Whether a row is the header of another table of generators, whose rows would be read by the wrong columns.
fn is_other_header(cells: &Cells, is_outside: bool) -> bool {
    if cells.len() < 2 || cells.iter().any(|cell| cell.starts_with(|first: char| first.is_ascii_digit())) {
        return false;
    }
    let header = Header::new("", "line", cells.to_vec());
    let has = |column: &str| header.position(column).is_some();
    DEFINING_COLUMNS.into_iter().any(has)
        && (is_outside || ["name", "family", "base", "lag", "period", "primality"].into_iter().any(has))
}
