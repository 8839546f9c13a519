//! Descriptions, claims and seeds given by flags.

use crate::harness::{assert_contains, run};
use crate::verify;

#[test]
fn a_generator_without_a_claim_is_described() {
    let expected = "\
generator     mwc, base 10, lag 1, multiplier 7
modulus       m = 69, 7 bits
primality     composite
period        22, about 2^4.46
cycles        5: 3 of length 22, 2 of length 1
LCG           multiplier 7, modulo m
valid carry   0 to 6
stuck states  (x, c) = (0, 0), (3, 2), (6, 4), (9, 6)
proof         proved
reason        m is composite: 3 divides m; the period is 22; m is prime as cmwc with base 10
";
    let described = run("verify --base 10 --multiplier 7");
    assert_eq!((described.status, described.stdout.split_once("caution ").unwrap().0), (0, expected));
}

#[test]
fn the_forty_bit_model_has_its_published_lcg() {
    let (_, row) = verify("--preset MWC40");
    assert_eq!([&row["modulus"], &row["lcg_multiplier"], &row["cycles"]], ["924491710463", "902823936", "2"]);
}

#[test]
fn many_stuck_states_are_counted() {
    // gcd(a - 1, b - 1) + 1 for mwc; gcd(a + 1, b - 1) - 1 with a valid carry for cmwc.
    assert_contains(&verify("--base 100 --multiplier 34").1["stuck_states"], "34 in all");
    assert_contains(&verify("--family cmwc --base 100 --multiplier 32").1["stuck_states"], "32 in all");
    assert_eq!(verify("--family cmwc --base 100 --multiplier 6").1["stuck_states"], "none");
}

#[test]
fn the_exit_status_follows_the_verdict() {
    let cases = [
        ("--preset ranlux --period (m-1)/48 --primality prime", 0, "index 48"),
        ("--preset ranlux --period ≈10^171", 0, "2^570.42"),
        ("--preset ranlux --period m-1", 1, "48 times"),
        ("--preset ranlux --period (m-1)/48+1", 1, "too long by 1"),
        ("--preset ranlux --period m/2", 1, "not a whole number"),
        ("--preset ranlux --primality safe-prime", 1, "2 divides (m-1)/2"),
        ("--family gmwc --base 2^32 --coefficients -1,2,1 --period 2^63+2^32-1", 0, "index 2"),
        ("--preset cmwc1024 --period (m-1)/64 --time-limit 0", 3, "did not finish"),
    ];
    for (flags, status, reason) in cases {
        let (found, row) = verify(flags);
        assert_eq!((found, row["verdict"].as_str()), (status, ["true", "false", "", "unknown"][status as usize]));
        assert_contains(&row["reason"], reason);
    }
}

#[test]
#[ignore = "slow"]
fn a_power_that_cannot_end_in_time_is_given_up() {
    let hopeless = run("verify --family cmwc --base 2^32 --lag 42658 --multiplier 15455296 --time-limit 60");
    assert_eq!(hopeless.status, 3);
    assert_contains(&hopeless.stdout, "would not end within the time limit");
    assert_contains(&hopeless.stderr, "give --checkpoint");
}

#[test]
fn an_approximation_is_judged_exactly_at_its_edge() {
    // The period is 2^127 less one part in 10^16, which a double cannot tell from 2^127.
    assert_eq!(verify("--multiplier 2^64-742 --period ~2^126").0, 0);
    assert_eq!(verify("--multiplier 2^64-742 --period ~2^128").0, 1);
}

#[test]
fn a_seed_that_shares_a_factor_has_a_shorter_cycle() {
    // m = 119 = 7 * 17, and 10 has order 6 modulo 7 and 16 modulo 17.
    let seed = |state| verify(&format!("--family gmwc --base 10 --coefficients -1,12 {state}"));
    assert_eq!(seed("--state 1 --carry 0").1["seed_period"], "48");
    assert_eq!(seed("--state 7 --carry 0").1["seed_period"], "16");
    let (status, row) = seed("--state 7 --carry 1");
    assert_eq!((status, row["seed_period"].as_str()), (0, "6"));
    assert_contains(&row["reason"], "shares the factor 17");
}

#[test]
fn known_factors_settle_what_factoring_cannot() {
    // The primes after 3^100 and 7^57. The index is PARI's.
    let (p, q) =
        ("515377520732011331036461129765621272702107522149", "1481113296616977741464105532513750734030421355241");
    let generator = format!("--base 2 --coefficients 1,51*{p}*{q} --time-limit 0.3");
    assert_eq!(verify(&generator).0, 3);
    let (status, row) = verify(&format!("{generator} --factors {p}"));
    assert_eq!((status, row["index"].as_str()), (0, "6"));
}

#[test]
fn bad_input_is_refused_at_once_with_its_cause() {
    let cases = [
        ("", "say what to verify"),
        (" --multiplier 9^9^9", "too large"),
        (" --multiplier 5 --lag 10^12", "limit"),
        (" --multiplier 5 --lag 0", "at least 1"),
        (" --multiplier 5 --lag -1", "must be from 0"),
        (" --multiplier 5 --base 1", "at least 2"),
        (" --multiplier 10 --base 10", "less than the base"),
        (" --multiplier 1.84467E+19", "spreadsheets"),
        (" --family awc --lag 3 --multiplier 5", "takes a short lag"),
        (" --lag 3 --short-lag 1", "needs a family"),
        (" --preset fmc265", "did you mean fmc256"),
        (" --preset fmc256 --lag 2", "cannot be used with"),
        (" --preset ranlux --period a-1", "no value"),
        (" --preset fmc256 --state 1,2 --carry 1", "as many digits as the lag"),
        (" --preset decimal --state 10 --carry 1", "less than the base"),
        (" --preset decimal --state 1", "--carry"),
        (" --preset decimal --time-limit -1", "seconds"),
        (" --preset decimal --time-limit nan", "seconds"),
        (" --preset decimal --threads 0", "threads"),
        (" --preset decimal --factors 0", "less than 2"),
        (" --preset mwc4691 --factors 431,18419", "18419 does not divide"),
        (" no-such-file.csv", "no-such-file.csv: cannot be read"),
    ];
    for (flags, cause) in cases {
        let refused = run(&format!("verify{flags}"));
        assert_eq!((refused.status, refused.stdout.as_str()), (2, ""), "{flags}");
        assert_contains(&refused.stderr, cause);
    }
}

#[test]
fn our_own_generators_are_presets_of_every_command() {
    assert_eq!(verify("--preset fmc256k --primality safe-prime --period (m-1)/2").0, 0);
    run("spectral --preset fmc256k --dims 2..3").success();
    run("certify --preset fmc256k").success();
}
