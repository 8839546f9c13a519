//! The reader of outputs never panics, and gives only unsigned integers below the base.
#![no_main]

use mwckit_tables::number;
use mwckit_tables::outputs::{Outputs, OutputsOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let base = number::parse("2^32-1").expect("it is a number");
    let raw_bits = Some(bytes.len() as u32 % 130);
    for (raw_bits, base) in [(None, None), (None, Some(&base)), (raw_bits, Some(&base))] {
        let Ok(mut outputs) = Outputs::new("fuzz", bytes, OutputsOptions { raw_bits, base }) else { continue };
        let mut batch = Vec::new();
        if outputs.read(&mut batch, 1 << 12).is_ok() {
            assert!(batch.iter().all(|output| !output.is_negative() && base.is_none_or(|base| output < base)));
        }
    }
});
