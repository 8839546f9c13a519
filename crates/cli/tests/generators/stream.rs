use std::io::Read;
use std::process::Stdio;

use mwckit_rng::rand_core::SeedableRng;
use mwckit_rng::*;
use rug::Integer;
use rug::integer::Order;

use crate::harness::{Runs, mwckit, repository};
use crate::numbers;

#[test]
fn every_published_vector_by_steps_and_by_a_skip() {
    let table = std::fs::read_to_string(repository().join("data/generator-vectors.csv")).unwrap();
    assert!(table.lines().count() > 8);
    for row in table.lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let (name, start) = (cells[0].split(' ').next().unwrap(), cells[1]);
        let between = |open, close| start.split_once(open)?.1.split(close).next();
        let cong = |count| mwckit("stream --preset cong --count").args([count]).text();
        let state = between('[', ']').map(str::to_owned).or_else(|| between('(', ')').map(cong));
        let flags = match (&state, start.split_once("carry=")) {
            (Some(state), Some((_, carry))) => vec!["--state", state, "--carry", carry],
            _ => Vec::new(),
        };
        let expected: Vec<u64> = cells[2..].iter().map(|cell| cell.parse().unwrap()).collect();
        let outputs = numbers(&format!("stream --preset {name} --count 10000"), &flags);
        assert_eq!([0, 1, 2, 9999].map(|index| outputs[index]), *expected, "{name}");
        assert_eq!(numbers(&format!("stream --preset {name} --skip 9999 --count 1"), &flags), expected[3..], "{name}");
    }
}

#[test]
fn presets_are_the_generators_of_the_crate() {
    let mut checked = Vec::new();
    macro_rules! check {
        ($($generator:ty),*) => {$(
            let mut rng = <$generator>::seed_from_u64(7);
            rng.advance(3);
            let expected: Vec<u64> = (0..5000).map(|_| rng.next_output().into()).collect();
            let name = stringify!($generator);
            assert!(numbers("stream --seed 7 --skip 3 --count 5000 --preset", &[name]) == expected, "{name}");
            checked.push(name.to_lowercase());
        )*};
    }
    check!(Fmc128, Fmc192, Fmc256, Mwc128, Mwc192, Mwc256, Mwc128x, Mwc192x, Mwc256x, Mwc64x32, Mwc128x32, Mwc64x);
    check!(Gmwc128, Gmwc256, Gmwc128x, Gmwc256x, MarsagliaMwc256, Cmwc4096, Awc110, Swb832);
    check!(Ranlux24Base, Ranlux48Base, Ranlux24, Ranlux48, Ranluxpp);
    for row in std::fs::read_to_string(repository().join("data/generators.csv")).unwrap().lines().skip(1) {
        assert!(checked.contains(&row.split(',').next().unwrap().replace('-', "")), "no type is checked for {row}");
    }
}

#[test]
fn fmc256_after_a_jump_of_2_to_the_128() {
    let line = "stream --family fmc --multiplier 0xffff1aa1c69c8d92 --carry 5 --skip 2^128 --count 1 --state";
    assert_eq!(numbers(line, &["1 2 3"]), [15_401_833_336_452_630_168]);
}

#[test]
fn the_40_bit_model_is_its_lcg() {
    let step = |y: &u64| Some((u128::from(*y) * 902_823_936 % 924_491_710_463) as u64);
    let lcg = || std::iter::successors(Some(1 + (2 << 10) + (3 << 20) + (5 << 30)), step);
    let bytes = |flags| {
        mwckit("stream --preset mwc40 --bits 8 --format raw --count 999 --carry 5")
            .args(["--state", "1 2 3"])
            .args(flags)
            .run()
            .success()
            .bytes
    };
    assert_eq!(bytes(None), lcg().skip(1).take(999).map(|y| (y >> 20) as u8).collect::<Vec<_>>());
    assert_eq!(bytes(Some("--fold")), lcg().take(999).map(|y| (y >> 20 ^ y >> 30) as u8).collect::<Vec<_>>());
}

#[test]
fn the_three_formats_show_the_same_bits() {
    for (generator, shift, bits) in [
        ("--preset fmc256", 0, 64),
        ("--preset fmc256", 32, 32),
        ("--preset ranluxpp", 0, 24),
        ("--preset mwc40", 2, 7),
        ("--base 2^512 --multiplier 2^512-150736", 3, 130),
    ] {
        let line = format!("stream {generator} --count 9001");
        let whole = mwckit(&line).text();
        let select = |line: &str| (line.parse::<Integer>().unwrap() >> shift as u32).keep_bits(bits);
        let expected: Vec<Integer> = whole.lines().map(select).collect();
        let line = format!("{line} --shift {shift} --bits {bits} --format");

        let width = 2 + bits.div_ceil(4) as usize;
        let hex: String =
            expected.iter().map(|output| format!("0x{:0>1$}\n", format!("{output:x}"), width - 2)).collect();
        assert!(mwckit(&line).args(["hex"]).text() == hex, "{line}");

        let raw = mwckit(&line).args(["raw"]).run().success().bytes;
        let joined = expected.iter().rev().fold(Integer::new(), |sum, output| (sum << bits) + output);
        assert!(Integer::from_digits(&raw, Order::Lsf) == joined, "{line}");
        assert_eq!(raw.len(), (9001 * bits).div_ceil(8) as usize);
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut endless = mwckit("stream --preset fmc256 --format raw");
    let mut child = endless.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn bad_input_is_named() {
    for (flags, cause) in [
        ("", "name a generator"),
        ("--preset fmc265", "fmc256"),
        ("--preset fmc256 --state 1 --carry 1", "as many digits as the lag"),
        ("--preset mwc64x --state 2^32 --carry 1", "less than the base"),
        ("--preset mwc64x --state 1", "needs --carry"),
        ("--preset mwc40 --shift 3 --bits 8", "has 10 bits"),
        ("--preset mwc40 --shift 10", "has 10 bits"),
        ("--preset mwc40 --cpp-seed 1", "is for the family swb-i"),
        ("--preset ranlux24 --word 2^577", "outside the valid range"),
        ("--preset cong --fold", "only its own output"),
        ("--preset xorshift160 --state 1", "5 numbers"),
        ("--base 10 --multiplier 1", "stuck"),
    ] {
        assert_eq!(mwckit(&format!("stream --count 1 {flags}")).run().expect(2, cause).stdout, "");
    }
}

#[test]
fn doubtful_states_run_with_a_warning() {
    let line = "stream --base 2^16 --multiplier 36969 --count 2 --state 65535 --carry";
    assert_eq!(mwckit(line).args(["36968"]).run().expect(0, "stuck").stdout, "65535\n65535\n");
    mwckit(line).args(["40000"]).run().expect(0, "0 to 36968");
}
