//! Which fields of a text are outputs: all but a header, and columns of labels, indices or constants.

use std::collections::HashSet;

use rug::Integer;

use super::error::{Cause, Fault};
use super::fields::{Field, Fields};
use super::{integers, reals};
use crate::number::excerpt;

/// So many lines show what a column holds.
const MIN_LINES: usize = 3;

/// A shorter row of zeros and ones may well be decimal.
const MIN_BINARY_DIGITS: usize = 6;

/// Only the first columns can be other than outputs.
const MAX_COLUMNS: usize = 16;

/// A line at the start of a text that has fields.
pub(super) struct Line {
    number: u64,
    fields: Vec<Vec<u8>>,
}

impl Line {
    pub(super) fn all(mut head: Fields) -> Result<Vec<Self>, Cause> {
        let mut lines: Vec<Self> = Vec::new();
        while let Some(Field { text, line, column }) = head.next()? {
            match lines.last_mut() {
                Some(last) if column > 0 => last.fields.push(text.to_vec()),
                _ => lines.push(Self { number: line, fields: vec![text.to_vec()] }),
            }
        }
        Ok(lines)
    }

    /// Its words without their digits, so that `x1` and `x2` are one label, each with its column.
    fn labels(&self, radix: u32) -> Vec<(usize, Vec<u8>)> {
        let words = self.fields.iter().enumerate().filter(|(_, text)| !is_number(text, radix));
        words.map(|(column, text)| (column, letters(text).collect())).collect()
    }

    fn numbers(&self, radix: u32) -> usize {
        self.fields.iter().filter(|text| is_number(text, radix)).count()
    }
}

#[derive(Clone, PartialEq, Eq)]
enum Column {
    Outputs,
    Label(Vec<u8>),
    /// Numbers that count the lines, never change, or repeat an earlier column.
    Index,
}

pub(super) struct Layout {
    /// The radix of integers without `0x`.
    pub(super) radix: u32,
    first_line: u64,
    /// The first columns. Any beyond them hold outputs.
    columns: Vec<Column>,
}

impl Layout {
    pub(super) fn of(lines: &[Line], notes: &mut Vec<String>) -> Result<Self, Cause> {
        let radix = radix_of(lines);
        let labels = usual_labels(lines, radix);
        let is_usual = |line: &Line| line.labels(radix) == labels;
        let (header, rest) = lines.split_at(lines.iter().position(is_usual).unwrap_or(0));
        let body: Vec<&Line> = rest.iter().filter(|line| is_usual(line)).collect();
        if let [first, ..] = header {
            let start = excerpt(&String::from_utf8_lossy(&first.fields.join(&b' ')));
            notes.push(format!("the outputs start on line {}, after the header `{start}`", rest[0].number));
        }

        let width = labels.last().map_or(0, |(column, _)| column + 1).max(MAX_COLUMNS);
        let mut columns = vec![Column::Outputs; width];
        for (column, label) in labels {
            columns[column] = Column::Label(label);
        }
        let fields = body.iter().map(|line| line.fields.len()).max().unwrap_or(0);
        let mut kept =
            (0..fields).filter(|&column| columns.get(column).is_none_or(|kind| *kind == Column::Outputs)).count();
        let mut passed_over = Vec::new();
        for (column, kind) in columns.iter_mut().enumerate() {
            if kept > 1 && *kind == Column::Outputs && (is_index(&body, column) || is_copy(&body, column, radix)) {
                passed_over.push((column + 1).to_string());
                *kind = Column::Index;
                kept -= 1;
            }
        }
        match &passed_over[..] {
            [] => {}
            [only] => notes.push(format!("column {only} only counts or repeats, and is passed over")),
            all => notes.push(format!("columns {} only count or repeat, and are passed over", all.join(", "))),
        }

        let layout = Self { radix, first_line: rest.first().map_or(0, |line| line.number), columns };
        if kept > 1 && body.len() > 1 {
            let is_grouped = |line: &&Line| is_one_grouped_number(&layout.outputs(std::slice::from_ref(line)));
            if body.iter().all(is_grouped) && body.iter().any(|line| line.fields.iter().any(|text| text.len() < 3)) {
                return Err(Cause::Grouped(body[0].number));
            }
            notes.push(format!(
                "the lines hold up to {kept} numbers, which are read in turn as one stream. If they are columns, such \
                 as digit and carry, cut out that of the outputs"
            ));
        }
        Ok(layout)
    }

    /// The fields of these lines that stand where outputs do.
    pub(super) fn outputs<'l>(&self, lines: &'l [Line]) -> Vec<&'l [u8]> {
        let body = lines.iter().filter(|line| line.number >= self.first_line);
        let fields = body.flat_map(|line| line.fields.iter().enumerate());
        fields.filter(|(column, _)| *self.column(*column) == Column::Outputs).map(|(_, text)| &text[..]).collect()
    }

    pub(super) fn is_header(&self, field: &Field) -> bool {
        field.line < self.first_line
    }

    /// Whether a field after the header is an output. One that is passed over must look like the rest of its column.
    pub(super) fn is_output(&self, field: &Field) -> Result<bool, Fault> {
        match self.column(field.column) {
            Column::Outputs => Ok(true),
            Column::Index if is_number(field.text, 16) => Ok(false),
            Column::Index => Err(Fault::NotANumber),
            Column::Label(label) if letters(field.text).eq(label.iter().copied()) => Ok(false),
            Column::Label(label) => Err(Fault::OtherLabel(excerpt(&String::from_utf8_lossy(label)))),
        }
    }

    fn column(&self, column: usize) -> &Column {
        self.columns.get(column).unwrap_or(&Column::Outputs)
    }
}

fn is_binary(text: &[u8]) -> bool {
    let digits = text.strip_prefix(b"0b").unwrap_or(text);
    digits.len() >= MIN_BINARY_DIGITS && digits.iter().all(|digit| matches!(digit, b'0' | b'1'))
}

fn is_number(text: &[u8], radix: u32) -> bool {
    integers::value_of(text, radix).is_some() || reals::value_of(text).is_some()
}

fn letters(text: &[u8]) -> impl Iterator<Item = u8> {
    text.iter().copied().filter(|byte| !byte.is_ascii_digit())
}

/// 2 if most fields are long rows of bits. 16 if many different fields are numbers only in that radix: a few such are
/// words, such as `bad` or `face`.
fn radix_of(lines: &[Line]) -> u32 {
    let fields = || lines.iter().flat_map(|line| &line.fields);
    if 4 * fields().filter(|text| is_binary(text)).count() > 3 * fields().count() {
        return 2;
    }
    let hexadecimal: Vec<_> = fields().filter(|text| is_number(text, 16) && !is_number(text, 10)).collect();
    let distinct = hexadecimal.iter().collect::<HashSet<_>>().len();
    if distinct > 2 && 5 * hexadecimal.len() > fields().filter(|text| is_number(text, 16)).count() { 16 } else { 10 }
}

/// The labels that most lines with numbers have, as in `x = 5`.
fn usual_labels(lines: &[Line], radix: u32) -> Vec<(usize, Vec<u8>)> {
    let lines: Vec<&Line> = lines.iter().filter(|line| line.numbers(radix) > 0).collect();
    let labels = lines.get(lines.len() / 2).map_or_else(Vec::new, |line| line.labels(radix));
    let alike = lines.iter().filter(|line| line.labels(radix) == labels).count();
    if alike >= MIN_LINES && 2 * alike > lines.len() { labels } else { Vec::new() }
}

/// Whether a column moves by a constant step from line to line, but for a few lines that may be missing.
fn is_index(body: &[&Line], column: usize) -> bool {
    [10, 16].into_iter().any(|radix| {
        let values = body.iter().filter_map(|line| integers::value_of(line.fields.get(column)?, radix));
        let values: Vec<Integer> = values.collect();
        let steps: Vec<Integer> = values.windows(2).map(|pair| Integer::from(&pair[1] - &pair[0])).collect();
        let regular = steps.iter().filter(|step| **step == steps[0]).count();
        values.len() >= MIN_LINES && values.len() + 1 >= body.len() && 8 * regular > 7 * steps.len()
    })
}

/// Whether a column has the values of an earlier one, as when each output is printed in two radices.
fn is_copy(body: &[&Line], column: usize, radix: u32) -> bool {
    let value = |line: &Line, column: usize| integers::value_of(line.fields.get(column)?, radix);
    let is_same = |line: &Line, earlier| value(line, column).is_some_and(|own| Some(own) == value(line, earlier));
    body.len() >= 2 * MIN_LINES && (0..column).any(|earlier| body.iter().all(|line| is_same(line, earlier)))
}

/// Whether these are the groups of one word, as in `4 136 716 891`.
fn is_one_grouped_number(fields: &[&[u8]]) -> bool {
    let is_group = |text: &&[u8]| text.len() == 3 && text.iter().all(u8::is_ascii_digit);
    matches!(fields, [first, rest @ ..] if first.len() <= 4 && rest.len() < 7 && rest.iter().all(is_group))
}
