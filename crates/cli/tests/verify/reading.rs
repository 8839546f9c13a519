//! Files that were once misread or refused. The periods and the safe primes are PARI/GP's.

use std::fs;

use crate::harness::{Run, Runs, assert_contains, bash, repository, run, run_in, run_with};

const FOUR: [&str; 4] = ["4294967118", "4294966893", "4294966830", "4294966284"];
const SAFE: &str = "--primality safe-prime";

fn verify(arguments: &str) -> Run {
    run_in(&repository().join("crates/cli/tests/verify/fixtures/reading"), &format!("verify {arguments} --format csv"))
}

#[test]
fn a_file_is_judged_by_what_it_says() {
    let files: [(&str, &[&str], &str); 9] = [
        ("claimed-period.csv", &["false"], "`Claimed period` as period"),
        ("type-column.csv", &["true"], "`Type` as family"),
        ("wrong-modulus.csv", &["false"], "Columns used: base, lag, multiplier, modulus, period."),
        ("numbered-rows.csv", &["false", "false"], "read 2 rows from lines 2..3"),
        ("total-row.csv", &["true", "true"], "Skipped as a total: line 4"),
        ("merged-cells.csv", &["true", "false"], "The family is empty on line 3, and was taken as mwc. The lag is"),
        ("markdown.md", &["true", "true"], "`Multiplier *a*` as multiplier"),
        ("tabular.tex", &["true", "true"], "read 2 rows from lines 5..6"),
        ("savetxt.csv --base 2^16", &["true"], "Columns used: multiplier, lag."),
    ];
    for (arguments, verdicts, note) in files {
        let judged = verify(arguments);
        assert_eq!(judged.column("verdict"), verdicts, "{arguments}: {}", judged.stderr);
        assert_eq!(judged.stderr.matches("note:").count(), 1, "{}", judged.stderr);
        assert_contains(&judged.stderr, note);
    }
    assert_eq!(verify("savetxt.csv --base 2^16").column("lag"), ["2"]);
    assert_contains(&verify("wrong-modulus.csv").rows()[0]["reason"], "gives m as 12345");
}

#[test]
fn what_may_mean_two_things_is_refused() {
    for (arguments, cause) in [
        ("footnote.csv", "line 2: the period `589823999[3]` has what looks like a footnote"),
        ("years.txt --base 2^32", "line 1: the multiplier `18000 (1999)` has what looks like a footnote"),
        ("rounded-base.csv", "line 2: the base `18446744073709500000` looks rounded"),
        (
            "seeds-only.c --base 2^32",
            "`--lines 1` for 1 number in `MWC_A` (4294967118UL); or `--lines 2` for 2 numbers in `state`",
        ),
        ("comment-list.c --base 2^32", "`--lines 2..3` for 6 numbers in a comment (2999999595, 2999999523"),
        ("structs.c --base 2^32", "`--lines 2..5 --fields multiplier,_` for 4 rows of 2"),
        ("lag-pairs.hpp --base 2^32-1", "--lines 2..5 --fields _,multiplier"),
        ("block.txt", "give its base"),
        ("block.txt --base 2^16 --lines 2..1", "--lines takes"),
        ("block.txt --base 2^16 --fields multiplier,colour", "`colour` is no column"),
        ("--preset mwc128 --lines 2", "choose from a file"),
    ] {
        let judged = verify(arguments).expect(2, cause);
        assert!(!judged.stdout.contains("proved"), "{arguments}");
    }
}

#[test]
fn lists_are_found_in_source_code() {
    let files = ["array.go", "array.m", "array.f90", "casts.c", "whole-file.c", "rows.jsonl"];
    for file in files.into_iter().chain(["structs.c --fields multiplier,lag"]) {
        assert_eq!(verify(&format!("{file} --base 2^32 {SAFE}")).success().column("multiplier"), FOUR, "{file}");
    }
    assert_eq!(verify(&format!("block.txt --base 2^16 {SAFE}")).success().rows().len(), 6);
    assert_eq!(verify("kind.f90 --base 2^32").column("multiplier"), ["18000", "36969"]);
    assert_eq!(verify("seeds-only.c --base 2^32 --lines 1").column("multiplier"), FOUR[..1]);
    for file in ["comment-list.c --lines 2..3", "two-arrays.c --lines 4..5", "two-arrays.c"] {
        let judged = verify(&format!("{file} --base 2^32 {SAFE}"));
        assert_eq!(judged.column("verdict"), ["true", "true", "true", "true", "true", "false"], "{file}");
        assert_eq!(judged.column("multiplier")[5], "2999997289");
    }
    let pairs = verify("lag-pairs.hpp --fields lag,multiplier --family cmwc --base 2^32-1 --period a*b^r");
    assert_eq!(pairs.column("verdict"), ["true", "true", "true", "false"]);
    assert_contains(&pairs.rows()[3]["reason"], "641");
}

#[test]
fn every_command_that_reads_a_list_takes_its_lines_and_fields() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("pairs.c"), "int seeds[] = {5, 7};\nint k[][2] = {{1, 18000}, {1, 36969}};\n")
        .unwrap();
    for command in ["verify", "certify", "emit --lang python", "report", "plot scores", "search --multipliers-file"] {
        let line = format!("mwckit {command} pairs.c --base 2^16 --lines 2 --fields _,multiplier");
        let printed = bash(folder.path(), &line).text();
        assert!(["36969", "0x9069", "1211400191"].iter().any(|part| printed.contains(part)), "{command}: {printed}");
    }
}

#[test]
fn a_file_without_a_row_gets_a_warning() {
    run_with("verify -", "base,multiplier\n#10,7\n")
        .expect(0, "warning: standard input has no row. Skipped as a comment");
}

#[test]
fn zeros_may_follow_a_gzip_file() {
    let folder = tempfile::tempdir().unwrap();
    let script =
        "(echo 18000 | gzip; echo 36969 | gzip; head -c 999 /dev/zero) | mwckit verify - --base 2^16 --format csv";
    assert_eq!(bash(folder.path(), script).run().success().column("multiplier"), ["18000", "36969"]);
}

#[test]
fn a_name_survives_the_guard_against_formulas() {
    let once = run_with("verify - --format csv", "name,base,multiplier\n=1+1,10,7\n").stdout;
    assert_contains(&run_with("verify - --format json", once).stdout, r#""name": "=1+1""#);
}

#[test]
fn a_rounded_period_may_have_its_factors_in_either_order() {
    for (period, status) in [("2^62*1.3970", 0), ("1.3970*2^62", 0), ("2^62*1.3971", 1)] {
        run(&format!("verify --base 2^32 --multiplier 2999999595 --period {period}")).expect(status, "digits printed");
    }
}

#[test]
fn coefficients_may_be_a_polynomial_or_stand_in_a_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("list.txt"), "1\n0\n-1\n0\n3\n").unwrap();
    for coefficients in ["3b^4-b^2+1", "@list.txt"] {
        let judged = run_in(folder.path(), &format!("verify --base 10 --coefficients {coefficients} --format csv"));
        assert_eq!(judged.column("modulus"), ["29901"]);
    }
}

#[test]
fn emit_names_the_columns_that_it_uses_and_checks_a_modulus() {
    let emit = |modulus| run_with("emit - --lang c", format!("b,a,returns,modulus\n2^16,18000,folded,{modulus}\n"));
    emit(1_179_647_999).expect(0, "`a` as multiplier, returns, modulus.");
    emit(12_345).refused("line 2: the line gives m as 12345");
}

/// The true f2 of 4294967118 in base 2^32 is (3/4)^(1/4) = 0.9306.
#[test]
fn no_score_in_a_table_goes_unchecked() {
    let score = |flags: &str, table: &str| run_with(&format!("spectral - --base 2^32 {flags}"), table);
    assert_eq!(score("", r#"[{"a": 4294967118, "f2": 0.900}]"#).status, 1);
    assert_eq!(score("", r#"[{"a": 4294967118, "f2": 0.9}]"#).status, 0);
    assert_eq!(score("--fields multiplier,f2", "4294967118 0.900").status, 1);
    for heading in ["min_score", "Min. score", "f_min", "Harmonic score"] {
        assert_eq!(score("", &format!("a,{heading}\n4294967118,0.999\n")).status, 1, "{heading}");
    }
    for heading in ["S_3", "$M_8$", "t=3", "f", "f03", "score"] {
        score("", &format!("a,{heading}\n4294967118,0.999\n")).refused("which may be a score");
    }
    score("", "a,f2,f_2\n4294967118,0.93,0.1\n").refused("two columns named `f2`");
}

#[test]
fn a_row_is_not_taken_for_a_header_nor_a_second_table_for_a_comment() {
    let rows = run_with("verify - --lines 3..4 --format csv", "name,base,a\nA,10,7\nB,10,4\nC,10,6\n");
    assert_eq!(rows.success().column("name"), ["B", "C"]);
    let tables = "| b | a |\n|--|--|\n| 10 | 7 |\n\nMore:\n\n| a | f2 |\n|--|--|\n| 4 | 0.5 |\n";
    run_with("verify -", tables).refused("line 7 starts a second table");
}
