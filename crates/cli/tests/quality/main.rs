//! Cautions, and the statistical screen.

#[path = "../harness/mod.rs"]
mod harness;

mod batteries;
mod cautions;
mod screen;
