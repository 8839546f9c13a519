//! Outputs that are written as text.

use mwckit_model::base_text;
use rug::Integer;

use super::error::{Cause, Fault};
use super::fields::{Comma, Fields};
use super::integers::Integers;
use super::layout::{Layout, Line};
use super::reals::Reals;
use super::unicode::{Bytes, Chunks};

enum Notation {
    Integers(Integers),
    Reals(Reals),
}

pub(super) struct TextOutputs<'r> {
    fields: Fields<'r>,
    layout: Layout,
    notation: Notation,
    base: Option<Integer>,
    /// The current line, if it has had fields but no output yet.
    barren_line: Option<u64>,
    pub(super) notes: Vec<String>,
}

impl<'r> TextOutputs<'r> {
    pub(super) fn new(bytes: Bytes<'r>, base: Option<&Integer>) -> Result<Self, Cause> {
        let fields = Fields::new(Chunks::new(bytes)?)?;
        let mut notes = Vec::new();
        match fields.comma {
            Comma::Separator => {}
            Comma::DecimalPoint => notes.push("a comma is read as the decimal point".to_owned()),
            Comma::Thousands => notes.push("commas are read as separators of thousands".to_owned()),
        }
        let lines = Line::all(fields.head())?;
        let layout = Layout::of(&lines, &mut notes)?;
        let head = layout.outputs(&lines);
        let notation = if Reals::are_meant(&head) {
            Notation::Reals(Reals::of(&head, base, &mut notes)?)
        } else {
            Notation::Integers(Integers::of(&head, layout.radix, base, &mut notes))
        };
        Ok(Self { fields, layout, notation, base: base.cloned(), barren_line: None, notes })
    }

    /// Reads the next output. Returns false at the end.
    pub(super) fn read(&mut self, output: &mut Integer) -> Result<bool, Cause> {
        loop {
            let field = self.fields.next()?;
            if let Some(line) = self.barren_line.filter(|_| field.as_ref().is_none_or(|field| field.column == 0)) {
                return Err(Cause::NoOutput(line));
            }
            let Some(field) = field else { return Ok(false) };
            let located = |fault: Fault| fault.at(field.line, field.text);
            if self.layout.is_header(&field) {
                continue;
            }
            if !self.layout.is_output(&field).map_err(located)? {
                self.barren_line = self.barren_line.or((field.column == 0).then_some(field.line));
                continue;
            }
            self.barren_line = None;
            match &self.notation {
                Notation::Integers(integers) => integers.read(field.text, output).map_err(located)?,
                Notation::Reals(reals) => reals.read(field.text, output).map_err(located)?,
            }
            return match &self.base {
                Some(base) if *output >= *base => Err(located(Fault::AboveBase(base_text(base)))),
                _ => Ok(true),
            };
        }
    }
}
