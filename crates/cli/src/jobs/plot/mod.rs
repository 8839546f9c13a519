//! Pictures of points and of scores.

pub(crate) mod pairs;
pub(crate) mod scores;
