//! `mwckit test` at its full size, on generators for which an outside battery has the answer.

use crate::harness::{Run, assert_contains, run};

/// The names of the tests with a result.
fn with_result(run: &Run, result: &str) -> Vec<String> {
    run.rows().into_iter().filter(|row| row["result"] == result).map(|row| row["test"].clone()).collect()
}

#[track_caller]
fn assert_fails(flags: &str, test: &str) {
    let run = run(&format!("test {flags} --seed 1 --format csv")).expect(1, ": failed ");
    assert_contains(&with_result(&run, "fail").join(" "), test);
}

#[track_caller]
fn assert_passes(flags: &str) {
    let run = run(&format!("test {flags} --seed 1 --format csv")).expect(0, ": passed all ");
    assert!(run.stdout.starts_with("test,bytes,p_value,result\n"));
    assert_eq!(with_result(&run, "pass"), run.column("test"));
}

/// Of the sizes that fail SmokeRand's spacings, `new --word-bits 32 --state-bits 56` does so most narrowly.
#[test]
fn a_short_carry_fails_the_spacings_of_its_top_bits() {
    assert_fails("--family fmc --base 2^32 --lag 1 --multiplier 12615630", "spacings-top-8d");
}

#[test]
fn a_plain_generator_of_lag_one_fails_in_three_dimensions() {
    assert_fails("--base 2^32 --multiplier 4288965348", "spacings-low-3d");
}

#[test]
fn the_recommended_generator_passes() {
    assert_passes("--preset fmc256");
}
