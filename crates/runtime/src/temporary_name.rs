//! The names of files that are being written: `.mwckit-OWNER-PROCESS-RANDOM.part`.
//!
//! No name is given out twice, so a writer can only ever publish its own bytes. OWNER is a hash of the final name and of
//! the running system, since neither a process number nor, on Lustre, a lock means anything on another node.

use std::fs::{self, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::paths::folder_of;

const SUFFIX: &str = ".part";

/// What tells this boot of this machine, and this container, from all others. None where there is no `/proc`.
static SYSTEM: LazyLock<Option<(String, PathBuf)>> = LazyLock::new(|| {
    fs::read_to_string("/proc/sys/kernel/random/boot_id").ok().zip(fs::read_link("/proc/self/ns/pid").ok())
});

/// The targets whose folder was searched. Listing a large folder at each save of a checkpoint would be slow.
static SEARCHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn prefix(target: &Path) -> String {
    let owner = BuildHasherDefault::<DefaultHasher>::default().hash_one((target.file_name(), &*SYSTEM));
    format!(".mwckit-{owner:016x}-")
}

/// A new name beside `target`.
pub(crate) fn fresh(target: &Path) -> PathBuf {
    of_process(target, std::process::id())
}

fn of_process(target: &Path, process: u32) -> PathBuf {
    let random = RandomState::new().hash_one(process);
    folder_of(target).join(format!("{}{process}-{random:016x}{SUFFIX}", prefix(target)))
}

/// Removes what killed writers of `target` left on this system. Only the first call for a target looks.
pub(crate) fn remove_abandoned(target: &Path) {
    let mut searched = SEARCHED.lock().unwrap_or_else(PoisonError::into_inner);
    if SYSTEM.is_none() || searched.iter().any(|earlier| earlier == target) {
        return;
    }
    searched.push(target.to_owned());
    let prefix = prefix(target);
    for entry in fs::read_dir(folder_of(target)).into_iter().flatten().flatten() {
        if is_abandoned(&entry.path(), &prefix) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Whether the file's writer has ended, and its lock can be had. A lock that fails, for any cause, proves nothing.
fn is_abandoned(path: &Path, prefix: &str) -> bool {
    let numbers = path.file_name().and_then(|name| name.to_str()?.strip_prefix(prefix)?.strip_suffix(SUFFIX));
    let Some((process, _)) = numbers.and_then(|numbers| numbers.split_once('-')) else { return false };
    !Path::new("/proc").join(process).exists()
        && fs::symlink_metadata(path).is_ok_and(|metadata| metadata.is_file())
        && File::options().append(true).open(path).is_ok_and(|file| file.try_lock().is_ok())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    /// Linux gives no process a number above 2^22.
    const ENDED: u32 = 1 << 23;

    #[test]
    fn only_the_unlocked_file_of_an_ended_process_of_this_system_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("out");
        let killed = of_process(&target, ENDED);
        let locked = of_process(&target, ENDED);
        let running = fresh(&target);
        let elsewhere = folder.path().join(format!(".mwckit-0123456789abcdef-{ENDED}-0{SUFFIX}"));
        let paths = [killed, locked, running, elsewhere];
        let files = paths.each_ref().map(|path| File::create_new(path).unwrap());
        files[1].lock().unwrap();

        remove_abandoned(&target);
        assert_eq!(paths.map(|path| path.exists()), [false, true, true, true]);
    }
}
