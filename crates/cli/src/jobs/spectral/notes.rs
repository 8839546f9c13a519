//! What a reader should know before trusting, or fearing, the figures.

use mwckit_lattice::{DimensionRange, MAX_DIMENSION};
use mwckit_model::Generator;
use mwckit_model::spectral::LatticeKind;
use rug::Integer;

use super::SpectralRow;

pub(super) fn notes(
    generator: Option<&Generator>,
    kind: LatticeKind,
    stride: &Integer,
    dimensions: DimensionRange,
    rows: &[SpectralRow],
) -> Vec<String> {
    let mut notes = Vec::new();
    // A defect of a stride L needs b^L < m, so one past 64 bits has none.
    if let (Some(generator), LatticeKind::Generator) = (generator, kind)
        && let Some((stride, scored)) = stride.to_u64().zip(dimensions.scored())
    {
        let defects: Vec<String> = generator.forced_defects(stride, scored).iter().map(ToString::to_string).collect();
        if !defects.is_empty() {
            notes.push(format!("the generator's form forces f near 0 for {}", defects.join("; and for ")));
        }
        if generator.family().descriptor().folds && !defects.is_empty() {
            notes.push("these are the digits before folding; --lattice multiplier gives the FMC heuristic".into());
        }
    }
    if rows.iter().filter_map(|row| row.shortest.score.as_ref()).any(|score| score.t > 24) {
        notes.push("past 24 dimensions, f is relative to the densest known lattices (Conway and Sloane)".into());
    }
    if dimensions.last() > MAX_DIMENSION {
        notes.push(format!(
            "past {MAX_DIMENSION} dimensions f has no normaliser, so it is empty there, and min, harmonic and geometric \
             are not given: compare nu_squared or d"
        ));
    }
    notes
}
