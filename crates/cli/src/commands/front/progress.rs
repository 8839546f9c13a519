//! The line that shows how far a job has come: a bar, the rate, the time left, and what the job is doing.

use std::time::{Duration, Instant};

use super::wrap;
use crate::values::duration_text;

/// Work that ends sooner than this shows no bar, and a shorter stretch of it gives no rate.
pub const QUIET_START: Duration = Duration::from_millis(300);

const BAR_WIDTH: usize = 16;

/// One count that is under way.
pub struct Bar {
    unit: &'static str,
    total: u64,
    done: u64,
    /// What was done before `started`, in an earlier run or in the quiet start. It does not count toward the rate.
    done_before: u64,
    started: Instant,
}

impl Bar {
    /// A count that starts now.
    pub fn new(done: u64, total: u64, unit: &'static str) -> Self {
        Self { unit, total, done, done_before: done, started: Instant::now() }
    }

    /// Moves on, or starts anew if this is another count.
    pub fn advance(&mut self, done: u64, total: u64, unit: &'static str) {
        if self.unit != unit || self.total != total || done < self.done {
            *self = Self::new(done, total, unit);
        }
        self.done = done;
    }

    /// The bar, the pace and the activity, in at most `width` columns.
    pub fn line(&self, activity: &str, width: usize) -> String {
        let share = (self.done as f64 / self.total.max(1) as f64).min(1.0);
        let filled = (share * BAR_WIDTH as f64) as usize;
        let bar = "█".repeat(filled) + &"░".repeat(BAR_WIDTH - filled);
        let left = self.total.saturating_sub(self.done);
        let pace = pace_text(self.done - self.done_before, left, self.started.elapsed(), self.unit);
        wrap::first_line(&format!("{bar} {:>3}%  {pace}{activity}", (100.0 * share) as u8), width)
    }
}

/// The mean rate and the time left at that rate, once there is enough to measure.
fn pace_text(done: u64, left: u64, elapsed: Duration, unit: &str) -> String {
    if done == 0 || elapsed < QUIET_START {
        return String::new();
    }
    let rate = done as f64 / elapsed.as_secs_f64();
    let time_left = format!("{} left  ", duration_text(left as f64 / rate));
    if rate < 1.0 { time_left } else { format!("{} {unit}/s  {time_left}", with_commas(rate.round() as u64)) }
}

/// A count with its thousands marked: `1,500`.
pub(in crate::commands) fn with_commas(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", with_commas(count / 1000), count % 1000) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pace_is_shown_only_once_it_is_known() {
        let pace = |done, left, millis| pace_text(done, left, Duration::from_millis(millis), "hits");
        assert_eq!(pace(3000, 45_000, 2000), "1,500 hits/s  30.0 s left  ");
        assert_eq!(pace(1, 3, 60_000), "3.00 minutes left  ");
        assert_eq!([pace(0, 1, 60_000), pace(3000, 45_000, 1)], ["", ""]);
    }
}
