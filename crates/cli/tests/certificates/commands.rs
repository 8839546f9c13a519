use std::fs;

use mwckit_tables::number::{Variables, parse_with};
use mwckit_tables::presets;

use crate::harness::{Runs, mwckit, run, run_with};
use crate::{VERSION_1, assert_statuses, check, check_with_gp};

#[test]
fn a_version_1_file_passes_both_checkers_however_it_is_laid_out() {
    let value: serde_json::Value = serde_json::from_str(VERSION_1).unwrap();
    let mut sorted = value.clone();
    sorted.sort_all_objects();
    for text in [VERSION_1.to_owned(), sorted.to_string(), format!("{value:#}").replace('\n', "\r\n")] {
        assert_statuses(&text, 0, 0);
    }
    assert_eq!(check(VERSION_1).column("period")[..4], ["(m-1)/2", "22", "(m-1)/48", "m-1"]);
    assert!(check_with_gp(VERSION_1).stdout.contains("3: valid: the modulus is prime and the period is (m-1)/48"));
}

#[test]
fn the_core_claims_of_up_to_10000_bits_are_certified_with_their_expected_periods() {
    let mut reader = csv::Reader::from_reader(mwckit_data::CLAIMS_CORE.as_bytes());
    let headers = reader.headers().unwrap().clone();
    let at = |name| headers.iter().position(|header| header == name).unwrap();
    let rows = reader.records().map(Result::unwrap);
    let rows: Vec<_> = rows.filter(|row| row[at("modulus_bits")].parse::<u32>().unwrap() <= 10_000).collect();
    let mut table = csv::Writer::from_writer(Vec::new());
    [&headers].into_iter().chain(&rows).for_each(|row| table.write_record(row).unwrap());

    let certified = run_with("certify -", String::from_utf8(table.into_inner().unwrap()).unwrap());
    assert_eq!(certified.status, 0, "{}", certified.stderr);
    assert_statuses(&certified.stdout, 0, 0);
    let periods = check(&certified.stdout).column("period");
    assert_eq!(periods.len(), rows.len());
    for (period, row) in periods.iter().zip(&rows) {
        let variables = Variables::of(&presets::find(&row[at("name")]).unwrap().generator);
        let value = |text: &str| parse_with(text, &variables).unwrap_or_else(|error| panic!("{row:?}: {error}"));
        assert_eq!(value(period), value(&row[at("expected_period")]), "{row:?}");
    }
}

#[test]
fn a_search_is_certified_row_by_row() {
    let found = run("search --base 2^64 --count 3 --format csv");
    let checked = check(&run_with("certify -", &found.stdout).stdout);
    assert_eq!(checked.column("multiplier"), found.column("multiplier"));
    assert_eq!(checked.column("primality"), ["safe-prime"; 3]);
}

#[test]
fn what_is_not_proved_is_left_out_until_a_known_factor_settles_it() {
    // m = (3 * 2^189 + 1) (3 * 2^201 + 1)
    let mut command = mwckit("certify --base 2^189 --coefficients '1 3*4097 9*4096'");
    let partial = command.args(["--time-limit", "0.2"]).run();
    assert_eq!(partial.status, 3);
    assert!(partial.stderr.contains("the period is left out: a number of 394 bits"), "{}", partial.stderr);
    assert_statuses(&partial.stdout, 0, 0);
    assert_eq!(check(&partial.stdout).column("period"), [""]);

    let whole = command.args(["--factors", "3*2^189+1"]).run();
    assert_eq!(whole.status, 0, "{}", whole.stderr);
    assert_statuses(&whole.stdout, 0, 0);
}

#[test]
fn bad_input_is_named_and_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let kept = folder.path().join("kept");
    fs::write(&kept, "base,multiplier\n10,7\n").unwrap();
    for (line, input, status, message) in [
        ("certify - -o kept", "base,multiplier\n10,7\n10,11\n", 2, "line 3"),
        ("certify - -o kept", "base,multiplier\n", 2, "no rows"),
        ("certify kept -o kept", "", 2, "would replace"),
        ("certify --preset fmc256 --factors 1000003 -o kept", "", 2, "1000003 does not divide"),
        ("certify --preset cmwc4096 --time-limit 0 -o kept", "", 3, "nothing was proved"),
        ("check kept", "", 2, "kept: is not a certificate"),
        ("check missing.json", "", 2, "missing.json"),
    ] {
        let run = mwckit(line).current_dir(folder.path()).run_with(input);
        assert!(run.status == status && run.stderr.contains(message), "{line}: {} {}", run.status, run.stderr);
        assert_eq!(fs::read_to_string(&kept).unwrap(), "base,multiplier\n10,7\n", "{line}");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1, "{line}");
    }
}

#[test]
fn a_check_without_time_is_undecided() {
    assert_eq!(run_with("check - --time-limit 0", VERSION_1).status, 3);
}

#[test]
fn unreadable_files_get_status_2_from_both() {
    let empty = r#"{"format": "mwckit-certificate", "version": 1, "generators": []}"#;
    let nested = format!("{{\"generators\": {}", "[".repeat(10_000));
    let edits = [
        ("\"version\": 1", "\"version\": 2"),
        ("mwckit-certificate", "mwckit-search"),
        ("\"lag\": 3,", "\"lag\": 3,\"lag\": 3,"),
    ];
    let edited = edits.map(|(from, to)| VERSION_1.replacen(from, to, 1));
    for text in ["", "[]", empty, &nested, &VERSION_1[..1000]].into_iter().chain(edited.iter().map(String::as_str)) {
        assert_statuses(text, 2, 2);
    }
}

#[test]
fn huge_sizes_are_refused_at_once() {
    assert_statuses(&VERSION_1.replacen("\"lag\": 3", "\"lag\": 1000000000000", 1), 2, 1);
    let long = check(&VERSION_1.replacen("\"69\"", &format!("\"{}\"", "9".repeat(11_000_000)), 1));
    assert!(long.status == 2 && long.stderr.contains("2^25 bits"), "{}", long.stderr);
}

#[test]
fn the_script_does_not_evaluate_the_file() {
    for (from, to) in [("\"69\"", "\"quit(0)\""), ("\"69\"", "\"3*23\""), ("\"lag\": 3", "\"lag\": quit(0)")] {
        let text = VERSION_1.replacen(from, to, 1);
        assert_ne!(check_with_gp(&text).status, 0, "{to}");
        assert_eq!(check(&text).status, 2, "{to}");
    }
}
