//! `mwckit spectral`, and the published tables.

use crate::harness::{Record, Runs, data, mwckit, records};

fn spectral(words: &str) -> Vec<Record> {
    records(&mwckit(&format!("spectral --format csv {words}")).text())
}

fn column(rows: &[Record], name: &str) -> Vec<String> {
    rows.iter().map(|row| row[name].clone()).collect()
}

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

#[test]
fn the_reference_scores() {
    let table = records(&std::fs::read_to_string(data("spectral-scores.csv")).unwrap());
    assert!(!table.is_empty());
    for expected in table.chunks(23) {
        let (multiplier, lattice) = (&expected[0]["multiplier"], &expected[0]["lattice"]);
        let rows = spectral(&format!("--lag 3 --multiplier {multiplier} --lattice {lattice} --dims 2..24"));
        assert_eq!(column(&rows, "nu_squared"), column(expected, "nu_squared"));
        assert!(
            rows.iter().zip(expected).all(|(row, expected)| (number(&row["f"]) - number(&expected["f"])).abs() < 1e-6)
        );
    }
}

#[test]
fn all_rows_of_the_add_with_carry_table() {
    let table = records(&std::fs::read_to_string(data("awc-lattice-table.csv")).unwrap());
    assert_eq!(table.len(), 95);
    for expected in table.chunks(19) {
        let stride = &expected[0]["stride"];
        let rows =
            spectral(&format!("--family awc --base 6 --lag 21 --short-lag 2 --stride {stride} --dims 2..20 --beyer"));
        assert_eq!(column(&rows, "nu_squared"), column(expected, "nu_squared"));
        for (row, expected) in rows.iter().zip(expected) {
            for name in ["d", "q"] {
                assert!((number(&row[name]) / number(&expected[name]) - 1.0).abs() < 5e-4, "{row:?}");
            }
        }
        // The table's own multiplier is the inverse of b^L.
        let lcg = spectral(&format!("--modulus 6^21+35 --multiplier {} --dims 2..20", expected[0]["lcg_multiplier"]));
        assert_eq!(column(&lcg, "nu_squared"), column(expected, "nu_squared"));
    }
}

#[test]
fn reproduce_marks_only_the_one_misprint() {
    let rows = records(&mwckit("reproduce fmc-scores awc-lattice swb-pairs --format csv").text());
    assert_eq!(rows.iter().filter(|row| row["result"] == "agrees").count(), 15 + 189 + 3);
    let differing: Vec<_> = rows.iter().filter(|row| row["result"].to_lowercase().contains("differs")).collect();
    assert_eq!(
        Vec::from_iter(differing.iter().map(|row| [&row["item"], &row["computed"]])),
        [["L = 17, d_14", "6.7267E-2"]]
    );
}

#[test]
fn ranlux_at_each_luxury_level_agrees_with_pari() {
    for stride in [24, 48, 97, 223, 389, 2048] {
        let script = format!(
            "m = 2^576 - 2^240 + 1; default(realbitprecision, 3000);
            for (t = 2, 8, B = matid(t); B[1, 1] = m; for (i = 2, t, B[1, i] = -lift(Mod(2^24, m)^({stride} * (i - 1)))); \
            B *= qflll(B); print(vecmin([norml2(B * v) | v <- Vec(qfminim(B~ * B, , , 2)[3])])))\n"
        );
        let rows = spectral(&format!("--preset ranlux --stride {stride}"));
        assert_eq!(column(&rows, "nu_squared"), Vec::from_iter(mwckit_bench::gp(&script).unwrap().lines()));
    }
}

#[test]
fn latmrg_minimum_with_projections() {
    let rows =
        spectral("--coefficients '-1 305685609403912395 4531116387061230' --dims 3..12 --projections 3..4:10,5:8");
    assert_eq!((rows.len(), rows[0]["min"].as_str()), (10 + 36 + 84 + 35, "0.159464"));
    assert_eq!(rows.iter().find(|row| row["coordinates"] == "{1,4,7}").unwrap()["f"], "0.197909");
}

#[test]
fn randu_shows_its_plane() {
    let rows = spectral("--modulus 2^31 --multiplier 65539 --dims 3 --vector");
    assert_eq!([&rows[0]["nu_squared"], &rows[0]["vector"]], ["118", "(9 -6 1)"]);
}

#[test]
fn the_mcg_lattice_has_a_quarter_of_the_modulus() {
    let quarter = spectral("--modulus 2^62 --multiplier 0xf1357aea2e62a9c5");
    assert_eq!(spectral("--multiplier 0xf1357aea2e62a9c5 --lattice mcg"), quarter);
    assert_eq!(spectral("--modulus 2^64 --multiplier 0xf1357aea2e62a9c5 --lattice mcg"), quarter);
}

#[test]
fn degenerate_lattices_get_exact_answers() {
    assert_eq!(column(&spectral("--modulus 2^64 --multiplier 0"), "nu_squared"), ["1"; 7]);
    assert_eq!(column(&spectral("--modulus 2^4000+1 --multiplier 1"), "nu_squared"), ["2"; 7]);
    assert_eq!(column(&spectral("--modulus 2^8 --multiplier 16 --dims 2..3"), "nu_squared"), ["256", "1"]);
    // 7^11 = 22 mod 69 and the order of 7 is 22, so no two powers cancel; 1 + 7^5 + 7^7 = 0.
    assert_eq!(column(&spectral("--modulus 69 --multiplier 7 --dims 12"), "nu_squared"), ["3"]);
}

#[test]
fn a_score_below_the_range_of_a_double_is_still_printed() {
    // PARI/GP: sqrt(b^2 + 1) / sqrt(sqrt(4/3) * m)
    assert_eq!(spectral("--preset cmwc4096 --dims 2..32")[0]["f"], "1.45566e-19721");
}

#[test]
fn forced_defects_are_explained_in_one_line() {
    let notes = |words: &str| -> Vec<String> {
        let text = mwckit(&format!("spectral {words}")).text();
        text.lines().filter(|line| line.starts_with("note:")).map(str::to_owned).collect()
    };
    for (words, clauses) in [
        ("--preset mwc256", &["t = 2..3, as (b, -1)", "t = 5..7, as any single multiplier"][..]),
        ("--multiplier 2^64-742", &["t = 3..8, as a = b - 742 puts (-1, ..., -742, 1)"]),
        ("--preset ranlux48 --dims 13..16", &["t = 13..16, as the recurrence"]),
        ("--preset ranlux --stride 2", &["t = 2..8, as (b^2, -1)"]),
        ("--preset fmc256 --lattice multiplier --dims 25", &["Conway and Sloane"]),
    ] {
        let notes = notes(words);
        assert!(notes.len() == 1 && clauses.iter().all(|clause| notes[0].contains(clause)), "{words}: {notes:?}");
    }
    assert_eq!(notes("--preset gmwc128x").len() + notes("--preset ranlux --stride 389").len(), 0);
}

/// The values are PARI's.
#[test]
fn strides_and_coordinates_are_expressions_of_any_size() {
    assert_eq!(
        column(&spectral("--preset mwc128 --stride 2^96 --dims 2..4"), "nu_squared"),
        ["167533567870491182141509335372621069473", "20092955375024799747853345", "16155139175809730662"]
    );
    for set in ["{1,2,2^64+1,2^64+2}", "{b + 2, b + 1, 2, 1}", "{1 2 18446744073709551617 0x10000000000000002}"] {
        let row = &spectral(&format!("--preset mwc128 --dims 2 --projections '{set}'"))[1];
        assert_eq!(row["nu_squared"], "10719228243073636614");
        assert_eq!(row["coordinates"], "{1,2,18446744073709551617,18446744073709551618}");
    }
    // A whole period brings every output back, so (1, -1) is a dual vector.
    assert_eq!(spectral("--preset mwc128 --stride (m-1)/2 --dims 2")[0]["nu_squared"], "2");
}

/// The values are PARI's.
#[test]
fn past_32_dimensions_there_are_lengths_and_no_scores() {
    let rows = spectral("--base 2^32 --lag 40 --multiplier 809430660 --dims 41..43");
    assert_eq!(column(&rows, "nu_squared"), ["655177993348035601", "3525750834", "3525750834"]);
    let rows = spectral("--base 2^32 --multiplier 4294967118 --dims 32..36");
    assert_eq!([&rows[4]["nu_squared"], &rows[4]["d"]], ["30", "0.182574"]);
    assert_eq!(Vec::from_iter(rows.iter().map(|row| row["f"].is_empty())), [false, true, true, true, true]);
    assert!(rows.iter().all(|row| ["min", "harmonic", "geometric"].iter().all(|name| row[*name].is_empty())));
    let text = mwckit("spectral --preset mwc128 --dims 33").text();
    assert!(text.contains("no normaliser") && !text.contains("\nmin"), "{text}");
}

#[test]
fn a_long_lag_is_tested_from_r_plus_1_on() {
    // Up to r the vector is (b, -1), and then the recurrence (1, 0, ..., 0, a).
    let (b, a) = (u128::from(u32::MAX), 18782u128);
    let rows = spectral("--preset cmwc4096 --dims 4096..4104 --vector");
    let expected = [b].into_iter().chain([a; 8]).map(|entry| (entry * entry + 1).to_string());
    assert_eq!(column(&rows, "nu_squared"), Vec::from_iter(expected));
    assert_eq!(rows[1]["vector"], format!("(1 {}18782)", "0 ".repeat(4095)));
    // These do not depend on the lag, so they are PARI's for lag 40.
    let rows = spectral("--base 2^32 --lag 100000 --multiplier 809430660 --dims r+1..r+3");
    assert_eq!(column(&rows, "t"), ["100001", "100002", "100003"]);
    assert_eq!(column(&rows, "nu_squared"), ["655177993348035601", "3525750834", "3525750834"]);
}

#[test]
fn a_search_refuses_dimensions_that_have_no_score() {
    mwckit("search --base 2^32 --count 1 --dims 2..33").run().refused("that have a score f");
}

#[test]
fn json_keeps_long_lengths_exact() {
    let json: serde_json::Value =
        serde_json::from_str(&mwckit("spectral --preset mwc256 --format json").text()).unwrap();
    assert_eq!((&json["format"], &json["version"]), (&"mwckit-spectral".into(), &1.into()));
    assert_eq!(json["rows"][0]["nu_squared"], "340282366920938463463374607431768211457");
    assert_eq!(json["rows"][2]["f"], 0.840802);
}

#[test]
fn bad_input_is_named() {
    for (words, cause) in [
        ("", "name a generator"),
        ("--modulus 69", "needs --multiplier"),
        ("--modulus 1 --multiplier 1", "at least 2"),
        ("--modulus -7 --multiplier 1", "at least 2"),
        ("--modulus 69 --multiplier x", "the multiplier"),
        ("--modulus 69 --multiplier 7 --lag 2", "cannot be used with"),
        ("--preset mwc256 --dims 2..49", "dimension 49 cannot be proved"),
        ("--preset cmwc4096 --dims r+49", "dimension 4145 cannot be proved"),
        ("--preset cmwc4096 --dims 4097 --stride 2^96", "dimension 4097 cannot be proved"),
        ("--preset mwc256 --dims 1..8", "not a range of dimensions"),
        ("--preset mwc256 --dims 2..2^70", "not a range of dimensions"),
        ("--preset mwc256 --dims 2..33 --beyer", "up to 32 dimensions"),
        ("--lag 9000 --multiplier 12345 --dims 2..r --vector", "narrow --dims"),
        ("--preset mwc256 --stride -2", "stride must be at least 1"),
        ("--preset mwc256 --stride 2^", "--stride"),
        ("--preset mwc256 --projections '{1,2^70,2^70}'", "there twice"),
        ("--preset mwc256 --projections '{1,1-2^70}'", "counted from 1"),
        ("--preset mwc256 --stride 0", "stride must be at least 1"),
        ("--preset mwc256 --lattice mcg", "is 7 mod 8"),
        ("--preset cmwc4096 --lattice mcg", "power of two"),
        ("--preset ranlux --lattice multiplier", "no single multiplier"),
        ("--preset mwc256 --projections 1,4,7", "{1,4,7}"),
    ] {
        mwckit(&format!("spectral {words}")).run().refused(cause);
    }
}
