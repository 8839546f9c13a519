//! The description of one generator.

use mwckit_model::combined::Combined;
use mwckit_model::log2;
use rug::Integer;

use super::{Finding, columns, seed};

/// About a screenful.
const SHOWN_DIGITS: usize = 1300;

impl Finding {
    /// The cofactors' sizes, and their `digits` if those fit on a screen.
    fn unsplit_text(&self, digits: &str) -> String {
        let sizes =
            Vec::from_iter(self.unsplit.iter().map(|cofactor| cofactor.significant_bits().to_string())).join(", ");
        match digits.len() {
            0 => String::new(),
            1..=SHOWN_DIGITS => format!("{digits} ({sizes} bits)"),
            _ => format!("{sizes} bits; --columns unsplit prints the digits"),
        }
    }

    /// What is known of the generator, for people: a label and a text for each fact.
    pub fn description(&self) -> Vec<(&'static str, String)> {
        if let Some(combined) = &self.combined {
            return of_combined(self, combined);
        }
        let Some(generator) = &self.generator else { return vec![("reason", self.reason.clone())] };
        let columns = columns::of(true, false);
        let cell =
            |column| columns.select(&[column]).map_or_else(|_| String::new(), |one| one.cells(self)[0].to_string());
        let period = match &self.period {
            Some(period) if self.index.is_none() && period.significant_bits() as usize / 3 > SHOWN_DIGITS => {
                length_text(period)
            }
            Some(_) => format!("{}, about 2^{}", cell("true_period"), cell("period_log2")),
            None => "unknown".to_owned(),
        };
        let lines = [
            ("generator", generator.to_string()),
            ("modulus", format!("m = {}, {} bits", cell("modulus"), cell("modulus_bits"))),
            ("primality", cell("true_primality")),
            ("period", period),
            ("cycles", self.cycles.as_ref().map(|cycles| cycles.text(generator)).unwrap_or_default()),
            ("LCG", format!("multiplier {}, modulo m", cell("lcg_multiplier"))),
            ("valid carry", generator.carry_range_text()),
            ("stuck states", cell("stuck_states")),
            ("stuck words", if seed::has_more_stuck_words(generator) { cell("stuck_words") } else { String::new() }),
            ("verdict", if self.has_claim { cell("verdict") } else { String::new() }),
            ("proof", cell("proof")),
            ("reason", cell("reason")),
            ("unsplit", self.unsplit_text(&cell("unsplit"))),
            ("caution", cell("caution")),
        ];
        lines.into_iter().filter(|(_, value)| !value.is_empty()).collect()
    }
}

/// A period with its size, and without its digits if those would not fit on a screen.
fn length_text(period: &Integer) -> String {
    match period.significant_bits() as usize / 3 <= SHOWN_DIGITS {
        true => format!("{period}, about 2^{:.2}", log2(period)),
        false => format!("about 2^{:.2}; --columns true_period prints it exactly", log2(period)),
    }
}

fn of_combined(finding: &Finding, combined: &Combined) -> Vec<(&'static str, String)> {
    let length = |period: &Option<Integer>| period.as_ref().map_or_else(|| "unknown".to_owned(), length_text);
    let parts = combined.parts().iter().zip(&finding.part_periods);
    let mut lines: Vec<_> =
        parts.map(|(part, period)| ("part", format!("{part:#}: period {}", length(period)))).collect();
    lines.push(("period", length(&finding.period)));
    lines.extend(finding.has_claim.then(|| ("verdict", finding.verdict.to_string())));
    lines.extend(finding.certainty.map(|certainty| ("proof", certainty.to_string())));
    lines.push(("reason", finding.reason.clone()));
    lines.extend(finding.caution.clone().map(|caution| ("caution", caution)));
    lines
}
