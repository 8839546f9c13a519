//! The journal beside a checkpoint: a file of rows that only grows, and that carries the checkpoint's lock.
//!
//! The checkpoint itself cannot carry it, since every save replaces that file.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::paths::{follow_links, is_same_inode};

/// Why a checkpoint cannot be locked. Each message goes on from "the checkpoint FILE".
#[derive(Debug)]
pub enum JournalError {
    /// It is a folder, a pipe or a device.
    NotAFile,
    /// Another run holds the lock.
    InUse,
    /// Another file has the journal's name.
    Foreign(PathBuf),
    /// The journal cannot be opened.
    Io(io::Error),
}

impl std::fmt::Display for JournalError {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::NotAFile => write!(out, "is no regular file"),
            Self::InUse => write!(out, "is in use by another run: wait for that one, or give another file"),
            Self::Foreign(path) => write!(
                out,
                "keeps its rows in {}, but that is another file: move it, or give the checkpoint another name",
                path.display()
            ),
            Self::Io(error) => write!(out, "cannot be used: {error}"),
        }
    }
}

impl std::error::Error for JournalError {}

/// An open, locked journal. One that this run made and never wrote to is removed again.
pub struct Journal {
    file: File,
    path: PathBuf,
    is_new: bool,
    /// The process that locked it.
    owner: u32,
}

impl Journal {
    /// The checkpoint's name with `.rows` added. It lies beside the file that a link leads to, so that every spelling
    /// of the checkpoint has the same lock.
    pub fn path_of(checkpoint: &Path) -> PathBuf {
        let mut name = follow_links(checkpoint).unwrap_or_else(|| checkpoint.to_owned()).into_os_string();
        name.push(".rows");
        name.into()
    }

    /// Locks a checkpoint, which need not exist yet. Every journal of its kind starts with `mark`.
    pub fn open(checkpoint: &Path, mark: &[u8]) -> Result<Self, JournalError> {
        let is_special = |path: &Path| fs::metadata(path).is_ok_and(|metadata| !metadata.is_file());
        let path = Self::path_of(checkpoint);
        if is_special(checkpoint) || follow_links(checkpoint).is_none() {
            return Err(JournalError::NotAFile);
        } else if is_special(&path) || path.is_symlink() && !fs::metadata(&path).is_ok_and(|to| to.len() > 0) {
            return Err(JournalError::Foreign(path));
        }
        let journal = Self::lock(path)?;
        let mut start = Vec::new();
        (&journal.file).take(mark.len() as u64).read_to_end(&mut start).map_err(JournalError::Io)?;
        if mark.starts_with(&start) { Ok(journal) } else { Err(JournalError::Foreign(journal.path.clone())) }
    }

    fn lock(path: PathBuf) -> Result<Self, JournalError> {
        loop {
            let is_new = !path.exists();
            let file = File::options().read(true).append(true).create(true).open(&path).map_err(JournalError::Io)?;
            // Any other failure means that the file system has no locks (ENOLCK, ENOSYS), as on some clusters. There a
            // checkpoint is still better than none.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Err(JournalError::InUse);
            }
            // The run before may have removed the file between our opening and our locking it.
            let opened = file.metadata().map_err(JournalError::Io)?;
            if fs::metadata(&path).is_ok_and(|named| is_same_inode(&opened, &named) != Some(false)) {
                return Ok(Self { file, path, is_new, owner: std::process::id() });
            }
        }
    }

    /// The file, open for reading and appending.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Its name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether it did not exist before.
    pub fn is_new(&self) -> bool {
        self.is_new
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if self.owner != std::process::id() {
            return;
        }
        if self.is_new && self.file.metadata().is_ok_and(|metadata| metadata.len() == 0) {
            let _ = fs::remove_file(&self.path);
        }
        // A forked child shares the open file, so closing it here would not be enough.
        let _ = self.file.unlock();
    }
}
