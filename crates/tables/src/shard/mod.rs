//! The output of one shard of a search.
//!
//! It is the search's CSV with three more columns: `position`, `rank_score` and `shard`. The last is empty but for the
//! last cell of the file, the trailer `# mwckit-shard {...}`, which says whose shard it is. A file without it is
//! unfinished. So any reader of CSV finds the rows and nothing else. No other cell holds a comma or a quote.
//!
//! Version 1 had no column `shard`, and its trailer was a line of its own.

mod read;
mod set;

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub use read::{ShardFile, ShardRow};
pub use set::{ShardError, open_all};

use crate::write::Cell;

const MARK: &str = "# mwckit-shard ";
const VERSION: u32 = 2;
const EXTRA_COLUMNS: &str = ",position,rank_score";
const TRAILER_COLUMN: &str = "shard";

/// What a merge must know about a shard.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Label {
    /// A text that only the shards of one search share.
    pub search: String,
    /// I, from 0.
    pub index: u32,
    /// N.
    pub shards: u32,
    /// The number of rows that a listing stops at.
    pub count: Option<u64>,
    /// The number of rows that a ranking keeps. A listing has none.
    pub top: Option<usize>,
    /// Whether every hit is a safe prime.
    pub safe_primes: bool,
    /// The position of the first undecided candidate.
    pub first_undecided: Option<u128>,
    /// The best score of an undecided candidate.
    pub best_undecided: Option<f64>,
    /// The counts of the stages: candidates, sieved, probable, proved.
    pub counts: [u128; 4],
}

#[derive(Serialize, Deserialize)]
struct Trailer {
    version: u32,
    label: Label,
    /// Of the lines without the column `shard`, each ended by a line feed, and then of the label as JSON.
    sha256: String,
}

fn checksum(mut lines: Sha256, label: &Label) -> io::Result<String> {
    lines.update(serde_json::to_vec(label)?);
    Ok(format!("{:x}", lines.finalize()))
}

/// Writes a shard's file row by row.
pub struct ShardWriter<W> {
    out: W,
    hash: Sha256,
    /// The latest line, which waits for its last cell.
    held: String,
    /// The held line's last cell, should another line follow.
    last_cell: &'static str,
}

impl<W: Write> ShardWriter<W> {
    /// Starts with the header.
    pub fn new(out: W, columns: &[String]) -> io::Result<Self> {
        let held = columns.join(",") + EXTRA_COLUMNS;
        Ok(Self { out, hash: Sha256::new_with_prefix(format!("{held}\n")), held, last_cell: TRAILER_COLUMN })
    }

    /// Adds a row with its place in the scan order and, in a ranking, its exact score.
    pub fn row(&mut self, cells: &[Cell], position: u128, score: Option<f64>) -> io::Result<()> {
        writeln!(self.out, "{},{}", self.held, std::mem::take(&mut self.last_cell))?;
        let texts: Vec<String> = cells.iter().map(Cell::to_string).collect();
        let score = score.map(|score| format!("{score:e}")).unwrap_or_default();
        self.held = format!("{},{position},{score}", texts.join(","));
        self.hash.update(&self.held);
        self.hash.update("\n");
        Ok(())
    }

    /// Shows the rows so far, but for the latest.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Marks the shard as finished, and gives the output back.
    pub fn finish(mut self, label: Label) -> io::Result<W> {
        let trailer = Trailer { version: VERSION, sha256: checksum(self.hash, &label)?, label };
        writeln!(self.out, "{},\"{MARK}{}\"", self.held, serde_json::to_string(&trailer)?.replace('"', "\"\""))?;
        Ok(self.out)
    }
}
