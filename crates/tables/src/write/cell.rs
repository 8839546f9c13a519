//! A cell, typed so that each format can write it safely.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};

use rug::Integer;

/// One value of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// No value: `null` in JSON, `-` in aligned text.
    Empty,
    /// An integer that may be long: a string in JSON, whose readers would round it.
    Integer(Integer),
    /// A formatted number that a double holds. It must be valid as a JSON number.
    Number(String),
    /// Our own word or expression, written as it is.
    Plain(Cow<'static, str>),
    /// Text that a user may have written. In a CSV it cannot become a spreadsheet formula.
    Text(String),
    /// `true` or `false`, without quotes in JSON.
    Truth(bool),
}

impl Cell {
    /// A [`Cell::Plain`].
    pub fn plain(text: impl Into<Cow<'static, str>>) -> Self {
        Self::Plain(text.into())
    }

    /// A [`Cell::Text`], or an empty cell for empty text.
    pub fn text(text: impl Into<String>) -> Self {
        Some(text.into()).filter(|text| !text.is_empty()).map_or(Self::Empty, Self::Text)
    }

    /// A number to at least six significant digits: `0.440290`, `0.0123457`, `2.57828e-5`.
    pub fn float(value: f64) -> Self {
        match value.abs() {
            0.0 | 0.1.. => Self::fixed(value, 6),
            0.01.. => Self::fixed(value, 7),
            0.001.. => Self::fixed(value, 8),
            _ if value.is_nan() => Self::Empty,
            _ => Self::Number(format!("{value:.5e}")),
        }
    }

    /// As [`Cell::float`] for a positive figure, but written from its natural logarithm where the double has underflowed.
    pub fn score(value: f64, ln: f64) -> Self {
        if value.is_normal() || !ln.is_finite() {
            return Self::float(value);
        }
        // A mantissa that would round to 10 belongs to the next exponent.
        let log10 = ln / std::f64::consts::LN_10;
        let exponent = (log10 - 0.9999995f64.log10()).floor();
        Self::Number(format!("{:.5}e{exponent}", 10f64.powf(log10 - exponent)))
    }

    /// A number with this many decimals; empty if it is not finite.
    pub fn fixed(value: f64, decimals: usize) -> Self {
        match score_text(value, decimals) {
            Some(text) => Self::Number(text),
            None if value.is_finite() => Self::Number(format!("{value:.decimals$}")),
            None => Self::Empty,
        }
    }

    /// The bare value, which is copied only if it is no text yet.
    pub(super) fn as_text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Integer(value) => value.to_string().into(),
            Self::Plain(text) => Cow::Borrowed(text),
            Self::Number(text) | Self::Text(text) => text.into(),
            Self::Truth(truth) => if *truth { "true" } else { "false" }.into(),
        }
    }

    pub(super) fn is_numeric(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Number(_))
    }

    pub(super) fn write_csv(&self, out: &mut Vec<u8>) {
        match self {
            Self::Empty => {}
            Self::Integer(value) => match value.to_u64() {
                Some(word) => out.extend_from_slice(itoa::Buffer::new().format(word).as_bytes()),
                None => out.extend_from_slice(value.to_string_radix(10).as_bytes()),
            },
            Self::Number(text) => out.extend_from_slice(text.as_bytes()),
            // A space keeps `-1 0 489` from becoming a formula, and unlike an apostrophe it leaves a list for programs.
            Self::Plain(text) => {
                write_quoted(if text.starts_with('-') && text.contains(' ') { " " } else { "" }, text, out)
            }
            Self::Text(text) => write_csv_text(text, out),
            Self::Truth(_) => out.extend_from_slice(self.as_text().as_bytes()),
        }
    }

    pub(super) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Empty => out.write_all(b"null"),
            Self::Integer(value) => write!(out, "\"{value}\""),
            Self::Number(_) | Self::Truth(_) => out.write_all(self.as_text().as_bytes()),
            Self::Plain(text) => Ok(serde_json::to_writer(out, text)?),
            Self::Text(text) => Ok(serde_json::to_writer(out, text)?),
        }
    }
}

/// What `format!` gives for a number from 0.1 to 1 with six decimals, in a tenth of the time. None for any other, and
/// so near a rounding edge that the product with 10^6 could fall on the wrong side.
fn score_text(value: f64, decimals: usize) -> Option<String> {
    let millionths = value * 1e6;
    let is_plain = decimals == 6 && (1e5..999_999.0).contains(&millionths) && (millionths.fract() - 0.5).abs() > 1e-6;
    is_plain.then(|| ["0.", itoa::Buffer::new().format((millionths + 0.5) as u32)].concat())
}

/// Appends what a [`Cell::Text`] is in a CSV.
#[doc(hidden)]
pub fn write_csv_text(text: &str, out: &mut Vec<u8>) {
    // Text that looks guarded already gets another apostrophe, so that a reader can always take one off.
    write_quoted(if starts_formula(text.trim_start_matches('\'')) { "'" } else { "" }, text, out);
}

fn write_quoted(guard: &str, text: &str, out: &mut Vec<u8>) {
    // A semicolon or a tab starts a new cell in some locales, and `#` would start a comment for our reader.
    let is_special = |byte: u8| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b';' | b'\t');
    let is_quoted = text.bytes().any(is_special) || text.trim_start().starts_with('#');
    out.extend(is_quoted.then_some(b'"'));
    out.extend_from_slice(guard.as_bytes());
    if is_quoted && text.contains('"') {
        out.extend_from_slice(text.replace('"', "\"\"").as_bytes());
    } else {
        out.extend_from_slice(text.as_bytes());
    }
    out.extend(is_quoted.then_some(b'"'));
}

fn starts_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// The bare value, with no quoting.
impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.as_text())
    }
}

impl From<Integer> for Cell {
    fn from(value: Integer) -> Self {
        Self::Integer(value)
    }
}

impl From<&Integer> for Cell {
    fn from(value: &Integer) -> Self {
        Self::Integer(value.clone())
    }
}

/// A count, such as a lag or a dimension.
impl From<usize> for Cell {
    fn from(value: usize) -> Self {
        Self::Number(value.to_string())
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_score_has_the_digits_of_the_standard_library() {
        let edges = (0..2_000_000).step_by(37).map(|halves| f64::from(halves) / 2e6);
        for value in edges.flat_map(|edge| [edge.next_down(), edge, edge.next_up(), edge * 1.000_000_7]) {
            assert_eq!(Cell::fixed(value, 6), Cell::Number(format!("{value:.6}")));
        }
    }
}
