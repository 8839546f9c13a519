//! Combined generators as they run: their outputs, skips and seeds, against plain stepping.

use std::process::Command;

use mwckit::{Integer, presets};

use crate::harness::{Runs, assert_contains, run};
use crate::{row, stream};

const KISS_START: &str = "362436069 521288629 380116160 123456789";

#[test]
fn every_preset_is_a_plain_program_and_a_skip_is_so_many_steps() {
    const STEPS: usize = 20_011;
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("peer");
    let mut compiler = Command::new("cc");
    compiler.args(["-x", "c", "-", "-Wall", "-Wextra", "-Werror", "-o"]).arg(&program);
    compiler.run_with(include_str!("peers/combined.c")).success();
    for preset in presets::all_combined() {
        for start in ["", "--seed 7"] {
            let flags = format!("{} {start}", preset.name);
            let words = row(0, &format!("state {flags}")).remove("words").unwrap();
            let printed = Command::new(&program).args([&preset.name, &STEPS.to_string()]).args(words.split(' ')).text();
            let (outputs, last_words) = printed.trim_end().rsplit_once('\n').unwrap();
            let outputs: Vec<u64> = outputs.lines().map(|line| line.parse().unwrap()).collect();
            assert_eq!(stream(&format!("{flags} --count {STEPS}")), outputs, "{flags}");
            assert_eq!(stream(&format!("{flags} --skip {} --count 9", STEPS - 9)), outputs[STEPS - 9..], "{flags}");
            assert_eq!(row(0, &format!("state {flags} --skip {STEPS}"))["words"], last_words, "{flags}");
            let back = format!("{} --words '{last_words}' --skip -9 --count 9", preset.name);
            assert_eq!(stream(&back), outputs[STEPS - 9..], "{flags}");
        }
    }
}

#[test]
fn the_kiss_of_1999_runs_and_jumps() {
    assert_eq!(
        stream(&format!("--preset kiss99 --words '{KISS_START}' --count 3")),
        [769445856, 742012328, 2121196314]
    );
    assert_eq!(stream("kiss99 --skip 999999 --count 1"), [2711819028]);
    assert_eq!(row(0, "state kiss99 --skip 10^6")["words"], "1817294182 1037731958 2934466048 1140466846");
    let period = "235305683615597529316446494250762240";
    let round = row(0, &format!("state kiss99 --skip {period}*10^50"));
    assert_eq!([&round["words"], &round["cycle_length"]], [KISS_START, period]);
}

#[test]
fn other_parts_are_added_up() {
    let parts = "--part 'lcg modulus=2^32 multiplier=1664525 increment=1' --part 'mwc base=2^32 multiplier=2999999595'";
    let sum = run(&format!("stream {parts} --words '1 1' --skip 10^6 --count 1")).expect(0, "the sum of the parts");
    assert_eq!(sum.stdout, "2307487757\n");
    assert_eq!(stream("--part ranlux48 --seed 1 --count 30"), stream("ranlux48 --seed 1 --count 30"));

    let parts = "--part 'lcg modulus=2^130 multiplier=3^80 increment=1' --part 'xorshift bits=100 shifts=L37,R11'";
    let mut x = Integer::from(5);
    let mut y = Integer::from(6);
    let mut expected = String::new();
    for _ in 0..50 {
        x = (x * Integer::from(Integer::u_pow_u(3, 80)) + 1_u32).keep_bits(130);
        y ^= Integer::from(&y << 37).keep_bits(100);
        y ^= Integer::from(&y >> 11);
        expected += &format!("{}\n", Integer::from(&x + &y).keep_bits(100));
    }
    assert_eq!(run(&format!("stream {parts} --words '5 6' --count 50")).success().stdout, expected);
}

#[test]
fn a_seeds_cycle_is_the_one_that_stepping_finds() {
    let lcgs = [(72, 7, 3), (72, 6, 5), (64, 5, 4), (100, 11, 0), (97, 1, 0), (81, 1, 27)];
    for (m, a, c) in lcgs {
        for start in [0, 1, 6, 15, 50] {
            let step = |(x, y): (u32, u8)| ((a * x + c) % m, (y ^ y << 3) ^ (y ^ y << 3) >> 2);
            let settled = (0..100).fold((start, start as u8), |state, _| step(state));
            let cycle = std::iter::successors(Some(step(settled)), |&state| Some(step(state)));
            let length = cycle.take_while(|&state| state != settled).count() + 1;
            let parts = format!("lcg modulus={m} multiplier={a} increment={c}; xorshift bits=8 shifts=L3,R2");
            let flags = format!("--part '{parts}' --words '{start} {start}'");
            assert_eq!(row(0, &format!("state {flags}"))["cycle_length"], length.to_string(), "{flags}");
            let is_stuck = step(settled).0 == settled.0 || step(settled).1 == settled.1;
            row(is_stuck.into(), &format!("verify {flags}"));
        }
    }
}

#[test]
fn a_stuck_seed_is_false() {
    let stuck = row(1, "verify --preset kiss99-shr3 --words 2929859471");
    assert_eq!(stuck["holds"], "false");
    assert_contains(&stuck["reason"], "fixed point");
    assert_eq!(row(0, &format!("verify kiss99 --words '{KISS_START}'"))["holds"], "true");
    assert_contains(&row(1, "verify kiss99 --words '1 0x464fffff 1 1'")["reason"], "multiplier=18000` is stuck");
    run("stream kiss99 --words '1 1 1 0' --count 1").expect(0, "warning: the seed of `xorshift");
}

#[test]
fn bad_words_are_named() {
    for (flags, cause) in [
        ("kiss99 --words '1 2 3'", "has 4 words, in the order of the parts, but 3 came"),
        ("kiss99 --words '1 2^32 3 4'", "word 2 does not fit its part, `mwc base=2^16 multiplier=18000`"),
        ("kiss99 --words '1 2 3 -2^31-1'", "word 4 does not fit"),
        ("kiss99 --state 1 --carry 1", "--seed or --words"),
        ("kiss99 --part cong", "give one of"),
        ("mwc128 --words '1 2'", "one word"),
        ("kiss99 --block 50", "--block is for RANLUX"),
        ("gsl-ranlux --block 23", "at least 24"),
    ] {
        run(&format!("state {flags}")).refused(cause);
    }
    assert_eq!(row(0, "state kiss99 --words '1 2 3 -1'")["words"], "1 2 3 4294967295");
}

#[test]
fn reals_luxury_levels_and_hexadecimal() {
    let real =
        |flags: &str| run(&format!("stream {flags} --count 1 --format real")).success().stdout.trim().parse::<f64>();
    assert_eq!(real("gsl-ranlux --seed 314159265"), Ok(9056646.0 / 16777216.0));
    assert_eq!(real("--part 'lcg modulus=2^31-1 multiplier=16807' --words 1"), Ok(16807.0 / 2147483647.0));
    assert_eq!(real("--base 10 --multiplier 7 --state 1 --carry 0"), Ok(0.7));
    assert_eq!(real("--multiplier 2^64-742 --state 0 --carry 2^64-743"), Ok(1.0 - f64::EPSILON / 2.0));
    assert_eq!(stream("gsl-ranlux --seed 314159265 --block 75 --skip 100 --count 1"), [4295090]);
    assert_eq!(stream("gsl-ranlux --block 389 --count 99"), stream("gsl-ranlux389 --count 99"));
    for seed in 1..20 {
        let digits = stream(&format!("ranlux24_base --seed {seed} --count 100"));
        let kept = [&digits[..24], &digits[25..49], &digits[50..74]].concat();
        assert_eq!(stream(&format!("ranlux24_base --seed {seed} --block 25 --count 72")), kept);
    }
    let jumped = row(0, "state --multiplier 0xdffffffffffff7c7 --word 1 --skip 2^64");
    assert_eq!(jumped["word_hex"], "0xc3525c7555e6d4d5e16f4740e8bb8bc4");
    assert_eq!(jumped["residue_hex"], format!("{:#x}", jumped["residue"].parse::<u128>().unwrap()));
}
