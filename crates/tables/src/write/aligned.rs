//! Aligned columns. Their widths come from the first rows, and grow if a later row needs it.

use std::borrow::Cow;
use std::io::{self, Write};

use super::Cell;

/// How many rows are measured before any is written.
const MEASURED_ROWS: usize = 256;
/// A longer cell pushes its own row to the right instead of widening its column.
const MAX_WIDTH: usize = 48;

pub(super) struct Aligned {
    widths: Vec<usize>,
    /// Which columns hold numbers, and are set flush right.
    numeric: Vec<bool>,
    /// The header and the rows after it, until they are written.
    held: Vec<Vec<String>>,
}

impl Aligned {
    pub(super) fn new<'n>(names: impl Iterator<Item = &'n str>) -> Self {
        let header: Vec<String> = names.map(one_line).collect();
        let widths = header.iter().map(|name| name.chars().count()).collect();
        Self { widths, numeric: vec![false; header.len()], held: vec![header] }
    }

    pub(super) fn row<'c>(&mut self, out: &mut impl Write, cells: &'c [Cell]) -> io::Result<()> {
        let tidied = |text: Cow<'c, str>| if is_one_line(&text) { text } else { one_line(&text).into() };
        let texts: Vec<Cow<str>> = cells.iter().map(Cell::as_text).map(tidied).collect();
        for (width, text) in self.widths.iter_mut().zip(&texts) {
            *width = Some(text.chars().count()).filter(|&length| length <= MAX_WIDTH).unwrap_or(0).max(*width);
        }
        if self.held.is_empty() {
            return self.write(out, &texts);
        }
        for (numeric, cell) in self.numeric.iter_mut().zip(cells) {
            *numeric |= cell.is_numeric();
        }
        self.held.push(texts.into_iter().map(Cow::into_owned).collect());
        if self.held.len() > MEASURED_ROWS { self.release(out) } else { Ok(()) }
    }

    /// Writes what is held, unless that is the header alone, which has nothing to be measured against yet.
    pub(super) fn release_rows(&mut self, out: &mut impl Write) -> io::Result<()> {
        if self.held.len() > 1 { self.release(out) } else { Ok(()) }
    }

    pub(super) fn release(&mut self, out: &mut impl Write) -> io::Result<()> {
        std::mem::take(&mut self.held).iter().try_for_each(|texts| self.write(out, texts))
    }

    fn write(&self, out: &mut impl Write, texts: &[impl AsRef<str>]) -> io::Result<()> {
        let mut line = String::with_capacity(256);
        for ((text, &width), &numeric) in texts.iter().zip(&self.widths).zip(&self.numeric) {
            let padding = width.saturating_sub(text.as_ref().chars().count());
            let before = if numeric { padding } else { 0 };
            line.extend(std::iter::repeat_n(' ', before));
            line += text.as_ref();
            line.extend(std::iter::repeat_n(' ', padding - before + 2));
        }
        // Our reader would skip the row as a comment.
        let guard = if line.starts_with('#') { "'" } else { "" };
        writeln!(out, "{guard}{}", line.trim_end())
    }
}

/// Whether [`one_line`] would plainly leave it as it is.
fn is_one_line(text: &str) -> bool {
    let is_printable = text.bytes().fold(true, |all, byte| all & (b' '..=b'~').contains(&byte));
    is_printable && !text.is_empty() && text.trim_ascii().len() == text.len() && !text.contains("  ")
}

/// Text with single spaces and no control characters, so that it cannot break the columns or steer a terminal.
pub(super) fn one_line(text: &str) -> String {
    let words = text.split(|letter: char| letter.is_whitespace() || letter.is_control());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "-".to_owned() } else { words.join(" ") }
}
