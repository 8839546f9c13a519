//! The rows of the test, and their columns.

use mwckit_lattice::{Aggregate, Projections, Scores, ShortestVector};
use mwckit_tables::write::Cell;

use super::SpectralRequest;
use crate::ColumnType::{self, Count, Real, Text};
use crate::Columns;

/// The test in one dimension or projection.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpectralRow {
    /// A shortest vector, with its exact length and, up to 32 dimensions, its score.
    pub shortest: ShortestVector,
    /// The coordinates, such as `{1..4}` or `{1,4,7}`.
    pub coordinates: String,
    /// The natural logarithm of the Beyer quotient, if that was asked for. A projection has none.
    pub ln_beyer: Option<f64>,
}

pub(super) fn rows(
    successive: Vec<ShortestVector>,
    projected: Vec<ShortestVector>,
    projections: &Projections,
) -> Vec<SpectralRow> {
    let successive = successive.into_iter().map(|shortest| (format!("{{1..{}}}", shortest.t), shortest));
    let projected = projections.sets().iter().map(ToString::to_string).zip(projected);
    let row = |(coordinates, shortest)| SpectralRow { shortest, coordinates, ln_beyer: None };
    successive.chain(projected).map(row).collect()
}

/// Every row repeats the aggregates.
pub(super) fn columns(
    request: &SpectralRequest,
    projections: &Projections,
    scores: Option<&Scores>,
    is_mirrored: bool,
) -> Columns<SpectralRow> {
    let optional = [("q", request.beyer), ("coordinates", !projections.is_empty()), ("vector", request.vector)];
    let columns = Columns::<SpectralRow>::new()
        .with("t", Count, |row| row.shortest.t)
        .with("nu_squared", ColumnType::Integer, |row| row.shortest.nu_squared.clone())
        .with("d", Real, |row| Cell::score(row.shortest.ln_d().exp(), row.shortest.ln_d()))
        .with("f", Real, |row| row.shortest.score.as_ref().map(|score| Cell::score(score.f, score.ln_f)))
        .with("q", Real, |row| row.ln_beyer.map(|ln| Cell::score(ln.exp(), ln)))
        .with("coordinates", Text, |row| Cell::plain(row.coordinates.clone()))
        .with("vector", Text, move |row| Cell::plain(vector_text(&row.shortest, is_mirrored)))
        .without(&Vec::from_iter(optional.into_iter().filter(|(_, is_asked)| !is_asked).map(|(name, _)| name)));
    Aggregate::ALL.iter().fold(columns, |columns, &aggregate| {
        let cell = scores.map(|scores| Cell::score(scores.aggregate(aggregate), scores.ln_aggregate(aggregate)));
        columns.with(aggregate.name(), Real, move |_| cell.clone())
    })
}

/// Such as `(-1 -178 1)`.
fn vector_text(vector: &ShortestVector, is_mirrored: bool) -> String {
    let mut entries = Vec::from_iter(vector.coordinates().iter().map(ToString::to_string));
    if is_mirrored {
        entries.reverse();
    }
    format!("({})", entries.join(" "))
}
