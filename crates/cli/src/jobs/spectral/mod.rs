//! The spectral test of one generator, or of each row of a table.

pub(crate) mod notes;
mod printed;
mod request;
mod rows;
mod subject;
mod table;

use mwckit_lattice::{DimensionRange, MAX_DIMENSION, Scores, Spectrum, SpectrumRequest};
use mwckit_model::spectral::LatticeKind;
use mwckit_tables::parts;

pub use request::{LatticeChoice, SpectralRequest};
pub use rows::SpectralRow;
pub use subject::LcgChoice;
pub use table::ScoredRow;

use crate::{Columns, Monitor, Result, TableJob};

/// Vectors are printed in full, zeros and all, and a table for people is held in memory.
const MAX_COORDINATES: u64 = 1 << 24;

/// The result of the spectral test.
#[non_exhaustive]
pub struct SpectralTest {
    /// Each score, and their aggregates. There are none if the dimensions go past 32, where `f` has no normaliser.
    pub scores: Option<Scores>,
    /// One for each dimension, then one for each projection.
    pub rows: Vec<SpectralRow>,
    /// The columns of `mwckit spectral`.
    pub columns: Columns<SpectralRow>,
    /// What a reader should know before trusting, or fearing, the figures.
    pub notes: Vec<String>,
}

/// What [`SpectralRequest::prepare`] gives.
#[allow(clippy::large_enum_variant, reason = "there is one for a request")]
pub enum SpectralOutcome {
    /// The test of one generator.
    One(SpectralTest),
    /// The job that scores a table.
    Table(TableJob<ScoredRow>),
}

/// Runs the spectral test, exactly.
pub fn score(request: &SpectralRequest) -> Result<SpectralTest> {
    request.run(&Monitor::default())
}

impl SpectralRequest {
    /// As [`score`], with progress.
    pub fn run(&self, monitor: &Monitor) -> Result<SpectralTest> {
        match self.prepare(monitor)? {
            SpectralOutcome::One(test) => Ok(test),
            SpectralOutcome::Table(_) => Err("this is a table, so call `prepare`".into()),
        }
    }

    /// Tests one generator, or opens the table.
    pub fn prepare(&self, monitor: &Monitor) -> Result<SpectralOutcome> {
        let (generator, table) = self.generator.generator.with_argument(&self.table, monitor);
        Ok(match table {
            Some(path) => SpectralOutcome::Table(table::job(self, &path, monitor)?),
            None => SpectralOutcome::One(self.test(&LcgChoice { generator, ..self.generator.clone() }, monitor)?),
        })
    }

    fn test(&self, choice: &LcgChoice, monitor: &Monitor) -> Result<SpectralTest> {
        let subject = choice.prng()?;
        let variables = parts::variables(&subject);
        let mut wanted = SpectrumRequest::new(self.parsed_dims(&variables)?);
        let projections = request::projections(self.projections.as_deref(), &variables)?;
        // The multiplier b steps a carry generator back in time. Every other lattice steps forward already.
        let runs_back = subject.generator().is_some() && self.lattice == LatticeKind::Generator;
        let is_mirrored = runs_back && self.time_order;
        wanted.projections = if is_mirrored { projections.mirrored() } else { projections.clone() };
        wanted.stop = monitor.stop_flag();
        self.check_extra_columns(wanted.dimensions)?;
        let stride = request::stride(self.stride.as_deref(), &variables)?;
        let lattice = subject.lattice(self.lattice, 1)?.with_large_stride(&stride)?;

        let total = (wanted.dimensions.iter().count() + wanted.projections.sets().len()) as u64;
        let mut done = 0;
        let spectrum = wanted.run(&lattice, || {
            done += 1;
            monitor.count(done, total, "lattices");
        });
        monitor.check_stop()?;
        let Spectrum { dimensions, projections: projected, scores, .. } = spectrum?;
        let mut rows = rows::rows(dimensions, projected, &projections);
        if let Some(dimensions) = wanted.dimensions.scored().filter(|_| self.beyer) {
            for ((row, basis), done) in rows.iter_mut().zip(lattice.minkowski_bases(dimensions)).zip(1..) {
                row.ln_beyer = Some(basis?.ln_quotient());
                monitor.count(done, dimensions.iter().count() as u64, "bases");
                monitor.check_stop()?;
            }
        }
        let mut notes = notes::notes(subject.generator(), self.lattice, &stride, wanted.dimensions, &rows);
        if runs_back && !self.time_order {
            notes.extend(notes::about_time_order(&lattice, &projections, monitor));
        }
        Ok(SpectralTest {
            columns: rows::columns(self, &projections, scores.as_ref(), is_mirrored),
            notes,
            rows,
            scores,
        })
    }

    fn check_extra_columns(&self, dimensions: DimensionRange) -> Result<()> {
        if self.beyer && dimensions.last() > MAX_DIMENSION {
            return Err(format!("--beyer goes up to {MAX_DIMENSION} dimensions: leave it out, or lower --dims").into());
        }
        if self.vector && dimensions.iter().map(|t| t as u64).sum::<u64>() > MAX_COORDINATES {
            let advice = "leave it out, or narrow --dims";
            return Err(format!("--vector would print more than {MAX_COORDINATES} coordinates: {advice}").into());
        }
        Ok(())
    }
}
