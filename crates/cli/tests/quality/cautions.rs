//! Where a caution appears. `batteries.rs` checks which generators have one.

use std::fs;

use crate::harness::{Run, assert_contains, run, run_in, run_with};

/// The run of `new` for a size, its `caution` cell, and its code.
fn new(size: &str) -> (Run, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let run = run_in(folder.path(), &format!("new {size} -o g.h --format csv")).success();
    let caution = run.column("caution").remove(0);
    (run, caution, fs::read_to_string(folder.path().join("g.h")).unwrap())
}

fn size(word_bits: u32, state_bits: u32) -> String {
    format!("--word-bits {word_bits} --state-bits {state_bits}")
}

fn warnings(run: Run) -> Vec<String> {
    run.success().stderr.lines().filter_map(|line| line.strip_prefix("warning: ")).map(str::to_owned).collect()
}

#[test]
fn a_size_that_fails_a_battery_has_a_warning_a_column_and_a_header() {
    let short_carries = [49, 51, 52, 53, 54, 55, 56].map(|state_bits| (32, state_bits, "birthday spacings"));
    let small = [(8, 32, "below 2^9"), (8, 64, "below 2^9"), (8, 128, "below 2^9"), (16, 32, "a state of 32 bits")];
    for (word_bits, state_bits, cause) in short_carries.into_iter().chain(small) {
        let (run, caution, code) = new(&size(word_bits, state_bits));
        assert_contains(&caution, cause);
        assert_contains(&warnings(run)[0], &caution);
        assert_contains(&code, &format!("// CAUTION: {caution}\n"));
    }
}

#[test]
fn a_size_that_passes_has_none() {
    let whole = [(64, 256), (64, 192), (64, 128), (32, 128), (32, 96), (32, 64), (16, 64)];
    for (word_bits, state_bits) in whole.into_iter().chain((57..=60).map(|state_bits| (32, state_bits))) {
        let (run, caution, code) = new(&size(word_bits, state_bits));
        assert_eq!((caution, warnings(run)), (String::new(), vec![]), "{word_bits}/{state_bits}");
        assert!(!code.contains("CAUTION"), "{word_bits}/{state_bits}");
    }
}

#[test]
fn a_recommended_size_has_whole_words_and_no_caution() {
    let folder = tempfile::tempdir().unwrap();
    for (asked, advised) in [((32, 44), (32, 64)), ((16, 33), (16, 64)), ((8, 64), (16, 64)), ((8, 8), (32, 64))] {
        let said = run_in(folder.path(), &format!("new {} -o g.h", size(asked.0, asked.1))).stderr;
        let advised = size(advised.0, advised.1);
        assert_contains(&said, &format!("{advised}\n"));
        assert_eq!(new(&advised).1, "", "{advised}");
    }
}

#[test]
fn emit_warns_and_a_complete_generator_says_so_in_its_header() {
    for (flags, cause) in [
        ("--preset swb832", "subtract-with-borrow"),
        ("--multiplier 2^64-742", "birthday spacings in 3 dimensions"),
        ("--base 2^32 --multiplier 4288965348", "birthday spacings in 3 dimensions"),
    ] {
        let caution = warnings(run(&format!("emit {flags} --lang c"))).remove(0);
        assert_contains(&caution, cause);
        for language in ["rust", "c", "cpp", "python", "js"] {
            let emitted = run(&format!("emit {flags} --generator --lang {language}"));
            assert_contains(&emitted.stdout, &format!(" CAUTION: {caution}\n"));
            assert_eq!(warnings(emitted), [caution.as_str()]);
        }
    }
    for flags in
        ["--preset fmc256 --generator", "--preset ranlux48", "--multiplier 2^64-742 --generator --returns folded"]
    {
        let emitted = run(&format!("emit {flags} --lang c"));
        assert!(!emitted.stdout.contains("CAUTION") && warnings(emitted).is_empty(), "{flags}");
    }
}

#[test]
fn a_jump_that_is_short_or_goes_round_the_cycle_has_a_caution() {
    let of = |jump: &str| warnings(run(&format!("emit --preset fmc256 --generator --lang c --jump '{jump}'"))).concat();
    assert_contains(&of("2^20"), "overlap after 2^20 outputs");
    assert_contains(&of("-1000"), "overlap after 1000 outputs");
    assert_contains(&of("(m-1)/2"), "keep the ratio 1,");
    assert_eq!(of("2^64"), "");
}

#[test]
fn a_table_has_one_warning_and_verify_lists_the_rows() {
    let table = "family,base,lag,multiplier\nfmc,2^32,1,4288965348\nmwc,2^32,1,4288965348\nfmc,2^32,1,120813\n";
    let [warning] = warnings(run_with("emit - --lang c", table)).try_into().unwrap();
    assert_contains(&warning, "line 3: the outputs are not folded");
    assert_contains(&warning, "2 of the 3 rows");
    let cautions = run_with("verify - --format csv", table).success().column("caution");
    assert!(cautions[0].is_empty() && warning.contains(&cautions[1]), "{cautions:?}");
    assert_contains(&cautions[2], "the top 15 bits");
}

#[test]
fn a_seed_that_shares_its_digits_with_a_small_one_has_a_warning() {
    let stream = |start: &str| run(&format!("stream --preset cmwc4096 --count 1000 {start}"));
    let (small, shifted) = (stream("--seed 1 --skip 1"), stream("--seed 11400714819323198486"));
    let equal = small.stdout.lines().zip(shifted.stdout.lines()).filter(|(one, other)| one == other).count();
    assert!(equal > 990, "{equal}");
    assert_contains(&warnings(shifted).concat(), "the seeds 11400714819323198486 and 1 share digits");
    assert_eq!(warnings(small), [""; 0]);
}
