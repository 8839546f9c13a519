//! States in all their forms, the seeding of C++ and GSL, combined generators and tables, run as a user runs them.

mod combined;
mod digits;
mod forms;
#[path = "../harness/mod.rs"]
mod harness;
mod libraries;
mod refusals;
mod running;
mod tables;

use harness::{Record, run};

/// The one row of a command, which must exit with this status.
#[track_caller]
fn row(status: i32, line: &str) -> Record {
    let mut rows = run(&format!("{line} --format csv")).expect(status, "").rows();
    assert_eq!(rows.len(), 1, "{line}");
    rows.remove(0)
}

/// The outputs of `mwckit stream` with these flags.
#[track_caller]
fn stream(flags: &str) -> Vec<u64> {
    run(&format!("stream {flags}")).success().stdout.lines().map(|line| line.parse().unwrap()).collect()
}
