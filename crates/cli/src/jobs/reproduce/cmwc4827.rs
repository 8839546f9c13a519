//! The end of Marsaglia's search for a CMWC whose multiplier 2^i - 1 needs no multiplication.

use mwckit_model::Family;
use mwckit_search::Require;

use super::PublishedTable;
use super::comparison::Comparison;
use super::printed::Figures;
use crate::{Monitor, Result, SearchRequest};

pub(super) const TABLES: &[PublishedTable] = &[PublishedTable {
    name: "cmwc4827",
    title: "the search for a CMWC with a = 2^i-1, from lag 4820 up; a few minutes",
    source: "Marsaglia, The CMWC4827 RNG, 2010",
    is_slow: true,
    compute,
}];

/// Marsaglia's post says only that the lags were above 4000. Each further lag costs about half a CPU minute.
const LAGS: &str = "4820..4827";

fn compute(monitor: &Monitor) -> Result<Vec<Comparison>> {
    let request = SearchRequest::default().family(Family::Cmwc).base(1_u64 << 32).lag(LAGS).multipliers("2^i-1");
    let request = request.require(Require::MaxOrder).count(1);
    // The notes of a search name flags that `reproduce` does not have.
    let hit =
        request.prepare(&monitor.clone().on_message(|_| {}))?.hits()?.pop().ok_or("the search found no generator")?;
    let generator = &hit.generator;
    let (multiplier, period) = generator.multiplier().zip(hit.period()).ok_or("the hit has no period")?;

    let figures = Figures::of("cmwc4827")?;
    Ok(vec![
        figures.text("lag", &generator.lag().to_string()),
        figures.text("multiplier", &multiplier.to_string()),
        figures.number("period", generator, &period, generator.period_text(&period)),
    ])
}
