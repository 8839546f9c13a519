//! Keeps a file that mwckit did not write from being lost to an output of the same name.
//!
//! Each output is stamped with an extended attribute that holds its length and its time of change. So a rerun knows its
//! earlier result in any format, and knows if that was edited since.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

/// A longer first line is compared only this far.
const MAX_HEADING_BYTES: u64 = 4096;

/// Stamps the complete file `new`, and keeps the file at `target` under a free name unless it may be replaced.
pub(crate) fn stamp_and_keep(new: &File, new_path: &Path, target: &Path) -> io::Result<Option<PathBuf>> {
    let has_stamps = stamp_of(new).is_some_and(|stamp| attribute::set(new, &stamp));
    let is_lost = fs::metadata(target).is_ok_and(|old| old.is_file() && old.len() > 0)
        && !may_replace(target, new_path, has_stamps).unwrap_or(false);
    let failure = |error: io::Error| {
        io::Error::new(error.kind(), format!("it holds something else, and no backup can be made: {error}"))
    };
    is_lost.then(|| keep(target).map_err(failure)).transpose()
}

fn stamp_of(file: &File) -> Option<String> {
    let metadata = file.metadata().ok()?;
    let changed = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
    Some(format!("{} {}", metadata.len(), changed.as_nanos()))
}

/// On a file system without stamps, a file that has the new one's first line is taken for an earlier result.
fn may_replace(old: &Path, new: &Path, has_stamps: bool) -> io::Result<bool> {
    let old = File::open(old)?;
    if stamp_of(&old).is_some_and(|stamp| attribute::is(&old, &stamp)) {
        return Ok(true);
    }
    let new = File::open(new)?;
    if has_stamps { have_same_bytes(old, new) } else { Ok(heading(old)? == heading(new)?) }
}

fn have_same_bytes(one: File, other: File) -> io::Result<bool> {
    if one.metadata()?.len() != other.metadata()?.len() {
        return Ok(false);
    }
    let mut one = BufReader::new(one);
    let mut other = BufReader::new(other);
    let mut expected = Vec::new();
    loop {
        let chunk = one.fill_buf()?;
        expected.resize(chunk.len(), 0);
        other.read_exact(&mut expected)?;
        if chunk.is_empty() || chunk != expected {
            return Ok(chunk.is_empty());
        }
        one.consume(expected.len());
    }
}

/// The first line without its spaces, which in aligned text depend on the rows.
fn heading(file: File) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    BufReader::new(file).take(MAX_HEADING_BYTES).read_until(b'\n', &mut line)?;
    line.retain(|byte| *byte != b' ');
    Ok(line)
}

/// Gives the file a second name, the first free one of `FILE.bak`, `FILE.bak2` and so on.
fn keep(path: &Path) -> io::Result<PathBuf> {
    let mut number = 1;
    loop {
        let mut name = path.as_os_str().to_owned();
        name.push(if number == 1 { ".bak".to_owned() } else { format!(".bak{number}") });
        let backup = PathBuf::from(name);
        match fs::hard_link(path, &backup).or_else(|_| copy_to_new(path, &backup)) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            kept => return kept.map(|()| backup),
        }
    }
}

/// For a file system without hard links.
fn copy_to_new(from: &Path, to: &Path) -> io::Result<()> {
    let copy = File::create_new(to)?;
    fs::copy(from, to).and_then(|_| copy.sync_all()).inspect_err(|_| drop(fs::remove_file(to)))
}

#[cfg(target_os = "linux")]
mod attribute {
    use std::fs::File;

    use rustix::fs::{XattrFlags, fgetxattr, fsetxattr};

    const NAME: &str = "user.mwckit";

    /// Whether the file system took it.
    pub(super) fn set(file: &File, value: &str) -> bool {
        fsetxattr(file, NAME, value.as_bytes(), XattrFlags::empty()).is_ok()
    }

    pub(super) fn is(file: &File, value: &str) -> bool {
        let mut found = vec![0; value.len()];
        fgetxattr(file, NAME, &mut found[..]).is_ok() && found == value.as_bytes()
    }
}

#[cfg(not(target_os = "linux"))]
mod attribute {
    use std::fs::File;

    pub(super) fn set(_: &File, _: &str) -> bool {
        false
    }

    pub(super) fn is(_: &File, _: &str) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_stamps_the_first_line_decides() {
        let folder = tempfile::tempdir().unwrap();
        let old = folder.path().join("old");
        let new = folder.path().join("new");
        fs::write(&new, "lag  multiplier\n  1       18000\n").unwrap();
        for (text, is_ours) in [("lag     multiplier\n  2  1234567890123\n", true), ("fn main(){}\n", false)] {
            fs::write(&old, text).unwrap();
            assert_eq!(may_replace(&old, &new, false).unwrap(), is_ours);
            assert!(!may_replace(&old, &new, true).unwrap());
        }
    }
}
