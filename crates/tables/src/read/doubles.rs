//! Columns of long numbers that have been through double precision and were then printed in full.
//!
//! About one true multiplier of 64 bits in 2000 is a double, so one such row among others means nothing.

use super::error::Cause;
use crate::number::{DOUBLE_BITS, double_width, looks_cut};

#[derive(Default)]
pub(super) struct Doubles {
    multipliers: Evidence,
    periods: Evidence,
}

#[derive(Default)]
struct Evidence {
    /// The line of the first long number that is a double, and no power of 2.
    first: Option<usize>,
    /// The line of the first that uses nearly all the bits of one, as no number that was chosen to be round does.
    first_full: Option<usize>,
    /// Whether a long number is no double.
    is_refuted: bool,
}

impl Evidence {
    fn add(&mut self, line: usize, text: Option<&str>) {
        // From 19 digits on, a double has lost seven bits or more. What a spreadsheet has cut is a fault of its own row.
        let Some(text) = text.filter(|text| !self.is_refuted && text.len() >= 19 && !looks_cut(text)) else { return };
        match double_width(text) {
            None => self.is_refuted = true,
            Some(1) => {}
            Some(width) => {
                self.first.get_or_insert(line);
                if width + 5 >= DOUBLE_BITS {
                    self.first_full.get_or_insert(line);
                }
            }
        }
    }
}

impl Doubles {
    pub(super) fn add(&mut self, line: usize, multiplier: Option<&str>, period: Option<&str>) {
        self.multipliers.add(line, multiplier);
        self.periods.add(line, period);
    }

    pub(super) fn refuse(&self, unit: &str) -> Result<(), Cause> {
        match self.multipliers {
            Evidence { first_full: Some(line), is_refuted: false, .. } => Err(Cause::Refused(format!(
                "{unit} {line}: the multiplier looks rounded to the 53 bits of a double, as does every long one in \
                 the file: save them as integers or as text, or, if the digits are meant, write them in hexadecimal"
            ))),
            _ => Ok(()),
        }
    }

    /// The line of the first long period, if every one is a double.
    pub(super) fn suspect_period(&self) -> Option<usize> {
        self.periods.first.filter(|_| !self.periods.is_refuted)
    }
}
