//! Merged shards against the single run.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::harness::run_in;

/// Runs every shard, and returns the names of their files, last first.
fn split(folder: &Path, flags: &str, count: u32) -> String {
    let run = |index| {
        run_in(folder, &format!("search {flags} --shard {index}/{count} -o {index}.csv")).success();
        format!("{index}.csv ")
    };
    (0..count).rev().map(run).collect()
}

#[test]
fn merged_shards_are_the_single_run() {
    for flags in [
        "--base 2^32 --to 2^32-10^6",
        "--lag 3 --sample 10^6 --seed 3",
        "--family fmc --sample 10^6 --seed 3 --top 5 --dims 2..10",
        "--base 2^32 --from 10^6 --to 2*10^6 --rank geometric --top 9",
        "--base 2^16 --lag 1..4 --require max-order --to 60000 --count 500",
        // Every score is the same here, so only the ties decide.
        "--base 2^10 --from 2 --to 1023 --lag 200 --require prime --effort 0 --rank min --top 2 --dims 2..2 --step 9",
        "--coefficients '-1 1..2^30 1..2^30' --base 2^32 --sample 10^5 --rank min --dims 3..6 --stride 2 --projections {1,3,5},3:4",
        "--family swb-i --base 2^8 --lag 2..20",
    ] {
        let folder = TempDir::new().unwrap();
        let formats = ["table", "csv", "json"];
        let single =
            formats.map(|format| run_in(folder.path(), &format!("search {flags} --format {format}")).success().stdout);
        assert!(single[1].lines().count() > 1, "{flags} finds nothing");
        for count in [1, 2, 7, 64] {
            let files = split(folder.path(), flags, count);
            for (format, single) in formats.iter().zip(&single) {
                let merged = run_in(folder.path(), &format!("merge {files} --format {format}")).success().stdout;
                assert!(merged == *single, "{count} shards of {flags} as {format}:\n{merged}\n{single}");
            }
        }
    }
}

#[test]
fn a_merge_is_undecided_when_the_single_run_is() {
    let folder = TempDir::new().unwrap();
    let flags = "--lag 3 --require max-order --to b-600 --effort 0";
    let single = run_in(folder.path(), &format!("search {flags}"));
    let merged = run_in(folder.path(), &format!("merge {}", split(folder.path(), flags, 3)));
    assert_eq!((merged.status, merged.stdout), (3, single.stdout));
}

#[test]
fn a_faulty_set_is_refused_by_name() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    split(folder, "--base 2^32 --to 2^32-10^5", 3);
    run_in(folder, "search --base 2^32 --to 2^32-10^4 --shard 1/3 -o other.csv").success();
    run_in(folder, "search --base 2^32 --to 2^32-10^5 -o whole.csv").success();
    let text = fs::read_to_string(folder.join("1.csv")).unwrap();
    fs::write(folder.join("cut.csv"), &text[..text.len() / 2]).unwrap();
    fs::write(folder.join("edited.csv"), text.replacen("4294", "4295", 1)).unwrap();
    fs::write(folder.join("crlf.csv"), text.replace('\n', "\r\n")).unwrap();
    fs::write(folder.join("earlier.csv"), "earlier").unwrap();
    for (files, cause) in [
        ("0.csv 2.csv", "shard 1/3 is missing"),
        ("0.csv 1.csv 2.csv crlf.csv", "shard 1/3 is doubled: 1.csv and crlf.csv"),
        ("0.csv cut.csv 2.csv", "cut.csv is unfinished"),
        ("other.csv 0.csv 2.csv", "other.csv is from another search"),
        ("0.csv edited.csv 2.csv", "edited.csv was changed"),
        ("0.csv whole.csv 2.csv", "whole.csv is not the output of"),
        ("0.csv none.csv 2.csv", "none.csv cannot be read"),
    ] {
        run_in(folder, &format!("merge {files} -o earlier.csv")).refused(cause);
        assert_eq!(fs::read_to_string(folder.join("earlier.csv")).unwrap(), "earlier");
    }
    run_in(folder, "merge 0.csv 1.csv 2.csv -o 1.csv").refused("would replace 1.csv");
    let merged = run_in(folder, "merge 0.csv crlf.csv 2.csv --format csv").success().stdout;
    assert_eq!(merged, fs::read_to_string(folder.join("whole.csv")).unwrap());
    run_in(folder, "verify 1.csv").success();
}

#[test]
fn a_stored_shard_of_version_1_joins_a_new_one() {
    let folder = TempDir::new().unwrap();
    let flags = "--base 2^32 --sample 10^5 --seed 1 --top 3";
    split(folder.path(), flags, 2);
    fs::write(folder.path().join("0.csv"), include_str!("fixtures/shard-v1.csv")).unwrap();
    assert_eq!(
        run_in(folder.path(), "merge 0.csv 1.csv").success().stdout,
        run_in(folder.path(), &format!("search {flags}")).success().stdout
    );
}
