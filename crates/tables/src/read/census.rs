//! What one pass over the rows learns, in bounded memory.

use super::cells;
use super::doubles::Doubles;
use super::error::Cause;
use super::header::Header;
use super::places::Places;
use super::repeats::Repeats;
use super::survey::{Record, Visit};
use super::totals::Totals;

#[derive(Default)]
pub(super) struct Census {
    pub(super) row_count: u64,
    /// The lines on which the first and the last row start.
    pub(super) first_line: usize,
    pub(super) last_line: usize,
    /// Whether every row has one cell more than the header.
    pub(super) is_padded: bool,
    /// What only looks like a row.
    pub(super) skipped: Places,
    /// The rows in which a default fills an empty cell.
    pub(super) without_family: Places,
    pub(super) without_lag: Places,
    pub(super) totals: Totals,
    pub(super) repeats: Repeats,
    pub(super) doubles: Doubles,
}

impl Census {
    pub(super) fn take(
        header: &Header,
        is_binary: bool,
        walk: impl FnOnce(Visit) -> Result<(), Cause>,
    ) -> Result<Self, Cause> {
        let mut census = Self { is_padded: true, ..Self::default() };
        let positions = Positions::of(header);
        // A row is counted only when the next has come, since the last may be the sums of the others.
        let mut latest: Option<Record> = None;
        walk(&mut |record| {
            if record.is_skipped {
                census.skipped.add(record.line);
            } else if census.totals.includes(header, &record) {
                census.totals.places.add(record.line);
            } else {
                census.totals.follow(record.line);
                if let Some(previous) = latest.replace(record) {
                    census.count(&positions.parameters(&previous), &previous, &positions);
                }
            }
            Ok(())
        })?;
        if let Some(last) = latest {
            let parameters = positions.parameters(&last);
            if !census.totals.take_as_sums(last.line, [parameters.multiplier, parameters.base, parameters.lag]) {
                census.count(&parameters, &last, &positions);
            }
        }
        census.repeats.finish();
        if !is_binary {
            census.doubles.refuse(header.unit)?;
        }
        Ok(census)
    }

    fn count(&mut self, row: &ParameterCells, record: &Record, positions: &Positions) {
        let line = record.line;
        if self.row_count == 0 {
            self.first_line = line;
        }
        self.last_line = line;
        self.row_count += 1;
        self.is_padded &= record.cells.len() == positions.header.names().len() + 1;
        let has_parameter = row.multiplier.or(row.short_lag).is_some();
        if record.defect.is_some() || !(has_parameter || row.coefficients.is_some()) {
            return;
        }
        if has_parameter && positions.family.is_some() && row.family.is_none() {
            self.without_family.add(line);
        }
        if has_parameter && positions.lag.is_some() && row.lag.is_none() {
            self.without_lag.add(line);
        }
        self.totals.add([row.multiplier, row.base, row.lag]);
        self.repeats.add(line, row.multiplier, [row.family, row.base, row.lag, row.short_lag, row.coefficients]);
        if positions.multiplier_hex.is_none() {
            self.doubles.add(line, row.multiplier, row.period);
        }
    }
}

/// Where the file's own parameters are. What a flag fills is the same in every row, and tells nothing.
struct Positions<'h> {
    header: &'h Header,
    family: Option<usize>,
    base: Option<usize>,
    lag: Option<usize>,
    short_lag: Option<usize>,
    multiplier: Option<usize>,
    multiplier_hex: Option<usize>,
    coefficients: Option<usize>,
    period: Option<usize>,
}

struct ParameterCells<'r> {
    family: Option<&'r str>,
    base: Option<&'r str>,
    lag: Option<&'r str>,
    short_lag: Option<&'r str>,
    multiplier: Option<&'r str>,
    coefficients: Option<&'r str>,
    period: Option<&'r str>,
}

impl<'h> Positions<'h> {
    fn of(header: &'h Header) -> Self {
        Self {
            header,
            family: header.own_position("family"),
            base: header.own_position("base"),
            lag: header.own_position("lag"),
            short_lag: header.own_position("short_lag"),
            multiplier: header.own_position("multiplier"),
            multiplier_hex: header.own_position("multiplier_hex"),
            coefficients: header.own_position("coefficients"),
            period: header.own_position("period"),
        }
    }

    fn parameters<'r>(&self, record: &'r Record) -> ParameterCells<'r> {
        let value = |position: Option<usize>| cells::value(record.cells.get(position?)?);
        ParameterCells {
            family: value(self.family),
            base: value(self.base),
            lag: value(self.lag),
            short_lag: value(self.short_lag),
            multiplier: value(self.multiplier).or_else(|| value(self.multiplier_hex)),
            coefficients: value(self.coefficients),
            period: value(self.period),
        }
    }
}
