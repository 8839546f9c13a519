//! Reading one shard's file.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use serde::Deserialize;
use sha2::{Digest, Sha256};

use super::{EXTRA_COLUMNS, Label, MARK, ShardError, TRAILER_COLUMN, Trailer, VERSION, checksum};

/// Rows read at once. The file is closed in between, so a merge may have more shards than the system has handles.
const ROWS_AT_ONCE: usize = 128;

/// A row with a base, a multiplier and a period of 2^25 bits each fits.
const MAX_LINE_BYTES: u64 = 1 << 25;

const MAX_UNPACKED_BYTES: u64 = 1 << 30;

/// The next line without its end, and its length with that. A file that is no text must not fill the memory.
fn next_line(reader: &mut impl BufRead) -> io::Result<Option<(String, u64)>> {
    let mut line = Vec::new();
    let length = reader.take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? as u64;
    if length == MAX_LINE_BYTES {
        return Err(io::Error::other("it has a line of more than 32 MiB, so it is no shard"));
    }
    Ok((length > 0).then(|| (String::from_utf8_lossy(&line).trim_end_matches(['\n', '\r']).to_owned(), length)))
}

/// A line of either version: its cells up to `rank_score`, if it has any, and the JSON of a trailer.
fn split_line(line: &str, has_trailer_column: bool) -> (Option<&str>, Option<String>) {
    if !has_trailer_column {
        return line.strip_prefix(MARK).map_or((Some(line), None), |json| (None, Some(json.to_owned())));
    }
    let trailer = line.split_once(",\"").and_then(|(cells, rest)| Some((cells, rest.strip_prefix(MARK)?)));
    match trailer {
        Some((cells, json)) => (Some(cells), Some(json.trim_end().trim_end_matches('"').replace("\"\"", "\""))),
        None => (Some(line.strip_suffix(',').unwrap_or(line)), None),
    }
}

/// The content of a gzipped shard, in a temporary file. None for any other shard.
fn unpack(path: &Path) -> io::Result<Option<File>> {
    let mut packed = BufReader::new(File::open(path)?);
    if !packed.fill_buf()?.starts_with(b"\x1f\x8b") {
        return Ok(None);
    }
    let mut unpacked = tempfile::tempfile()?;
    if io::copy(&mut MultiGzDecoder::new(packed).take(MAX_UNPACKED_BYTES), &mut unpacked)? == MAX_UNPACKED_BYTES {
        return Err(io::Error::other("it unpacks to 1 GiB or more, so unpack it first"));
    }
    Ok(Some(unpacked))
}

fn reader_at(path: &Path, unpacked: Option<&File>, offset: u64) -> io::Result<BufReader<File>> {
    let mut file = unpacked.map_or_else(|| File::open(path), File::try_clone)?;
    file.seek(SeekFrom::Start(offset))?;
    Ok(BufReader::new(file))
}

/// One row of a shard.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShardRow {
    /// The cells that a single run prints.
    pub cells: Vec<String>,
    /// Its place in the scan order.
    pub position: u128,
    /// Its exact score in a ranking, and 0 in a listing.
    pub score: f64,
}

/// A finished shard whose checksum holds.
#[derive(Debug)]
pub struct ShardFile {
    pub(super) path: PathBuf,
    unpacked: Option<File>,
    /// Version 1 has none.
    has_trailer_column: bool,
    label: Label,
    columns: Vec<String>,
    /// Where the unread rows start; `None` after the last.
    offset: Option<u64>,
    rows: VecDeque<ShardRow>,
}

impl ShardFile {
    pub(super) fn open(path: &Path) -> Result<Self, ShardError> {
        let unreadable = |error: io::Error| ShardError::about(path, format!("cannot be read: {error}"));
        // A shard is read twice, which a pipe does not allow.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(ShardError::about(path, "is no regular file: give the files that the shards were written to"));
        }
        let unpacked = unpack(path).map_err(unreadable)?;
        let mut reader = reader_at(path, unpacked.as_ref(), 0).map_err(unreadable)?;
        let (first_line, offset) = next_line(&mut reader).map_err(unreadable)?.unwrap_or_default();
        let unfinished = || ShardError::about(path, "is unfinished: run its shard again, or resume it");
        let first_line = first_line.trim_end();
        let has_trailer_column = !first_line.ends_with(EXTRA_COLUMNS);
        let (header, mut trailer) = split_line(first_line, has_trailer_column);
        let header = header.unwrap_or_default();
        let header = header.strip_suffix(&format!(",{TRAILER_COLUMN}")).unwrap_or(header);
        let Some(columns) = header.strip_suffix(EXTRA_COLUMNS) else {
            let no_shard = || ShardError::about(path, "is not the output of `mwckit search --shard I/N`");
            return Err(if header.is_empty() { unfinished() } else { no_shard() });
        };
        let offset = trailer.is_none().then_some(offset);

        let mut hash = Sha256::new_with_prefix(format!("{header}\n"));
        let mut lines =
            std::iter::from_fn(|| next_line(&mut reader).map(|line| line.map(|(text, _)| text)).transpose());
        let trailer = loop {
            if let Some(trailer) = trailer {
                break trailer;
            }
            let line = lines.next().ok_or_else(unfinished)?.map_err(unreadable)?;
            let (cells, json) = split_line(&line, has_trailer_column);
            if let Some(cells) = cells {
                hash.update(format!("{cells}\n"));
            }
            trailer = json;
        };

        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let Versioned { version } = serde_json::from_str(&trailer).map_err(|_| unfinished())?;
        if !(1..=VERSION).contains(&version) {
            return Err(ShardError::about(path, format!("has format version {version}: use a newer mwckit")));
        }
        let Trailer { label, sha256, .. } = serde_json::from_str(&trailer).map_err(|_| damaged(path))?;
        let goes_on = lines.any(|line| line.map_or(true, |line| !line.trim().is_empty()));
        if goes_on || label.index >= label.shards || checksum(hash, &label).map_err(unreadable)? != sha256 {
            return Err(damaged(path));
        }
        let columns = columns.split(',').map(str::to_owned).collect();
        Ok(Self { path: path.to_owned(), unpacked, has_trailer_column, label, columns, offset, rows: VecDeque::new() })
    }

    /// Whose shard it is.
    pub fn label(&self) -> &Label {
        &self.label
    }

    /// The columns that a single run prints.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The next row, in the order written.
    pub fn next_row(&mut self) -> Result<Option<ShardRow>, ShardError> {
        if self.rows.is_empty()
            && let Some(offset) = self.offset
        {
            self.refill(offset).ok_or_else(|| damaged(&self.path))?;
        }
        Ok(self.rows.pop_front())
    }

    fn refill(&mut self, offset: u64) -> Option<()> {
        let mut reader = reader_at(&self.path, self.unpacked.as_ref(), offset).ok()?;
        for _ in 0..ROWS_AT_ONCE {
            let (line, _) = next_line(&mut reader).ok()??;
            let (cells, trailer) = split_line(&line, self.has_trailer_column);
            if let Some(cells) = cells {
                self.rows.push_back(self.parse_row(cells)?);
            }
            if trailer.is_some() {
                self.offset = None;
                return Some(());
            }
        }
        self.offset = Some(reader.stream_position().ok()?);
        Some(())
    }

    fn parse_row(&self, line: &str) -> Option<ShardRow> {
        let mut cells: Vec<String> = line.split(',').map(|cell| cell.trim().to_owned()).collect();
        let score = cells.pop().filter(|score| !score.is_empty()).map_or(Some(0.0), |score| score.parse().ok())?;
        let position = cells.pop()?.parse().ok().filter(|_| cells.len() == self.columns.len())?;
        Some(ShardRow { cells, position, score })
    }
}

fn damaged(path: &Path) -> ShardError {
    ShardError::about(path, "was changed after it was written: restore it, or run its shard again")
}
