//! A table of GitHub Flavored Markdown.

use std::io::{self, Write};

use super::Cell;

/// What could end a cell, or start emphasis, code, a link, a tag, an entity, mathematics or a reference.
const SPECIAL: &str = r"\`*_[]<>|&~$#";

pub(super) fn write_header(out: &mut impl Write, names: &[String], first_row: &[Cell]) -> io::Result<()> {
    write_row(out, &names.iter().map(Cell::text).collect::<Vec<_>>())?;
    let rules: String = first_row.iter().map(|cell| if cell.is_numeric() { "--:|" } else { "---|" }).collect();
    writeln!(out, "|{rules}")
}

pub(super) fn write_row(out: &mut impl Write, cells: &[Cell]) -> io::Result<()> {
    for cell in cells {
        write!(out, "| {} ", escaped(&cell.to_string()))?;
    }
    writeln!(out, "|")
}

fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        if SPECIAL.contains(letter) {
            escaped.push('\\');
        }
        escaped.push(if letter.is_control() { ' ' } else { letter });
    }
    escaped
}
