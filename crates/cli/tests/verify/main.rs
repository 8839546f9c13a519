//! `mwckit verify`, `presets` and `reproduce`, run as a user runs them.

mod checkpoint;
mod claims;
mod files;
mod general_primes;
#[path = "../harness/mod.rs"]
mod harness;
mod lists;
mod one_generator;
mod questions;
mod reading;
mod reproduce;
mod understood;

use harness::{Record, run};

/// The exit status and the one row of `verify` with these flags.
fn verify(flags: &str) -> (i32, Record) {
    let run = run(&format!("verify {flags} --format csv"));
    assert_eq!(run.rows().len(), 1, "{flags}: {}", run.stderr);
    (run.status, run.rows().remove(0))
}
