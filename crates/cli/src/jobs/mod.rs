//! One module for each job. A request holds the job's flags, and the doc comment of each field is that flag's help.

pub(crate) mod bit_source;
mod cautions;
pub(crate) mod certify;
pub(crate) mod check;
pub(crate) mod emit;
pub(crate) mod identify;
pub(crate) mod merge;
pub(crate) mod new;
#[cfg(feature = "report")]
pub(crate) mod plot;
pub(crate) mod presets;
#[cfg(feature = "report")]
pub(crate) mod report;
pub(crate) mod reproduce;
pub(crate) mod search;
pub(crate) mod spectral;
pub(crate) mod state;
pub(crate) mod stream;
pub(crate) mod test;
pub(crate) mod verify;
