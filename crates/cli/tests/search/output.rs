//! The bytes that a search writes, and where they go.

use std::fs;
use std::io::Read;

use tempfile::TempDir;

use crate::harness::{Runs, bash, mwckit, run, run_in};

#[test]
fn threads_and_kernels_never_change_a_byte() {
    for flags in [
        "--base 2^32 --from 2 --to 10^6",
        "--base 2^16 --lag 1..3 --require prime --count 7000 --format json",
        "--family fmc --sample 2^23 --seed 5 --top 4",
        "--family fmc --lag 1 --count 20 --top 3 --dims 2..8",
        "--coefficients '-1 1..2^60 1..2^62' --sample 10^5 --min-score 0.02 --dims 3..6",
    ] {
        let expected = run(&format!("search {flags} --threads 1 --kernel portable")).success().stdout;
        assert!(expected.lines().count() > 2, "{flags}");
        for threads in [2, 5] {
            assert!(
                run(&format!("search {flags} --threads {threads}")).success().stdout == expected,
                "{flags} on {threads}"
            );
        }
    }
}

#[test]
fn the_tables_of_version_1_are_still_written_and_read() {
    let folder = TempDir::new().unwrap();
    for (name, stored) in
        [("v1.csv", include_str!("fixtures/search-v1.csv")), ("v1.json", include_str!("fixtures/search-v1.json"))]
    {
        run_in(folder.path(), &format!("search --base 2^32 --count 2 --dims 2..3 -o {name}")).success();
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), stored);
        let verified = run_in(folder.path(), &format!("verify {name} --format csv")).success();
        assert_eq!(verified.column("verdict"), ["true", "true"]);
        assert!(run_in(folder.path(), &format!("emit {name} --lang rust")).success().stdout.contains("0xffffff4e"));
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for format in ["table", "csv", "json", "u32le"] {
        let mut child = mwckit(&format!("search --base 2^32 --all --format {format}")).start();
        child.stdout.take().unwrap().read_exact(&mut [0; 400]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]), "{format}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_clear_error() {
    run("search --count 3 -o /dev/full").refused("cannot write /dev/full: No space left");
}

#[test]
fn a_failed_run_keeps_the_earlier_result() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("result.csv"), "earlier").unwrap();
    for checkpoint in ["", "--checkpoint state"] {
        // A limit on the size of files stands in for a disk that fills up on the way.
        let line = format!(
            "trap '' XFSZ; ulimit -f 64; exec mwckit search --base 2^32 --count 9000 -o result.csv {checkpoint}"
        );
        bash(folder.path(), &line).run().refused("File too large");
        assert_eq!(fs::read_to_string(folder.path().join("result.csv")).unwrap(), "earlier");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 3, "the result, the checkpoint and its rows");
    let resumed = run_in(folder.path(), "search --base 2^32 --count 9000 --checkpoint state").success();
    assert!(resumed.stdout == run("search --base 2^32 --count 9000").success().stdout);
}

#[test]
fn the_workers_write_the_same_csv_as_the_table_of_columns() {
    for flags in [
        "--base 2^32 --count 5000",
        "--base 2^8 --lag 1..17 --require max-order --effort 0.01 --to 200",
        "--base 10^9 --lag 1..4 --from 10^5 --to 2 --step 7",
        "--family cmwc --base 2^32-1 --lag 1..5 --require prime --from 2 --to 9000",
        "--family cmwc --lag 3 --sample 10^4",
        "--base 2^70 --from 2^64+10^5 --to 2^64-10^5",
    ] {
        let quick = run(&format!("search {flags} --format csv")).stdout;
        let columns = quick.lines().next().unwrap();
        assert!(quick.lines().count() > 5, "{flags}");
        assert!(run(&format!("search {flags} --format csv --columns {columns}")).stdout == quick, "{flags}");
    }
}

#[test]
fn columns_are_selected_by_name() {
    let search = "search --base 2^32 --count 1 --format csv --columns";
    assert_eq!(run(&format!("{search} index,multiplier")).success().stdout, "index,multiplier\n2,4294967118\n");
    run(&format!("{search} index,f2")).refused("no column `f2` here: choose from family, base");
    run(&format!("{search} index,index")).refused("named twice");
}

#[test]
fn lists_of_multipliers_are_written_and_read_back() {
    let folder = TempDir::new().unwrap();
    for (output, start) in
        [("x.npy", &b"\x93NUMPY"[..]), ("x --format list", b"4294967118\n"), ("x --format clsim", b"safeprimes_base32")]
    {
        run_in(folder.path(), &format!("search --base 2^32 --count 3 -o {output}")).success();
        let name = output.split(' ').next().unwrap();
        assert!(fs::read(folder.path().join(name)).unwrap().starts_with(start), "{output}");
        let judged = run_in(folder.path(), &format!("verify {name} --base 2^32 --primality safe-prime --format csv"));
        assert_eq!(judged.success().column("multiplier"), ["4294967118", "4294966893", "4294966830"]);
    }
    run("search --base 2^32 --lag 1..2 --count 3 --format list").refused("holds no lags");
    run("search --base 2^65 --count 3 --format npy").refused("2^64");
}

#[test]
fn a_listing_from_the_top_gets_advice() {
    run("search").expect(0, "poor lattices; --top K ranks by the spectral test, and `mwckit new`");
    assert_eq!(
        run("search --base 2^32 --to 2^27 --count 1 --format csv").expect(0, "runs down from b-1").column("multiplier"),
        ["4294967118"]
    );
    assert!(!run("search --base 2^32 --from 2^27 --count 1").success().stderr.contains("note"));
}
