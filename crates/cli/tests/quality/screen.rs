//! `mwckit test` at its full size, on generators for which an outside battery has the answer.

use crate::harness::{Run, assert_contains, run, run_in, run_with};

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

#[test]
fn streams_from_seeds_that_share_their_digits_overlap() {
    let mut table = "family,base,lag,multiplier,digits,carry\n".to_owned();
    for seed in [1, 11400714819323198486_u64] {
        let state = run(&format!("state --preset cmwc4096 --seed {seed} --format csv")).success().rows().remove(0);
        table += &format!("cmwc,2^32-1,4096,18782,{},{}\n", state["digits"], state["carry"]);
    }
    let run = run_with("test - --format csv", table).expect(1, "2 generators of standard input: failed ");
    assert_contains(&with_result(&run, "fail").join(" "), "overlaps");
}

#[test]
#[ignore = "searches for 65,536 multipliers, and discards billions of digits"]
fn ranlux48_and_a_screened_table_pass() {
    assert_passes("--preset ranlux48");
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "search --family fmc --base 2^32 --lag 1 --count 65536 --rank none -o t.csv").success();
    assert_passes(&folder.path().join("t.csv").display().to_string());
}
