//! The forms of a state. The figures are from PARI/GP, or from stepping the published code.

use crate::harness::{assert_contains, run};
use crate::{row, stream};

#[test]
fn a_word_that_gets_stuck_is_false_and_is_listed() {
    let found = row(1, "verify --base 2^16 --multiplier 18000 --word 0x8c9ffffe");
    assert_contains(&found["reason"], "stuck");
    let words = "0, 0x464fffff, 0x8c9ffffe, 0xd2effffd";
    assert_eq!((found["verdict"].as_str(), found["stuck_words"].as_str()), ("false", words));
    assert_contains(
        &run("verify --base 2^16 --multiplier 18000").success().stdout,
        &format!("stuck words   {words}\n"),
    );
    // The same word as Java holds it.
    assert_eq!(row(1, "verify --preset kiss99-18000 --word -1935671298")["seed_period"], "1");
    assert_eq!(row(0, "verify --preset kiss99-18000 --word 1")["seed_period"], "589823999");
}

#[test]
fn small_seeds_are_related() {
    let ratio = |words| row(0, &format!("state --base 2^16 --multiplier 18000 {words}"))["ratio"].clone();
    assert_eq!(ratio("--word 1 --versus 2"), "2");
    assert_eq!(ratio("--word 5 --versus 3"), "3/5");
    assert_eq!(ratio("--word 1 --versus 439553988"), "");
}

#[test]
fn the_state_some_steps_on_and_the_distance_to_it() {
    let later = run("state --preset kiss99-18000 --word 1 --skip 1024 --format csv").success().stdout;
    let header = "digits,carry,word,residue,cycle_length,word_hex,residue_hex";
    assert_eq!(later, format!("{header}\n4036,6707,439553988,439553988,589823999,0x1a330fc4,0x1a330fc4\n"));
    let distance = |flags| row(0, &format!("state --preset kiss99-18000 {flags}"))["distance"].clone();
    assert_eq!(distance("--word 1 --versus 439553988"), "1024");
    assert_eq!(distance("--word 439553988 --versus 1"), "-1024");
    assert_eq!(distance("--word 1 --versus 439553988 --within 1023"), "");
    // -1 is no square modulo m, so it lies on the other cycle.
    assert_eq!(distance("--word 1 --versus m-1"), "");

    let far = row(0, "state --preset fmc256 --seed 1 --skip -2^33-5");
    assert_eq!(row(0, &format!("state --preset fmc256 --seed 1 --versus {}", far["word"]))["distance"], "-8589934597");
}

#[test]
fn skips_go_back_and_may_use_the_modulus() {
    assert_eq!(stream("--preset alea --state '1 2 3' --carry 1 --skip -3 --count 3"), [1, 2, 3]);
    assert_eq!(row(0, "state --preset kiss99-18000 --word 7 --skip -(m-1)/2")["word"], "7");
    for preset in ["cong", "xorshift160", "ranlux24", "ranlux48", "ranluxpp", "gsl-ranlxd1", "swb43", "gmwc256x"] {
        let earlier = stream(&format!("--preset {preset} --seed 3 --skip -100 --count 130"));
        assert_eq!(earlier[100..], stream(&format!("--preset {preset} --seed 3 --count 30")), "{preset}");
    }
}

#[test]
fn the_seed_behind_an_output() {
    assert_eq!(
        row(0, "state --base 2^32 --multiplier 0x6AC690C5 --outputs 693795332 --carry 666")["digits"],
        "143891554"
    );
}

#[test]
fn opencv_is_seeded_by_a_word_and_says_so() {
    let outputs = stream("--preset opencv --word 12345 --count 3");
    assert_eq!(outputs.iter().map(|output| output % 99 + 1).collect::<Vec<_>>(), [6, 33, 12]);
    assert_ne!(stream("--preset opencv --seed 12345 --count 3"), outputs);
    for (preset, advice) in [("opencv", "--word"), ("ranlux24", "--cpp-seed"), ("marsaglia-list-18030", "--word")] {
        let said = run(&format!("stream --preset {preset} --seed 12345 --count 1")).expect(0, advice).stderr;
        assert_eq!(said.matches("note:").count(), 1, "{said}");
    }
    for flags in ["opencv --word 1", "fmc256 --seed 1", "mwc128 --seed 1", "gsl-ranlux --seed 1"] {
        assert!(!run(&format!("stream --count 1 --preset {flags}")).success().stderr.contains("note:"), "{flags}");
    }
}

#[test]
fn every_form_names_the_same_state_in_every_command() {
    for generator in [
        "--base 2^32 --lag 2 --multiplier 4294966893",
        "--family cmwc --base 2^32-1 --lag 3 --multiplier 18781",
        "--base 2^16 --coefficients '-3 -2000 77'",
        "--family awc --base 2^20 --lag 3 --short-lag 1",
        "--family awc-c --base 10^4 --lag 3 --short-lag 2",
        "--family swb-i --base 2^20 --lag 3 --short-lag 1",
        "--family swb-ii --base 2^20 --lag 3 --short-lag 2",
    ] {
        let state = row(0, &format!("state {generator} --seed 5 --skip 20"));
        assert_ne!(state["cycle_length"], "", "{generator}");
        let outputs = stream(&format!("{generator} --seed 5 --skip 20 --count 6"));
        let listed = outputs.iter().map(u64::to_string).collect::<Vec<_>>().join(" ");
        for form in [
            format!("--state '{}' --carry {}", state["digits"], state["carry"]),
            format!("--word {}", state["word"]),
            format!("--residue {}", state["residue"]),
            format!("--outputs '{listed}'"),
            format!("--outputs '{listed}' --carry {}", state["carry"]),
        ] {
            assert_eq!(row(0, &format!("state {generator} {form}")), state, "{generator} {form}");
            assert_eq!(stream(&format!("{generator} {form} --count 6")), outputs, "{generator} {form}");
            assert_eq!(row(0, &format!("verify {generator} {form}"))["seed_period"], state["cycle_length"]);
        }
    }
}

#[test]
fn the_state_of_an_engine_that_discards_is_the_one_before_its_next_output() {
    let state = row(0, "state --preset gsl-ranlxs1 --seed 9 --skip 48");
    let resumed = stream(&format!("--preset gsl-ranlxs1 --word {} --count 50", state["word"]));
    assert_eq!(resumed, stream("--preset gsl-ranlxs1 --seed 9 --skip 48 --count 50"));
    run("state --preset gsl-ranlxs1 --seed 9 --skip 50").expect(0, "2 outputs into its block");
}

#[test]
fn outputs_that_lag_by_a_step_give_their_state_after_a_skip() {
    let outputs = stream("--preset mwc128 --seed 1 --count 3");
    let flags = format!("--preset mwc128 --outputs '{} {} {}'", outputs[0], outputs[1], outputs[2]);
    run(&format!("state {flags}")).expect(0, "add --skip 1");
    assert_eq!(stream(&format!("{flags} --skip 1 --count 3")), outputs);
}
