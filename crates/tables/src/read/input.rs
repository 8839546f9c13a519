//! The one reader of generators: finds a file's format, and yields its rows one at a time.

use std::fmt;
use std::path::Path;

use super::contents::Contents;
use super::decode::Decoding;
use super::error::{Cause, ReadError};
use super::options::InputOptions;
use super::row::Row;
use super::source::{Source, input_name};
use super::survey::Survey;
use super::table::Table;
use super::{archive, delimited, json, layouts, list, npy, summary};
use crate::gpu::{GpuError, Layout};

/// A file of generators in any format, which can be walked any number of times in constant memory.
///
/// ```
/// use mwckit_tables::read::{Input, InputOptions};
///
/// let mut options = InputOptions::default();
/// options.fill.push(("base", "2^16".to_owned()));
/// let input = Input::from_bytes("mine.txt", b"18000\n36969\n".to_vec(), &options)?;
/// let mut moduli = Vec::new();
/// input.for_each(|row| {
///     moduli.push(row.generator()?.modulus().clone());
///     Ok::<(), Box<dyn std::error::Error>>(())
/// })?;
/// assert_eq!(moduli, [1_179_647_999_u32, 2_422_800_383]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Input {
    source: Source<'static>,
    contents: Contents,
    summary: String,
    format: Format,
}

#[derive(Clone, Copy, Debug)]
enum Format {
    Table { encoding_guessed: bool },
    List,
    Gpu(Layout),
}

impl Input {
    /// Opens a file, or standard input for `-`, and reads it through once.
    ///
    /// A pipe or an archive is copied, and to an anonymous temporary file if it is large.
    pub fn open(path: &Path, options: &InputOptions) -> Result<Self, ReadError> {
        let name = input_name(path);
        let is_binary = path.extension().is_some_and(|extension| extension == "bin") && options.layout.is_none();
        let with_hint = |cause| match cause {
            Cause::NotText(_) | Cause::NoHeader(_) if is_binary => Cause::MayBeU32le(Box::new(cause)),
            _ => cause,
        };
        let input = Source::open(path).and_then(|source| Self::new(&name, source, options));
        input.map_err(|cause| with_hint(cause).of(&name))
    }

    /// As [`Input::open`], from bytes. Messages call them `name`.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &InputOptions) -> Result<Self, ReadError> {
        Self::new(name, Source::Memory(bytes.into()), options).map_err(|cause| cause.of(name))
    }

    fn new(name: &str, source: Source<'static>, options: &InputOptions) -> Result<Self, Cause> {
        let source = archive::gunzip(source)?;
        let source = archive::npz_array(&source)?.unwrap_or(source);
        let (format, survey) = survey(&source, options)?;
        let layout = if let Format::Gpu(layout) = format { Some(layout) } else { None };
        let contents = Contents::new(name, &source, survey, options.job(), layout, options)?;
        if layout.is_some() && contents.census.row_count == 0 {
            return Err(GpuError::Empty.into());
        }
        let summary = summary::of(&contents, options.job(), matches!(format, Format::Table { encoding_guessed: true }));
        Ok(Self { source, contents, summary, format })
    }

    /// Its name in messages.
    pub fn name(&self) -> &str {
        &self.contents.header.file
    }

    /// How many rows [`Input::for_each`] visits, bad ones among them.
    pub fn row_count(&self) -> u64 {
        self.contents.census.row_count
    }

    /// Whether its rows have such a column: from the file, from its layout or from a flag.
    pub fn has_column(&self, column: &str) -> bool {
        self.contents.header.position(column).is_some()
    }

    /// The t of each column that is headed `f3`, `f_3` or the like, rising.
    #[doc(hidden)]
    pub fn score_dimensions(&self) -> Vec<usize> {
        let dimension = |name: &String| super::fold_name(name).strip_prefix('f')?.parse().ok();
        let mut dimensions: Vec<usize> = self.columns().iter().filter_map(dimension).collect();
        dimensions.sort_unstable();
        dimensions
    }

    /// Fails if a heading may be that of a score, and is not plainly so.
    #[doc(hidden)]
    pub fn check_score_headings(&self) -> Result<(), ReadError> {
        super::doubts::refuse_unchecked_scores(&self.contents.header).map_err(|cause| cause.of(self.name()))
    }

    /// Whether it is a table that was not Unicode and was read as Windows-1252, which may garble accented names.
    pub fn encoding_guessed(&self) -> bool {
        matches!(self.format, Format::Table { encoding_guessed: true })
    }

    /// Whether it is a bare list, source code or a NumPy array, which names no columns and implies no base.
    pub fn is_list(&self) -> bool {
        matches!(self.format, Format::List)
    }

    /// Choices that were made in reading it, which the user should hear of. Each is a clause to follow its name.
    pub fn notes(&self) -> &[String] {
        &self.contents.survey.notes
    }

    /// What was taken from it, for one note: the lines, the columns that are used and ignored, the defaults that fill
    /// gaps, the rows that are skipped or repeated, and its [`Input::notes`].
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// The names of its own columns, as written.
    pub fn columns(&self) -> &[String] {
        self.contents.header.names()
    }

    /// All its rows at once, in at most 1 GiB.
    pub fn into_table(self) -> Result<Table, ReadError> {
        let table = Table::collect(&self.contents, &self.source, self.encoding_guessed());
        table.map_err(|cause| cause.of(self.name()))
    }

    /// Visits the rows in order, until `visit` fails. A bad row is visited too, and its methods give the error.
    pub fn for_each<E: From<ReadError>>(&self, mut visit: impl FnMut(Row) -> Result<(), E>) -> Result<(), E> {
        let (mut failure, mut count) = (None, 0);
        let walked = self.contents.walk(&self.source, &mut |record| {
            count += 1;
            failure = visit(Row::new(&self.contents.header, record)).err();
            if failure.is_some() { Err(Cause::Stopped) } else { Ok(()) }
        });
        let cause = match (failure, walked) {
            (Some(failure), _) => return Err(failure),
            (None, Ok(())) if count == self.row_count() => return Ok(()),
            (None, Ok(())) => Cause::Refused("changed while it was being read".to_owned()),
            (None, Err(cause)) => cause,
        };
        Err(cause.of(self.name()).into())
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Input");
        fields.field("name", &self.name()).field("format", &self.format).field("row_count", &self.row_count());
        fields.finish_non_exhaustive()
    }
}

fn survey(source: &Source, options: &InputOptions) -> Result<(Format, Survey), Cause> {
    let has_fields = !options.fields.is_empty();
    let head = source.head(4096)?;
    // Beside a base, any three numbers on a line are more likely a list than a damaged line of CUDAMCML's.
    let has_base = options.fill.iter().any(|(column, _)| *column == "base");
    let is_likely = |layout: &Layout| {
        *layout != Layout::Cudamcml || (!has_fields && layouts::starts_with_modulus(&head, !has_base))
    };
    let layout = options.layout.or_else(|| Layout::detect(&head).filter(is_likely));
    let is_array = head.starts_with(npy::MAGIC);
    if has_fields && (is_array || layout.is_some()) {
        return Err(Cause::Refused("has a layout of its own, and --fields is for text: leave it out".to_owned()));
    }
    if is_array {
        return Ok((Format::List, npy::survey(source)?));
    }
    if let Some(layout) = layout {
        return Ok((Format::Gpu(layout), layouts::survey(source, layout)?));
    }
    let decoding = Decoding::detect(source)?;
    let table = Format::Table { encoding_guessed: decoding.is_guessed() };
    let known = options.job().known;
    let mut top = None;
    match json::start(source, decoding)? {
        _ if has_fields => {}
        Some(start) => {
            if let Some(survey) = json::survey(source, decoding, start)? {
                return Ok((table, survey));
            }
        }
        None => top = delimited::find_header(source, decoding, known, options.lines.as_ref())?,
    }
    if top.as_ref().is_none_or(|top| top.may_be_code)
        && let Some(survey) = list::survey(source, decoding, options)?
    {
        return Ok((Format::List, survey));
    }
    let top = top.ok_or_else(|| Cause::NoHeader(known.join(", ") + "; nor is it a list of numbers"))?;
    let last_line = options.lines.as_ref().map_or(usize::MAX, |lines| *lines.end());
    Ok((table, delimited::survey(decoding, top, last_line)))
}
