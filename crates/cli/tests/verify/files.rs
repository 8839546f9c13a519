//! Files of claims, and the other tables that `verify` reads.

use std::fs;

use crate::harness::{assert_contains, run, run_in, run_with};

const CLAIMS: &str = "\
name,base,lag,multiplier,period
first,10,1,7,22
=1+1,10,1,7,23
rounded,2^64,1,1.84467E+19,m-1
last,2^32,1,\"4,294,967,118\",(m-1)/2
";

#[test]
fn a_bad_row_is_reported_and_the_others_are_judged() {
    let judged = run_with("verify - --format csv", CLAIMS);
    assert_eq!(judged.status, 2);
    assert_eq!(judged.column("name"), ["first", "'=1+1", "rounded", "last"]);
    assert_eq!(judged.column("verdict"), ["true", "false", "unknown", "true"]);
    assert_contains(&judged.stderr, "standard input, line 4: the multiplier `1.84467E+19` was rounded");
}

#[test]
fn rows_keep_their_order_on_any_number_of_threads() {
    let rows = (2..600).map(|a| format!("{a},2^32,{},{a},prime\n", 1 + a % 3));
    let file = "name,base,lag,multiplier,primality\n".to_owned() + &rows.collect::<String>();
    let with = |threads| run_with(&format!("verify - --format csv --threads {threads}"), &file);
    let alone = with(1);
    assert_eq!(alone.column("name"), (2..600).map(|a| a.to_string()).collect::<Vec<_>>());
    assert_eq!(with(7).stdout, alone.stdout);
}

#[test]
fn our_own_output_is_a_claims_file_again() {
    let claims = CLAIMS.replace("1.84467E+19", "5");
    let verdicts = run_with("verify - --format csv", &claims).column("verdict");
    assert_eq!(verdicts, ["true", "false", "false", "true"]);
    for format in ["csv", "json"] {
        let output = run_with(&format!("verify - --format {format}"), &claims).stdout;
        assert_eq!(run_with("verify - --format csv", output).column("verdict"), verdicts);
    }
}

#[test]
fn a_searchs_output_is_verified_in_every_format() {
    for format in ["table", "csv", "json", "cudamcml"] {
        let found = run(&format!("search --base 2^32 --count 5 --format {format}"));
        let judged = run_with("verify - --format csv", found.stdout);
        assert_eq!((judged.status, judged.column("proof")), (0, vec!["proved".to_owned(); 5]), "{}", judged.stderr);
        assert_eq!(judged.rows()[0]["true_period"], "9223371654602686463", "{format}");
    }
}

#[test]
fn the_tables_of_gpu_codes_claim_safe_primes() {
    let binary = [4_294_967_118u32, 4_294_967_117].map(u32::to_le_bytes).concat();
    let judged = run_with("verify - --format csv", binary);
    assert_eq!((judged.status, judged.column("verdict")), (1, vec!["true".to_owned(), "false".to_owned()]));
    assert_eq!(run_with("verify - --input-format u32le", 1_640_531_364u32.to_le_bytes()).status, 0);

    let text = "4294967118 18446743309205372927 9223371654602686463\n4294967118 18446743309205372927 5\n";
    let judged = run_with("verify - --format csv", text);
    assert_eq!(judged.column("verdict"), ["true", "false"]);
    assert_contains(&judged.rows()[1]["reason"], "gives (m-1)/2 as 5");
}

#[test]
fn a_missing_column_is_not_assumed_in_silence() {
    run_with("verify -", "bsae,multiplier\n10,7\n").refused("`bsae`, which may be the base");
    let judged = run_with("verify -", "x,multiplier,y\n10,7,22\n");
    for note in ["Ignored: x, y", "the base is 2^64", "the lag is 1", "nothing is claimed"] {
        assert_contains(&judged.stderr, note);
    }
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("claims.csv"), CLAIMS).unwrap();
    assert_eq!(run_in(folder.path(), "verify claims.csv -o ./claims.csv").status, 2);
    assert_eq!(fs::read_to_string(folder.path().join("claims.csv")).unwrap(), CLAIMS);

    assert_eq!(run_in(folder.path(), "verify claims.csv -o out.json").stdout, "");
    let json: serde_json::Value = serde_json::from_slice(&fs::read(folder.path().join("out.json")).unwrap()).unwrap();
    assert_eq!((&json["format"], &json["rows"][1]["verdict"]), (&"mwckit-verify".into(), &"false".into()));
}

#[test]
fn the_presets_are_listed() {
    let names = run("presets --format csv").column("name");
    for name in ["fmc256", "mwc128", "mwc256", "mwc64x", "cmwc4096", "ranlux"] {
        assert!(names.iter().any(|listed| listed == name), "{name}");
    }
    assert!(run("presets --all --format csv").rows().len() > 200);
}
