//! Tables in JSON, a row at a time: our own output, a bare list of objects, or one object to a line.

mod cell;

use std::cell::Cell;
use std::collections::HashMap;
use std::fmt;
use std::io::{self, BufReader, Cursor, Read};

use serde::Deserializer;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::de::IoRead;

use super::decode::{Chunks, Decoding};
use super::error::Cause;
use super::lines::{Lines, MAX_LINE_BYTES};
use super::source::Source;
use super::survey::{Record, Survey, Visit};
use crate::number::excerpt;
use cell::CellText;

/// More columns than any table has. Without a limit, rows with keys of their own would cost quadratic memory.
const MAX_COLUMNS: usize = 1024;
const MAX_NAME_BYTES: usize = 1 << 16;

/// Where the JSON of a text starts, after any lines of comment.
#[derive(Clone, Copy)]
pub(super) struct Start {
    line: usize,
    /// Whether each object at the top is a row, as in JSON Lines.
    has_bare_rows: bool,
}

/// None if the text is no JSON, as a title in brackets is not. A text of only spaces is refused, as it is nothing else
/// either.
pub(super) fn start(source: &Source, decoding: Decoding) -> Result<Option<Start>, Cause> {
    let mut lines = Lines::new(source, decoding);
    let mut marks = Vec::new();
    let mut line = 1;
    let mut comment_line = 0;
    while marks.len() < 2 {
        let number = lines.number();
        let Some(text) = lines.line_or_part()? else { break };
        let is_comment =
            text.trim_start().starts_with('#') || text.trim_start().starts_with("//") || text.starts_with("```");
        if marks.is_empty() && (is_comment || number == comment_line) {
            comment_line = number;
            line = number + 1;
        } else {
            marks.extend(text.chars().filter(|letter| !letter.is_whitespace()).take(2));
        }
        let length = text.len();
        lines.advance(length);
    }
    if marks.is_empty() && comment_line == 0 {
        return Err(Cause::Empty);
    }
    let is_json = matches!(marks[..], ['{', '"' | '}', ..] | ['[', '{' | ']', ..]);
    Ok(is_json.then_some(Start { line, has_bare_rows: false }))
}

/// None if the text is one object with a list of numbers, or with anything else but a row.
pub(super) fn survey(source: &Source, decoding: Decoding, mut start: Start) -> Result<Option<Survey>, Cause> {
    let mut count = 0;
    let mut has_list = false;
    let mut first_pass = |start| {
        walk(source, decoding, start, &mut |record| {
            count += 1;
            has_list |= count == 1 && record.cells.iter().any(|cell| cell.contains("; ") || cell.starts_with('{'));
            Ok(())
        })
    };
    let names = match first_pass(start)? {
        Some(names) => names,
        None => {
            start.has_bare_rows = true;
            first_pass(start)?.unwrap_or_default()
        }
    };
    let has_other_list = names.iter().any(|name| ["coefficients", "parts", "multiplier"].contains(&name.as_str()));
    if start.has_bare_rows && count == 1 && (names.is_empty() || (has_list && !has_other_list)) {
        return Ok(None);
    }
    // Every pass meets the keys in the same order, and so gives them the same positions.
    let survey = Survey::new(names, "row", move |source, visit| walk(source, decoding, start, visit).map(drop));
    Ok(Some(Survey { has_headings: true, ..survey }))
}

/// Returns the names of the columns, or none if a list of rows is sought and the first object has none.
fn walk(source: &Source, decoding: Decoding, start: Start, visit: Visit) -> Result<Option<Vec<String>>, Cause> {
    let row_bytes = Cell::new(0);
    let chunks = decoding.chunks(source);
    let text = Metered { chunks, chunk: Cursor::default(), comment_lines: start.line - 1, row_bytes: &row_bytes };
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(text));
    let (names, positions) = Default::default();
    let mut table = Rows { names, positions, count: 0, row_bytes: &row_bytes, visit, failure: None };
    let parsed = if start.has_bare_rows {
        table.take_objects(&mut parser).map(|()| true)
    } else {
        parser
            .deserialize_any(Document(&mut table))
            .and_then(|has_rows| if has_rows { parser.end().map(|()| true) } else { Ok(false) })
    };
    match (table.failure, parsed) {
        (Some(cause), _) => Err(cause),
        (None, Ok(has_rows)) => Ok(has_rows.then_some(table.names)),
        (None, Err(_)) if row_bytes.get() > MAX_LINE_BYTES => Err(Cause::LongValue),
        (None, Err(error)) if error.is_data() => Err(Cause::NotATable),
        (None, Err(error)) if error.is_io() => Err(Cause::Io(error.into())),
        (None, Err(error)) => Err(Cause::Json(error)),
    }
}

/// The text, which fails when too much of it is read for one row.
struct Metered<'s> {
    chunks: Chunks<'s>,
    chunk: Cursor<String>,
    /// The lines at the top that are yet to be emptied. They stay, so that the parser counts them.
    comment_lines: usize,
    row_bytes: &'s Cell<usize>,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.position() == self.chunk.get_ref().len() as u64 {
            let Some(mut chunk) = self.chunks.next()? else { return Ok(0) };
            if self.comment_lines > 0 {
                let mut lines = chunk.splitn(self.comment_lines + 1, '\n');
                let ends = lines.clone().count() - 1;
                chunk = "\n".repeat(ends) + lines.nth(self.comment_lines).unwrap_or_default();
                self.comment_lines -= ends;
            }
            self.row_bytes.update(|bytes| bytes + chunk.len());
            if self.row_bytes.get() > MAX_LINE_BYTES {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            self.chunk = Cursor::new(chunk);
        }
        self.chunk.read(buffer)
    }
}

/// The list of rows.
struct Rows<'w> {
    names: Vec<String>,
    positions: HashMap<String, usize>,
    count: usize,
    row_bytes: &'w Cell<usize>,
    visit: Visit<'w>,
    /// The true cause of an error that had to pass through the parser.
    failure: Option<Cause>,
}

impl Rows<'_> {
    fn fail<E: de::Error>(&mut self, cause: Cause) -> E {
        self.failure = Some(cause);
        E::custom("stopped")
    }

    fn take<E: de::Error>(&mut self, cells: &[String]) -> Result<(), E> {
        self.count += 1;
        self.row_bytes.set(0);
        (self.visit)(Record::new(self.count, cells.iter().collect())).map_err(|cause| self.fail(cause))
    }

    /// Takes objects as rows until the text ends.
    fn take_objects<R: Read>(&mut self, parser: &mut serde_json::Deserializer<IoRead<R>>) -> serde_json::Result<()> {
        // The parser only looks at the next character, to say whether there is one.
        while let Err(error) = parser.end() {
            if error.is_io() {
                return Err(error);
            }
            let cells = Object(self).deserialize(&mut *parser)?;
            self.take::<serde_json::Error>(&cells)?;
        }
        Ok(())
    }

    /// The position of a key's column. Most rows have their keys in the order of the first, hence `guess`.
    fn position(&mut self, key: &str, guess: usize) -> Option<usize> {
        if self.names.get(guess).is_some_and(|name| name == key) {
            return Some(guess);
        }
        if !self.positions.contains_key(key) && self.names.len() < MAX_COLUMNS && key.len() <= MAX_NAME_BYTES {
            self.positions.insert(key.to_owned(), self.names.len());
            self.names.push(key.to_owned());
        }
        self.positions.get(key).copied()
    }
}

impl<'de> DeserializeSeed<'de> for &mut Rows<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for &mut Rows<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list of objects")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(cells) = list.next_element_seed(Object(self))? {
            self.take::<A::Error>(&cells)?;
        }
        Ok(())
    }
}

/// The whole file: the list of rows, or an object that has it. Its value is whether there is such a list.
struct Document<'r, 'w>(&'r mut Rows<'w>);

impl<'de> Visitor<'de> for Document<'_, '_> {
    type Value = bool;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a table")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<bool, A::Error> {
        self.0.visit_seq(list).map(|()| true)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<bool, A::Error> {
        let mut lists = 0;
        while let Some(key) = object.next_key::<String>()? {
            if key == "rows" {
                object.next_value_seed(&mut *self.0)?;
                lists += 1;
            } else if key == "version" {
                let mut version = String::new();
                object.next_value_seed(CellText::json(&mut version))?;
                if version != "1" {
                    return Err(self.0.fail(Cause::Version(excerpt(&version))));
                }
            } else {
                object.next_value::<IgnoredAny>()?;
            }
        }
        if lists <= 1 { Ok(lists == 1) } else { Err(self.0.fail(Cause::NotATable)) }
    }
}

/// One row.
struct Object<'r, 'w>(&'r mut Rows<'w>);

impl<'de> DeserializeSeed<'de> for Object<'_, '_> {
    type Value = Vec<String>;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Self::Value, D::Error> {
        parser.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for Object<'_, '_> {
    type Value = Vec<String>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut cells = Vec::with_capacity(self.0.names.len());
        while let Some(key) = object.next_key::<String>()? {
            let position = self.0.position(&key, cells.len()).ok_or_else(|| self.0.fail(Cause::NotATable))?;
            cells.resize(cells.len().max(position + 1), String::new());
            cells[position].clear();
            object.next_value_seed(CellText::plain(&mut cells[position]))?;
        }
        Ok(cells)
    }
}
