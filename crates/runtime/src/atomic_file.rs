//! A file that appears under its name only when it is complete: written aside, synced, then renamed.
//!
//! On Linux the file has no name while it is written (`O_TMPFILE`), so not even SIGKILL leaves it behind. Where the file
//! system cannot do that, it has a name of its own, and the next writer removes what a killed one left.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::paths::{folder_of, follow_links};
use crate::{backup, temporary_name};

/// The temporary files of this process that have a name.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the temporary files of this process, and calls `exit` before another can be made.
pub fn remove_unfinished_files(exit: impl FnOnce()) {
    let paths = unfinished();
    paths.iter().for_each(|path| drop(fs::remove_file(path)));
    exit();
}

/// A file that is being written. Unless it is committed, it leaves no trace.
pub struct AtomicFile {
    file: File,
    target: PathBuf,
    /// None while the file has no name.
    temporary: Option<PathBuf>,
}

impl AtomicFile {
    /// Starts a file that will replace what `path` leads to. It fails now if that could not be done.
    pub fn create(path: &Path) -> io::Result<Self> {
        Self::create_with(path, anonymous::create)
    }

    /// Replaces what `path` leads to by `bytes`.
    pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut file = Self::create(path)?;
        file.write_all(bytes)?;
        file.commit()
    }

    fn create_with(path: &Path, anonymous: fn(&Path) -> Option<File>) -> io::Result<Self> {
        let target = follow_links(path).ok_or_else(|| io::Error::other("it leads to no regular file"))?;
        let existing = fs::metadata(&target).ok();
        if existing.is_some() {
            // Renaming would replace even a file that the user may not write.
            File::options().append(true).open(&target)?;
        }
        let (file, temporary) = match anonymous(folder_of(&target)) {
            Some(file) => (file, None),
            None => {
                temporary_name::remove_abandoned(&target);
                let create = |path: &Path| File::options().write(true).create_new(true).open(path);
                claim_name(&target, create).map(|(file, path)| (file, Some(path)))?
            }
        };
        // The lock tells other writers that this file is in use. Not every file system has locks.
        let _ = file.try_lock();
        let this = Self { file, target, temporary };
        existing.map_or(Ok(()), |metadata| this.file.set_permissions(metadata.permissions()))?;
        Ok(this)
    }

    /// Syncs the file to the disk, and gives it its name.
    pub fn commit(self) -> io::Result<()> {
        self.publish(false).map(drop)
    }

    /// As [`AtomicFile::commit`], but a file of that name that mwckit did not write is kept. Returns where.
    pub fn commit_with_backup(self) -> io::Result<Option<PathBuf>> {
        self.publish(true)
    }

    fn publish(mut self, with_backup: bool) -> io::Result<Option<PathBuf>> {
        self.file.sync_all()?;
        let temporary = match &self.temporary {
            Some(path) => path,
            None => self.temporary.insert(claim_name(&self.target, |path| anonymous::link(&self.file, path))?.1),
        };
        let kept = if with_backup { backup::stamp_and_keep(&self.file, temporary, &self.target)? } else { None };
        let mut unfinished = unfinished();
        fs::rename(temporary, &self.target)?;
        unfinished.retain(|path| path != temporary);
        drop(unfinished);
        self.temporary = None;
        // This makes the new name durable. Not every system can sync a folder, and the file is in place by now.
        let _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(kept)
    }
}

/// Makes a file under a new temporary name.
fn claim_name<T>(target: &Path, make: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<(T, PathBuf)> {
    let mut unfinished = unfinished();
    let path = temporary_name::fresh(target);
    let made = make(&path)?;
    unfinished.push(path.clone());
    Ok((made, path))
}

impl Drop for AtomicFile {
    fn drop(&mut self) {
        if let Some(temporary) = &self.temporary {
            let mut unfinished = unfinished();
            let _ = fs::remove_file(temporary);
            unfinished.retain(|path| path != temporary);
        }
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

#[cfg(target_os = "linux")]
mod anonymous {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    fn descriptor_path(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    /// None if the file system has no such files, or if there is no /proc through which to name one later.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let file = open(folder, OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC, Mode::from_raw_mode(0o666));
        file.ok().map(File::from).filter(|file| descriptor_path(file).exists())
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(linkat(CWD, descriptor_path(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod anonymous {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One test, since `remove_unfinished_files` acts on the whole process.
    #[test]
    fn named_temporary_files_neither_collide_nor_pile_up() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("out");
        let start = || AtomicFile::create_with(&target, |_| None).unwrap();
        let count = || folder.path().read_dir().unwrap().count();

        let mut first = start();
        // Here the lock is lost, as if the second writer ran on another node.
        first.file.unlock().unwrap();
        let mut second = start();
        first.write_all(b"first").and_then(|()| second.write_all(b"second")).unwrap();
        first.commit().unwrap();
        assert_eq!((fs::read_to_string(&target).unwrap().as_str(), count()), ("first", 2));
        remove_unfinished_files(|| assert_eq!(count(), 1));
    }
}
