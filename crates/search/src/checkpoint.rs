//! The checkpoint of a search: a small file that is replaced atomically, and an append-only journal of rows.
//!
//! The journal only grows, and is synced before the file that records its length and hash. So a crash at any moment
//! leaves a consistent pair, with at most a tail of the journal to drop. The journal also carries the lock.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use mwckit_runtime::{AtomicFile, Journal, JournalError};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use sha2::{Digest, Sha256};

use crate::hit::Found;
use crate::state::Snapshot;
use crate::{Error, Search, Shard};

const FORMAT: &str = "mwckit-search-checkpoint";
const VERSION: u32 = 1;
/// How every row of the journal starts.
const ROW_START: &[u8] = b"{\"position\":";
/// A crash loses at most a tenth of the run so far, or this, besides the blocks under way.
const LONGEST_INTERVAL: Duration = Duration::from_secs(60);

#[derive(Serialize, Deserialize)]
struct Envelope {
    format: String,
    version: u32,
    /// Of the text of `content`.
    sha256: String,
    content: Box<RawValue>,
}

#[derive(Serialize, Deserialize)]
struct Content {
    search: String,
    journal_bytes: u64,
    journal_sha256: String,
    state: Snapshot,
}

pub(crate) struct Checkpoint {
    path: PathBuf,
    identity: String,
    journal: Journal,
    journal_bytes: u64,
    journal_hash: Sha256,
    /// The position and the flag `finished` of what the file holds.
    saved: Option<(u128, bool)>,
    /// After a failed write the journal lacks rows that the state counts, so nothing more may be saved.
    broken: bool,
    opened: Instant,
    last_save: Instant,
}

fn refusal(path: &Path, cause: impl Into<String>) -> Error {
    Error::Checkpoint { path: path.to_owned(), cause: cause.into() }
}

fn damaged(path: &Path, how: &str) -> Error {
    refusal(path, format!("is damaged or is no checkpoint ({how}): restore it, or give another file to start afresh"))
}

/// The checked content of the file, if there is one.
fn read(path: &Path, identity: &str) -> Result<Option<Content>, Error> {
    let file = match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        file => file.map_err(|error| refusal(path, format!("cannot be read: {error}")))?,
    };
    let envelope: Envelope =
        serde_json::from_reader(BufReader::new(file)).map_err(|error| damaged(path, &error.to_string()))?;
    if envelope.format != FORMAT {
        return Err(damaged(path, "it is of another kind"));
    } else if envelope.version != VERSION {
        return Err(refusal(path, format!("has format version {}: use a newer mwckit", envelope.version)));
    } else if envelope.sha256 != format!("{:x}", Sha256::digest(envelope.content.get())) {
        return Err(damaged(path, "its checksum is wrong"));
    }
    let content: Content =
        serde_json::from_str(envelope.content.get()).map_err(|error| damaged(path, &error.to_string()))?;
    if content.search != identity {
        let cause = format!(
            "belongs to another search: repeat that one's flags, or give another file\n  stored: {}\n  asked:  {identity}",
            content.search.escape_debug()
        );
        return Err(refusal(path, cause));
    }
    Ok(Some(content))
}

impl Checkpoint {
    /// Locks the checkpoint and returns its state, or starts a new one. One that is refused is left untouched.
    pub(crate) fn open(path: &Path, search: &Search, shard: Shard) -> Result<(Self, Snapshot), Error> {
        let identity = format!("{}; shard {shard}", search.spec.identity());
        let unusable = |error: io::Error| refusal(path, format!("cannot be used: {error}"));
        let journal = Journal::open(path, ROW_START).map_err(|error| match error {
            // What is wrong with the checkpoint itself says more.
            JournalError::Foreign(_) => read(path, &identity).err().unwrap_or_else(|| refusal(path, error.to_string())),
            _ => refusal(path, error.to_string()),
        })?;
        let (mut file, journal_path) = (journal.file(), journal.path());
        let content = read(path, &identity)?;
        let journal_bytes = content.as_ref().map_or(0, |content| content.journal_bytes);
        let mut journal_hash = Sha256::new();
        file.rewind().and_then(|()| io::copy(&mut file.take(journal_bytes), &mut journal_hash)).map_err(unusable)?;
        if let Some(content) = &content {
            if content.journal_sha256 != format!("{:x}", journal_hash.clone().finalize()) {
                let fault = if journal.is_new() { "is missing" } else { "has changed" };
                return Err(damaged(path, &format!("{} {fault}", journal_path.display())));
            } else if content.state.ranked.iter().any(|found| found.position >= search.space.len()) {
                return Err(damaged(path, "a row lies outside the search"));
            }
        }
        file.set_len(journal_bytes).map_err(unusable)?;

        let saved = content.as_ref().map(|content| (content.state.next, content.state.finished));
        let snapshot = content.map(|content| content.state).unwrap_or_default();
        let now = Instant::now();
        let mut checkpoint = Self {
            path: path.to_owned(),
            identity,
            journal,
            journal_bytes,
            journal_hash,
            saved,
            broken: false,
            opened: now,
            last_save: now,
        };
        checkpoint.save(&snapshot)?;
        Ok((checkpoint, snapshot))
    }

    /// Hands over the rows of the journal, in order.
    pub(crate) fn replay(&self, mut visit: impl FnMut(Found) -> Result<(), Error>) -> Result<(), Error> {
        let unreadable = |error: io::Error| damaged(&self.path, &error.to_string());
        self.journal.file().rewind().map_err(unreadable)?;
        for line in BufReader::new(self.journal.file()).lines() {
            visit(serde_json::from_str(&line.map_err(unreadable)?).map_err(|error| unreadable(error.into()))?)?;
        }
        Ok(())
    }

    pub(crate) fn append(&mut self, rows: &[Found]) -> Result<(), Error> {
        self.write(|checkpoint| {
            let mut text = Vec::new();
            for row in rows {
                serde_json::to_writer(&mut text, row)?;
                text.push(b'\n');
            }
            checkpoint.journal_bytes += text.len() as u64;
            checkpoint.journal_hash.update(&text);
            checkpoint.journal.file().write_all(&text)
        })
    }

    pub(crate) fn is_due(&self) -> bool {
        self.last_save.elapsed() >= (self.opened.elapsed() / 10).min(LONGEST_INTERVAL)
    }

    pub(crate) fn save(&mut self, state: &Snapshot) -> Result<(), Error> {
        if self.broken || self.saved == Some((state.next, state.finished)) {
            return Ok(());
        }
        self.write(|checkpoint| {
            checkpoint.journal.file().sync_data()?;
            let content = serde_json::value::to_raw_value(&Content {
                search: checkpoint.identity.clone(),
                journal_bytes: checkpoint.journal_bytes,
                journal_sha256: format!("{:x}", checkpoint.journal_hash.clone().finalize()),
                state: state.clone(),
            })?;
            let sha256 = format!("{:x}", Sha256::digest(content.get()));
            let envelope = Envelope { format: FORMAT.to_owned(), version: VERSION, sha256, content };
            AtomicFile::replace(&checkpoint.path, (serde_json::to_string(&envelope)? + "\n").as_bytes())
        })?;
        self.saved = Some((state.next, state.finished));
        self.last_save = Instant::now();
        Ok(())
    }

    fn write(&mut self, action: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<(), Error> {
        action(self).map_err(|error| {
            self.broken = true;
            refusal(&self.path, format!("cannot be saved: {error}; what it held before is intact"))
        })
    }
}
