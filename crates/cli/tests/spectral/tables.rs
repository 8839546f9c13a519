//! `spectral` on a table. The true scores are PARI/GP's.

use crate::harness::{Run, assert_contains, run, run_with};

fn checked(flags: &str, table: &str) -> Run {
    run_with(&format!("spectral - {flags} --format csv"), table)
}

#[test]
fn a_searchs_own_rows_pass_and_one_wrong_digit_does_not() {
    for flags in [
        "--family fmc --base 2^32 --lag 1 --count 5",
        "--base 2^16 --lag 2 --count 3 --dims 3..6 --stride 5 --projections '{1,3,9},3:5'",
        "--base 2^64 --lag 20 --count 1 --dims 2..3",
        "--family swb-i --base 2^24 --lag 24 --short-lag 9..11 --require prime --all --dims 24..26",
    ] {
        let found = run(&format!("search {flags} --format csv")).success();
        let scored = checked("", &found.stdout).success();
        assert!(!found.rows().is_empty() && scored.rows().len() == found.rows().len(), "{flags}");
        for (mut ours, theirs) in scored.rows().into_iter().zip(found.rows()) {
            assert_eq!(ours.remove("differs").unwrap(), "", "{flags}");
            assert!(ours.contains_key("min") && ours.iter().all(|(column, cell)| theirs[column] == *cell), "{flags}");
        }
        let harmonic = &found.rows()[0]["harmonic"];
        let last = harmonic.find('e').unwrap_or(harmonic.len()) - 1;
        let mut wrong = harmonic.clone();
        wrong.replace_range(last..=last, if &harmonic[last..=last] == "5" { "6" } else { "5" });
        let differs = checked("", &found.stdout.replace(harmonic, &wrong)).expect(1, "a wrong score").column("differs");
        assert_contains(&differs[0], "harmonic");
    }
}

#[test]
fn a_score_is_claimed_to_the_digits_printed() {
    // f2 is 0.93060485, and f3 is 0.000060019.
    for (f2, f3, differs) in [
        ("0.931", "0.000", ""),
        (".93", "6.0e-5", ""),
        ("\"0,9306\"", "6.00×10⁻⁵", ""),
        ("1", "$6 \\times 10^{-5}$", ""),
        ("-", "6.0019E-05", ""),
        ("0.930", "0.00006", "f2"),
        ("0.9306", "0.750", "f3"),
        ("9.3", "6.0e-4", "f2 f3"),
    ] {
        let scored = checked("--base 2^32", &format!("a,f_2,F3\n4294967118,{f2},{f3}\n"));
        assert_eq!(scored.expect((!differs.is_empty()).into(), "").column("differs"), [differs], "{f2} {f3}");
    }
    checked("--base 2^32", "a,f3\n4294967118,0.750\n").expect(1, "line 2: f3 is 6.00190e-5, not 0.750");
}

#[test]
fn claims_are_about_the_lattice_that_is_named() {
    // In the multiplier's lattice, f2 is 0.0025276.
    let table = "base,multiplier,f2\n2^32,4294967118,0.00253\n";
    checked("", table).expect(1, "all hold with --lattice multiplier");
    checked("--lattice multiplier", table).success();
    let own = checked("--lattice generator", "base,multiplier,f2,lattice\n2^32,4294967118,0.00253,multiplier\n");
    assert_eq!(own.expect(0, "its own column `lattice`").column("f2"), ["0.930605"]);
}

#[test]
fn a_row_that_cannot_be_read_or_scored_is_named_and_the_others_are_kept() {
    let table =
        "family,base,lag,short_lag,multiplier,f2\nmwc,10,1,,11,\nmwc,10,1,,7,0.5²\nswb-i,10,5,2,,\nmwc,10,1,,7,\n";
    let scored = checked("--lattice multiplier", table).expect(2, "3 not scored");
    for cause in ["line 2: the multiplier must be less", "line 3: the score f2 is `0.5²`", "line 4: "] {
        assert_contains(&scored.stderr, cause);
    }
    assert_eq!(scored.column("multiplier"), ["7"]);
    checked("", "modulus,multiplier,f2\n2^32,69069,0.1\n").expect(2, "line 2: the line gives m as 2^32");
    checked("", "a,f33\n5,0.1\n").refused("scores go from f2 to f32");
    checked("--vector", "a,f3\n5,0.1\n").refused("for one generator");
    checked("--base 2^16", "18000\n").expect(0, "nothing is claimed");
}

#[test]
fn time_order_counts_from_the_oldest_output() {
    let flags = "spectral ranlux --dims 2 --projections '{1,15,25}' --format csv";
    run(flags).expect(0, "with --time-order {1,15,25} has nu_squared 3");
    let in_order = run(&format!("{flags} --time-order")).success();
    assert!(in_order.column("nu_squared")[1] == "3" && !in_order.stderr.contains("--time-order"));
}

#[test]
fn a_plot_says_which_low_scores_are_forced() {
    run("plot scores fmc256").expect(0, "forces f near 0");
}
