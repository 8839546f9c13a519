//! An array literal of C, Rust, Python or Java, with whatever code stands around it.
//!
//! A bracket opens a candidate, which is taken for the array once it has a comma and a number. So sizes (`k[5]`),
//! types (`[u32; 5]`), calls and blocks are passed over. A file with two arrays of numbers is refused.

use super::comments::{Part, Uncommented};
use super::{is_number, record};
use crate::number::excerpt;
use crate::read::decode::Decoding;
use crate::read::delimited::HeaderLine;
use crate::read::error::Cause;
use crate::read::header::fold_name;
use crate::read::lines::MAX_LINE_BYTES;
use crate::read::source::Source;
use crate::read::survey::{Record, Survey, Visit};

/// The calls whose arguments are a list.
const CONSTRUCTORS: [&str; 2] = [".of", ".asList"];

/// How far below a line that looks like a header an array is looked for.
const PREAMBLE_LINES: usize = 1000;

/// Whether a line that looks like a header, as `a = [` and `// multiplier` do, is really code beside an array.
pub(super) fn explains(source: &Source, decoding: Decoding, top: &HeaderLine) -> Result<bool, Cause> {
    let is_full_name = |name: &String| ["multiplier", "coefficients", "shortlag"].contains(&fold_name(name).as_str());
    let has_full_name = top.header.names().iter().any(is_full_name);
    let (mut scanner, mut parts) = (Scanner::default(), Uncommented::new(source, decoding));
    while let Some(part) = parts.next()?.filter(|part| part.line <= top.number + PREAMBLE_LINES) {
        // What is wrong with the array is reported when it is read.
        let _ = scanner.scan(&part, &mut |_| Ok(()));
        // Text on the header's line that opens nothing is code only below a finished assignment, and if no name is a
        // column's full one.
        if part.line == top.number && !part.code.trim().is_empty() && !part.code.contains(['=', '{']) {
            return Ok(!has_full_name && scanner.is_assigned && scanner.first.is_some());
        }
        // An array on or below that line wins, unless it may be a cell of a table with well-named columns.
        if part.line >= top.number && scanner.first.is_some() {
            return Ok(scanner.is_assigned || !has_full_name || top.header.names().len() == 1);
        }
    }
    Ok(false)
}

pub(super) fn survey(source: &Source, decoding: Decoding) -> Result<Option<Survey>, Cause> {
    let mut row_count = 0;
    let scanner = walk(source, decoding, &mut |_| {
        row_count += 1;
        Ok(())
    })?;
    if scanner.first.is_none() {
        return Ok(None);
    }
    if let Some(line) = scanner.loose_number {
        return Err(Cause::Refused(format!("line {line} has a number outside the array: move it in, or remove it")));
    }
    Ok(Some(Survey::new(["multiplier"], "line", row_count, move |source, visit| {
        walk(source, decoding, visit).map(drop)
    })))
}

fn walk(source: &Source, decoding: Decoding, visit: Visit) -> Result<Scanner, Cause> {
    let (mut scanner, mut parts) = (Scanner::default(), Uncommented::new(source, decoding));
    while let Some(part) = parts.next()? {
        scanner.scan(&part, visit)?;
    }
    if scanner.first.is_some() {
        parts.finish()?;
    }
    match &scanner.open {
        Some(open) if open.is_array => {
            Err(Cause::Refused(format!("line {}: an array is opened and not closed: it may be cut short", open.line)))
        }
        _ => Ok(scanner),
    }
}

#[derive(Default)]
struct Scanner {
    /// The last few characters of code before the candidate, without spaces.
    before: String,
    open: Option<Candidate>,
    /// The line on which the array opens.
    first: Option<usize>,
    /// Whether an `=` comes before it.
    is_assigned: bool,
    /// Whether no word has come since the array closed.
    is_just_closed: bool,
    /// The first line with a number that stands by itself outside the array.
    loose_number: Option<usize>,
}

struct Candidate {
    line: usize,
    close: char,
    /// Whether one number in it makes it an array, as after `=`.
    needs_no_comma: bool,
    is_array: bool,
    /// A first item that is no number, kept in case the second is one.
    held: Option<Record>,
    item: String,
    item_line: usize,
    /// The brackets that are open inside the item.
    depth: usize,
}

impl Scanner {
    fn scan(&mut self, Part { line, code }: &Part, visit: Visit) -> Result<(), Cause> {
        let first_item = code.split(',').next().unwrap_or_default().trim();
        if self.open.is_none() && first_item.starts_with(|first: char| first.is_ascii_digit()) && is_number(first_item)
        {
            self.loose_number.get_or_insert(*line);
        }
        // At the start of a line a bracket is no subscript.
        if self.open.is_none() && first_item.starts_with('[') {
            self.pass(',', *line);
        }
        let mut in_string = false;
        for letter in code.chars().chain([' ']) {
            in_string ^= letter == '"';
            let Some(open) = &mut self.open else {
                if !in_string {
                    self.pass(letter, *line);
                }
                continue;
            };
            match letter {
                _ if in_string => open.push(letter, *line)?,
                // A block, a type, or the call around the array: start again at this bracket.
                '[' | '{' | ';' | '=' if !open.is_array => {
                    let skipped = self.open.take().map(|open| open.item).unwrap_or_default();
                    self.before.push('(');
                    skipped.chars().chain([letter]).filter(|letter| *letter != '(').for_each(|it| self.pass(it, *line));
                }
                ',' if open.depth == 0 => self.end_item(false, visit)?,
                _ if open.depth == 0 && letter == open.close => self.end_item(true, visit)?,
                _ => {
                    open.depth += usize::from(matches!(letter, '(' | '[' | '{'));
                    open.depth = open.depth.saturating_sub(usize::from(matches!(letter, ')' | ']' | '}')));
                    open.push(letter, *line)?;
                }
            }
        }
        Ok(())
    }

    /// Takes a character outside any candidate.
    fn pass(&mut self, letter: char, line: usize) {
        if letter.is_ascii_digit() && self.is_just_closed {
            self.loose_number.get_or_insert(line);
        }
        self.is_just_closed &= !letter.is_alphanumeric();
        let last = self.before.chars().next_back();
        let is_value = matches!(last, None | Some('=' | '(' | '&' | '!' | ',' | ':'));
        let opened = match letter {
            '[' if is_value => Some((']', last != Some(':'))),
            '{' => Some(('}', is_value || last == Some(']'))),
            '(' if matches!(last, None | Some('=')) => Some((')', false)),
            '(' if CONSTRUCTORS.iter().any(|name| self.before.ends_with(name)) => Some((')', true)),
            _ => None,
        };
        if let Some((close, needs_no_comma)) = opened {
            let (held, item) = Default::default();
            self.open =
                Some(Candidate { line, close, needs_no_comma, is_array: false, held, item, item_line: line, depth: 0 });
        } else if !letter.is_whitespace() {
            self.is_assigned |= letter == '=' && self.first.is_none();
            if self.before.len() > 64 {
                self.before.drain(..self.before.floor_char_boundary(32));
            }
            self.before.push(letter);
        }
    }

    fn end_item(&mut self, is_last: bool, visit: Visit) -> Result<(), Cause> {
        let Some(mut open) = self.open.take() else { return Ok(()) };
        let item = std::mem::take(&mut open.item);
        if !open.is_array && is_number(&item) && (!is_last || open.needs_no_comma || open.held.is_some()) {
            if let Some(first) = self.first.replace(open.line) {
                return Err(Cause::Refused(format!(
                    "line {}: a second array follows that of line {first}: keep one flat array of multipliers",
                    open.line
                )));
            }
            open.is_array = true;
            open.held.take().map_or(Ok(()), &mut *visit)?;
        }
        if open.is_array && matches!(item.trim(), "..." | "…") {
            return Err(Cause::Refused(format!(
                "line {}: `...` stands for missing items: save the whole array",
                open.item_line
            )));
        }
        if open.is_array && !(is_last && item.is_empty()) {
            visit(array_record(open.item_line, &item))?;
        }
        let is_given_up = !open.is_array && open.held.replace(array_record(open.item_line, &item)).is_some();
        if is_last || is_given_up {
            self.before = open.close.to_string();
            self.is_just_closed = open.is_array;
        } else {
            self.open = Some(open);
        }
        Ok(())
    }
}

impl Candidate {
    fn push(&mut self, letter: char, line: usize) -> Result<(), Cause> {
        if self.item.is_empty() {
            if letter.is_whitespace() {
                return Ok(());
            }
            self.item_line = line;
        }
        if self.item.len() > MAX_LINE_BYTES {
            return Err(Cause::LongValue);
        }
        self.item.push(letter);
        Ok(())
    }
}

/// An item as a row, unless code and our number parser would read it differently.
fn array_record(line: usize, item: &str) -> Record {
    let mut record = record(line, item);
    let is_digit = |letter: char| letter.is_ascii_digit();
    let mut neighbours = item.split_whitespace().zip(item.split_whitespace().skip(1));
    let doubt = if item.is_empty() {
        Some("an item is missing between two commas".to_owned())
    } else if neighbours.any(|(left, right)| left.ends_with(is_digit) && right.starts_with(is_digit)) {
        Some(format!("a comma is missing in `{}`", excerpt(item)))
    } else if item.strip_prefix('0').is_some_and(|rest| rest.starts_with(is_digit)) {
        Some(format!("`{}` is ambiguous, as C and Java read a leading 0 as octal: leave it out", excerpt(item)))
    } else {
        None
    };
    record.defect = doubt.map(Into::into).or(record.defect);
    record
}
