//! Finds the three best multipliers of a sample for a folded MWC with 256 bits of state.

use mwckit::{Family, SearchRequest};

fn main() -> Result<(), mwckit::Error> {
    let request = SearchRequest::default().family(Family::Fmc).lag(3).sample(1 << 24).top(3);
    for hit in mwckit::search(&request)? {
        let scores = hit.figures.ok_or("a ranked search has scores")?;
        println!("{}: harmonic score {:.6}", hit.generator, scores.harmonic);
    }
    Ok(())
}
