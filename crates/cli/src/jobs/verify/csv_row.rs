//! The CSV row of a finding whose numbers fit in words, written without cells. Those would cost more than the proof.
//!
//! It gives the same bytes as the table of columns does; a test of the binary holds the two against each other.

use mwckit_model::{PrimalityClaim, log2_hundredths};
use mwckit_tables::write::write_csv_text;
use rug::Integer;

use super::Finding;

/// Writes the rows of a file that has no column `parts`.
#[derive(Default)]
pub(crate) struct FindingRow {
    /// The base of the last row, and its text.
    base: (Integer, String),
    line: Vec<u8>,
}

impl FindingRow {
    /// None if the finding needs the general columns.
    pub(crate) fn of(&mut self, finding: &Finding) -> Option<&[u8]> {
        let generator = finding.generator.as_ref().filter(|_| finding.unsplit.is_empty())?;
        let multiplier = generator.multiplier()?.to_u64()?;
        let period = finding.period.as_ref()?.to_u64()?;
        let index = finding.index.as_ref()?.to_u64()?;
        if self.base.0 != *generator.base() {
            self.base = (generator.base().clone(), generator.base_text());
        }
        self.line.clear();
        let mut line = Line(&mut self.line);
        line.text(&finding.name);
        line.word(finding.verdict.name());
        line.number(period);
        line.word(finding.certainty?.name());
        line.text(&finding.reason);
        line.word(generator.family().name());
        line.word(&self.base.1);
        line.number(generator.lag() as u64);
        line.word("");
        line.number(multiplier);
        line.word("");
        line.text(&finding.claimed_period);
        line.word(finding.claimed_primality.map_or("", PrimalityClaim::name));
        line.word(&*finding.primality);
        line.number(index);
        line.word(log2_hundredths(period)?);
        line.number(generator.modulus().significant_bits().into());
        line.word("");
        line.word(finding.holds().map_or("", |holds| if holds { "true" } else { "false" }));
        write_csv_text(finding.caution.as_deref().unwrap_or_default(), &mut self.line);
        self.line.push(b'\n');
        Some(&self.line)
    }
}

/// Each method adds a cell and the comma after it.
struct Line<'l>(&'l mut Vec<u8>);

impl Line<'_> {
    fn word(&mut self, word: impl AsRef<[u8]>) {
        self.0.extend_from_slice(word.as_ref());
        self.0.push(b',');
    }

    fn number(&mut self, number: u64) {
        self.word(itoa::Buffer::new().format(number));
    }

    fn text(&mut self, text: &str) {
        write_csv_text(text, self.0);
        self.0.push(b',');
    }
}
