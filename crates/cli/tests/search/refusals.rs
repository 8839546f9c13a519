//! Bad input: exit 2, and a sentence that says what to change.

use crate::harness::run_in;

#[test]
fn each_mistake_is_named() {
    for (flags, cause) in [
        ("--base 1", "base must be at least 2"),
        ("--base -5", "base must be at least 2"),
        ("--lag 0", "lag must be at least 1"),
        ("--lag 10^12", "2^25 bits"),
        ("--lag 1..10^12", "2^20 lags"),
        ("--lag 8..2", "is empty"),
        ("--lag 64,256", "ambiguous"),
        ("--base 9^9^9", "too large"),
        ("--base 2^32 --from 2^32", "outside the base"),
        ("--base 2^32 --to -3", "outside the base"),
        ("--base 10 --multipliers 3,12", "multiplier 12 is outside"),
        ("--from 1.84467E+19", "spreadsheets"),
        ("--step 0", "step must not be 0"),
        ("--from 6 --to 12 --residue '5 mod 8'", "range is empty"),
        ("--residue 5", "5 mod 8"),
        ("--count 0", "count must be at least 1"),
        ("--sample 0", "sample must be"),
        ("--top 0", "at least 1 row"),
        ("--count 5 --seed 1", "add --sample"),
        ("--family cmwc --require safe-prime", "require max-order"),
        ("--family swb-i --base 2^24 --lag 24 --require safe-prime", "require max-order"),
        ("--base 2^32 --require full-order", "never below 2"),
        ("--family cmwc --base 2^32 --max-index 32", "never below 64"),
        ("--family cmwc --base 2^2 --lag '3, 1' --max-index 1", "at these lags, the index of cmwc is never below 2"),
        ("--family awc", "--lag 2..24"),
        ("--family awc --lag 5 --short-lag 5..9", "range is empty"),
        ("--family awc --lag 5 --from 3", "--from is about a multiplier"),
        ("--family gmwc", "--coefficients"),
        ("--coefficients '2 1..9'", "coprime"),
        ("--coefficients '-1 1..9' --lag 3", "one less"),
        ("--base 2^8 --coefficients '-1 200..255 200..255'", "two digits"),
        ("--coefficients '-1 1..9' --lattice multiplier", "no single multiplier"),
        ("--base 10 --lattice mcg", "power of two"),
        ("--dims 1..8", "range of dimensions"),
        ("--stride 0", "stride must be at least 1"),
        ("--min-score 50", "from 0 to 1"),
        ("--min-score NaN", "from 0 to 1"),
        ("--min-score 0,5", "decimal point"),
        ("--min-score f9=0.5", "widen the dimensions"),
        ("--rank best", "harmonic"),
        ("--threads 0", "threads"),
        ("--kernel neon", "portable"),
        ("--shard 4/4", "I from 0"),
        ("--shard 0/2 --count 9 --top 3", "cannot be split"),
        ("--shard 0/2 --format json", "always CSV"),
        ("--format cudamcml", "base 2^32"),
        ("--base 2^32 --require prime --format u32le", "safe primes"),
        ("-o no/such/folder.csv", "no/such/folder.csv"),
        ("-o same --checkpoint same", "would replace same"),
    ] {
        let folder = tempfile::TempDir::new().unwrap();
        run_in(folder.path(), &format!("search {flags}")).refused(cause);
        assert!(folder.path().read_dir().unwrap().next().is_none(), "{flags}");
    }
}
