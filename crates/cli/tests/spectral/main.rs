//! `spectral`, `plot`, `report` and the spectral tables of `reproduce`, as a user runs them.

mod browser;
#[path = "../harness/mod.rs"]
mod harness;
mod plot;
mod report;
mod scores;
mod tables;
