//! The terminal: messages and the progress bar on standard error, and the width of standard output.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};
use mwckit_runtime::printable;

use crate::values::duration_text;
use crate::{Monitor, Progress};

/// Work that ends sooner than this shows no bar.
const QUIET_START: Duration = Duration::from_millis(300);

/// For a terminal that does not tell its size.
const USUAL_WIDTH: usize = 100;

/// The bar, what it counts, and the text after it.
static SHOWN: Mutex<(Option<(ProgressBar, &str)>, String)> = Mutex::new((None, String::new()));

fn shown() -> MutexGuard<'static, (Option<(ProgressBar, &'static str)>, String)> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes a line to standard error, without its control characters. It does not panic when that is closed.
macro_rules! say {
    ($($text:tt)*) => { $crate::commands::front::terminal::say_line(&format!($($text)*)) };
}
pub(in crate::commands) use say;

pub(in crate::commands) fn say_line(line: &str) {
    let _ = suspend(|| writeln!(std::io::stderr(), "{}", printable(line)));
}

/// A monitor that shows a job's messages, and its progress with the rate and the time left.
pub(in crate::commands) fn monitor() -> Monitor {
    let monitor = Monitor::default().on_message(say_line);
    let started = Instant::now();
    if !std::io::stderr().is_terminal() {
        return monitor;
    }
    monitor.on_progress(move |progress| match progress {
        Progress::Count { done, total, unit } if started.elapsed() >= QUIET_START => count(done, total, unit),
        Progress::Activity(text) => shown().1 = text.replace(char::is_control, " "),
        Progress::Count { .. } => {}
    })
}

fn count(done: u64, total: u64, unit: &'static str) {
    let (current, activity) = &mut *shown();
    let continues = |(bar, counted): &(ProgressBar, &str)| {
        *counted == unit && bar.length() == Some(total) && bar.position() <= done
    };
    if let Some((bar, _)) = current.take_if(|current| !continues(current)) {
        bar.finish_and_clear();
    }
    let (bar, _) = current.get_or_insert_with(|| (new_bar(done, total, unit), unit));
    bar.set_message(activity.clone());
    bar.set_position(done);
}

fn new_bar(start: u64, total: u64, unit: &'static str) -> ProgressBar {
    // indicatif's own rate would count the work before `start`, which a checkpoint or the quiet start holds.
    let pace = move |state: &ProgressState, out: &mut dyn std::fmt::Write| {
        let done = state.pos().saturating_sub(start);
        let left = total.saturating_sub(state.pos());
        let _ = out.write_str(&pace_text(done, left, state.elapsed(), unit));
    };
    let style = ProgressStyle::with_template("{bar:24} {percent:>3}%  {pace}{wide_msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).with_key("pace", pace);
    ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::stderr_with_hz(5))
        .with_style(style)
        .with_position(start)
}

/// The mean rate and the time left at that rate, once there is enough to measure.
fn pace_text(done: u64, left: u64, elapsed: Duration, unit: &str) -> String {
    if done == 0 || elapsed < QUIET_START {
        return String::new();
    }
    let rate = done as f64 / elapsed.as_secs_f64();
    let time_left = format!("{} left  ", duration_text(left as f64 / rate));
    if rate < 1.0 { time_left } else { format!("{} {unit}/s  {time_left}", HumanCount(rate.round() as u64)) }
}

/// Takes the bar off the screen while `print` writes to the terminal.
pub(in crate::commands) fn suspend<T>(print: impl FnOnce() -> T) -> T {
    let bar = shown().0.as_ref().map(|(bar, _)| bar.clone());
    match bar {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// Takes the bar off the screen for good.
pub(in crate::commands) fn clear_progress() {
    let bar = shown().0.take();
    if let Some((bar, _)) = bar {
        bar.finish_and_clear();
    }
}

/// As [`clear_progress`], for a thread that must not wait for another that is stuck in a write.
pub(super) fn clear_progress_unless_busy() {
    let _ = std::thread::Builder::new().spawn(clear_progress);
    std::thread::sleep(Duration::from_millis(20));
}

/// The width of standard output, if that is a terminal.
pub(in crate::commands) fn width() -> Option<usize> {
    let size = std::io::stdout().is_terminal().then(|| console::Term::stdout().size_checked())?;
    Some(size.map_or(USUAL_WIDTH, |(_, columns)| columns.into()))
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
