//! States that are ambiguous, impossible or too large.

use crate::harness::{Runs, bash, run};

#[test]
fn a_bad_state_is_refused_with_its_place_and_cause_by_every_command() {
    let ring = "7 ".repeat(24);
    for (flags, cause) in [
        ("--preset opencv --word 1 --residue 1", "--word and --residue each give the state"),
        ("--preset opencv --word 1 --carry 1", "--carry goes with"),
        ("--preset opencv --word x", "--word `x`"),
        ("--preset opencv --word -2^63-1", "at least -2^63"),
        ("--preset alea --word -1", "the lag is 3"),
        ("--preset opencv --word 1 --skip 1/2", "--skip `1/2`"),
        ("--preset alea --outputs '1 2 3'", "give 4, or 3 and the carry"),
        ("--preset opencv --outputs '1 2^32'", "output 2 must be"),
        ("--preset opencv --outputs '1 2 3'", "output 3 is impossible"),
        ("--preset kiss99-18000 --outputs '1 0'", "output 2 is impossible"),
        ("--preset kiss99-18000 --outputs 16 --carry 0", "ambiguous: 16 states"),
        ("--preset kiss99-18000 --outputs 17 --carry 0", "output 1 is impossible"),
        ("--preset mother --outputs '1 2 3 4' --carry 1", "give one more"),
        ("--preset ranlux24 --outputs 1", "discards"),
        ("--preset opencv --cpp-seed 1", "swb-i with a base 2^w"),
        ("--preset swb43 --cpp-state 1", "swb-i and a base 2^w"),
        ("--preset ranlux24_base --cpp-state '1 2 x'", "number 3, `x`"),
        ("--preset ranlux24_base --cpp-state '1 2 3'", "writes 25, or 26"),
        (&format!("--preset ranlux24_base --cpp-state '{ring} 2'"), "number 25 is the carry"),
        (&format!("--preset ranlux24_base --cpp-state '{ring} 1 24'"), "number 26 is the index"),
        (&format!("--preset ranlux24 --cpp-state '{ring} 1 0 24'"), "number 27 is the count"),
    ] {
        for command in ["state", "stream --count 1", "verify"] {
            run(&format!("{command} {flags}")).refused(cause);
        }
    }
    run("verify --preset opencv --skip 3").refused("--skip needs a state");
    run("verify --preset cmwc42658 --word 1 --skip m --time-limit 0").refused("within --time-limit");
    run("state --preset opencv --within 3").refused("--within needs --versus");
    run("state --preset opencv --versus 1 --within -3").refused("must not be negative");
    run("state --preset cong --versus 1").refused("one generator with a carry");
    run("stream --preset cong --residue 1").refused("--seed or --words");
}

#[test]
#[cfg(target_os = "linux")]
fn a_state_too_large_for_the_memory_is_refused() {
    let generator = "--base 2 --family swb-i --lag 2^25-1 --short-lag 1";
    for command in ["stream --count 1", "stream --cpp-seed 1", "state", "state --residue 1", "verify --word 1"] {
        let script = format!("ulimit -v 2000000; mwckit {command} {generator}");
        bash(&std::env::temp_dir(), &script).run().refused("give a smaller lag");
    }
}
