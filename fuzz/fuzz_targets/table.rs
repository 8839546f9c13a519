//! The table reader never panics, and keeps the rows in the order of their lines.
#![no_main]

use mwckit_tables::claims::CLAIM_COLUMNS;
use mwckit_tables::read::Table;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(table) = Table::parse("fuzz", bytes, &CLAIM_COLUMNS) else { return };
    assert!(table.rows().is_sorted_by(|earlier, later| earlier.line() <= later.line()));
    for row in table.rows() {
        let _ = row.generator().and_then(|generator| row.claim(&generator));
    }
});
