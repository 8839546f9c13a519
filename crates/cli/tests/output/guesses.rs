//! What a newcomer types works, or the message says what to type.

use crate::harness::{run, run_in};
use crate::read;

#[test]
fn the_first_argument_of_new_is_its_file() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let new = |words: &str| run_in(folder, &format!("new --word-bits 16 --state-bits 32 {words}"));
    let row = new("mine.rs").expect(0, "Wrote mine.rs").stdout;
    let code = read(folder, "mine.rs");
    assert_eq!(new("-o mine.rs").success().stdout, row);
    assert_eq!(read(folder, "mine.rs"), code);
    new("mine.rs -o other.rs").refused("cannot be used with");
    new("mine.rs --certificate mine.rs").refused("would replace");
    new("").refused("<FILE>");
}

#[test]
fn the_advice_for_bits_gives_a_modulus_of_that_size() {
    for (guess, bits, more) in [
        ("search --bits 128", 128, "--count 1"),
        ("search --count 3 --bits=96", 96, "--count 1"),
        ("search --bits 50", 50, "--count 1"),
        ("new --bits 128", 128, "mine.rs"),
        ("new --bits 32", 32, "mine.rs"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let said = run(guess).expect(2, "has no --bits").stderr;
        let command = guess.split(' ').next().unwrap();
        let flags = said.rsplit('`').nth(1).unwrap();
        let found = run_in(folder.path(), &format!("{command} {flags} {more} --format csv")).success();
        // The period is (m-1)/2.
        assert_eq!(found.column("period_log2")[0].parse::<f64>().unwrap().ceil(), f64::from(bits - 1), "{guess}");
    }
    run("search --bits 127").refused("--base 2^W --lag R");
}
