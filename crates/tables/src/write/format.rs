//! The formats of a table, and the extensions that name them.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::destination::is_gzip_name;

/// How a table is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Aligned columns, for people.
    #[default]
    Table,
    /// A header line, then a line a row.
    Csv,
    /// `{"format": "mwckit-<kind>", "version": 1, "rows": [{column: value}]}`.
    Json,
}

/// A name that is no [`Format`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("choose table, csv or json")]
pub struct UnknownFormat;

impl Format {
    /// The format that a file's extension names, if any.
    pub fn of_path(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }
}

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let mut formats = [Self::Table, Self::Csv, Self::Json].into_iter();
        formats.find(|format| format.to_string().eq_ignore_ascii_case(name)).ok_or(UnknownFormat)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Table => "table",
            Self::Csv => "csv",
            Self::Json => "json",
        })
    }
}

/// A [`Format`], or the markup of a document. It is a type of its own because [`Format`] may get no new variant.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    #[default]
    Table,
    Csv,
    Json,
    Markdown,
    Latex,
}

impl TableFormat {
    /// The format that a file's extension names, if any.
    pub fn of_path(path: &Path) -> Option<Self> {
        format_extension(path)?.parse().ok()
    }
}

impl From<Format> for TableFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Table => Self::Table,
            Format::Csv => Self::Csv,
            Format::Json => Self::Json,
        }
    }
}

impl FromStr for TableFormat {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name.to_ascii_lowercase().as_str() {
            "markdown" | "md" => Ok(Self::Markdown),
            "latex" | "tex" => Ok(Self::Latex),
            _ => name.parse::<Format>().map(Self::from).map_err(|_| "choose table, csv, json, markdown or latex"),
        }
    }
}

/// The extension that says what a file holds: `csv` for both `a.csv` and `a.csv.gz`.
#[doc(hidden)]
pub fn format_extension(path: &Path) -> Option<&str> {
    let name = if is_gzip_name(path) { Path::new(path.file_stem()?) } else { path };
    name.extension()?.to_str()
}
