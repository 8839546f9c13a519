//! Numbers and tables, read and written.

mod binary;
mod destination;
mod headings;
mod input;
mod lists;
mod numbers;
mod outputs;
mod periods;
mod presets;
mod reading;
mod remarks;
mod respellings;
mod source_code;
mod typeset;
mod writing;

fn config(cases: u32) -> proptest::prelude::ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::prelude::ProptestConfig { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
