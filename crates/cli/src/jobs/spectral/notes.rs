//! What a reader should know before trusting, or fearing, the figures.

use std::collections::HashSet;

use mwckit_lattice::{DimensionRange, Dimensions, Lattice, MAX_DIMENSION, Projections, SpectrumRequest};
use mwckit_model::spectral::LatticeKind;
use mwckit_model::{Generator, log2};
use rug::Integer;

use super::SpectralRow;
use crate::Monitor;

pub(super) fn notes(
    generator: Option<&Generator>,
    kind: LatticeKind,
    stride: &Integer,
    dimensions: DimensionRange,
    rows: &[SpectralRow],
) -> Vec<String> {
    // A defect of a stride L needs b^L < m, so one past 64 bits has none.
    let mut notes = match (generator, stride.to_u64(), dimensions.scored()) {
        (Some(generator), Some(stride), Some(scored)) => about_defects(generator, kind, stride, scored),
        _ => Vec::new(),
    };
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

/// Which low scores are no fault of the multiplier.
pub(crate) fn about_defects(
    generator: &Generator,
    kind: LatticeKind,
    stride: u64,
    dimensions: Dimensions,
) -> Vec<String> {
    let defects = Vec::from_iter(generator.forced_defects(stride, dimensions).iter().map(ToString::to_string));
    if kind != LatticeKind::Generator || defects.is_empty() {
        return Vec::new();
    }
    let mut notes = vec![format!("the generator's form forces f near 0 for {}", defects.join("; and for "))];
    if generator.family().descriptor().folds {
        notes.push("these are the digits before folding; --lattice multiplier gives the FMC heuristic".into());
    }
    notes
}

/// What the first projection would give in the order of a paper, if that order asks for a set that is not in the list.
pub(super) fn about_time_order(lattice: &Lattice, projections: &Projections, monitor: &Monitor) -> Option<String> {
    let (mirrored, listed) = (projections.mirrored(), HashSet::<_>::from_iter(projections.sets()));
    let place = mirrored.sets().iter().position(|set| !listed.contains(set))?;
    let mut wanted = SpectrumRequest::new(DimensionRange::new(2, 2).ok()?);
    wanted.projections = mirrored.only(place);
    wanted.stop = monitor.stop_flag();
    let nu_squared = wanted.run(lattice, || {}).ok()?.projections.pop()?.nu_squared;
    let set = &projections.sets()[place];
    let figure = if nu_squared.significant_bits() <= 64 {
        nu_squared.to_string()
    } else {
        format!("about 2^{:.1}", log2(&nu_squared))
    };
    Some(format!(
        "coordinates count back in time, from the newest output; papers count from the oldest, and with --time-order \
         {set} has nu_squared {figure}"
    ))
}
