//! Reading one shard's file.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use sha2::{Digest, Sha256};

use super::{EXTRA_COLUMNS, Label, MARK, ShardError, Trailer, VERSION, checksum};

/// Rows read at once. The file is closed in between, so a merge may have more shards than the system has handles.
const ROWS_AT_ONCE: usize = 128;

/// A row with a base, a multiplier and a period of 2^25 bits each fits.
const MAX_LINE_BYTES: u64 = 1 << 25;

/// The next line without its end, and its length with that. A file that is no text must not fill the memory.
fn next_line(reader: &mut impl BufRead) -> io::Result<Option<(String, u64)>> {
    let mut line = Vec::new();
    let length = reader.take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? as u64;
    if length == MAX_LINE_BYTES {
        return Err(io::Error::other("it has a line of more than 32 MiB, so it is no shard"));
    }
    Ok((length > 0).then(|| (String::from_utf8_lossy(&line).trim_end_matches(['\n', '\r']).to_owned(), length)))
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
        let mut reader = BufReader::new(File::open(path).map_err(unreadable)?);
        let (header, offset) = next_line(&mut reader).map_err(unreadable)?.unwrap_or_default();
        let unfinished = || ShardError::about(path, "is unfinished: run its shard again, or resume it");
        let Some(columns) = header.trim_end().strip_suffix(EXTRA_COLUMNS) else {
            let no_shard = || ShardError::about(path, "is not the output of `mwckit search --shard I/N`");
            return Err(if header.is_empty() { unfinished() } else { no_shard() });
        };

        let mut hash = Sha256::new_with_prefix(format!("{}\n", header.trim_end()));
        let mut lines =
            std::iter::from_fn(|| next_line(&mut reader).map(|line| line.map(|(text, _)| text)).transpose());
        while let Some(line) = lines.next().transpose().map_err(unreadable)? {
            let Some(trailer) = line.strip_prefix(MARK) else {
                hash.update(line + "\n");
                continue;
            };
            #[derive(Deserialize)]
            struct Versioned {
                version: u32,
            }
            let Versioned { version } = serde_json::from_str(trailer).map_err(|_| unfinished())?;
            if version != VERSION {
                return Err(ShardError::about(path, format!("has format version {version}: use a newer mwckit")));
            }
            let Trailer { label, sha256, .. } = serde_json::from_str(trailer).map_err(|_| damaged(path))?;
            let goes_on = lines.any(|line| line.map_or(true, |line| !line.trim().is_empty()));
            if goes_on || label.index >= label.shards || checksum(hash, &label).map_err(unreadable)? != sha256 {
                return Err(damaged(path));
            }
            let columns = columns.split(',').map(str::to_owned).collect();
            return Ok(Self { path: path.to_owned(), label, columns, offset: Some(offset), rows: VecDeque::new() });
        }
        Err(unfinished())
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
        let mut reader = BufReader::new(File::open(&self.path).ok()?);
        reader.seek(SeekFrom::Start(offset)).ok()?;
        for _ in 0..ROWS_AT_ONCE {
            let (line, _) = next_line(&mut reader).ok()??;
            if line.starts_with(MARK) {
                self.offset = None;
                return Some(());
            }
            let mut cells: Vec<String> = line.trim_end().split(',').map(str::to_owned).collect();
            let score = cells.pop().filter(|score| !score.is_empty()).map_or(Some(0.0), |score| score.parse().ok())?;
            let position = cells.pop()?.parse().ok().filter(|_| cells.len() == self.columns.len())?;
            self.rows.push_back(ShardRow { cells, position, score });
        }
        self.offset = Some(reader.stream_position().ok()?);
        Some(())
    }
}

fn damaged(path: &Path) -> ShardError {
    ShardError::about(path, "was changed after it was written: restore it, or run its shard again")
}
