//! Settles two claims about the period of one of the generators in Marsaglia's KISS. The second is false.

use mwckit::{Family, Generator, VerifyRequest};

fn main() -> Result<(), mwckit::Error> {
    let generator = Generator::with_multiplier(Family::Mwc, 65536.into(), 1, 36969.into())?;
    for period in ["a*2^15-1", "m-1"] {
        for finding in mwckit::verify(&VerifyRequest::default().generator(generator.clone()).period(period))? {
            println!("{period}: {}, as {}", finding.verdict, finding.reason);
        }
    }
    Ok(())
}
