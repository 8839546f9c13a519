//! Searches whose answers are published, or were computed with PARI/GP.

use std::fs;

use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::harness::{assert_contains, run, run_in};
use crate::rows;

#[test]
fn vignas_exhaustive_choice() {
    let flags = "--base 2^32 --from 2^32-1 --to 2^32-2^24 --rank geometric --dims 2..8 --top 2";
    assert_eq!(rows(flags, &["multiplier_hex", "geometric"]), ["0xfff145f8 0.440290", "0xff111cb4 0.439275"]);
    assert!(run(&format!("search {flags}")).success().stderr.contains("22,982 proved"));
}

#[test]
fn fmc_defaults_give_the_published_multiplier_its_scores() {
    let flags = "--family fmc --from 0xffff1aa1c69c8d92 --to 0xffff1aa1c69c8d90";
    let columns = ["lag", "period", "proof", "harmonic", "min", "f19", "f24"];
    assert_eq!(rows(flags, &columns), ["3 (m-1)/2 proved 0.751605 0.605883 0.657802 0.649348"]);
    assert!(rows(&format!("{flags} --min-score 0.5,f2=0.91"), &columns).is_empty());
    // Vigna's multiplier is a safe prime too, with f8 = 0.361597.
    let vigna = "--family fmc --multipliers 0xfff62cf2ccc0cdaf";
    assert!(rows(vigna, &["min"]).is_empty());
    assert_eq!(rows(&format!("{vigna} --min-score 0"), &["min"]), ["0.361597"]);
}

#[test]
fn the_tables_of_gpu_codes() {
    let digest =
        |flags: &str| format!("{:x}", Sha256::digest(run(&format!("search --base 2^32 {flags}")).success().bytes));
    assert_eq!(
        digest("--count 150000 --format cudamcml"),
        "52bf9255ca990429fe74d1e372ece8d50947f37b1cb6e67b3359f6719fba983f"
    );
    assert_eq!(
        digest("--count 262144 --format u32le"),
        "02901b30050a8b84e9777a446db9ec077553cf33d3227e74fa516dc4e9ad6e14"
    );
}

#[test]
fn ranlux_among_the_lags_of_its_base() {
    assert_eq!(
        rows("--family swb-i --base 2^24 --lag 24", &["lag", "short_lag", "index", "proof"]),
        ["24 10 48 proved"]
    );
    assert_eq!(
        rows("--family awc --base 6 --lag 21 --short-lag 2 --require full-order", &["period"]),
        ["21936950640377890"]
    );
}

#[test]
fn latmrgs_vector_is_found_again_with_its_figure_of_merit() {
    let flags = "--coefficients '-1 305685609403912000..305685609403913000 4531116387061230' \
                 --dims 3..12 --projections 3..4:10,5:8 --rank min --top 1";
    assert_eq!(rows(flags, &["coefficients", "min"]), ["-1 305685609403912395 4531116387061230 0.159464"]);
}

#[test]
fn dimensions_and_projections_are_the_expressions_of_spectral() {
    let flags = "--dims 2..2^2 --projections '{1,2,2^64+1},{1,2^3}'";
    let scores = run(&format!("spectral --base 2^32 --multiplier 4294967118 {flags} --format csv")).column("f");
    let least = scores.iter().map(|score| score.parse().unwrap()).fold(1.0, f64::min);
    assert_eq!(rows(&format!("--base 2^32 --count 1 {flags}"), &["min"])[0].parse(), Ok(least));
}

#[test]
fn a_sample_of_latmrgs_space_reaches_its_figure_of_merit() {
    let flags =
        "--coefficients '-1 1..2^60 1..2^62' --sample 10^8 --dims 3..12 --projections 3..4:10,5:8 --rank min --top 1";
    assert!(rows(flags, &["min"])[0].parse::<f64>().unwrap() >= 0.159464);
}

#[test]
fn a_state_of_at_most_59_bits() {
    assert_eq!(rows("--base 2^32 --from 2^27-1 --count 1", &["multiplier"]), ["134217264"]);
}

#[test]
fn one_multiplier_safe_at_three_lags() {
    let flags = "--also-lags 3,4 --from 0x7c492513927a59b3+10^7 --to 0x7c492513927a59b3-10^7";
    assert_eq!(rows(flags, &["multiplier_hex", "also_lags", "proof"]), ["0x7c492513927a59b3 3 4 proved"]);
}

#[test]
fn a_base_without_a_safe_prime_points_to_max_order() {
    let run = run("search --base 2^8 --lag 4").success();
    assert!(run.stderr.contains("no safe prime") && run.stderr.contains("max-order"), "{}", run.stderr);
    assert_eq!(rows("--base 2^8 --lag 4 --require max-order", &["index"]), ["2"; 10]);
}

#[test]
fn the_least_index_counts_every_value_of_a_coefficient() {
    // PARI/GP finds 51 primes with index 1, none of them among the first 48 values of a_0.
    let sorted_rows = |flags: &str| {
        let mut found = rows(&format!("--base 9240 --all {flags}"), &["index", "coefficients"]);
        found.sort();
        found
    };
    let expected = sorted_rows("--coefficients '1434..1500 1..50' --require full-order");
    assert!(expected.len() == 51 && expected.iter().all(|row| row.starts_with("1 ")), "{expected:?}");
    for coefficients in ["1434..1500 1..50", "1500..1434 1..50", "1500..1434 50..1"] {
        assert_eq!(sorted_rows(&format!("--coefficients '{coefficients}' --require max-order")), expected);
    }
}

#[test]
fn the_least_index_of_a_base_whose_exponent_has_many_primes() {
    let flags = "--family cmwc --base 13^2310 --require prime --max-index 2 --multipliers 3202";
    assert_eq!(rows(flags, &["multiplier", "index"]), ["3202 2"]);
}

#[test]
fn no_stage_counts_more_than_the_one_before() {
    for flags in [
        "--from 0xdffffffffffff7c7 --to 2^64-1 --step 3 --count 1",
        "--base 2^32 --count 7 --threads 1",
        "--base 2^32 --count 7 --threads 2",
        "--family fmc --base 2^32 --lag 1 --count 3 --rank none",
        "--base 1000 --from 1 --to 999 --require prime --count 2",
        "--coefficients '-5 1..2^60' --sample 10^5 --top 2",
    ] {
        let run = run(&format!("search {flags}")).success();
        let summary = run.stderr.lines().find(|line| line.contains("past the sieve")).unwrap().split(", in ").next();
        let count = |stage: &str| stage.split(' ').next().unwrap().replace(',', "").parse::<u64>().unwrap();
        let counts: Vec<u64> = summary.unwrap().split(", ").map(count).collect();
        assert!(counts.len() == 5 && counts.is_sorted_by(|a, b| a >= b) && counts[4] > 0, "{flags}: {}", run.stderr);
    }
}

#[test]
fn the_counts_say_that_a_floor_may_come_before_the_tests() {
    let summary = |flags: &str| run(&format!("search --sample 2^16 {flags}")).success().stderr;
    assert_contains(&summary("--family fmc"), " past the sieve and any early scores, ");
    assert_contains(&summary("--family fmc --min-score f3=0.7"), " past the sieve and any early scores, ");
    assert_contains(&summary("--family fmc --min-score 0"), " past the sieve, ");
    assert_contains(&summary("--top 1"), " past the sieve, ");
}

#[test]
fn no_hit_denies_only_what_was_asked() {
    // 65184 gives a safe prime of index 2 at lag 1 alone.
    let why = |flags: &str| run(&format!("search --base 2^16 --multipliers 65184 {flags}")).success().stderr;
    assert_contains(&why("--also-lags 2"), "no safe prime among these candidates at all of these lags");
    assert_contains(&why("--min-score 0.99"), "no candidate meets the requirement and reaches --min-score");
}

#[test]
fn shift_and_add_multipliers_over_a_range_of_lags() {
    let flags = "--family cmwc --base 2^32 --lag 20..40 --multipliers 2^i-1,2^i+1";
    assert_eq!(rows(flags, &["lag", "multiplier"]), ["27 131071"]);
}

#[test]
fn a_residue_class_and_the_mcg_lattice() {
    let expected = ["4294966893", "4294942893", "4294937085"];
    assert_eq!(rows("--base 2^32 --residue '5 mod 8' --count 3", &["multiplier"]), expected);
    assert_eq!(rows("--base 2^32 --lattice mcg --count 3", &["multiplier"]), expected);
}

#[test]
fn a_bound_on_the_index() {
    assert_eq!(
        rows("--base 1000 --max-index 4 --count 6", &["multiplier", "index"]),
        ["990 2", "981 2", "975 2", "957 2", "942 2", "936 2"]
    );
}

#[test]
fn multipliers_from_files_as_people_save_them() {
    let folder = TempDir::new().unwrap();
    let utf16: Vec<u8> =
        "\u{feff}4294967118\r\n\r\n4294967117\r\n0xFFF145F8\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let table = b"My list\nname;Multiplier\nx;4,294,967,118\ny;4294967117\nz;2^32-965128\n".to_vec();
    for bytes in [utf16, table] {
        fs::write(folder.path().join("list"), bytes).unwrap();
        let line = "search --base 2^32 --format cudamcml --multipliers-file";
        let run = run_in(folder.path(), &format!("{line} list")).success();
        assert_eq!(run.stdout.lines().map(|line| &line[..10]).collect::<Vec<_>>(), ["4294967118", "4294002168"]);
        let piped = crate::harness::mwckit(&format!("{line} -"))
            .stdin(fs::File::open(folder.path().join("list")).unwrap())
            .output();
        assert_eq!(piped.unwrap().stdout, run.bytes);
    }
    fs::write(folder.path().join("list"), "12\n1.84467E+19\n").unwrap();
    run_in(folder.path(), "search --multipliers-file list").refused("list, line 2");
}

#[test]
fn an_order_that_cannot_be_settled_is_reported_and_never_a_row() {
    let run = run("search --lag 3 --require max-order --to b-600 --effort 0 --format csv");
    assert!(
        run.status == 3 && run.stderr.contains("undecided: mwc") && run.stderr.contains("--effort"),
        "{}",
        run.stderr
    );
    assert_eq!([run.column("multiplier"), run.column("period")], [["18446744073709551465"], ["(m-1)/2"]]);
}

#[test]
fn without_a_bound_it_takes_a_first_look() {
    let run = run("search").success();
    assert!(run.stdout.contains("18446744073709550874") && run.stdout.lines().count() == 11, "{}", run.stdout);
    assert!(run.stderr.contains("To search further"), "{}", run.stderr);
}

#[test]
fn the_estimate_of_the_hits_is_close_to_the_count() {
    let estimate = rows("--base 2^32 --to 2^32-2^24 --estimate", &["hits"])[0].parse::<f64>().unwrap();
    assert!((estimate / 22982.0 - 1.0).abs() < 0.03, "{estimate}");
    let estimate = rows("--base 2^16 --require max-order --estimate", &["hits"])[0].parse::<f64>().unwrap();
    assert!((estimate / 4554.0 - 1.0).abs() < 0.1, "{estimate}");
}

#[test]
fn the_estimate_of_a_list_looks_at_its_members() {
    let estimate = |flags: &str, column| rows(&format!("{flags} --estimate"), &[column])[0].parse::<f64>().unwrap();
    // Every modulus is even.
    assert_eq!(estimate("--family cmwc --base 2^32-1 --lag 70 --multipliers '2^i-1' --require prime", "primes"), 0.0);
    // A multiple of 3 forces the index 48.
    assert_eq!(estimate("--family cmwc --base 2^24 --lag 100 --multipliers '3*2^i'", "hits"), 0.0);
    // PARI/GP counts 20 primes.
    let primes = estimate("--family swb-i --base 2^24 --lag 2..60 --require prime --effort 0", "primes");
    assert!((0.6..1.6).contains(&(primes / 20.0)), "{primes}");
}

#[test]
fn an_estimate_warns_of_orders_that_need_hard_factoring() {
    let warns = |flags: &str| {
        run(&format!("search --lag 40 --count 1 --estimate {flags}")).success().stderr.contains("out of reach")
    };
    assert!(warns("--base 2^200 --require max-order") && !warns("--base 2^200 --family cmwc"));
}

#[test]
fn the_estimate_knows_that_the_primes_of_the_base_divide_a_cmwc_order() {
    // PARI/GP: at lag 2, the first 17,846 primes from the top hold 4,290 with b a primitive root. Artin's constant gives 2.67.
    let slow = "--family cmwc --base 2^32-1 --lag 128 --require full-order --count 1 --kernel portable --estimate";
    let primes = rows(slow, &["primes"])[0].parse::<f64>().unwrap();
    assert!((primes / 4.16 - 1.0).abs() < 0.1, "{primes}");
}
