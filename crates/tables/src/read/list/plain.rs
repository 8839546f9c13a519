//! Numbers one to a line, or separated by commas, semicolons or spaces.
//!
//! A line that is one number as a whole is read as one, as `4,294,967,118` and `2^32 - 178` are. Any other is split.

use super::comments::{Part, Uncommented};
use super::fields::likely_fields;
use super::literals::{bare, is_number, starts_with_digit};
use super::record;
use super::runs::KEPT_NUMBERS;
use crate::number::{self, excerpt};
use crate::read::decode::Decoding;
use crate::read::error::Cause;
use crate::read::heading::plain_meaning;
use crate::read::source::Source;
use crate::read::survey::Survey;

/// A text with no number in this many lines at its top is no list.
const TITLE_LINES: usize = 50;

/// What starts an item in Markdown and YAML, or a line that was cut out of a comment. No multiplier is negative.
const BULLETS: [&str; 3] = ["- ", "* ", "• "];

/// The list that a text is, or none if it has no number or has code.
pub(super) fn survey(source: &Source, decoding: Decoding) -> Result<Option<Survey>, Cause> {
    let mut shape = Shape::default();
    let mut parts = Uncommented::new(source, decoding);
    while let Some(part) = parts.next()? {
        shape.add(&part);
        if shape.has_code || (!shape.has_number && shape.lines > TITLE_LINES) {
            return Ok(None);
        }
    }
    parts.finish()?;
    if !shape.has_number {
        return Ok(None);
    }
    let notes = shape.judge()?;
    let survey = Survey::new(["multiplier"], "line", move |source, visit| {
        let mut parts = Uncommented::new(source, decoding);
        while let Some(Part { line, code, .. }) = parts.next()? {
            if is_digits(code) {
                visit(record(line, code))?;
            } else {
                items(code).try_for_each(|item| visit(record(line, bare(item))))?;
            }
        }
        Ok(())
    });
    Ok(Some(Survey { notes, ..survey }))
}

fn items(code: &str) -> impl Iterator<Item = &str> {
    let is_title =
        || !code.contains(char::is_numeric) && !opens_list(code) && plain_meaning(code) == Some("multiplier");
    let code = if code.starts_with('#') || is_title() { "" } else { code.trim().trim_end_matches([',', ';']) };
    let code = BULLETS.iter().find_map(|bullet| code.strip_prefix(bullet)).unwrap_or(code).trim_start();
    // A tab parts columns, and never groups digits.
    let is_tabbed =
        || code.contains('\t') && code.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace());
    let is_whole = || code.bytes().all(|byte| byte.is_ascii_digit()) || (!is_tabbed() && is_number(code));
    let separators: &[char] = if is_whole() {
        &[]
    } else if code.contains(';') {
        &[';']
    } else if code.contains(',') {
        &[',']
    } else if code
        .split_whitespace()
        .all(|word| word.starts_with(|first: char| first.is_ascii_digit()) && is_number(word))
    {
        &[' ', '\t']
    } else {
        &[]
    };
    // In `18,000, 18,030` only a comma with a space after it separates.
    let needs_space = separators == [','] && code.contains(", ") && code.split(", ").all(is_number);
    let pieces = code.splitn(if needs_space { usize::MAX } else { 1 }, ", ");
    let items = pieces.flat_map(move |piece| piece.split(if needs_space { &[] } else { separators }));
    items.map(str::trim).filter(|item| !item.is_empty())
}

/// What the first pass learns, to tell a list from what only looks like one.
#[derive(Default)]
struct Shape {
    count: u64,
    has_number: bool,
    has_code: bool,
    order: Order,
    /// The lines that have items.
    lines: usize,
    first_line: usize,
    last: LastLine,
    /// The first few items of the first line that has several.
    first_items: Vec<String>,
    /// The items of the first line.
    width: u64,
    /// Whether a line other than the last has another number of items than the first.
    is_ragged: bool,
    /// Whether a line break alone parts two items.
    has_bare_break: bool,
    /// The first line with several items.
    crowded: Option<usize>,
    /// The first item that is one number by its digit groups, and its line.
    grouped: Option<(usize, String)>,
    /// How many such items are like `489,490`, and unlike `18,000` and `4,294,967,118`.
    could_be_lists: u64,
    /// The first line where a comma with no space after it parts two items.
    bare_comma: Option<usize>,
    /// The first item in which `//` was taken for a division, and its line.
    divided: Option<(usize, String)>,
}

/// What shows that the numbers of a block are of one kind.
#[derive(Default)]
struct Order {
    previous: Option<u128>,
    has_rise: bool,
    has_fall: bool,
    /// Whether two differ by more than a factor of 4, or one is no plain number.
    is_uneven: bool,
}

impl Order {
    fn add(&mut self, item: &str) {
        let value = number::plain_u128(item);
        if let Some((previous, value)) = self.previous.zip(value) {
            self.has_rise |= value >= previous;
            self.has_fall |= value <= previous;
            self.is_uneven |= value.max(previous) / 4 > value.min(previous);
        }
        self.is_uneven |= value.is_none();
        self.previous = value;
    }

    /// Whether they are of one size, and sorted across the lines or in too many columns for a table of such.
    fn is_list(&self, width: u64) -> bool {
        !self.is_uneven && (self.has_rise != self.has_fall || width > 3)
    }
}

/// The latest line that has items.
#[derive(Clone, Copy, Default)]
struct LastLine {
    number: usize,
    items: u64,
    ends_in_separator: bool,
}

impl Shape {
    fn add(&mut self, Part { line, code, .. }: &Part) {
        // A directive is a comment in a list, unless the lines after it are its own.
        self.has_code |= code.starts_with('#') && code.trim_end().ends_with('\\');
        let (mut count, mut inner_commas) = (0, 0);
        for item in items(code) {
            count += 1;
            if !self.order.is_uneven {
                self.order.add(item);
            }
            if is_digits(item) {
                self.has_number = true;
                continue;
            }
            self.has_code = self.has_code || is_code(item);
            if item.contains("//") {
                self.divided.get_or_insert_with(|| (*line, excerpt(item)));
            }
            self.has_number = self.has_number || is_number(item) || uses_base(item) || starts_with_number(item);
            if item.contains([',', ' ']) && item.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b',' | b' ')) {
                inner_commas += item.matches(',').count();
                let is_pair = item.matches([',', ' ']).count() == 1;
                let could_be_item = |group: &str| (is_pair || group.len() > 1) && !group.starts_with('0');
                self.could_be_lists += u64::from(item.split([',', ' ']).all(could_be_item));
                self.grouped.get_or_insert_with(|| (*line, excerpt(item)));
            }
        }
        if count == 0 {
            return;
        }
        let code = code.trim();
        if count > 1 && code.as_bytes().windows(2).filter(|two| two[0] == b',' && two[1] != b' ').count() > inner_commas
        {
            self.bare_comma.get_or_insert(*line);
        }
        let LastLine { number: last_line, items: mut on_line, ends_in_separator: is_continued } = self.last;
        if last_line != *line {
            self.is_ragged |= self.lines > 0 && on_line != self.width;
            self.has_bare_break |= self.lines > 0 && !is_continued && !code.starts_with([',', ';']);
            self.lines += 1;
            on_line = 0;
        }
        self.last = LastLine { number: *line, items: on_line + count, ends_in_separator: code.ends_with([',', ';']) };
        self.count += count;
        if self.lines == 1 {
            self.first_line = *line;
            self.width = self.last.items;
        }
        if self.last.items > 1 && self.crowded.is_none() {
            self.crowded = Some(*line);
            self.first_items = items(code).take(KEPT_NUMBERS).map(excerpt).collect();
        }
    }

    /// Refuses what could mean two things. Returns notes on readings that might surprise.
    fn judge(&self) -> Result<Vec<String>, Cause> {
        if let (Some((line, text)), Some(other)) = (&self.grouped, self.bare_comma) {
            return Err(Cause::Refused(format!(
                "line {line}: `{text}` is ambiguous, as commas part the numbers of line {other}: \
                 put a space after each comma between numbers, and leave out those inside one"
            )));
        }
        let is_wrapped = !self.is_ragged && self.last.items < self.width;
        let is_block = self.order.is_list(self.width);
        if let Some(line) = self.crowded.filter(|_| self.has_bare_break && !is_wrapped && !is_block) {
            return Err(Cause::Refused(format!(
                "line {line} has several items, which may be the columns of a table with no header: \
                 name them, as in --fields {}, or give --lines {}..{} if all are multipliers",
                likely_fields(&self.first_items, self.width.clamp(2, KEPT_NUMBERS as u64)),
                self.first_line,
                self.last.number
            )));
        }
        let doubtful = self.grouped.as_ref().filter(|_| self.could_be_lists == self.count);
        let mut notes = Vec::from_iter(doubtful.map(|(line, text)| {
            format!("has `{text}` on line {line}, which was read as one number: in a list, write `, ` between numbers")
        }));
        notes.extend(self.divided.iter().map(|(line, text)| {
            format!("has `{text}` on line {line}, which was read as a division: start a comment with `#`")
        }));
        if self.lines > 1 && self.width > 1 && !self.is_ragged && self.last.items == self.width {
            let width = self.width;
            notes.push(format!("has {width} numbers on each line, all read as multipliers: --fields names columns"));
        }
        Ok(notes)
    }
}

fn opens_list(code: &str) -> bool {
    code.trim_end().ends_with(['=', '(', '[', '{'])
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether it is a number with a remark, which is a bad row and no prose.
fn starts_with_number(item: &str) -> bool {
    starts_with_digit(item) && item.split([' ', '[', '(']).next().is_some_and(is_number)
}

/// Whether an item is a piece of source code, and not a stray word.
fn is_code(item: &str) -> bool {
    let is_unclosed = || item.matches('(').count() != item.matches(')').count();
    let is_list = item.starts_with(['[', '{']) || (item.starts_with('(') && item.contains(','));
    let has_marks = || item.contains(['=', '{', '[', '<', '/']) || item.ends_with(':') || is_unclosed();
    is_list || (!starts_with_digit(item) && has_marks() && !is_number(item) && !uses_base(item))
}

/// Whether it is an expression such as `b-178`.
fn uses_base(item: &str) -> bool {
    item.contains('-') && number::parse_with(item, &number::Variables::default().with('b', 2.into())).is_ok()
}
