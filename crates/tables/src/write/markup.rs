//! A table for a document. Its first row says which columns hold numbers, so the header waits for that row.

use std::io::{self, Write};

use super::{Cell, latex, markdown};

#[derive(Clone, Copy)]
pub(super) enum Markup {
    Markdown,
    Latex,
}

pub(super) struct MarkupTable {
    markup: Markup,
    names: Vec<String>,
    has_header: bool,
}

impl MarkupTable {
    pub(super) fn new<'n>(markup: Markup, names: impl Iterator<Item = &'n str>) -> Self {
        Self { markup, names: names.map(str::to_owned).collect(), has_header: false }
    }

    pub(super) fn row(&mut self, out: &mut impl Write, cells: &[Cell]) -> io::Result<()> {
        self.write_header_once(out, cells)?;
        match self.markup {
            Markup::Markdown => markdown::write_row(out, cells),
            Markup::Latex => latex::write_row(out, &self.names, cells),
        }
    }

    pub(super) fn finish(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.write_header_once(out, &vec![Cell::Empty; self.names.len()])?;
        match self.markup {
            Markup::Markdown => Ok(()),
            Markup::Latex => latex::write_end(out),
        }
    }

    fn write_header_once(&mut self, out: &mut impl Write, first_row: &[Cell]) -> io::Result<()> {
        if std::mem::replace(&mut self.has_header, true) {
            return Ok(());
        }
        match self.markup {
            Markup::Markdown => markdown::write_header(out, &self.names, first_row),
            Markup::Latex => latex::write_header(out, &self.names, first_row),
        }
    }
}
