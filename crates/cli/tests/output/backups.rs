//! No output costs a file that mwckit did not write, and no run publishes another's bytes.

use std::fs;
use std::io::Write;
use std::time::{Duration, Instant};

use crate::harness::{Run, Runs, bash, run_in};
use crate::{names, read};

const MINE: &str = "fn main(){}\n";

#[test]
fn a_foreign_file_is_kept_once_and_a_rerun_leaves_nothing_more() {
    for (command, other_flags) in [
        ("new --word-bits 16 --state-bits 32", "--seed 1"),
        ("emit --preset mwc40", "--generator"),
        ("search --base 2^32 --count 2", "--from 2^31"),
        ("verify --base 2^16 --multiplier 18000 --format csv", "--primality prime"),
        ("certify --base 2^16 --multiplier 18000", "--lag 2"),
        ("stream --preset mwc40 --count 9 --format raw", "--seed 1"),
    ] {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        fs::write(folder.join("main.rs"), MINE).unwrap();
        run_in(folder, &format!("{command} -o main.rs")).expect(0, "the earlier main.rs is kept as main.rs.bak,");
        let first = fs::read(folder.join("main.rs")).unwrap();
        run_in(folder, &format!("{command} {other_flags} -o main.rs")).success();
        assert_ne!(fs::read(folder.join("main.rs")).unwrap(), first, "{command}");
        assert_eq!(names(folder), ["main.rs", "main.rs.bak"], "{command}");
        assert_eq!(read(folder, "main.rs.bak"), MINE);
    }
}

#[test]
fn an_edited_result_is_kept_and_no_backup_replaces_another() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    fs::write(folder.join("rng.rs.bak"), MINE).unwrap();
    run_in(folder, "emit --preset mwc40 -o rng.rs").success();
    fs::File::options().append(true).open(folder.join("rng.rs")).unwrap().write_all(MINE.as_bytes()).unwrap();
    run_in(folder, "emit --preset mwc40 -o rng.rs").expect(0, "kept as rng.rs.bak2,");
    assert_eq!(read(folder, "rng.rs.bak"), MINE);
    assert_eq!(read(folder, "rng.rs.bak2"), read(folder, "rng.rs") + MINE);
}

#[test]
fn nothing_is_kept_where_nothing_would_be_lost() {
    let scratch = tempfile::tempdir().unwrap();
    let script = "set -e; touch empty; mwckit presets -o empty; mwckit presets > same; mwckit presets -o same
        echo mine > failed; ! mwckit emit --base 2^16 --multiplier 18001 --lang c -o failed
        for run in 1 2; do mwckit verify --preset mwc40 --checkpoint saved.gz; done";
    bash(scratch.path(), script).run().success();
    assert!(names(scratch.path()).iter().all(|name| !name.contains(".bak")));
    assert_eq!(read(scratch.path(), "failed"), "mine\n");
}

/// Takes away `/proc/self/fd`, and with it the files without a name, as well as all locks: a cluster's file system.
#[cfg(target_os = "linux")]
const CLUSTER: &str = r#"
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <string.h>
int flock(int file, int operation) { errno = ENOLCK; return LOCK_RESULT; }
int statx(int folder, const char *path, int flags, unsigned mask, void *out) {
    if (path && strncmp(path, "/proc/self/fd/", 14) == 0) { errno = ENOENT; return -1; }
    return ((int (*)(int, const char *, int, unsigned, void *))dlsym(RTLD_NEXT, "statx"))(folder, path, flags, mask, out);
}
"#;

#[cfg(target_os = "linux")]
#[test]
fn two_runs_publish_their_own_bytes_where_locks_fail_or_are_local() {
    for lock_result in [-1, 0] {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        fs::write(folder.join("cluster.c"), CLUSTER).unwrap();
        let prepare = format!("cc -DLOCK_RESULT={lock_result} -shared -fPIC -o cluster.so cluster.c && mkfifo a b");
        bash(folder, &prepare).run().success();
        let parts = || names(folder).iter().filter(|name| name.ends_with(".part")).count();

        // Each run opens its output, and then waits for its table.
        let mut runs = Vec::new();
        for table in ["a", "b"] {
            let emit = format!("LD_PRELOAD=./cluster.so mwckit emit {table} --base 2^16 -o out.h");
            runs.push(bash(folder, &emit).start());
            let deadline = Instant::now() + Duration::from_secs(30);
            while parts() < runs.len() && Instant::now() < deadline {
                std::thread::sleep(Duration::from_millis(10));
            }
        }
        let seen = parts();
        let mut published = Vec::new();
        for ((table, multiplier), run) in [("a", "18000"), ("b", "36969")].into_iter().zip(runs) {
            fs::write(folder.join(table), multiplier).unwrap();
            published.push((Run::of(run).status, read(folder, "out.h").contains(multiplier)));
        }
        assert_eq!((seen, published, parts()), (2, vec![(0, true); 2], 0));
    }
}
