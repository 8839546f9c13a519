//! `mwckit new`.

use std::fs;
use std::path::Path;

use rug::Integer;
use rug::integer::IsPrime;

use super::{run_c, run_compiled, run_node, run_python, run_rust};
use crate::harness::{Record, Runs, assert_contains, bash, mwckit, run_in};

fn row(folder: &Path, flags: &str) -> Record {
    run_in(folder, &format!("new {flags} --format csv")).success().rows().remove(0)
}

fn modulus(row: &Record) -> Integer {
    let word_bits: u32 = row["base"].strip_prefix("2^").unwrap().parse().unwrap();
    (row["multiplier"].parse::<Integer>().unwrap() << (word_bits * row["lag"].parse::<u32>().unwrap())) - 1
}

fn is_prime(number: &Integer) -> bool {
    number.is_probably_prime(30) != IsPrime::No
}

/// The sizes that a message recommends, as flags.
fn recommended(message: &str) -> Vec<String> {
    let list = message.split_once("Nearby sizes that work: ").unwrap_or_else(|| panic!("{message}")).1;
    list.lines().next().unwrap().split(", or ").map(str::to_owned).collect()
}

/// A size that has no generator is replaced by the first that the refusal recommends.
fn check_file(word_bits: u64, state_bits: u64, seed: u64, extension: &str) {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let new =
        |size: &str| run_in(folder, &format!("new {size} --seed {seed} --name g -o made.{extension} --format csv"));
    let mut size = format!("--word-bits {word_bits} --state-bits {state_bits}");
    let mut run = new(&size);
    if run.status == 2 {
        size = recommended(&run.stderr).remove(0);
        run = new(&size);
        assert!(!run.stderr.contains("warning"), "{size}: {}", run.stderr);
    }
    let row = run.success().rows().remove(0);
    let m = modulus(&row);
    assert!(size.ends_with(&format!(" {}", m.significant_bits())) && is_prime(&m), "{size}");
    assert_eq!([&row["index"], &row["proof"]], ["2", "proved"]);

    let c = "int main(void) { g_rng g; if (!g_self_test()) return 1;
        g_seed(&g, 9); for (int i = 0; i < 99; i++) printf(\"%llu\\n\", (unsigned long long)g_next(&g)); }\n";
    let cpp = "int main() { GRng g(9); if (!GRng::self_test()) return 1;
        for (int i = 0; i < 99; i++) printf(\"%llu\\n\", (unsigned long long)g()); }\n";
    let rust = "mod made; fn main() { assert!(made::g_rng::self_test());
        let mut g = made::g_rng::Rng::from_seed(9); for _ in 0..99 { println!(\"{}\", g.next_word()); } }";
    let python = "from made import GRng\nassert GRng.self_test()\ng = GRng(9)\nfor _ in range(99): print(next(g))";
    let js = "import { GRng } from './made.mjs'; assert(GRng.selfTest());
        const g = new GRng(9); for (let i = 0; i < 99; i++) console.log(`${g.next()}`);";
    let printed = match extension {
        "h" => run_c(folder, &format!("#include \"made.h\"\n{c}")),
        "hpp" => run_compiled(folder, "g++ -std=c++11 -x c++", &format!("#include \"made.hpp\"\n{cpp}")),
        "rs" => run_rust(folder, rust),
        "mjs" => run_node(folder, js),
        _ => run_python(folder, python),
    };
    let generator = ["family", "base", "lag", "multiplier"].map(|column| format!("--{column}={}", row[column]));
    assert_eq!(printed, mwckit("stream --seed 9 --count 99").args(generator).text(), "{size}");
}

/// Half of the words are machine words, and half of the states whole words. The first choices have small states.
fn check_choices(count: usize) {
    let mut state = 2026_u64;
    let mut below = |bound: u64| {
        state = state * 48271 % 0x7fff_ffff;
        state % bound
    };
    for choice in 0..count {
        let word = if below(2) == 0 { 8 << below(4) } else { 8 + below(57) };
        let bits = word + 1 + below(if choice < 8 { 3 * word } else { 1024 - word });
        let bits = if below(2) == 0 { (bits / word).max(2) * word } else { bits };
        check_file(word, bits, below(3), ["rs", "h", "hpp", "py"][choice % 4]);
    }
}

#[test]
fn a_few_seeded_sizes_compile_and_give_the_stream() {
    check_choices(8);
    check_file(32, 64, 0, "mjs");
}

#[test]
#[ignore = "searches and compiles 50 times"]
fn fifty_seeded_sizes_compile_and_give_the_stream() {
    check_choices(50);
}

#[test]
fn the_header_has_the_command_that_makes_it_again_with_any_threads_or_kernel() {
    let (folder, other) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let flags = "--word-bits 32 --state-bits 59 --name 'my; rng' --lang python -o mine.txt";
    let first = row(folder.path(), &format!("{flags} --threads 3 --certificate mine.json"));
    assert!(first["multiplier"].parse::<u32>().unwrap() < 1 << 27 && first["min"].parse::<f64>().unwrap() >= 0.5);
    let code = fs::read_to_string(folder.path().join("mine.txt")).unwrap();
    for part in ["(proved)", "Modulus: safe-prime", &format!("harmonic {}", first["harmonic"]), "only the low 27"] {
        assert_contains(&code, part);
    }
    let command = code.lines().nth(1).unwrap().strip_prefix("# ").unwrap();
    bash(other.path(), &format!("MWCKIT_KERNEL=portable {command} --threads 1")).run().success();
    assert_eq!(fs::read_to_string(other.path().join("mine.txt")).unwrap(), code);
    assert_contains(&run_in(folder.path(), "check mine.json").success().stdout, &first["period"]);
    assert_ne!(row(folder.path(), &format!("{flags} --seed 1"))["multiplier"], first["multiplier"]);
}

#[test]
fn a_size_without_a_safe_prime_gets_the_same_period_by_max_order() {
    let has_safe_prime = |a: u64| is_prime(&((a << 32) - 1).into()) && is_prime(&((a << 31) - 1).into());
    assert!(!(129..256).any(has_safe_prime));
    let row = row(tempfile::tempdir().unwrap().path(), "--word-bits 8 --state-bits 40 -o small.h");
    let m = modulus(&row).to_u64().unwrap();
    assert_eq!((row["primality"].as_str(), row["period"].parse::<u64>().unwrap()), ("prime", m / 2));
    let power = |exponent: u64| Integer::from(256).pow_mod(&exponent.into(), &m.into()).unwrap();
    let divisors = (1..=(m / 2).isqrt()).filter(|d| (m / 2).is_multiple_of(*d)).flat_map(|d| [d, m / 2 / d]);
    assert_eq!(divisors.filter(|&divisor| power(divisor) == 1).collect::<Vec<_>>(), [m / 2]);
}

#[test]
fn a_weak_multiplier_or_none_comes_with_sizes_that_work() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let none = run_in(folder, "new --word-bits 16 --state-bits 33 -o g.h").expect(2, "none was found");
    assert!(!folder.join("g.h").exists());
    let weak = run_in(folder, "new --word-bits 32 --state-bits 42 -o g.h").expect(0, "warning: the multiplier is weak");
    assert_contains(&fs::read_to_string(folder.join("g.h")).unwrap(), "// WARNING: the multiplier is weak");
    let too_long = run_in(folder, "new --word-bits 8 --state-bits 600 -o g.h").expect(2, "none was found");
    assert!(!recommended(&too_long.stderr).is_empty());
    for size in [none, weak].iter().flat_map(|run| recommended(&run.stderr)) {
        assert!(row(folder, &format!("{size} -o g.h"))["min"].parse::<f64>().unwrap() >= 0.3, "{size}");
    }
}

#[test]
fn bad_usage_is_named_and_no_file_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.h"), "old").unwrap();
    for (flags, cause) in [
        ("", "<FILE>"),
        ("-o g.txt", "--lang"),
        ("--word-bits 7 -o g.h", "from 8 to 64"),
        ("--word-bits 65 -o g.h", "from 8 to 64"),
        ("--state-bits 64 -o g.h", "--state-bits 128, or --word-bits 32"),
        ("--state-bits 1025 -o g.h", "at most 1024"),
        ("-o g.h --certificate ./g.h", "would replace"),
        ("-o g.h --certificate no/such.json", "cannot write"),
        ("--lang c -o - --certificate -", "cannot both"),
        ("--word-bits 16 --state-bits 32 -o g.h --columns colour", "no column `colour`"),
    ] {
        run_in(folder.path(), &format!("new {flags}")).refused(cause);
    }
    assert_eq!(fs::read_to_string(folder.path().join("g.h")).unwrap(), "old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
