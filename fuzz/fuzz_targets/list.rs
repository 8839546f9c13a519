//! The reader of every format never panics, yields the rows that it counted in order, and keeps its messages printable.
#![no_main]

use mwckit_tables::read::{Input, InputOptions, ReadError};

fn assert_printable(message: impl ToString) {
    let message = message.to_string();
    assert!(!message.contains(char::is_control), "{message:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = InputOptions::default();
    if bytes.len() % 2 == 0 {
        options.fill.push(("base", "2^32".to_owned()));
    }
    if bytes.len() % 3 == 0 {
        options.lines = Some(2..=4);
    }
    if bytes.len() % 5 == 0 {
        options.fields = ["lag", "_", "multiplier"].map(str::to_owned).into();
    }
    let Ok(input) = Input::from_bytes("fuzz", bytes.to_vec(), &options).map_err(assert_printable) else { return };
    assert_printable(input.summary());
    let (mut count, mut line) = (0, 1);
    let walked = input.for_each(|row| {
        assert!(row.line() >= line);
        count += 1;
        line = row.line();
        if let Ok(generator) = row.generator().map_err(assert_printable) {
            row.contradiction(&generator).iter().for_each(assert_printable);
            if input.is_list() {
                assert_eq!(row.multiplier().ok().as_ref(), generator.multiplier());
            }
        }
        Ok::<(), ReadError>(())
    });
    assert!(walked.is_ok() && count == input.row_count());
});
