//! A `tabular` with the rules of the package booktabs. Formulas are set as mathematics, and all else as text.

use std::io::{self, Write};

use super::Cell;

/// The column in which a user's own text is a formula.
const CLAIMED_PERIOD: &str = "period";

pub(super) fn write_header(out: &mut impl Write, names: &[String], first_row: &[Cell]) -> io::Result<()> {
    let alignments: String = first_row.iter().map(|cell| if cell.is_numeric() { 'r' } else { 'l' }).collect();
    writeln!(out, "\\begin{{tabular}}{{{alignments}}}\n\\toprule")?;
    write_line(out, names.iter().map(|name| escaped(name)))?;
    writeln!(out, r"\midrule")
}

pub(super) fn write_row(out: &mut impl Write, names: &[String], cells: &[Cell]) -> io::Result<()> {
    let typeset = |(name, cell): (&String, &Cell)| {
        let text = cell.to_string();
        let may_be_formula = !matches!(cell, Cell::Text(_)) || name == CLAIMED_PERIOD;
        may_be_formula.then(|| formula(&text)).flatten().unwrap_or_else(|| escaped(&text))
    };
    write_line(out, names.iter().zip(cells).map(typeset))
}

pub(super) fn write_end(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\\bottomrule\n\\end{{tabular}}")
}

fn write_line(out: &mut impl Write, cells: impl Iterator<Item = String>) -> io::Result<()> {
    writeln!(out, r"{} \\", cells.collect::<Vec<_>>().join(" & "))
}

fn escaped(text: &str) -> String {
    // The `\\` or the rule before a row would take these for its own options.
    let mut escaped = String::from(if text.trim_start().starts_with(['[', '*']) { "{}" } else { "" });
    for letter in text.chars() {
        match letter {
            '&' | '_' | '%' | '#' | '$' | '{' | '}' => escaped.extend(['\\', letter]),
            '\\' => escaped += r"\textbackslash{}",
            '|' => escaped += r"\textbar{}",
            '^' => escaped += r"\textasciicircum{}",
            '~' => escaped += r"\textasciitilde{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '≈' => escaped += r"$\approx$",
            '≥' => escaped += r"$\geq$",
            '≤' => escaped += r"$\leq$",
            // Two hyphens would be set as a dash.
            '-' if escaped.ends_with('-') => escaped += "{}-",
            _ => escaped.push(if letter.is_control() { ' ' } else { letter }),
        }
    }
    escaped
}

/// `$2^{32}-1$` for `2^32-1`. None for a bare number, for words, and for a list, whose spaces would vanish.
fn formula(text: &str) -> Option<String> {
    let mut tight = text.to_owned();
    for operator in ["+", "-", "*", "/"] {
        tight = tight.replace(&format!(" {operator} "), operator);
    }
    let is_symbol = |letter: char| letter.is_ascii_digit() || "abmrs+-*/^()".contains(letter);
    if !tight.chars().all(is_symbol) || !tight.contains(['+', '-', '*', '/', '^']) {
        return None;
    }
    let mut pieces = text.split('^');
    let mut formula = pieces.next()?.to_owned();
    let mut pieces = pieces.peekable();
    while let Some(piece) = pieces.next() {
        let (exponent, rest) = piece.split_at(exponent_length(piece)?);
        // A tower of powers is left as text.
        if rest.is_empty() && pieces.peek().is_some() {
            return None;
        }
        formula += &format!("^{{{exponent}}}{rest}");
    }
    Some(format!("${}$", formula.replace('*', r"\cdot ")))
}

/// The length of the number, the letter or the one pair of brackets that `text` starts with.
fn exponent_length(text: &str) -> Option<usize> {
    match text.chars().next()? {
        '0'..='9' => Some(text.bytes().take_while(u8::is_ascii_digit).count()),
        '(' => text.find(')').filter(|&end| !text[1..end].contains('(')).map(|end| end + 1),
        letter => letter.is_ascii_alphabetic().then_some(1),
    }
}
