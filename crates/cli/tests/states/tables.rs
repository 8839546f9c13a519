//! `state` and `stream` on a table, and several streams of one generator.

use std::collections::HashSet;
use std::fs;

use crate::harness::{Runs, bash, repository, run, run_in, run_with};
use crate::stream;

const THREE: &str = "base,multiplier\n2^32,4294967118\n2^32,4294966893\n2^32,4294966830\n";

#[test]
fn a_c_program_runs_the_threads_of_stream() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("threads.c"), include_str!("peers/threads.c")).unwrap();
    let script = "set -e
        mwckit search --family fmc --base 2^32 --lag 1 --count 65536 --rank none --dims 2..4 -o table.csv
        mwckit state table.csv --seed 9 -o states.bin
        mwckit state table.csv --seed 9 -o states.h
        cc -Wall -Wextra -Werror -o threads threads.c && ./threads";
    let threads = bash(folder.path(), script).text();
    assert_eq!(threads.lines().count(), 3 * 65536);
    assert!(threads == run_in(folder.path(), "stream table.csv --seed 9 --count 3*65536").success().stdout);
}

#[test]
fn the_seeds_of_rows_are_those_of_the_documented_hash() {
    // From Python's hashlib.
    let seeds = |seed: &str| run_with(&format!("state - --seed {seed} --format csv"), THREE).success().column("seed");
    assert_eq!(seeds("1")[..2], ["13931689153203228033", "17824786150486405900"]);
    assert_eq!(seeds("2")[0], "12558782750033953638");
    assert_eq!(seeds("2^64-1")[2], "275120604417967844");
}

#[test]
fn nearby_seeds_and_the_rows_of_a_table_share_no_digit() {
    let table = format!("lag,multiplier\n{}", "64,0xffffffffffffff01\n".repeat(50));
    let mut digits = HashSet::new();
    for seed in ["0", "1", "2", "0x9e3779b97f4a7c15", "0x9e3779b97f4a7c16"] {
        for row in run_with(&format!("state - --seed {seed} --format csv"), &table).success().column("digits") {
            digits.extend(row.split(' ').map(str::to_owned));
        }
    }
    assert_eq!(digits.len(), 5 * 50 * 64);
}

#[test]
fn each_row_has_the_stream_of_its_seed_and_of_its_state() {
    let table = "family,base,lag,short_lag,multiplier,coefficients\nmwc,2^70,2,,2^69+5,\nfmc,2^70,3,,2^68+1,\n\
                 swb-i,2^70,5,2,,\ngmwc,2^70,2,,,-3 5 7\n";
    let lines = |run: crate::harness::Run| Vec::from_iter(run.success().stdout.lines().map(str::to_owned));
    let interleaved = lines(run_with("stream - --seed 5 --skip 2 --count 4*300", table));
    let states = run_with("state - --seed 5 --format csv", table).success();
    assert_eq!(lines(run_with("stream - --skip 2 --count 4*300", &states.stdout)), interleaved);
    for (place, row) in states.rows().iter().enumerate() {
        let columns = ["family", "base", "lag", "short_lag", "multiplier", "coefficients", "seed"];
        let given = columns.into_iter().filter(|column| !row[*column].is_empty());
        let flags: String =
            given.map(|column| format!(" --{} '{}'", column.replace('_', "-"), row[column].trim())).collect();
        let own = lines(run(&format!("stream {flags} --skip 2 --count 300")));
        assert!(own.iter().eq(interleaved.iter().skip(place).step_by(4)), "{flags}");
    }
}

#[test]
fn the_arrays_keep_their_layout() {
    let folder = tempfile::tempdir().unwrap();
    let fixtures = repository().join("crates/cli/tests/states/fixtures");
    fs::write(folder.path().join("list.txt"), "489 3939\n").unwrap();
    for name in ["states-v1.npy", "states-v1.bin", "states-v1.h"] {
        run_in(folder.path(), &format!("state list.txt --base 2^12 --lag 2 --seed 1 -o {name}"))
            .expect(0, "2 x 4 uint16");
        assert_eq!(fs::read(folder.path().join(name)).unwrap(), fs::read(fixtures.join(name)).unwrap(), "{name}");
    }
}

#[test]
fn a_bad_row_is_named_and_nothing_is_written() {
    let folder = tempfile::tempdir().unwrap();
    for (command, table, cause) in [
        ("state t.csv --seed 1 -o out.csv", "base,multiplier\n10,7\n10,11\n", "line 3: the multiplier must be less"),
        ("state t.csv --seed 1 -o out.npy", "base,lag,multiplier\n10,1,7\n10,2,7\n", "row 2 differs from the first"),
        ("state t.csv --seed 1 -o out.bin", "base,multiplier\n2^65,7\n", "a base of at most 2^64"),
        ("state kiss99 -o out.npy", THREE, "with one multiplier"),
        ("state mwc128 --versus 2 -o out.npy", THREE, "leave out --columns and --versus"),
        ("state t.csv --word 1 -o out.h", THREE, "for a table, give --seed"),
        ("state t.csv -o out.h", "base,multiplier,digits,carry\n10,7,9,6\n", "line 2: the state gets stuck"),
        ("state t.csv -o out.h", "base,multiplier,digits,carry\n10,7,1,8\n", "line 2: the carry is outside"),
        ("state t.csv -o out.h", "base,multiplier,digits\n10,7,1\n", "only one of the columns"),
        ("state t.csv -o out.h", "multiplier,digits,carry\n7,12345678901234500000,1\n", "looks rounded"),
        ("state t.csv -o out.h", "base,multiplier\n", "no generator"),
        ("state t.csv --seed 1 -o t.csv", THREE, "would replace"),
        ("stream t.csv --count 1 -o out", "base,multiplier\n10,7\n11,7\n", "line 3: its outputs have another range"),
        ("stream t.csv --count 1 --streams 2 -o out", THREE, "leave out --streams"),
    ] {
        fs::write(folder.path().join("t.csv"), table).unwrap();
        run_in(folder.path(), command).refused(cause);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1, "{command}");
    }
}

#[test]
fn streams_are_a_jump_apart() {
    for (flags, jump) in [("fmc256", "2^128"), ("mwc128 --skip 5", "2^64+5"), ("cong", "40503")] {
        let three = stream(&format!("{flags} --seed 3 --streams 3 --count 3*700"));
        assert!(stream(&format!("{flags} --seed 3 --count 700")).iter().eq(three.iter().step_by(3)), "{flags}");
        let name = flags.split(' ').next().unwrap();
        assert!(stream(&format!("{name} --seed 3 --skip {jump} --count 700")).iter().eq(three[1..].iter().step_by(3)));
    }
    run("stream fmc256 --streams 0").refused("at least 1");
    run("stream fmc256 --streams 2^60").refused("take fewer");
}
