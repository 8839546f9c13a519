//! `verify --part`, the combined presets, and files of such claims. The periods are from PARI/GP.

use std::fs::read_to_string;

use mwckit::presets;

use crate::harness::{Runs, assert_contains, data, mwckit, records, repository, run, run_with};
use crate::row;

#[test]
fn two_mwcs_in_one_word() {
    let found = row(0, "verify --part 'mwc base=2^16 multiplier=18030' --part 'mwc base=2^16 multiplier=36969'");
    assert_eq!((found["true_period"].as_str(), found["proof"].as_str()), ("715703759888744449", "proved"));
    assert_eq!(row(0, "verify --preset mwc1616")["parts"], found["parts"]);
}

#[test]
fn the_kiss_of_1999_falls_short_and_jkiss_does_not() {
    assert_eq!(
        row(0, "verify --preset jkiss --period '~2^127'")["true_period"],
        "170126015070303082434102628274311004160"
    );
    let kiss = row(1, "verify --preset kiss99 --period '~2^123'");
    assert_eq!((kiss["verdict"].as_str(), kiss["period_log2"].as_str()), ("false", "117.50"));
    assert_contains(
        &kiss["reason"],
        "`xorshift bits=32 shifts=L17,R13,L5` falls short: its longest cycle is 306706140",
    );
    assert_eq!(kiss["reason"].matches("falls short").count(), 1);
    row(0, "verify --part kiss99-mwc --part cong --part 'xorshift bits=32 shifts=L13,R17,L5' --period '~2^123'");
}

#[test]
fn single_parts_without_a_carry() {
    for claim in [
        "--preset xorshift160 --period 2^160-1",
        "--preset cong --period 2^32",
        "--part 'lcg modulus=2^31-1 multiplier=16807' --period m-1",
        "--part 'lcg modulus=2^31 multiplier=65539' --period 2^29",
        "--part 'lcg modulus=2^128 multiplier=0x2360ED051FC65DA44385DF649FCCF645 increment=1' --period m",
        "--part 'xorshift bits=32 words=4 shifts=L11,R8 newest=R19' --period 2^128-1",
    ] {
        assert_eq!(row(0, &format!("verify {claim}"))["proof"], "proved", "{claim}");
    }
}

#[test]
fn the_published_claims_and_their_audit() {
    let claims = records(&read_to_string(data("claims-combined.csv")).unwrap());
    let audit = mwckit("verify --format csv").arg(data("claims-combined.csv")).run().expect(1, "2 false");
    assert_eq!(audit.stderr.lines().count(), 2, "{}", audit.stderr);
    assert_eq!(audit.rows().len(), claims.len());
    for (claim, found) in claims.iter().zip(audit.rows()) {
        assert_eq!([&found["verdict"], &found["true_period"]], [&claim["expected_verdict"], &claim["expected_period"]]);
        assert_eq!(found["proof"], "proved");
        assert!(presets::combined(&claim["name"]).is_some() && presets::find(&claim["name"]).is_err());
    }
    assert_eq!(audit.stdout, read_to_string(repository().join("results/audit-combined.csv")).unwrap());
    assert_eq!(run_with("verify - --format csv", &audit.stdout).stdout, audit.stdout, "an audit is a claims file");
}

#[test]
fn a_file_may_mix_both_kinds_and_a_bad_row_is_named() {
    let file = "name,base,multiplier,period,parts\none,10,7,22,\n\
                two,,,66,decimal; gmwc base=2 coefficients=-1 0 0 1\nbad,,,5,lcg modulus=8\nboth,10,7,22,cong\n";
    let audit =
        run_with("verify - --format csv", file).expect(2, "line 4: part 1, `lcg modulus=8`: the multiplier is missing");
    assert_eq!(audit.column("verdict"), ["true", "true", "unknown", "unknown"]);
    assert_contains(&audit.stderr, "line 5: a row with parts cannot have a `multiplier`");
}

#[test]
fn a_bad_part_is_named() {
    for (flags, cause) in [
        (
            "--part cong --part 'xorshift bits=32 shifts=L13,X17'",
            "part 2, `xorshift bits=32 shifts=L13,X17`: `X17` is no shift",
        ),
        ("--part 'xorshift bits=32 shifts=L32'", "less than the word's 32 bits"),
        ("--part 'xorshift bits=2^31 words=2 shifts=L1'", "from 1 to 4096 bits"),
        ("--part 'lcg modulus=1 multiplier=1'", "at least 2"),
        ("--part 'lcg modulus=8 multiplier=5 multiplier=3'", "given twice"),
        ("--part 'mwc base=10 multiplyer=7'", "no parameter `multiplyer`"),
        ("--part 'mwc 10 multiplier=7'", "`10` is not of the form name=value"),
        ("--part 'weyl step=3'", "must start with"),
        ("--part mwc", "give its multiplier"),
        ("--part jkis", "did you mean jkiss"),
        ("--part ''", "empty"),
        ("--part cong --multiplier 7", "give one of"),
        ("--preset jkiss --part cong", "give one of"),
        ("--preset jkiss --primality prime", "--primality is for"),
        ("--preset jkiss --word 1", "--seed or --words"),
        ("--preset jkiss --period m", "the letter `m`"),
    ] {
        run(&format!("verify {flags}")).refused(cause);
    }
    run("emit --preset jkiss --lang c").refused("no single generator with a carry");
}

#[test]
fn the_combined_presets_are_listed_as_verify_reads_them() {
    let listed = run("presets --combined --format csv").success();
    assert!(listed.column("name").contains(&"jkiss".to_owned()));
    assert_eq!(run_with("verify - --format csv", &listed.stdout).success().column("name"), listed.column("name"));
}

#[test]
fn a_base_that_is_assumed_gets_a_note() {
    run("verify --part 'mwc multiplier=36969'").expect(0, "2^64 is assumed");
    assert_eq!(run("verify --part 'mwc base=2^16 multiplier=36969'").success().stderr, "");
}
