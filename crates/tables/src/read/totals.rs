//! The rows in which a spreadsheet sums up those above. They describe no generator.

use super::header::Header;
use super::places::Places;
use super::survey::Record;

const LABELS: [&str; 11] =
    ["total", "totals", "subtotal", "grand total", "sum", "sums", "summe", "gesamt", "average", "mean", "σ"];

/// A row's multiplier, base and lag.
type Summands<'r> = [Option<&'r str>; 3];

#[derive(Default)]
pub(super) struct Totals {
    pub(super) places: Places,
    /// The line of the first row. Nothing up to it can be a total.
    first_line: Option<usize>,
    /// The last row, if it has no label and its numbers are the sums of their columns.
    unlabelled: Option<usize>,
    /// The last row, if only its multiplier is such a sum. That may be chance, so it is read.
    pub(super) suspect: Option<usize>,
    sums: [u128; 3],
    count: u64,
}

impl Totals {
    /// Whether a record is a row of totals. One with a family, a claim or a power is a generator of that name.
    pub(super) fn includes(&self, header: &Header, record: &Record) -> bool {
        let value = |column| header.own_position(column).and_then(|_| header.value(&record.cells, column));
        let is_worded = |column| value(column).is_some_and(|text| !is_label(text));
        let is_computed = |text: &str| is_label(text) || text.starts_with('=') || !text.contains(['^', '*', 'x']);
        self.unlabelled == Some(record.line)
            || (self.first_line.is_some_and(|first| record.line > first)
                && record.cells.iter().find(|cell| !cell.is_empty()).is_some_and(is_label)
                && !["family", "primality", "parts"].into_iter().any(is_worded)
                && ["base", "multiplier"].into_iter().filter_map(value).all(is_computed))
    }

    /// Takes note that a row of a generator stands on a line.
    pub(super) fn follow(&mut self, line: usize) {
        self.first_line.get_or_insert(line);
    }

    pub(super) fn add(&mut self, summands: Summands) {
        self.count += 1;
        for (sum, text) in self.sums.iter_mut().zip(summands) {
            *sum = sum.wrapping_add(text.and_then(whole_number).unwrap_or(0).into());
        }
    }

    /// Whether the last row holds the sums of the others: in its multiplier, and in its base or its lag.
    pub(super) fn take_as_sums(&mut self, line: usize, last: Summands) -> bool {
        let is_sum = |at: usize| last[at].and_then(whole_number).is_some_and(|sum| u128::from(sum) == self.sums[at]);
        if self.count < 2 || !is_sum(0) {
            return false;
        }
        // Lags of 1, 1 and 2 are no rarity, so a base that is no sum overrules them.
        if is_sum(1) || (last[1].is_none() && is_sum(2) && self.sums[0] > 1000) {
            self.unlabelled = Some(line);
            self.places.add(line);
        } else if self.sums[0] > 1000 {
            self.suspect = Some(line);
        }
        self.unlabelled.is_some()
    }
}

fn is_label(text: &str) -> bool {
    let text = text.trim_end_matches([':', '.', ' ']);
    !text.starts_with(|first: char| first.is_ascii_digit())
        && (text == "Σ" || LABELS.iter().any(|label| text.eq_ignore_ascii_case(label)))
}

/// A decimal number, with or without digit groups.
fn whole_number(text: &str) -> Option<u64> {
    let mut digits = text.bytes().filter(|byte| !matches!(byte, b',' | b'.' | b' '));
    digits.try_fold(0_u64, |value, byte| value.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into()))
}
