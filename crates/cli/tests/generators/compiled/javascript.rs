//! `--lang js`, under node.

use std::fs;
use std::path::Path;

use mwckit_model::stream::{Returns, Stream};
use mwckit_model::{Family, Generator};
use mwckit_tables::code::{self, Entry, Language};
use rug::Integer;

use super::{FAMILIES, LARGE, OUTPUTS, emit, lines, run_node, streams};
use crate::harness::{Runs, mwckit};

/// The largest sums of words up to 32 bits, long lags, and bases that only Python shares.
const EXTREMES: &str = "\
fmc,2^32,1,,2^32-1,,folded,>0
cmwc,2^32,2,,2^32-1,,folded,>0
cmwc,2^32-1,1,,2^32-2,,folded,>0
cmwc,2^32-1,64,,987657110,,new-digit,>0
mwc,2^31+1,3,,2^31,,previous-digit,>0
gmwc,2^32,2,,,-2^30-1 -2^30 2^31-5,folded,>0
gmwc,2^32-1,2,,,2^30 -2^30 2^31-5,folded,>0
swb-ii,2^32-5,43,22,,,new-digit,>0
fmc,2^128,1,,2^128-10408,,folded,(m-1)/2
";

/// Each generator is named `g` and its place.
fn write_module(folder: &Path, entries: &mut [Entry]) {
    for (index, entry) in entries.iter_mut().enumerate() {
        entry.name = Some(format!("g{index}"));
    }
    fs::write(folder.join("code.mjs"), code::generators(entries, Language::JavaScript, None).unwrap()).unwrap();
}

#[test]
fn every_family_gives_the_stream_and_skips_both_ways() {
    let folder = tempfile::tempdir().unwrap();
    let (expected, table) = streams(&format!("{FAMILIES}{EXTREMES}"));
    emit(folder.path(), &table, "--generator", "code.mjs");
    let head = format!(
        "import * as code from './code.mjs';
        const take = (rng, count) => Array.from({{ length: count }}, () => rng.next());
        function show(Rng, seed) {{
            assert(Rng.selfTest(), Rng.name);
            const stepped = new Rng(seed);
            for (let skip = 0; skip < {OUTPUTS}; skip++) {{
                const jumped = new Rng(seed);
                jumped.advance(skip);
                const output = stepped.next();
                console.log(`${{output}}`);
                assert.equal(jumped.next(), output, Rng.name);
            }}
            stepped.advance(1000n);
            const {{ digits, carry }} = stepped.getState();
            const ahead = take(stepped, 9);
            assert.deepEqual(take(Rng.fromState(digits, carry), 9), ahead, Rng.name);
            for (const back of [1, 2, 3, 9]) {{
                stepped.advance(-back);
                assert.deepEqual(take(stepped, back), ahead.slice(-back), Rng.name);
            }}
            assert.equal(typeof ahead[0], Rng.BASE <= 2 ** 32 ? 'number' : 'bigint');
            if (Rng.BASE <= 2 ** 32) assert.doesNotMatch(`${{Rng.prototype.next}}`, /BigInt|\\b(0x[\\da-f]+|\\d+)n\\b/);
        }}\n"
    );
    let body = lines(&table, |index, seed| format!("show(code.G{index}xRng, {seed}n);"));
    assert_eq!(run_node(folder.path(), &(head + &body)), expected);
}

/// A generator whose coefficients add up to nearly the base, or to any part of it. None if they make no generator.
fn drawn(family: Family, base: u64, below: &mut impl FnMut(u64) -> u64) -> Option<Generator> {
    let lag = 1 + below(7);
    let total = if below(2) == 0 { base - 1 - below(3) } else { 1 + (below(base) >> below(24)) };
    match family {
        Family::Mwc | Family::Fmc | Family::Cmwc => {
            Generator::with_multiplier(family, base.into(), lag as usize, total.into()).ok()
        }
        Family::Gmwc => {
            let share = |index| {
                let magnitude = Integer::from(total / (lag + 1)) - below(4);
                if index < lag && below(2) == 0 { -magnitude } else { magnitude }
            };
            Generator::with_coefficients(base.into(), (0..=lag).map(share).collect()).ok()
        }
        _ => Generator::with_short_lag(family, base.into(), lag as usize + 1, 1 + below(lag) as usize).ok(),
    }
}

#[test]
fn seeded_generators_of_up_to_32_bits_give_the_models_stream() {
    const STEPS: usize = 2000;
    let mut state = 2026_u64;
    let mut below = |bound: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        (state >> 24) % bound
    };
    let mut entries = Vec::new();
    for base in [10, 1 << 16, 1 << 26, (1 << 26) + 1, 1 << 27, 1_000_000_000, 1 << 31, (1 << 32) - 1, 1 << 32] {
        for family in ["mwc", "fmc", "cmwc", "gmwc", "gmwc", "gmwc", "awc", "awc-c", "swb-i", "swb-ii"] {
            for returns in [Returns::NewDigit, Returns::PreviousDigit, Returns::Folded] {
                let is_writable =
                    |generator: &Generator| code::check_generator(generator, Language::JavaScript).is_ok();
                if let Some(generator) =
                    (0..50).find_map(|_| drawn(family.parse().unwrap(), base, &mut below).filter(is_writable))
                {
                    let mut entry = Entry::new(generator);
                    entry.returns = returns;
                    entries.push(entry);
                }
            }
        }
    }
    assert!(entries.len() > 250, "{}", entries.len());
    let folder = tempfile::tempdir().unwrap();
    write_module(folder.path(), &mut entries);
    let main = format!(
        "import * as code from './code.mjs';
        for (let index = 0; index < {}; index++) {{
            const Rng = code[`G${{index}}Rng`];
            const rng = new Rng(index);
            console.log(Rng.selfTest(), Array.from({{ length: {STEPS} }}, () => rng.next()).reduce((sum, x) => sum + x));
        }}",
        entries.len()
    );
    let printed = run_node(folder.path(), &main);
    assert_eq!(printed.lines().count(), entries.len());
    for (seed, (Entry { generator, returns, .. }, line)) in entries.iter().zip(printed.lines()).enumerate() {
        let mut stream = Stream::new(generator, generator.seeded(seed as u64).unwrap(), *returns).unwrap();
        let sum: Integer = (0..STEPS).map(|_| stream.next_integer()).sum();
        assert_eq!(line, format!("true {sum}"), "{generator}, {returns}");
    }
}

/// Rounding misleads a quotient about once in 2^21 steps, so these carries put the sum beside a multiple of the base.
#[test]
fn sums_beside_a_multiple_of_the_base_are_divided_exactly() {
    let cmwc = |base: u64| Generator::with_multiplier(Family::Cmwc, base.into(), 1, (base - 3).into()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    write_module(
        folder.path(),
        &mut [1 << 32, 1 << 31, (1 << 32) - 1, 3_000_000_019].map(|base| Entry::new(cmwc(base))),
    );
    let main = "import * as code from './code.mjs';
        for (const Rng of Object.values(code)) {
            const b = BigInt(Rng.BASE);
            for (let x = b - 9n; x > 0n; x -= b / 499n) {
                for (const low of [0n, 1n, 700n, b - 700n, b - 1n]) {
                    const carry = (low + 3n * x) % b;
                    const rng = Rng.fromState([x], carry);
                    assert.equal(rng.next(), Number(b - 1n - low));
                    assert.equal(rng.getState().carry, Number(((b - 3n) * x + carry) / b));
                }
            }
            console.log(Rng.name);
        }";
    assert_eq!(run_node(folder.path(), main), "G0Rng\nG1Rng\nG2Rng\nG3Rng\n");
}

#[test]
fn cmwc4096_jumps_as_skip_does() {
    let folder = tempfile::tempdir().unwrap();
    write_module(folder.path(), &mut [Entry::of_preset("cmwc4096").unwrap()]);
    let main = "import { G0Rng } from './code.mjs';
        const rng = new G0Rng(7);
        rng.jump();
        for (let i = 0; i < 5000; i++) console.log(rng.next());";
    let expected = mwckit("stream --preset cmwc4096 --seed 7 --skip 2^128 --count 5000").text();
    assert_eq!(run_node(folder.path(), main), expected);
}

#[test]
fn bad_seeds_and_states_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    emit(folder.path(), "name,base,multiplier\ng,2^32,4294967118\n", "--generator", "code.mjs");
    let main = "import { GRng } from './code.mjs';
        for (const seed of [-1, 2n ** 64n]) assert.throws(() => new GRng(seed), RangeError);
        for (const seed of [0.5, 2 ** 53, NaN, '7', null]) assert.throws(() => new GRng(seed), TypeError);
        for (const digits of [[], [1, 2], [-1], [2 ** 32]]) assert.throws(() => GRng.fromState(digits, 1), /digits/);
        for (const carry of [-1, 4294967118]) assert.throws(() => GRng.fromState([1], carry), /carry/);
        assert.throws(() => GRng.fromState([0], 0), /stuck/);
        assert.throws(() => GRng.fromState([2 ** 32 - 1], 4294967117), /stuck/);
        assert.throws(() => new GRng().advance(2 ** 64), TypeError);
        console.log(GRng.fromState(new Uint32Array([1]), 5n).next());";
    assert_eq!(run_node(folder.path(), main), "4294967123\n");
}

#[test]
fn constants_have_the_type_of_the_digits() {
    let folder = tempfile::tempdir().unwrap();
    emit(folder.path(), &format!("{LARGE}mwc,2^32,4294967118,\n"), "", "code.mjs");
    let main = "import * as code from './code.mjs';
        console.log(2n ** 256n - code.MWC_B256_R1_MULTIPLIER, code.GMWC_B64_R2_MINUS_A0, code.MWC_B32_R1_MULTIPLIER);";
    assert_eq!(run_node(folder.path(), main), "9166n 1n 4294967118\n");
}
