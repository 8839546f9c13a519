//! Finds the header of a table in text, and tells it from code that only looks like one.

use std::ops::RangeInclusive;

use super::alignment::Alignment;
use super::dialect::{Dialect, is_comment, is_rule};
use super::{LOOKAHEAD_BYTES, MAX_CELLS};
use crate::number::{self, Variables};
use crate::read::cells::{self, Cells};
use crate::read::decode::Decoding;
use crate::read::error::Cause;
use crate::read::header::{DEFINING_COLUMNS, Header};
use crate::read::lines::Lines;
use crate::read::source::Source;

/// How many lines, not counting blank ones and comments, may stand above the header.
const TITLE_LINES: usize = 50;

/// How much is kept of each line near the top, once it has been tried as the header.
const KEPT_BYTES: usize = 1 << 12;

/// The line that names the columns.
pub(in crate::read) struct HeaderLine {
    pub(super) number: usize,
    pub(super) dialect: Dialect,
    pub(in crate::read) header: Header,
    pub(super) alignment: Alignment,
    /// Whether it may as well be a line of source code, as `a = [` and `int a,b;` are.
    pub(in crate::read) may_be_code: bool,
    /// Whether `#1` may start a row. It cannot if the first column has parameters, or numbers without a `#`.
    has_numbered_rows: bool,
}

impl HeaderLine {
    /// Whether a line that starts with `#` is a row all the same, as one with the name `#1` or `#N/A` is.
    pub(super) fn is_numbered_row(&self, line: &str) -> bool {
        let label = line.trim_start().strip_prefix('#').unwrap_or_default();
        // A spreadsheet's errors are `#N/A`, `#DIV/0!` and the like in any language, and `###` in a narrow column.
        let word = label.split([',', ';', '\t', ' ']).next().unwrap_or_default();
        let is_error = (word.ends_with(['!', '?']) && !word.contains(char::is_lowercase))
            || ["N/A", "NV"].contains(&word)
            || (word.starts_with("##") && !label[word.len()..].starts_with(' '));
        let is_number = label.starts_with(|first: char| first.is_ascii_digit()) && self.has_numbered_rows;
        let width = self.header.names().len();
        (is_error || is_number) && width > 1 && self.dialect.width_of(line) == width
    }
}

/// The first line that names the most of the expected columns, or else a comment that names those of the rows below.
pub(in crate::read) fn find_header(
    source: &Source,
    decoding: Decoding,
    expected: &[&str],
    chosen: Option<&RangeInclusive<usize>>,
) -> Result<Option<HeaderLine>, Cause> {
    let Some(chosen) = chosen else { return find_among(Lines::new(source, decoding), expected, &(1..=usize::MAX)) };
    let inside = find_among(Lines::new(source, decoding), expected, chosen)?;
    // A row may have a name such as `B`, but no header has a bare number.
    let is_row = |top: &HeaderLine| top.header.names().iter().any(|name| number::plain_u128(name).is_some());
    match inside.filter(|top| !top.may_be_code && !is_row(top)) {
        Some(top) => Ok(Some(top)),
        None => find_among(Lines::new(source, decoding), expected, &(1..=*chosen.end())),
    }
}

fn find_among(mut lines: Lines, expected: &[&str], range: &RangeInclusive<usize>) -> Result<Option<HeaderLine>, Cause> {
    let mut best: Option<(HeaderLine, [usize; 2])> = None;
    // The number and the start of each line that is neither blank nor a comment.
    let mut kept: Vec<(usize, String)> = Vec::new();
    // The last comments above the first number.
    let mut comments: Vec<(usize, String)> = Vec::new();
    let mut line = String::new();
    while kept.len() <= TITLE_LINES + 2 {
        let number = lines.number();
        if !take_line(&mut lines, &mut line)? || number > *range.end() {
            break;
        }
        if number < *range.start() || line.trim().is_empty() {
            continue;
        }
        let start = (number, line[..line.floor_char_boundary(KEPT_BYTES)].to_owned());
        let may_be_row =
            line.strip_prefix('#').is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
        if is_comment(&line) && !may_be_row {
            if !kept.iter().any(|(_, text)| text.starts_with(|first: char| first.is_ascii_digit())) {
                comments.drain(..comments.len().saturating_sub(TITLE_LINES));
                comments.push(start);
            }
            continue;
        }
        kept.push(start);
        if kept.len() > TITLE_LINES + 1 || line.len() > LOOKAHEAD_BYTES {
            continue;
        }
        for dialect in Dialect::of_header(&line) {
            let Ok((names, _)) = dialect.split(&line, 0) else { continue };
            let Some((header, score)) = scored(&names, expected) else { continue };
            // Prose has single spaces too, so with them every word must be a column.
            let is_prose = dialect == Dialect::Separated(" ") && score[0] < names.len();
            if !is_prose && best.as_ref().is_none_or(|(_, best)| score > *best) {
                best = Some((header_line(number, &line, dialect, header), score));
            }
        }
    }
    let Some(mut top) = best.map(|(top, _)| top).or_else(|| commented(&comments, &kept, expected)) else {
        return Ok(None);
    };
    let below = kept.iter().filter(|(number, _)| *number > top.number).map(|(_, text)| text.as_str());
    let rows = first_rows(top.dialect, &Vec::from_iter(below));
    top.may_be_code = may_be_code(&top, &kept, &rows);
    let is_first = |column: &&str| **column != *"name" && top.header.position(column) == Some(0);
    let is_counted = |row: &Cells| row.get(0).is_some_and(|first| first.parse::<u64>().is_ok());
    top.has_numbered_rows = !expected.iter().any(is_first) && !rows.iter().any(is_counted);
    Ok(Some(top))
}

/// The rows on these lines. A quoted cell may run over several, and one whose end is not among them ends with its line.
fn first_rows(dialect: Dialect, mut lines: &[&str]) -> Vec<Cells> {
    let mut rows = Vec::new();
    while !lines.is_empty() {
        let longest = if matches!(dialect, Dialect::Separated(_)) { lines.len() } else { 1 };
        let row = (1..=longest).find_map(|count| Some((dialect.split(&lines[..count].concat(), 0).ok()?.0, count)));
        let row = row.or_else(|| Some((dialect.split(&format!("{}\"", lines[0].trim_end()), 0).ok()?.0, 1)));
        lines = &lines[row.as_ref().map_or(1, |(_, count)| *count)..];
        rows.extend(row.map(|(cells, _)| cells).filter(|cells| !is_rule(cells)));
    }
    rows
}

fn header_line(number: usize, line: &str, dialect: Dialect, header: Header) -> HeaderLine {
    let alignment = Alignment::of(dialect, line, header.names());
    HeaderLine { number, dialect, header, alignment, may_be_code: false, has_numbered_rows: false }
}

/// Takes the next line, if there is one. Only its start is kept, since a whole list may stand on one.
fn take_line(lines: &mut Lines, line: &mut String) -> Result<bool, Cause> {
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
    Ok(!line.is_empty())
}

/// The header of these names if it has an expected column: with how many it has, and how many by their very names.
fn scored(names: &Cells, expected: &[&str]) -> Option<(Header, [usize; 2])> {
    if names.len() >= MAX_CELLS || !names.iter().any(|name| name.contains(char::is_alphabetic)) {
        return None;
    }
    let header = Header::new("", "line", names.to_vec());
    let hexadecimal = expected.contains(&"multiplier") && header.position("multiplier").is_none();
    let columns = || expected.iter().copied().chain(hexadecimal.then_some("multiplier_hex"));
    let count = columns().filter(|column| header.position(column).is_some()).count();
    let exact = columns().filter(|column| header.exact_position(column).is_some()).count();
    // Alone on its line, `Multipliers:` is the title of a list.
    let is_title = exact == 0 && names.len() == 1 && header.position("multiplier_hex").is_none();
    (count > 0 && !is_title).then_some((header, [count, exact]))
}

/// A comment that has a name for each cell of the first row, as `numpy.savetxt` writes it, or whose first name is `#`.
fn commented(comments: &[(usize, String)], kept: &[(usize, String)], expected: &[&str]) -> Option<HeaderLine> {
    for (index, (number, comment)) in comments.iter().enumerate().rev() {
        let below = kept.iter().find(|(line, _)| line > number);
        let Some((_, row)) = below.or(comments.get(index + 1)) else { continue };
        let texts = [comment.trim_start().trim_start_matches('#'), comment];
        for (text, dialect) in texts.into_iter().flat_map(|text| Dialect::of_header(text).map(move |it| (text, it))) {
            let Ok((names, _)) = dialect.split(text, 0) else { continue };
            let Some((header, [count, _])) = scored(&names, expected) else { continue };
            let has_single_words = dialect != Dialect::Separated(" ") && names.iter().all(|name| !name.contains(' '));
            let is_plain = count > 1 || (has_single_words && header.spells_out("multiplier"));
            let named = names.iter().take_while(|name| !name.is_empty()).count();
            let has_names = named > 1 && names.iter().skip(named).all(str::is_empty);
            // NumPy takes the header as it is given, so its separator need not be that of the rows.
            let fits = |dialect: &Dialect| dialect.width_of(row) == names.len();
            if is_plain
                && is_defining(&header)
                && has_names
                && let Some(dialect) = [dialect].into_iter().chain(Dialect::of_header(row)).find(fits)
            {
                return Some(header_line(*number, comment, dialect, header));
            }
        }
    }
    None
}

fn is_defining(header: &Header) -> bool {
    DEFINING_COLUMNS.into_iter().any(|column| header.position(column).is_some())
}

/// Whether the header opens a bracket or stands in one, or has code or a long text around it and no row of its own below it.
fn may_be_code(top: &HeaderLine, kept: &[(usize, String)], rows: &[Cells]) -> bool {
    if !matches!(top.dialect, Dialect::Separated(_)) && (top.header.names().len() > 1 || is_defining(&top.header)) {
        return false;
    }
    let above = || kept.iter().filter(|(number, _)| *number <= top.number).map(|(_, text)| text.trim());
    let own_line = kept.iter().find(|(number, _)| *number == top.number).map_or("#", |(_, text)| text.trim());
    let is_assignment = own_line.split_once('=').is_some_and(|(_, value)| value.trim().starts_with(['[', '{', '(']));
    if above().any(|text| text.ends_with(['[', '{', '('])) || (is_assignment && !top.header.spells_out("base")) {
        return true;
    }
    let is_code = |text: &str| text.contains(['=', '{', '[']) || text.trim_end().ends_with(");");
    let is_remark = own_line.starts_with(['/', '*', '#']);
    let is_own = |row: &Cells| is_row_of(&top.header, row, is_remark);
    let is_prose = kept.len() > TITLE_LINES && !rows.is_empty() && !rows.iter().any(is_own);
    is_prose || (kept.iter().any(|(_, text)| is_code(text)) && !rows.first().is_some_and(is_own))
}

/// Whether a row has a number where a parameter belongs, or else the width of a header that is beyond doubt.
fn is_row_of(header: &Header, row: &Cells, is_remark: bool) -> bool {
    let variables = Variables::default().with('b', 2.into());
    let is_number = |column: &str| {
        let text = header.position(column).and_then(|position| cells::value(row.get(position)?));
        text.is_some_and(|text| text.contains(char::is_numeric) && number::parse_with(text, &variables).is_ok())
    };
    let is_named = DEFINING_COLUMNS.into_iter().any(|column| header.spells_out(column));
    ["multiplier", "base", "lag"].into_iter().any(is_number)
        || (is_named && !is_remark && row.len() == header.names().len())
}
