//! Digits as other languages and long lags need them: signed, and from a file.

use std::fs;

use crate::harness::{run, run_in};
use crate::{row, stream};

#[test]
fn a_negative_digit_is_its_twos_complement() {
    let flags = "--family cmwc --lag 3 --multiplier 1099511627401 --carry 5 --count 3";
    let outputs = stream(&format!("{flags} --state '11 -22 33'"));
    assert_eq!(outputs[0], 12094627901417_u64.wrapping_neg());
    assert_eq!(outputs, stream(&format!("{flags} --state '11 2^64-22 33'")));
    run("state --base 10 --multiplier 7 --state -1 --carry 1").refused("at least 0");
    run("state --base 2^16 --multiplier 7 --state -32769 --carry 1").refused("at least 0");
}

#[test]
fn digits_come_from_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let state = row(0, "state superkiss64 --seed 1");
    fs::write(folder.path().join("q.txt"), format!("// Q\n{{{}}};\n", state["digits"].replace(' ', ",\n"))).unwrap();
    let line = format!("stream superkiss64 --state @q.txt --carry {} --count 3", state["carry"]);
    assert_eq!(run_in(folder.path(), &line).success().stdout, run("stream superkiss64 --seed 1 --count 3").stdout);
    run_in(folder.path(), &format!("{line} -o q.txt")).refused("would replace");
    fs::write(folder.path().join("q.txt"), "1\nQ = 2\n").unwrap();
    run_in(folder.path(), &line).refused("q.txt, line 2");
}

#[test]
fn a_residue_that_its_library_counts_otherwise_gets_a_note() {
    run("stream --preset mwc64x --residue 4077358422479273989 --count 2").expect(0, "--residue N*b");
    assert_eq!(stream("mwc64x --residue 4077358422479273989*b --count 2"), [547509773, 3511070692]);
}
