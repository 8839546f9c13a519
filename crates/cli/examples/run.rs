//! Finds a generator, and draws numbers from two of its streams that are 2^64 outputs apart.

use mwckit::{Family, Monitor, SearchRequest, StateChoice, StreamRequest};

fn main() -> Result<(), mwckit::Error> {
    let hits = mwckit::search(&SearchRequest::default().family(Family::Fmc).lag(1).sample(1 << 20).top(1))?;
    let best = hits.first().ok_or("the sample holds no generator")?;
    for skip in ["0", "2^64"] {
        let request = StreamRequest::default().generator(best).start(StateChoice::default().seed(42).skip(skip));
        let mut outputs = [0; 3];
        request.open(false, &Monitor::default())?.fill(&mut outputs);
        println!("{}, after {skip} outputs: {outputs:?}", best.generator);
    }
    Ok(())
}
