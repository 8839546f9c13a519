//! `mwckit identify`, on the outputs of plain programs and of ports with a fault.

#[path = "../harness/mod.rs"]
mod harness;

use harness::{Run, Runs, assert_contains, mwckit, run, run_with};
use mwckit::{GeneratorChoice, IdentifyRequest, Verdict};

const MWC: &str = include_str!("fixtures/mwc.txt");
const PARAMETERS: [&str; 4] = ["family", "base", "lag", "multiplier"];

fn identify(flags: &str, outputs: impl AsRef<[u8]>) -> Run {
    run_with(&format!("identify - --format csv {flags}"), outputs)
}

fn stream(flags: &str) -> Vec<u8> {
    mwckit(&format!("stream {flags}")).run().success().bytes
}

/// These cells of the only row, with spaces between them.
fn cells(run: &Run, names: &[&str]) -> String {
    Vec::from_iter(names.iter().map(|name| run.column(name).concat())).join(" ")
}

/// The words of Marsaglia's listing of CMWC4096, which reduces modulo 2^32-1 by hand.
fn cmwc4096(count: usize) -> Vec<u32> {
    let mut table: Vec<u32> =
        (1..=4096_u32).map(|n| n.wrapping_mul(0x9e37_79b9).rotate_left(n).wrapping_mul(69069)).collect();
    let mut carry = 362_436 % 18782;
    let next = |n: usize| {
        let product = 18782 * u64::from(table[n % 4096]) + u64::from(carry);
        carry = (product >> 32) as u32;
        let (low, overflows) = (product as u32).overflowing_add(carry);
        carry += u32::from(overflows);
        table[n % 4096] = 0xffff_fffe - (low + u32::from(overflows));
        table[n % 4096]
    };
    (0..count).map(next).collect()
}

fn lines(outputs: &[u32]) -> String {
    outputs.iter().map(|output| format!("{output}\n")).collect()
}

#[test]
fn decimal_hexadecimal_and_real_outputs_name_their_generator() {
    let mwc = identify("", MWC).success();
    assert_eq!(
        mwc.stdout,
        "family,base,lag,multiplier,short_lag,coefficients,preset,outputs,departs_at,expected,true_period,true_primality,proof\n\
         mwc,2^32,1,4294957665,,,nr3-4294957665,10,,,9223351354439761919,safe-prime,proved\n"
    );
    let cmwc = identify("", include_str!("fixtures/cmwc.txt")).success();
    assert_eq!(cells(&cmwc, &PARAMETERS), "cmwc 2^32-1 8 987651386");
    assert_eq!(cells(&cmwc, &["true_period", "proof"]), "m-1 proved");
    let alea = identify("", include_str!("fixtures/real.txt")).expect(0, "divided by 2^32");
    assert_eq!(cells(&alea, &PARAMETERS), "mwc 2^32 3 2091639");
    assert_eq!(alea.column("preset"), ["alea"]);
}

#[test]
fn a_port_is_told_where_it_departs() {
    for flags in ["", "--base 2^32", "--base 2^32 --multiplier 4294957665"] {
        let port = identify(flags, include_str!("fixtures/port.txt")).expect(1, "period is not that of this code");
        assert_eq!(cells(&port, &PARAMETERS), "mwc 2^32 1 4294957665");
        assert_eq!(port.column("departs_at"), ["40"]);
        let signed =
            identify(flags, include_str!("fixtures/signed-carry.txt")).expect(1, "of 398 tested outputs depart");
        assert_eq!(cells(&signed, &PARAMETERS), "mwc 2^32 1 4294957665");
        assert_eq!(cells(&signed, &["departs_at", "expected"]), "5 4136716891");
    }
    identify("--preset opencv", MWC).expect(1, "no output follows this generator");
}

#[test]
fn hidden_digits_name_no_generator() {
    let folded = stream("--preset fmc256 --count 999");
    let none = identify("", &folded).expect(3, "lags up to 497 are ruled out in the bases 2^64 and 2^64-1");
    assert_contains(&none.stderr, "1001 for lag 498. Folded, truncated or combined outputs");
    assert!(none.rows().is_empty());
    identify("--preset fmc256", &folded).expect(3, "folds or discards its digits");
    for flags in ["--preset mwc128 --shift 32", "--preset ranlux24", "--preset xorshift160", "--preset cong --shift 16"]
    {
        identify("", stream(&format!("{flags} --count 200"))).expect(3, "no generator was found");
    }
    identify("", "7 ".repeat(20)).expect(3, "every output is 7");
    identify("", "0.12345678901234567 0.07654321098765432 0.03").expect(3, "the reals are no multiples");
}

#[test]
fn presets_are_named_from_their_streams() {
    for (preset, flags) in
        [("mwc256", ""), ("gmwc128", ""), ("ranlux", "--raw-bits 24"), ("swb43", ""), ("awc-dice", "")]
    {
        let format = if flags.is_empty() { "decimal" } else { "raw" };
        let outputs = stream(&format!("--preset {preset} --count 120 --format {format}"));
        let found = identify(&format!("{flags} --columns preset,outputs"), outputs).success();
        assert_eq!(cells(&found, &["preset", "outputs"]), format!("{preset} 120"));
    }
}

#[test]
fn an_lcg_has_a_modulus_and_an_increment() {
    for flags in ["", "--preset cong"] {
        let cong = identify(flags, stream("--preset cong --count 20")).success();
        let names = ["family", "multiplier", "modulus", "increment", "preset", "true_period"];
        assert_eq!(cells(&cong, &names), "lcg 69069 2^32 362437 cong 4294967296");
    }
    let words = std::iter::successors(Some(362_436_069_u32), |z| Some(36969 * (z & 65535) + (z >> 16)));
    identify("", lines(&Vec::from_iter(words.take(20)))).expect(0, "words, carry and digit, of mwc, base 2^16");
}

#[test]
fn cmwc4096_is_named_from_8200_outputs_before_its_period_is_proved() {
    let found = identify("--time-limit 0", lines(&cmwc4096(8200)));
    let found = found.expect(0, "the generator is cmwc, base 2^32-1, lag 4096, multiplier 18782");
    assert_eq!(cells(&found, &["preset", "true_period"]), "cmwc4096 ");
}

#[test]
fn a_slip_far_into_a_long_stream_is_found() {
    let mut outputs = cmwc4096(120_000);
    let expected = outputs[110_000];
    outputs[110_000] ^= 1 << 31;
    let found = identify("--columns outputs,departs_at,expected", lines(&outputs)).expect(1, "");
    assert_eq!(cells(&found, &["outputs", "departs_at", "expected"]), format!("120000 110001 {expected}"));
}

#[test]
fn a_seed_that_shares_a_factor_is_told_its_own_modulus() {
    let outputs = stream("--base 10 --multiplier 7 --state 3 --carry 0 --count 30");
    identify("--base 10 --multiplier 7", outputs).expect(0, "the stream's own modulus is m/3 = 23");
    // Two outputs in each word have a modulus that divides that of a cmwc, but by a factor that no seed would share.
    let pairs = identify("--raw-bits 64", stream("--base 2^32 --multiplier 4294957665 --count 40 --format raw"));
    assert_eq!(cells(&pairs, &["family", "true_period"]), "gmwc 9223351354439761919");
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    identify("", format!("{MWC}oops\n")).refused("standard input: line 11: `oops` is not a number");
    identify("--base 2^31", MWC).refused("line 2: `3776248345` is not less than the base, 2^31");
    identify("", "693968569 3776248345 1429218845").refused("has too few outputs, 3: give at least 7");
    identify("--preset cmwc4096", MWC).refused("has too few outputs, 10: give at least 4099");
    identify("", "").refused("has no outputs");
    identify("--raw-bits 32", MWC).refused("is text");
    identify("--raw-bits 0", MWC).refused("give from 1 to 4096");
    identify("--lag 1000000", MWC).refused("leave them out, or give the whole generator");
    identify("--lines 2..9", MWC).refused("cut those out of the file");
    identify("--base 1", MWC).refused("the base must be from 2");
    identify("--preset kiss99", MWC).refused("only one generator with a carry, or an LCG");
    identify("--columns period", MWC).refused("there is no column `period`");
    run("identify").refused("give a file of outputs");
}

#[test]
fn the_library_takes_outputs_from_memory() {
    let words = || MWC.lines().map(|line| line.parse::<u32>().unwrap());
    let signed = mwckit::identify(&IdentifyRequest::default().outputs(words().map(|word| word as i32))).unwrap();
    assert_eq!((signed.verdict(), &signed.period), (Verdict::True, &Some(9_223_351_354_439_761_919_u64.into())));

    let reals = IdentifyRequest::default().outputs(words().map(|word| f64::from(word) / 2_f64.powi(32)));
    assert_eq!(mwckit::identify(&reals).unwrap().generator, signed.generator);
    let other = mwckit::identify(&reals.generator(GeneratorChoice::preset("opencv"))).unwrap();
    assert_eq!((other.verdict(), other.departs_at), (Verdict::False, Some(3)));
}
