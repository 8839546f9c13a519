//! Outputs that are written as reals in [0, 1): integers divided by a range, and rounded for printing.

use mwckit_model::base_text;
use rug::{Assign, Integer};

use super::error::{Cause, Fault};

/// The reals must tell a range from chance by this many bits.
const EVIDENCE_BITS: f64 = 8.0;

/// The most digits that tell one `f32` from another.
const SINGLE_DIGITS: i32 = 9;

/// How the reals of a text were made from integers.
#[derive(Clone, Copy)]
pub(super) struct Reals {
    /// The divisor, up to 2^53.
    range: u64,
    /// The significant digits that were printed.
    digits: i32,
}

impl Reals {
    /// Whether most of these first outputs lie between 0 and 1.
    pub(super) fn are_meant(head: &[&[u8]]) -> bool {
        let is_fraction = |text: &[u8]| value_of(text).is_some_and(|real| real > 0.0 && real < 1.0);
        3 * head.iter().filter(|text| is_fraction(text)).count() > head.len()
    }

    /// The base, or else the least usual range, of which these first outputs are fractions.
    pub(super) fn of(head: &[&[u8]], base: Option<&Integer>, notes: &mut Vec<String>) -> Result<Self, Cause> {
        let digits = head.iter().map(|text| significant_digits(text)).max().unwrap_or(0);
        let values = head.iter().filter_map(|text| value_of(text)).filter(|real| (0.0..=1.0).contains(real));
        let values: Vec<f64> = values.collect();
        let binary = (1..=f64::MANTISSA_DIGITS).flat_map(|bits| [(1 << bits) - 1, 1 << bits]);
        let mut ranges: Vec<u64> = binary.chain((1..=f64::DIGITS).map(|power| 10_u64.pow(power))).collect();
        ranges.sort_unstable();
        let given = base.and_then(Integer::to_u64).filter(|&base| base <= 1 << f64::MANTISSA_DIGITS);

        let fits = |reals: &Self| {
            let is_telling = values.len() as f64 * (2.0 * reals.tolerance()).log2() <= -EVIDENCE_BITS;
            (reals.is_as_printed() || is_telling) && values.iter().all(|&real| reals.numerator(real).is_some())
        };
        let mut readings = given.into_iter().chain(ranges).map(|range| Self { range, digits });
        let reals = readings.find(fits).ok_or(Cause::UnknownRange)?;
        let advice = if reals.is_as_printed() { ". If they were rounded, print 17 digits" } else { "" };
        notes.push(format!("the reals are read as integers divided by {}{advice}", reals.range_text()));
        Ok(reals)
    }

    pub(super) fn read(self, text: &[u8], output: &mut Integer) -> Result<(), Fault> {
        let real = value_of(text).ok_or(Fault::NotANumber)?;
        // Rounding may have made a 1.
        if !(0.0..=1.0).contains(&real) {
            return Err(Fault::OutsideUnit);
        }
        output.assign(self.numerator(real).ok_or_else(|| Fault::OffRange(self.range_text()))?);
        Ok(())
    }

    /// Whether the integers are just the printed digits, which any rounded reals would fit.
    fn is_as_printed(self) -> bool {
        10_u64.checked_pow(self.digits as u32) == Some(self.range)
    }

    fn numerator(self, real: f64) -> Option<u64> {
        let range = self.range as f64;
        // The shortest text of an `f32` may be half of its last bit away.
        let single = f64::from(real as f32) * range;
        let may_be_single = self.digits <= SINGLE_DIGITS && self.range == 1 << f32::MANTISSA_DIGITS;
        let nearest = (real * range).round();
        if (real * range - nearest).abs() <= self.tolerance() {
            Some(nearest as u64)
        } else {
            (may_be_single && single.fract() == 0.0).then_some(single as u64)
        }
    }

    /// How far a real times the range may be from its integer. Dividing by a power of two rounds nothing.
    fn tolerance(self) -> f64 {
        let printing = 0.5 / 10_f64.powi(self.digits);
        let arithmetic = if self.range.is_power_of_two() { printing.min(f64::EPSILON) } else { 2.0 * f64::EPSILON };
        (printing + arithmetic) * self.range as f64
    }

    fn range_text(self) -> String {
        let text = base_text(&self.range.into());
        if text.contains('-') { format!("({text})") } else { text }
    }
}

pub(super) fn value_of(text: &[u8]) -> Option<f64> {
    str::from_utf8(text).ok()?.parse().ok().filter(|real: &f64| real.is_finite())
}

fn significant_digits(text: &[u8]) -> i32 {
    let digits = text.iter().take_while(|byte| !matches!(byte, b'e' | b'E')).filter(|byte| byte.is_ascii_digit());
    // A 1 has a digit more than the decimals that were asked for.
    if value_of(text).is_some_and(|real| real < 1.0) {
        digits.skip_while(|&&byte| byte == b'0').count() as i32
    } else {
        0
    }
}
