//! Generators by name.

use std::collections::HashSet;

use mwckit_tables::claims::CLAIM_COLUMNS;
use mwckit_tables::presets;
use mwckit_tables::read::Table;

#[test]
fn a_name_in_a_claims_file_gives_that_rows_generator() {
    for file in [mwckit_data::CLAIMS_CORE, mwckit_data::CLAIMS_PUBLISHED].map(str::as_bytes) {
        for row in Table::parse("claims", file, &CLAIM_COLUMNS).unwrap().rows() {
            let (claimed, preset) = (row.generator().unwrap(), presets::find(row.text("name")).unwrap());
            assert_eq!((preset.generator.base(), preset.generator.terms()), (claimed.base(), claimed.terms()));
        }
    }
}

#[test]
fn no_name_is_used_twice() {
    let mut seen = HashSet::new();
    for name in presets::all().into_iter().flat_map(|preset| preset.aliases.into_iter().chain([preset.name])) {
        // A generator that discards digits has a row of its own, and is also an alias of its recurrence.
        let discards = presets::engine(&name).is_some_and(|engine| engine.block().is_some());
        assert!(seen.insert(name.replace(['-', '_'], "")) || discards, "{name}");
    }
}

#[test]
fn case_and_punctuation_do_not_matter() {
    assert_eq!(presets::find("FMC-256").unwrap().name, "fmc256");
    assert_eq!(presets::find("RANLUX").unwrap().generator.to_string(), "swb-i, base 2^24, lag 24, short lag 10");
}

#[test]
fn an_unknown_name_gets_suggestions() {
    assert!(presets::find("cmwc4069").unwrap_err().to_string().contains("did you mean cmwc4096"));
    assert_eq!(presets::find("zzz").unwrap_err().to_string(), "unknown preset `zzz`: `mwckit presets` lists them");
}
