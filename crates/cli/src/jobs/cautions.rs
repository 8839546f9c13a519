//! The cautions of a job's generators, as one warning however many rows have them.

use std::fmt::Display;

use mwckit_model::caution::Caution;

use crate::Monitor;

/// The first caution with its place, and the number of generators that have one.
#[derive(Default)]
pub(super) struct Cautions {
    first: Option<(String, Caution)>,
    count: u64,
}

impl Cautions {
    pub(super) fn add(&mut self, place: impl Display, caution: Caution) {
        self.count += 1;
        self.first.get_or_insert_with(|| (place.to_string(), caution));
    }

    /// A place is named only if there are several `rows`.
    pub(super) fn warn(self, rows: u64, monitor: &Monitor) {
        let Some((place, caution)) = self.first else { return };
        monitor.warning(match self.count {
            _ if rows == 1 => caution.to_string(),
            1 => format!("{place}: {caution}"),
            count => {
                format!("{place}: {caution}. {count} of the {rows} rows have a caution, which `mwckit verify` can list")
            }
        });
    }
}
